"""Whoever attends an end looks after its staffs, and gives each driver what is needed."""

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.papers import Sheet
from apps.engine.kit.view import View
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.panels import Yard
from apps.engine.systems.paperwork.actions import FillIn, HandPaper, ShowPaper
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.pilot_staff import handling, phrases
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book
from apps.engine.systems.pilot_staff.checks import assurances, dispatching, people
from apps.engine.systems.pilot_staff.checks.controlling import Movement, news_since
from apps.engine.systems.pilot_staff.checks.entering import is_for
from apps.engine.systems.pilot_staff.conduct import slips, staffing
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.panels import Rack, SeenStaff
from apps.engine.systems.pilot_staff.sheets import PilotIntroduction, PilotNotice
from apps.engine.systems.pilot_staff.spec import Equipment
from apps.engine.systems.pilot_staff.terms import ENTRY_HALF, JOINED
from apps.engine.units import from_km, to_km


def _pick_up(view: View, staff: SeenStaff, why: str) -> Step | Wait | None:
    if staff.holder == view.seat:
        return None
    if staff.holder:
        return Wait(f"Wait for {view.call_sign(staff.holder)} to hand you {staff.name}.")
    return Step(handling.TakePilotStaff(staff=staff.id), f"Take out {staff.name}, {why}.")


def _mark(view: View, limits: Limits, staff: SeenStaff) -> Step | Wait | None:
    if staff.aperture is None or is_for(staff, limits):
        return None
    plan = limits.plan
    marking = handling.MarkPilotStaff(
        staff=staff.id, start=plan.start, end=plan.end, line=plan.line
    )
    why = "Mark the staff with the limits and the line."
    return _pick_up(view, staff, "to mark it") or Step(marking, why)


def _make_whole(view: View, limits: Limits, staffs: list[SeenStaff]) -> Step | Wait | None:
    for staff in staffs:
        if advice := _pick_up(view, staff, "for the driver") or _mark(view, limits, staff):
            return advice
    if len(staffs) > 1 and not staffs[0].joined_to:
        return Step(handling.JoinHalfStaffs(staff=staffs[0].id), "Join the halves into one staff.")
    return None


def _issue(view: View, sheet: Sheet, driver: str, why: str, slip: str | None = None) -> Step:
    for paper, written in view[Clipboard].of(type(sheet)):
        if written == sheet and not paper.endorsed:
            return Step(HandPaper(paper=paper.id, to=driver), f"Hand over the {sheet.title}.", slip)
    return Step(FillIn.of(sheet), why)


def _on_a_ticket(view: View, case: Movement, staffs: list[SeenStaff]) -> Step | Wait | None:
    driver, hides = view.driver(case.move.train), slips.is_making(view, slips.HIDES_STAFF)
    if driver not in staffs[0].shown and not hides:
        show = handling.ShowPilotStaff(staff=staffs[0].id, to=driver)
        why = "A ticket is good only if its driver has seen the staff. Show it."
        return _make_whole(view, case.limits, staffs) or Step(show, why)
    if dispatching.has_ticket(view, case):
        return None
    why = "Another train is to follow, so the staff stays here. Write a ticket."
    slip = slips.HIDES_STAFF if hides else None
    return _issue(view, dispatching.ticket_for(case), driver, why, slip)


def _with_one_half(view: View, case: Movement, staffs: list[SeenStaff]) -> Step | Wait | None:
    driver = view.driver(case.move.train)
    half = next((staff for staff in staffs if staff.home == case.move.to), staffs[0])
    if half.holder == driver:
        return None
    if half.joined_to or driver not in half.parted_before:
        why = "Separate the halves where the driver can see it done."
        return _make_whole(view, case.limits, staffs) or Step(
            handling.PartHalfStaffs(staff=half.id), why
        )
    why = f"Hand over the half that belongs at {view.line.name_of(case.move.to)}."
    give = Step(handling.HandPilotStaff(staff=half.id, to=driver), why)
    return _pick_up(view, half, "for the driver") or give


def _with_the_staff(view: View, case: Movement, staffs: list[SeenStaff]) -> Step | Wait | None:
    driver, why = view.driver(case.move.train), "Nothing follows this train. Hand over the staff."
    spares = (s for s in view[Rack].staffs.values() if s.aperture and s not in staffs)
    if slips.is_making(view, slips.WRONG_STAFF) and (wrong := next(spares, None)):
        give = Step(handling.HandPilotStaff(staff=wrong.id, to=driver), why, slips.WRONG_STAFF)
        return None if wrong.holder == driver else _pick_up(view, wrong, "for the driver") or give
    if all(staff.holder == driver for staff in staffs):
        return None
    give = Step(handling.HandPilotStaff(staff=staffs[0].id, to=driver), why)
    return _make_whole(view, case.limits, staffs) or give


def _token(view: View, case: Movement) -> Step | Wait | None:
    move, staffs = case.move, dispatching.staffs_here(view, case.limits)
    if move.kind == "possession":
        return None
    if not staffs:
        return Wait(f"{move.train} cannot go in until the staff is here.")
    if move.kind == "followed":
        return _on_a_ticket(view, case, staffs)
    if move.kind == "last" and case.limits.plan.staff == JOINED:
        return _with_one_half(view, case, staffs)
    return _with_the_staff(view, case, staffs)


def _notice(view: View, case: Movement) -> Step | None:
    move, limits, driver = case.move, case.limits, view.driver(case.move.train)
    if dispatching.notice_given(view, case) or slips.is_making(view, slips.OMITS_NOTICE):
        return None
    plan, signs = limits.plan, view.features(Equipment).shunting_limits
    on_one_half = plan.staff == ENTRY_HALF or (plan.staff, move.kind) == (JOINED, "last")
    meets_a_limit = any(
        (s.road, s.facing) == (plan.line, move.direction) and limits.has(from_km(s.km))
        for s in signs
    )
    notice = PilotNotice(
        train=move.train,
        line=plan.line,
        start=plan.start,
        end=plan.end,
        to=move.to,
        turn_km=None if move.turn_at is None else to_km(move.turn_at),
        possession="yes" if move.kind == "possession" else "no",
        other_half_secured="yes" if on_one_half else "no",
        pass_limit_signs="yes" if meets_a_limit else "no",
    )
    return _issue(view, notice, driver, "Every driver gets a Pilot Staff Notice. Write it out.")


def _show_the_form(view: View, case: Movement) -> Step | None:
    driver, form = view.driver(case.move.train), view[Clipboard].current(PilotIntroduction)
    if case.limits.plan.staff != ENTRY_HALF or form is None or driver in form[0].seen_by:
        return None
    why = "A half-staff is good only with the introduction form. Show it to the driver."
    return Step(ShowPaper(paper=form[0].id, to=driver), why)


def _spread_the_word(view: View, case: Movement) -> Step | Wait | None:
    plan, driver, book = case.limits.plan, view.driver(case.move.train), view[Book]
    if not book.was_told("warning", driver):
        warning = phrases.WarnOfWorking(line=plan.line, start=plan.start, end=plan.end)
        return ask(view, driver, warning, "This driver has not been warned. Do it now.", book.since)
    since = dispatching.turned_at(view, case.move)
    workers = dispatching.affected_handsignallers(view) if since is not None else []
    halves = assurances.for_idle_halves(view, case.limits) if plan.staff == ENTRY_HALF else []
    return staffing.advise(view, "direction", workers, since or 0) or staffing.gather(view, halves)


def equip(view: View, case: Movement) -> Step | Wait | None:
    """None once the driver has been given everything."""
    return (
        _spread_the_word(view, case)
        or _token(view, case)
        or _show_the_form(view, case)
        or _notice(view, case)
    )


def _dispatch(view: View, limits: Limits, site: str) -> Step | Wait | None:
    book = view[Book]
    move = next((m for m in book.outstanding if m.origin == site and m.entered_at is None), None)
    if (
        move is None
        or book.status != "in_force"
        or view.driver(move.train) not in view[Rack].beside
    ):
        return None
    case, signaller = Movement(limits, move), people.operator(view, site)
    if (advice := equip(view, case)) or signaller == view.seat or move.on_hand:
        return advice
    why = "The signaller cannot see the staff. Say that it is on hand."
    return dispatching.DISPATCHING.hold(view, case, f"let {move.train} go") or tell(
        view, signaller, phrases.StaffOnHand(train=move.train), why, move.since
    )


def _is_ending(view: View) -> bool:
    book = view[Book]
    is_told = any(at >= news_since(view) for at in book.told.get("ending", {}).values())
    return book.status == "ended" or (is_told and not book.outstanding and book.proposed is None)


def _send_by_road(view: View) -> Step | Wait | None:
    rack = view[Rack]
    for worker, errand in view[Book].errands.items():
        staff = rack.staffs.get(errand.staff)
        if (
            staff
            and worker in rack.beside
            and errand.origin == rack.site
            and staff.holder != worker
        ):
            give = handling.HandPilotStaff(staff=staff.id, to=worker)
            why = f"The controller has sent for it. Hand it to {view.call_sign(worker)}."
            return _pick_up(view, staff, "to go by road") or Step(give, why)
    return None


def _put_halves_back(view: View, limits: Limits) -> Step | Wait | None:
    rack = view[Rack]
    for half in limits.halves(view.features(Equipment)):
        staff = rack.staffs.get(half.id)
        if staff is None or staff.lock == half.section or half.home != rack.site:
            continue
        if staff.joined_to:
            step = Step(handling.PartHalfStaffs(staff=half.id), "Separate the half-staffs.")
        else:
            lock = handling.LockHalfStaff(staff=half.id, section=half.section or "")
            step = Step(lock, "The working is ending. Put your half-staff back in its lock.")
        return _pick_up(view, staff, "to put it back") or step
    return None


def _get_ready(view: View, limits: Limits) -> Step | Wait | None:
    here, equipment = view[Rack].staffs, view.features(Equipment)
    for half in limits.withdrawn(equipment):
        if half.id in here and here[half.id].lock:
            return _pick_up(view, here[half.id], "so that no signal into the section can clear")
    staffs = (here[name] for name in limits.staffs(equipment) if name in here)
    idle = (staff for staff in staffs if staff.holder in {None, view.seat})
    return next(filter(None, (_mark(view, limits, staff) for staff in idle)), None)


def _put_away(view: View, site: str) -> Step | None:
    rack, book = view[Rack], view[Book]
    for staff in rack.held_by(view.seat):
        why = f"The {staff.name} is not in use. Lock it away."
        return Step(handling.SecurePilotStaff(staff=staff.id), why)
    for staff in rack.staffs.values():
        if staff.holder is None and book.staff_at[staff.id] != site and book.target:
            why = "The controller's record has this staff somewhere else. Say where it is."
            report = phrases.StaffIsAt(staff=staff.id, location=site)
            return tell(view, view.controller, report, why, book.staff_moved_at)
    return None


@system.conduct(Priority.PREPARE, "signaller", "handsignaller")
def attend_an_end(view: View) -> Step | Wait | None:
    book = view[Book]
    plan = book.target or book.plan
    if plan is None or (view.role == "handsignaller" and view.seat not in book.posts):
        return None
    site = view[Rack].site
    if site is None or people.issuer(view, site) != view.seat:
        return None
    limits, working = Limits(view.line, plan), people.working_limits(view)
    advice = [
        _put_halves_back(view, limits) if _is_ending(view) else _get_ready(view, limits),
        _send_by_road(view),
        _dispatch(view, working, site) if working and site in working.ends else None,
    ]
    step = next((found for found in advice if isinstance(found, Step)), None)
    return step or _put_away(view, site) or next(filter(None, advice), None)


@system.conduct(Priority.REPORT, "signaller", "handsignaller")
def report_trains_out(view: View) -> Step | None:
    book = view[Book]
    arriving = [move for move in book.outstanding if move.entered_at is not None]
    for move in (move for move in arriving if people.issuer(view, move.to) == view.seat):
        yard = view.get(Yard)
        seen = (p for p in yard.passages if p.train == move.train) if yard else ()
        if any(p.movement == "arrived" and p.complete and p.at >= move.since for p in seen):
            why = f"{move.train} is in the yard, complete. Tell the controller that it is out."
            call = phrases.OutOfPilotSection(train=move.train)
            return tell(view, view.controller, call, why, move.since)
    return None
