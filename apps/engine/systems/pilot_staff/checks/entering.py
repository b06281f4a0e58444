"""What a driver must hold, and have seen, before entering the section."""

from dataclasses import dataclass

from apps.engine.kit.papers import Paper
from apps.engine.kit.view import View
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.pilot_staff.book import Book
from apps.engine.systems.pilot_staff.checks.checklist import Checklist, Verdict, verdict
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.panels import Rack, SeenStaff
from apps.engine.systems.pilot_staff.sheets import PilotIntroduction, PilotNotice, PilotTicket
from apps.engine.systems.pilot_staff.trips import Trip


@dataclass(frozen=True, slots=True)
class Entrance:
    limits: Limits
    origin: str


ENTERING = Checklist[Entrance]()


def _is_current(view: View, paper: Paper) -> bool:
    trip = view.get(Trip)
    return not paper.endorsed and paper.written_at >= ((trip and trip.left_at) or 0)


def notice_held(view: View, limits: Limits) -> PilotNotice | None:
    for paper, notice in view[Clipboard].of(PilotNotice):
        is_mine = notice.train == view.roster[view.seat].train
        if _is_current(view, paper) and is_mine and notice.plan.has_limits_of(limits.plan):
            return notice
    return None


def _has_ticket(view: View, case: Entrance) -> bool:
    wanted = (view.roster[view.seat].train, case.limits.road.id, case.origin)
    held = (ticket for paper, ticket in view[Clipboard].of(PilotTicket) if _is_current(view, paper))
    return any((ticket.train, ticket.line, ticket.origin) == wanted for ticket in held)


def _is_possession_traffic(view: View, case: Entrance) -> bool:
    notice = notice_held(view, case.limits)
    return notice is not None and notice.possession == "yes"


def relied_on(view: View) -> list[SeenStaff]:
    """The staffs in the driver's hand, or failing any, those that were shown."""
    rack = view[Rack]
    return rack.held_by(view.seat) or list(rack.staffs.values())


def may_turn_back(view: View, limits: Limits) -> bool:
    """It takes the staff or a half-staff, except for possession traffic, which has neither."""
    notice = notice_held(view, limits)
    return bool(view[Rack].held_by(view.seat) or (notice and notice.possession == "yes"))


def is_for(staff: SeenStaff, limits: Limits) -> bool:
    marks = staff.marks
    if marks is None or {marks.start, marks.end} != set(limits.ends):
        return False
    return marks.line in {None, limits.road.id}


@ENTERING("PS-46")
def stays_out_when_suspended(view: View, _case: Entrance) -> Verdict | None:
    return Verdict(False, "during a suspension") if view[Book].status == "suspended" else None


@ENTERING("PS-31")
def holds_one_of_the_five(view: View, case: Entrance) -> Verdict | None:
    if _is_possession_traffic(view, case):
        return None
    seat, held, staffs = view.seat, view[Rack].held_by(view.seat), relied_on(view)
    forms = (*view[Clipboard].read_of(PilotIntroduction), *view[Clipboard].of(PilotIntroduction))
    saw_form = any(form.plan.has_limits_of(case.limits.plan) for _, form in forms)
    if not held and not _has_ticket(view, case):
        return Verdict(False, "with neither a staff nor a ticket made out for it")
    if not staffs:
        return Verdict(False, "on a ticket, without having seen the staff")
    how = "holding" if held else "on a ticket, having seen"
    if any((s.aperture or s.joined_to) if held else s.shown[seat] for s in staffs):
        return Verdict(True, f"{how} the pilot staff")
    if any(seat in staff.parted_before for staff in held):
        return Verdict(True, "holding a half-staff that its driver saw separated")
    fault = None if saw_form else f"{how} a half-staff, without having seen the introduction form"
    return verdict(fault, f"{how} a half-staff, with the introduction form seen")


@ENTERING("PS-33")
def checks_the_staff(view: View, case: Entrance) -> Verdict | None:
    staffs = relied_on(view)
    if _is_possession_traffic(view, case) or not staffs:
        return None
    if any(is_for(staff, case.limits) for staff in staffs):
        return Verdict(True, "after its driver had read the staff, and found it this section's")
    if any(not staff.is_read for staff in staffs):
        return Verdict(False, "without its driver having read the staff")
    return Verdict(False, "on a staff that was not marked for this section")


@ENTERING("PS-37")
def has_more_than_a_ticket(view: View, case: Entrance) -> Verdict | None:
    notice = notice_held(view, case.limits)
    comes_back = notice is not None and (notice.turn_km is not None or notice.to == case.origin)
    if _is_possession_traffic(view, case) or (case.origin in case.limits.ends and not comes_back):
        return None
    how = "to go out and back" if comes_back else "from an intermediate place"
    fault = None if view[Rack].held_by(view.seat) else f"{how}, without the staff or a half-staff"
    return verdict(fault, f"{how}, holding the staff")
