"""The register, trouble with tokens, and the authorities that a driver will not take."""

from apps.engine.kit.conduct import Priority, Step
from apps.engine.kit.view import View
from apps.engine.spec.scenario import Token
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.conduct.reporting import has_settled, latest_arrival
from apps.engine.systems.general.panels import Cab, Heard, Orders, Yard
from apps.engine.systems.general.phrases import Disabled, NoOrders
from apps.engine.systems.signals.phrases import AtSignal
from apps.engine.systems.staff_ticket import handling, phrases
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.office import SendCovers
from apps.engine.systems.staff_ticket.panels import TokenMemory, TokensPanel
from apps.engine.units import MINUTE, Ms, opposite
from apps.engine.world.tokens import Movement

FALSE_ASSURANCE = system.slip(
    "false_assurance",
    ("operations_manager",),
    "Says that the covers are on before they are.",
    "AS-09",
)


def _enter(view: View, train: str, movement: Movement, token: Token, since: Ms) -> Step | None:
    entry = handling.WriteRegister(
        train=train, movement=movement, token="none" if token == "manual_block" else token
    )
    wanted = (train, movement, entry.token, view.seat)
    if any(
        (e.train, e.movement, e.token, e.by) == wanted and e.at >= since
        for e in view[TokensPanel].register
    ):
        return None
    return Step(
        entry,
        f"Write in the register that {train} has {movement}, and on what token.",
    )


@system.conduct(Priority.FINISH, "signaller")
def keep_the_register(view: View) -> Step | None:
    yard = view[Yard]
    for seen in yard.passages:
        train = yard.train(seen.train)
        still_arriving = seen.movement == "arrived" and train and train.moving and not seen.complete
        if still_arriving or view.now - seen.at > 30 * MINUTE:
            continue
        if step := _enter(view, seen.train, seen.movement, seen.token, seen.at):
            return step
    return None


@system.conduct(Priority.FINISH, "driver")
def write_own_entries(view: View) -> Step | None:
    cab, location = view[Cab], view[TokensPanel].location
    if (
        location is None
        or location != cab.location
        or view.signaller(location)
        or not view.line.locations[location].is_station
    ):
        return None
    arrival = latest_arrival(cab)
    if (
        arrival
        and has_settled(view)
        and (step := _enter(view, cab.train, "arrived", arrival.token, arrival.at))
    ):
        return step
    held = cab.departing
    if held and held.origin == location and not any(r.cause == "token" for r in view.restraints):
        return _enter(view, cab.train, "departed", held.token, arrival.at if arrival else 0)
    return None


@system.conduct(Priority.REPORT, "driver", "signaller")
def report_mishaps(view: View) -> Step | None:
    tokens, memory = view[TokensPanel], view[TokenMemory]
    for mishap in memory.mishaps:
        report: phrases.TokenTrouble | phrases.StaffFound
        if view.now - mishap.at > 60 * MINUTE:
            continue
        if mishap.trouble != "found":
            report = phrases.TokenTrouble(
                section=mishap.section, token=mishap.token, trouble=mishap.trouble
            )
        elif tokens.location and any(
            staff.section == mishap.section for staff in tokens.held_by(view.seat)
        ):
            continue
        else:
            secured = mishap.section in memory.reported_lost
            report = phrases.StaffFound(
                section=mishap.section, now="secured" if secured else "in_place"
            )
        if step := tell(
            view,
            view.controller,
            report,
            f"Tell Train Control about the {mishap.token} at once.",
            mishap.at,
        ):
            return step
    return None


@system.conduct(Priority.REPORT, "driver", "signaller", "operations_manager")
def cover_boxes(view: View) -> Step | None:
    for call, request in view[Heard].of(phrases.CoverBoxes, view.now - 60 * MINUTE):
        section = view.line.sections[request.section]
        if call.to != view.seat or not section.tickets:
            continue
        if tokens := view.get(TokensPanel):
            bracket = tokens.bracket(section.id)
            in_use = any(section.id in {staff.section, staff.bracket} for staff in tokens.staffs)
            if bracket and bracket.has_box and not bracket.covered and not in_use:
                return Step(handling.CoverBox(section=section.id), "Put a blue cover over the box.")
            continue
        if any(
            c.sender == view.seat and p.section == section.id
            for c, p in view[Heard].of(phrases.CoversOn, call.at)
        ):
            continue
        covered, slips = section.id in view[TokenMemory].covers_sent, view.slip_due(FALSE_ASSURANCE)
        if not covered and not slips:
            return Step(SendCovers(section=section.id), "Have blue covers put over both boxes.")
        why = "Both boxes are covered. Give Train Control your assurance."
        return tell(
            view,
            call.sender,
            phrases.CoversOn(section=section.id),
            why,
            call.at,
            None if covered else FALSE_ASSURANCE,
        )
    return None


@system.objection
def cannot_start(view: View, phrase: phrases.Proceed | phrases.IntoSection) -> str | None:
    cab, line = view[Cab], view.line
    if cab.location != phrase.origin or cab.moving or (cab.sections and not cab.in_berth):
        return f"You are not standing at {line.name_of(phrase.origin)}."
    if isinstance(phrase, phrases.Proceed):
        section, direction = (
            line.section_between(phrase.origin, phrase.to),
            line.direction(phrase.origin, phrase.to),
        )
        within = not line.locations[phrase.to].is_station
        fits = not within or cab.length <= line.locations[phrase.to].berths["siding"].length
    else:
        section, direction = phrase.section(line), phrase.heading(line)[1]
        within, fits = isinstance(phrase, phrases.OutAndBack), True
    token = phrase.filled()["token"]
    if token == "manual_block":
        return "Manual block working may not be used in place of Staff and Ticket."
    if section and token == "ticket" and not section.tickets:
        return "That section has no tickets."
    if within and token != "staff":
        return "Only the holder of the staff may end a move within a section."
    if not fits or line.route(phrase.origin, cab.road, opposite(direction)) is None:
        return "Your train cannot make that move."
    if direction != cab.direction and cab.standing != "in_clear":
        return "Your rear is foul, so you cannot set back from here."
    return None


@system.objection
def nobody_to_assist(view: View, phrase: phrases.Assist) -> str | None:
    failed = (report.train for _, report in view[Heard].of(Disabled))
    if phrase.token == "none" and phrase.train not in failed:
        return "You know of no failed train, so you cannot go without a token."
    return None


@system.objection
def not_within(view: View, phrase: phrases.Return) -> str | None:
    cab = view[Cab]
    if cab.sections != [phrase.section] or cab.moving or cab.location or cab.authority is None:
        return "You are not standing within that section."
    if (
        cab.authority.token not in {"staff", "none"}
        and phrase.direction(view.line) != cab.authority.direction
    ):
        return "Only the holder of the staff may turn back."
    return None


@system.conduct(Priority.ASK, "signaller")
def ask_for_orders(view: View) -> Step | None:
    """A driver is waiting on an authority that was not given on the open channel."""
    heard, known = view[Heard], view[Orders].authorities
    since = view.now - MINUTE
    for call, _ in (*heard.of(phrases.AskToken, since), *heard.of(AtSignal, since)):
        train = view.call_sign(call.sender)
        if call.to == view.seat and train not in known:
            why = f"You have heard no authority for {train}. Ask Train Control."
            return tell(view, view.controller, NoOrders(train=train), why, call.at)
    return None
