"""The Network Operations Manager weighs a request, blocks, authorises, extends and takes back."""

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.radio import Withdraw
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.panels import Control, Heard, RadioPanel
from apps.engine.systems.general.phrases import StandBy
from apps.engine.systems.staff_ticket.panels import StaffBoard
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.conduct.desks import apply_blocking, first_step, keep_records, lever
from apps.engine.systems.toa.conduct.planning import name_of
from apps.engine.systems.toa.fields import values_of
from apps.engine.systems.toa.judging import Traffic, traffic_against, unblocked
from apps.engine.systems.toa.limits import Stretch, block_words
from apps.engine.systems.toa.panels import ToaDesk, granted
from apps.engine.systems.toa.phrases import ending, joint, obtaining
from apps.engine.systems.toa.phrases.base import MANAGER
from apps.engine.systems.toa.sheets import misrepeated
from apps.engine.systems.toa.spec import ControlAreas
from apps.engine.systems.toa.state import DeskSide, Terms
from apps.engine.units import MINUTE, Ms, from_km

TOO_SOON = system.slip(
    "authorises_before_the_train",
    MANAGER,
    "Authorises a TOA behind a train that has yet to pass the worksite.",
    "TO-03",
)
NO_BLOCKING = system.slip(
    "leaves_blocking_off",
    MANAGER,
    "Says that blocking is on, and has not put it on.",
    "TO-04",
    "AS-09",
)
NO_CONSULTING = system.slip(
    "overlooks_the_twa", MANAGER, "Authorises a TOA with no word to the TWA holder.", "TO-16"
)


def _is_slipping(view: View, slip: str) -> bool:
    return view.slip_due(slip) or view.slip_made(slip)


@system.conduct(Priority.BRAKE, "operations_manager")
def withdraw_the_overtaken(view: View) -> Step | None:
    if (desks := view.get(ToaDesk)) is None or any(
        view.slip_made(slip) for slip in (TOO_SOON, NO_BLOCKING, NO_CONSULTING)
    ):
        return None
    for call in view[RadioPanel].open_calls:
        if isinstance(said := view[Heard].phrase(call), obtaining.AuthoriseToa):
            desk = next((d for d in desks.live if d.holder == said.holder), DeskSide(said.holder))
            stretch = said.terms.limits.stretch(view.line)
            twas = [twa.holder for twa in desks.twas_over(stretch)]
            if (
                traffic_against(view.line, view[Control].board, desk, stretch)
                or (not twas and unblocked(view.line, stretch, desks.blocked))
                or not set(twas) <= set(desk.twa_agrees) & set(desk.told_to_consult)
            ):
                return Step(
                    Withdraw(call=call.id), "Things have changed. Withdraw your permission."
                )
    return None


@system.conduct(Priority.PREPARE, "operations_manager")
def manage(view: View) -> Step | Wait | None:
    if (desks := view.get(ToaDesk)) is None:
        return None
    advice = [(_oversee if desk.terms else _weigh)(view, desks, desk) for desk in desks.live]
    advice += [_take_back(view, desks), keep_records(view, [entry.toa for entry in desks.entries])]
    return first_step(advice) or (None if desks.entries else Wait("Wait for a request for a TOA."))


def _weigh(view: View, desks: ToaDesk, desk: DeskSide) -> Step | Wait | None:
    if desk.request is None:
        return None
    request = obtaining.RequestToa.read(desk.request)
    if advice := _query(view, desk, request):
        return advice
    if not (request.limits and request.starts and request.until):
        return None
    stretch = request.limits.stretch(view.line)
    if _is_not_to_be_had(view, desks, desk, stretch):
        why = "That track is under another TOA, or in another control area. Tell the officer."
        return tell(view, desk.holder, StandBy(), why, desk.requested_at)
    traffic, slip = traffic_against(view.line, view[Control].board, desk, stretch), None
    if traffic and traffic.can_be_followed and _is_slipping(view, TOO_SOON):
        slip = TOO_SOON
    elif traffic:
        return _wait_for(view, desk, traffic)
    twas = [twa.holder for twa in desks.twas_over(stretch)]
    if _is_slipping(view, omission := NO_CONSULTING if twas else NO_BLOCKING):
        slip = omission
    elif advice := (
        _have_them_confer(view, desk, twas) if twas else apply_blocking(view, desks, stretch)
    ):
        return advice
    passed = (
        r.number for r in view[Control].board.others("") if r.number in desk.passed and r.authority
    )
    behind = traffic.record.number if traffic else next(passed, None)
    return _authorise(
        view, desk, Terms(request.limits, request.starts, request.until, behind), slip
    )


def _is_not_to_be_had(view: View, desks: ToaDesk, desk: DeskSide, stretch: Stretch) -> bool:
    others = (granted(other) for other in desks.live if other is not desk)
    taken = {
        b for terms in others if terms for b in terms.limits.stretch(view.line).blocks(view.line)
    }
    return view.features(ControlAreas).divide(stretch) or not taken.isdisjoint(
        stretch.blocks(view.line)
    )


def _wait_for(view: View, desk: DeskSide, traffic: Traffic) -> Step | Wait:
    train, since = traffic.record.number, desk.requested_at
    waiting = Wait(f"Authorise nothing yet: by the record, {traffic.why}.")
    if traffic.record.disabled:
        why = f"{train} is disabled within the limits. Make sure that it will not be moved."
        return (
            ask(view, view.driver(train), obtaining.StayPut(holder=desk.holder), why, since)
            or waiting
        )
    why = f"{train} is in the way. Have the officer wait for it."
    call = obtaining.WatchForTrain(train=train) if traffic.can_be_followed else StandBy()
    return tell(view, desk.holder, call, why, since) or waiting


def _authorise(view: View, desk: DeskSide, terms: Terms, slip: str | None) -> Step | Wait | None:
    if desk.permits and values_of(desk.permits[-1]) == values_of(terms):
        waiting = Wait("Wait for the TOA to be issued.")
        return _direct_the_staff(view, desk, terms.limits.stretch(view.line)) or waiting
    if not desk.asked:
        return Wait("Wait for Train Control to ask your permission to issue it.")
    values = values_of(terms) | {"holder": desk.holder, "behind": terms.behind}
    why = "No train can reach the work. Authorise Train Control to issue the TOA."
    since = max(desk.requested_at, view.now - 2 * MINUTE)
    return tell(view, view.controller, obtaining.AuthoriseToa.read(values), why, since, slip)


def _query(view: View, desk: DeskSide, request: obtaining.RequestToa) -> Step | Wait | None:
    stretch = request.limits.stretch(view.line) if request.limits else None
    at = None if request.km is None else from_km(request.km)
    is_outside = stretch and at is not None and not stretch.lo <= at <= stretch.hi
    if request.inexactness(view.line) or is_outside:
        again, why = obtaining.RequestAgain(wanting="limits"), "Those limits will not do."
    elif request.left_out() or view.when(request.until or "00:00") <= desk.requested_at:
        again, why = obtaining.RequestAgain(wanting="details"), "That request is not complete."
    else:
        return None
    step = tell(view, desk.holder, again, f"{why} Ask for it again.", desk.requested_at)
    return step or Wait("Wait for the officer's request.")


def _have_them_confer(view: View, desk: DeskSide, holders: list[str]) -> Step | Wait | None:
    for holder in holders:
        waiting = Wait("Wait to hear that the two officers have agreed.")
        if holder not in desk.told_to_consult:
            why = "A TWA is current there. Tell the officer to consult its holder."
            return tell(view, desk.holder, joint.ConsultTwa(twa=holder), why, view.now) or waiting
        if holder not in desk.twa_agrees:
            since = desk.joint_confirmed_at
            if since is None and view.now < desk.requested_at + 5 * MINUTE:
                return waiting
            why = "Hear it from the TWA holder too: ask whether they were consulted, and agree."
            return ask(view, holder, joint.AskTwaHolder(), why, since or 0) or waiting
    return None


def _direct_the_staff(view: View, desk: DeskSide, stretch: Stretch) -> Step | None:
    section = stretch.staff_section(view.line)
    wants_it = str((desk.request or {}).get("protection")).startswith("staff")
    at = view[StaffBoard].records[section.id].at if section else None
    if section is None or desk.staff_from or not wants_it or at is None or at not in section.ends:
        return None
    why = f"The staff is preferred. Have the officer take it from {view.line.name_of(at)}."
    return tell(view, desk.holder, obtaining.TakeTheStaff(location=at), why, desk.requested_at)


def _oversee(view: View, desks: ToaDesk, desk: DeskSide) -> Step | Wait | None:
    if desk.terms is None:
        return None
    stretch = desk.terms.limits.stretch(view.line)
    if desk.blocking_said is False and (step := apply_blocking(view, desks, stretch)):
        return step
    if not desk.working_since and (step := _direct_the_staff(view, desk, stretch)):
        return step
    if desk.repeat and desk.repeat.correct is None:
        wrong = misrepeated(view.line, view.signaller, desk)
        why = f"Compare it with the TOA: {wrong[0] + ' is not right' if wrong else 'it agrees'}."
        answer = obtaining.AnswerRepeat(verdict="wrong" if wrong else "right")
        return tell(view, desk.holder, answer, why, view.now)
    if view.slip_made(NO_BLOCKING) and desk.blocking_said is None:
        assurance = obtaining.AnswerBlocking(blocking="applied")
        if step := tell(view, desk.holder, assurance, "Say so.", desk.issued_at):
            return step
    if desk.extension_asked and view.when(desk.extension_asked) > desk.expires:
        more = ending.GrantExtension(until=desk.extension_asked, manager=name_of(view, view.seat))
        why = "Give the officer the time asked for, and your name for their record."
        return tell(view, desk.holder, more, why, view.now - 2 * MINUTE)
    return Wait("Leave the blocking on until the officer hands the track back.")


def _take_back(view: View, desks: ToaDesk) -> Step | None:
    board = view[Control].board
    for entry in desks.entries:
        desk = entry.toa
        if desk.extension and not desk.expiry_passed_on:
            news = ending.NewExpiry(holder=desk.holder, until=desk.extension.until)
            if step := tell(
                view, view.controller, news, "Tell Train Control the new expiry.", view.now
            ):
                return step
        if desk.ended_at is None or entry.stretch is None:
            continue
        if step := _get_the_staff_back(view, desk, desk.ended_at):
            return step
        for block in (b for b in entry.stretch.blocks(view.line) if b in desks.blocked):
            is_wanted = board.reserved.get(block) == "a TOA" or board.in_section(block, "")
            is_obstructed = block in board.sections and board.sections[block].condition != "clear"
            if not (is_wanted or is_obstructed):
                why = f"The TOA is over. Lift the blocking on {block_words(view.line, block)}."
                return Step(lever(view, block, on=False), why)
    return None


def _get_the_staff_back(view: View, desk: DeskSide, since: Ms) -> Step | None:
    records = view[StaffBoard].records.values()
    if desk.staff_from is None or all(record.held_by != desk.holder for record in records):
        return None
    where = ending.ReplaceTheStaff(location=desk.staff_from)
    if not desk.staff_to and not view[Heard].last(view.seat, desk.holder, where, since):
        return tell(view, desk.holder, where, "Tell the officer where the staff is to go.", since)
    why, overdue = "The staff has not been reported back. Ask after it.", view.now - 10 * MINUTE
    return (
        tell(view, desk.holder, ending.AskAfterTheStaff(), why, overdue)
        if since < overdue
        else None
    )
