"""What whoever issues authorities must have done before a train is let in."""

from apps.engine.kit.papers import Paper
from apps.engine.kit.view import View
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.pilot_staff.book import Book, Move
from apps.engine.systems.pilot_staff.checks import assurances, people, protection
from apps.engine.systems.pilot_staff.checks.checklist import Checklist, Verdict, verdict
from apps.engine.systems.pilot_staff.checks.controlling import Movement
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.panels import Rack, SeenStaff
from apps.engine.systems.pilot_staff.sheets import PilotNotice, PilotTicket
from apps.engine.systems.pilot_staff.spec import Equipment
from apps.engine.systems.pilot_staff.terms import END_JOBS, ENTRY_HALF, JOINED
from apps.engine.units import Ms, from_km

DISPATCHING = Checklist[Movement]()


def _is_for(view: View, paper: Paper, move: Move) -> bool:
    """It was handed to this driver, and not for an earlier trip."""
    earlier = view[Book].moves.get(move.train)
    since = view[Book].staff_moved_at if earlier and earlier.out else 0
    return paper.holder == view.driver(move.train) and paper.written_at >= since


def notice_given(view: View, case: Movement) -> PilotNotice | None:
    for paper, notice in view[Clipboard].read_of(PilotNotice):
        if _is_for(view, paper, case.move) and details(notice, case):
            return notice
    return None


def details(notice: PilotNotice, case: Movement) -> bool:
    move = case.move
    turn_at = None if notice.turn_km is None else from_km(notice.turn_km)
    is_right = (notice.train, notice.to, turn_at) == (move.train, move.to, move.turn_at)
    is_right = is_right and (notice.possession == "yes") == (move.kind == "possession")
    return is_right and notice.plan.has_limits_of(case.limits.plan)


def ticket_for(case: Movement) -> PilotTicket:
    move = case.move
    return PilotTicket(train=move.train, line=case.limits.road.id, origin=move.origin, to=move.to)


def has_ticket(view: View, case: Movement) -> bool:
    given = view[Clipboard].read_of(PilotTicket)
    return any(_is_for(view, p, case.move) and ticket == ticket_for(case) for p, ticket in given)


def staffs_here(view: View, limits: Limits) -> list[SeenStaff]:
    """The section's staff, if the whole of it is at this end."""
    names, here = limits.staffs(view.features(Equipment)), view[Rack].staffs
    return [here[name] for name in names] if all(name in here for name in names) else []


@DISPATCHING("PS-02")
def has_the_staff_on_hand(view: View, case: Movement) -> Verdict | None:
    if case.move.kind == "possession":
        return None
    fault = None if staffs_here(view, case.limits) else "without the section's staff at the entry"
    return verdict(fault, "with the section's staff at the entry")


@DISPATCHING("PS-14")
def gives_a_ticket(view: View, case: Movement) -> Verdict | None:
    if case.move.kind != "followed":
        return None
    driver = view.driver(case.move.train)
    has_staff = any(staff.holder == driver for staff in staffs_here(view, case.limits))
    fault = "with the staff" if has_staff else None if has_ticket(view, case) else "with no ticket"
    return verdict(fault and f"{fault}, though a train was to follow", "on a ticket")


@DISPATCHING("PS-15")
def sees_the_driver_warned(view: View, case: Movement) -> Verdict:
    is_warned = view[Book].was_told("warning", view.driver(case.move.train))
    fault = None if is_warned else "with its driver not warned of pilot staff working"
    return verdict(fault, "with its driver warned")


@DISPATCHING("PS-30")
def gives_a_notice(view: View, case: Movement) -> Verdict:
    fault = None if notice_given(view, case) else "without a correct Pilot Staff Notice"
    return verdict(fault, "with a Pilot Staff Notice")


@DISPATCHING("PS-39")
def passes_no_signal_by_notice(view: View, case: Movement) -> Verdict | None:
    given = view[Clipboard].read_of(PilotNotice)
    notices = [notice for paper, notice in given if _is_for(view, paper, case.move)]
    if not notices:
        return None
    signals = [signal for notice in notices for signal in notice.pass_signals]
    posts = protection.block_posts(view, case.move.direction).values()
    if signals and not any(post.ready for post in posts):
        return Verdict(False, f"on a notice to pass {signals[0]} at STOP, with no block working")
    return Verdict(True, "on a notice that allowed no more than the block working did")


def turned_at(view: View, move: Move) -> Ms | None:
    """When the last train went in, if it ran the other way."""
    earlier = [m for m in view[Book].moves.values() if m.entered_at is not None and m is not move]
    last = max(earlier, key=lambda m: m.entered_at or 0, default=None)
    return last.entered_at if last and last.direction != move.direction else None


def affected_handsignallers(view: View) -> list[str]:
    book = view[Book]
    return [w for w, post in book.posts.items() if post.job not in END_JOBS and post.ready]


@DISPATCHING("PS-41")
def changes_direction_with_the_staff(view: View, case: Movement) -> Verdict | None:
    since = turned_at(view, case.move)
    if since is None or case.move.kind == "possession":
        return None
    fault = people.without_telling(view, "direction", affected_handsignallers(view), since)
    if case.limits.plan.staff == ENTRY_HALF or not staffs_here(view, case.limits):
        fault = "without holding the whole pilot staff"
    kept = "in a new direction, holding the staff and with the handsignallers told"
    return verdict(fault and f"in a new direction {fault}", kept)


@DISPATCHING("PS-42")
def records_the_far_half(view: View, case: Movement) -> Verdict | None:
    if case.limits.plan.staff != ENTRY_HALF or case.move.kind == "possession":
        return None
    notice = notice_given(view, case)
    fault = assurances.without_assurance(view, assurances.for_idle_halves(view, case.limits))
    if case.move.direction != case.limits.direction:
        fault = "against the one direction that the half-staff is good for"
    elif notice and notice.other_half_secured != "yes":
        fault = fault or "without recording on the notice that the exit-end half was secured"
    return verdict(fault, "with the exit-end half-staff secured, and the notice saying so")


@DISPATCHING("PS-44")
def returns_one_half_by_rail(view: View, case: Movement) -> Verdict | None:
    driver, halves = view.driver(case.move.train), staffs_here(view, case.limits)
    given = [half for half in halves if half.holder == driver]
    if case.limits.plan.staff != JOINED or len(given) != 1:
        return None
    notice, fault = notice_given(view, case), None
    if driver not in given[0].parted_before:
        fault = "that its driver had not seen separated"
    elif given[0].home != case.move.to:
        fault = "that does not belong where the train was going"
    elif any(half.keeping != "secured" for half in halves if half.holder != driver):
        fault = "while the other was not secured out of use"
    elif notice and notice.other_half_secured != "yes":
        fault = "and a notice that did not say the other was secured"
    return verdict(fault and f"with a half-staff {fault}", "with the right half-staff to take home")
