"""Train Control keeps trains moving."""

from dataclasses import replace
from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general import phrases as general
from apps.engine.systems.general.actions.radio import Withdraw
from apps.engine.systems.general.conduct.calling import TRY_AGAIN, tell
from apps.engine.systems.general.panels import Control, Heard, Offers
from apps.engine.systems.staff_ticket import phrases
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.conduct.planning import Plan
from apps.engine.systems.staff_ticket.office import SendStaffByRoad
from apps.engine.systems.staff_ticket.working import Hop, running_time
from apps.engine.units import MINUTE, Ms, opposite, to_km
from apps.engine.world.authority import Authority
from apps.engine.world.board import TrainRecord

_TOO_SOON: Final = ("ST-06", "ST-07", "ST-08", "ST-18", "ST-21")
TICKET_TOO_SOON = system.slip(
    "ticket_too_soon",
    ("controller",),
    "Authorises a ticket while the staff is still coming.",
    *_TOO_SOON,
)
STAFF_TOO_SOON = system.slip(
    "staff_too_soon", ("controller",), "Authorises the staff while it is still coming.", *_TOO_SOON
)
OVERLOOKS_WORK = system.slip(
    "overlooks_work_on_track",
    ("controller",),
    "Authorises a train into a section that is given over to work on the track.",
    "ST-07",
    "AS-09",
)
OVERDUE: Final[Ms] = 15 * MINUTE


@system.conduct(Priority.BRAKE, "controller")
def withdraw_the_overtaken(view: View) -> Step | None:
    """A report can arrive between giving an authority and hearing it read back."""
    blind = (TICKET_TOO_SOON, STAFF_TOO_SOON, OVERLOOKS_WORK)
    if not view[Offers].by_train or any(view.slip_made(slip) for slip in blind):
        return None
    plan = Plan(view)
    for train, (call, held) in plan.offers.items():
        proposal, staff = plan.proposal(train, held), plan.staffs[held.section]
        if call.phrase == general.Enter.name:
            reason = proposal.against_entry()
        else:
            stale = (
                held.origin
                and held.kind != "assist"
                and bool(staff.trouble) != (held.token == "spa")
            )
            reason = "the state of the staff had changed" if stale else proposal.against()
        if held.kind not in {"assist", "return"} and held.section in view[Control].blocked:
            reason = "the section has been blocked"
        if reason:
            return Step(Withdraw(call=call.id), f"Withdraw the authority for {train}: {reason}.")
    return None


@system.conduct(Priority.FINISH, "controller")
def admit_waiting_trains(view: View) -> Step | None:
    held_out = [
        r
        for r in view[Control].board.others("")
        if r.authority and r.authority.road == "yard_limit"
    ]
    plan = Plan(view) if held_out else None
    for record in held_out:
        held = record.authority
        if plan and held and held.to and record.number not in plan.offers and not record.disabled:
            road = plan.road_for(record.number, held, admit=True)
            if road in {"main", "loop"}:
                place = view.line.name_of(held.to)
                why = f"Authorise {record.number} to enter {place} on the {road}."
                enter = general.Enter.read({"location": held.to, "road": road})
                if step := tell(view, view.driver(record.number), enter, why, held.given_at):
                    return step
    return None


@system.conduct(Priority.PREPARE, "controller")
def bring_trains_back(view: View) -> Step | Wait | None:
    for record in view[Control].board.others(""):
        held, work = record.authority, view.timetable(record.number).work[record.leg :]
        if not held or held.to or not held.origin or record.position is None or record.disabled:
            continue
        hauling = any(
            other.hauled_by == record.number for other in view[Control].board.trains.values()
        )
        if not hauling and (held.kind == "assist" or (work and work[0].km is not None)):
            continue
        if not hauling and work and work[0].due > view.now:
            return Wait(f"{record.number} is not due to start back yet.", work[0].due)
        plan = Plan(view)
        back = replace(
            held,
            kind="return",
            direction=opposite(held.direction),
            origin=None,
            to=held.origin,
            other_train=None,
        )
        road = plan.road_for(record.number, back)
        if (
            road
            and record.number not in plan.offers
            and not plan.proposal(record.number, replace(back, road=road)).against()
        ):
            phrase = phrases.Return(section=held.section, to=held.origin, road=road)
            why = f"{record.number} is ready to come back. Authorise its return."
            return tell(view, view.driver(record.number), phrase, why, record.reported_at)
    return None


@system.conduct(Priority.MOVE, "controller")
def despatch(view: View) -> Step | Wait | None:
    plan, waits = Plan(view), []
    for record, hop in plan.waiting():
        # A driver who has not asked is given a little time to.
        ready = max(
            hop.due,
            0 if record.asked_at is not None else max(hop.due, record.reported_at) + TRY_AGAIN,
        )
        if ready > view.now:
            waits.append(
                Wait(f"Wait for {record.number} to be due, and to ask for authority.", ready)
            )
        elif isinstance(advice := _authorise(plan, record, hop), Step):
            return advice
        elif advice:
            waits.insert(0, advice)
    ends = [wait.until for wait in waits if wait.until]
    return Wait(waits[0].why, min(ends, default=None)) if waits else None


def _authorise(plan: Plan, record: TrainRecord, hop: Hop) -> Step | Wait | None:
    view, train, staff = plan.view, record.number, plan.staffs[hop.section.id]
    if any(plan.board.trains[other].at in {hop.origin, hop.to} for other in plan.offers):
        # That train may yet refuse, so its road cannot be counted on to come free.
        return Wait("Finish the authority that you are giving first.")
    through = hop.to in hop.section.ends and not hop.turn_at
    token = "spa" if staff.trouble else "ticket" if plan.wants_ticket(train, hop) else "staff"
    held = Authority(
        "through",
        hop.section.id,
        hop.direction,
        "staff",
        hop.origin,
        None if hop.turn_at else hop.to,
    )
    proposal, name = plan.proposal(train, held), hop.section.name
    if proposal.opposing_train() and through and (step := _too_soon(view, train, hop)):
        return step
    if (
        reason := proposal.train_ahead()
        or proposal.opposing_train()
        or proposal.reserved()
        or proposal.overhang()
        or proposal.fouled_exit()
    ):
        return Wait(f"Hold {train}. When last reported, {reason}.")
    unproved = token == "spa" and (
        not through or plan.board.sections[hop.section.id].last_train_unknown
    )
    if hop.section.id in view[Control].blocked or unproved or not plan.keeps_the_line_fluid(train):
        return Wait(f"Hold {train}: there is no way through for it yet.")
    if token != "spa" and staff.at != hop.origin:
        return _fetch_staff(plan, hop) or Wait(
            f"Hold {train} until the {name} staff is at {plan.line.name_of(hop.origin)}."
        )
    phrase: phrases.Proceed | phrases.OutAndBack
    if hop.turn_at:
        phrase = phrases.OutAndBack(origin=hop.origin, km=to_km(hop.turn_at), token="staff")
    else:
        held.other_train = plan.expected_at(train, hop) if through else None
        if (road := plan.road_for(train, held)) is None:
            return Wait(f"Hold {train}: there is no road for it at {plan.line.name_of(hop.to)}.")
        phrase = phrases.Proceed.read(
            {
                "origin": hop.origin,
                "to": hop.to,
                "token": token,
                "road": road,
                "cross": held.other_train,
            }
        )
    return _direct(view, record, hop) or tell(
        view, view.driver(train), phrase, _explain(plan, train, hop, phrase), view.now - TRY_AGAIN
    )


def _explain(plan: Plan, train: str, hop: Hop, phrase: phrases.Proceed | phrases.OutAndBack) -> str:
    token = {
        "staff": "No train is to follow it first, so it takes the staff.",
        "ticket": "Another train is to follow, so send it on a ticket.",
        "spa": "The staff is out of use, so it needs a Special Proceed Authority.",
    }[phrase.token]
    if isinstance(phrase, phrases.OutAndBack):
        return f"Authorise {train} out to {phrase.km:g} km. It must have the staff."
    place = plan.line.name_of(hop.to)
    road = (
        f"Another train enters {place} first, so it waits at the yard limit."
        if phrase.road == "yard_limit"
        else f"Give it the {phrase.road} at {place}."
    )
    move = f"{train} from {plan.line.name_of(hop.origin)} to {place}"
    return f"{hop.section.name} is clear. Authorise {move}. {token} {road}"


def _direct(view: View, record: TrainRecord, hop: Hop) -> Step | Wait | None:
    """A train that leaves an unattended loop is told to put the points back."""
    place, driver = view.line.locations[hop.origin], view.driver(record.number)
    route = view.line.route(place.id, record.road or "main", opposite(hop.direction)) or {}
    reversed_points = [points for points, lie in route.items() if lie == "reverse"]
    if not reversed_points or not place.is_station or view.signaller(place.id):
        return None
    phrase = general.LeaveAs(points=reversed_points[0], lie="normal", signals="stop")
    call = view[Heard].last(view.seat, driver, phrase, record.reported_at)
    if call and call.status in {"confirmed", "refused"}:
        return None
    why = f"{place.name} is unattended. Tell {record.number} to put {phrase.points} points back."
    return tell(view, driver, phrase, why, record.reported_at) or Wait(
        f"Wait for {record.number} to read that back."
    )


def _too_soon(view: View, train: str, hop: Hop) -> Step | None:
    for slip, token in ((TICKET_TOO_SOON, "ticket"), (STAFF_TOO_SOON, "staff")):
        if view.slip_due(slip):
            phrase = phrases.Proceed.read(
                {"origin": hop.origin, "to": hop.to, "token": token, "road": "main"}
            )
            return tell(view, view.driver(train), phrase, "Authorise it.", view.now, slip)
    return None


def _fetch_staff(plan: Plan, hop: Hop) -> Step | None:
    """Send a staff by road only when no train is about to bring it."""
    staff, soon = plan.staffs[hop.section.id], plan.view.now + plan.view.period("road_transfer_s")
    if (
        staff.at is None
        or hop.origin not in hop.section.ends
        or any(r.authority for r in plan.board.others(""))
    ):
        return None
    for record, other in plan.waiting():
        has_token = (
            plan.staffs[other.section.id].at == other.origin
            or plan.staffs[other.section.id].trouble
        )
        if has_token and other.due <= soon and plan.keeps_the_line_fluid(record.number):
            return None
    place = plan.line.name_of(staff.at)
    why = f"The {hop.section.name} staff is stranded at {place}. Send for it by road."
    return Step(SendStaffByRoad(section=hop.section.id, to=hop.origin), why)


@system.conduct(Priority.ASK, "controller")
def chase_overdue_trains(view: View) -> Step | Wait | None:
    running = [r for r in view[Control].board.others("") if r.authority and not r.disabled]
    for record in running:
        why, driver = f"{record.number} is overdue. Ask where it is.", view.driver(record.number)
        if _is_overdue(view, record) and (
            step := tell(view, driver, general.AskPosition(), why, view.now - OVERDUE)
        ):
            return step
    return Wait(f"Wait for {running[0].number} to be reported.") if running else None


def _is_overdue(view: View, record: TrainRecord) -> bool:
    if (held := record.authority) is None:
        return False
    expected = running_time(view.line, view.line.sections[held.section])
    return view.now > max(held.given_at, record.reported_at) + expected + OVERDUE
