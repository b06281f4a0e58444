"""A controller introduces the method, works the timetable through it, and ends it."""

from dataclasses import asdict
from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.circuits.panels import Diagram
from apps.engine.systems.general.conduct.calling import ask
from apps.engine.systems.general.panels import Heard, RadioPanel
from apps.engine.systems.paperwork.actions import Endorse, FillIn
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.pilot_staff import phrases
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book
from apps.engine.systems.pilot_staff.checks import assurances, controlling, introducing, people
from apps.engine.systems.pilot_staff.conduct import staffing
from apps.engine.systems.pilot_staff.conduct.planning import Journey, plan_for, traffic
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.notes import move_of
from apps.engine.systems.pilot_staff.panels import Circumstances
from apps.engine.systems.pilot_staff.sheets import PilotIntroduction
from apps.engine.systems.pilot_staff.spec import Equipment
from apps.engine.systems.pilot_staff.terms import JOINED, MoveKind
from apps.engine.units import MINUTE, Ms, to_km

LULL: Final[Ms] = 25 * MINUTE
"""With no train due for this long, the working is suspended."""
NOTICE: Final[Ms] = 5 * MINUTE
"""It is taken up again this long before one is."""


@system.conduct(Priority.MOVE, "controller")
def run_the_method(view: View) -> Step | Wait | None:
    book, task = view[Book], view[Circumstances].task
    if any(call.sender == view.seat for call in view[RadioPanel].open_calls):
        return None
    if book.status == "ended" and book.plan:
        return _pass_on(view, Limits(view.line, book.plan), phrases.EndWorking())
    plan = plan_for(view, task) if task else book.working
    if plan is None:
        return None
    limits = Limits(view.line, plan)
    journeys = traffic(view, limits)
    if plan != book.working:
        return _prepare(view, limits, journeys)
    return _bring_back(view, limits) or (
        _work(view, limits, journeys) if journeys else _end(view, limits)
    )


@system.conduct(Priority.PREPARE, "controller")
def make_it_known(view: View) -> Step | None:
    """One worker who is slow to answer must not hold up the word to the rest."""
    book, limits = view[Book], people.working_limits(view)
    if limits is None or book.proposed:
        return None
    return _issue(view, limits) or _warn(view, limits)


def _prepare(view: View, limits: Limits, journeys: list[Journey]) -> Step | Wait | None:
    book, proposal = view[Book], phrases.ProposeWorking.read(asdict(limits.plan))
    is_new = book.proposed != limits.plan
    told = introducing.to_be_told(view, limits)
    for seat in told if is_new else introducing.yet_to_be_told(view, limits):
        why = f"Tell {view.call_sign(seat)} what you intend: the limits, and the staff."
        return ask(view, seat, proposal, why, view.now if is_new else book.proposed_at)
    origin = journeys[0].origin if journeys else limits.plan.start
    is_attended = people.issuer(view, origin) is not None
    return (
        (staffing.bring_the_staff(view, limits, origin) if is_attended else None)
        or staffing.post_workers(view, limits, journeys)
        or staffing.gather(view, assurances.for_introducing(view, limits))
        or _doubt_the_blocking(view, limits)
        or _compile(view, limits)
        or introducing.INTRODUCING.hold(view, limits, "introduce pilot staff working")
        or _issue(view, limits, view.now + 1)
    )


def _doubt_the_blocking(view: View, limits: Limits) -> Step | Wait | None:
    for end in limits.ends:
        seat = people.operator(view, end)
        for gate in (g for g in limits.gates(end) if g.id not in view[Diagram].blocked):
            why = f"Your diagram shows no blocking on {gate.id}, whatever was said. Ask again."
            since = view[Book].assured.get("signals", {}).get(seat or "", 0)
            again = ask(view, seat, phrases.AskAssurance(matters=("signals",)), why, since)
            return again or Wait(f"Wait for {gate.id} to be blocked.")
    return None


def _compile(view: View, limits: Limits) -> Step | None:
    live = [(p, form) for p, form in view[Clipboard].of(PilotIntroduction) if not p.endorsed]
    for paper, form in live:
        if form.plan != limits.plan:
            why = "The section is changing. Cancel the form for the old one first."
            return Step(Endorse(paper=paper.id, mark="cancelled"), why)
    why = "Compile the Pilot Staff Working Introduction form."
    return None if live else Step(FillIn.of(PilotIntroduction.read(asdict(limits.plan))), why)


def _issue(view: View, limits: Limits, since: Ms | None = None) -> Step | None:
    book, call = view[Book], phrases.IntroduceWorking.read(asdict(limits.plan))
    if since is None and book.moves:
        return None
    for seat in people.untold(
        view, "introduced", people.issuers(view, limits), since or book.proposed_at
    ):
        why = f"Introduce pilot staff working, and dictate the form to {view.call_sign(seat)}."
        if step := ask(view, seat, call, why, book.proposed_at):
            return step
    is_changing = not limits.plan.has_limits_of(view[Circumstances].task or limits.plan)
    return None if is_changing else _compile(view, limits)


def _warn(view: View, limits: Limits) -> Step | None:
    plan, drivers = limits.plan, view.in_role("driver")
    warning = phrases.WarnOfWorking(line=plan.line, start=plan.start, end=plan.end)
    for seat in people.untold(view, "warning", drivers, 0):
        why = f"Warn {view.call_sign(seat)} of pilot staff working, before it gets there."
        if step := ask(view, seat, warning, why, view[Book].since):
            return step
    return None


def _pass_on(
    view: View, limits: Limits, call: phrases.Turn, since: Ms | None = None
) -> Step | None:
    """Say it to whoever attends each end. With `since`, it has yet to take effect."""
    book = view[Book]
    for seat in people.untold(view, call.name, people.issuers(view, limits), since or book.since):
        why = f"{call.title}: say so to {view.call_sign(seat)}."
        return ask(view, seat, call, why, book.since)
    return None


def _bring_back(view: View, limits: Limits) -> Step | Wait | None:
    book = view[Book]
    for move in book.outstanding:
        driver, case = view.driver(move.train), controlling.Movement(limits, move)
        asked = any(
            c.sender == driver for c, _ in view[Heard].of(phrases.RequestReturn, move.since)
        )
        if asked and move.turn_at is not None and move.train not in book.returns:
            why = f"Everyone knows. Authorise {move.train} to return."
            return (
                staffing.advise(
                    view, "return", controlling.told_of_return(view, limits), move.since
                )
                or controlling.RETURNING.hold(view, case, "authorise the return")
                or ask(view, driver, phrases.AuthoriseReturn(), why, move.since)
            )
    return None


def _work(view: View, limits: Limits, journeys: list[Journey]) -> Step | Wait | None:
    book = view[Book]
    waiting = [journey for journey in journeys if book.move(journey.train) is None]
    if not waiting:
        return Wait(f"Wait for {journeys[0].train} to be reported out of the section.")
    due = waiting[0].due
    if book.status == "suspended":
        if due - view.now <= NOTICE:
            return _pass_on(view, limits, phrases.ResumeWorking(), view.now + 1)
        wait = Wait(f"Nothing is due until {view.time_of_day(due)}.", due - NOTICE)
        return _pass_on(view, limits, phrases.SuspendWorking()) or wait
    if due - view.now > LULL and not book.outstanding:
        return _suspend(view, limits)
    was_suspended = phrases.SuspendWorking.name in book.told
    return (
        (_pass_on(view, limits, phrases.ResumeWorking()) if was_suspended else None)
        or staffing.post_workers(view, limits, journeys)
        or _authorise(view, limits, waiting)
    )


def _kind(view: View, limits: Limits, waiting: list[Journey]) -> MoveKind:
    this, after = waiting[0], next(iter(waiting[1:]), None)
    if any(held.location == this.to for held in view[Circumstances].possessions):
        return "possession"
    if this.turn_at is None and after and after.origin == this.origin:
        return "followed"
    is_through = this.to == limits.exit_end(this.direction).id
    return "last" if after is None and is_through and limits.plan.staff == JOINED else "alone"


def _authorise(view: View, limits: Limits, waiting: list[Journey]) -> Step | Wait | None:
    book, this = view[Book], waiting[0]
    for ahead in book.outstanding:
        may_follow = ahead.kind == "followed" and ahead.origin == this.origin
        if ahead.entered_at is None or not may_follow:
            return Wait(f"{this.train} must wait for {ahead.train}.")
    turn_km = None if this.turn_at is None else to_km(this.turn_at)
    call = phrases.AuthoriseMovement(
        train=this.train,
        origin=this.origin,
        to=this.to,
        turn_km=turn_km,
        kind=_kind(view, limits, waiting),
    )
    move = move_of(view.line, call, view.now)
    if held := controlling.possession_of(view, move):
        advice = staffing.gather(view, assurances.for_possession(view, limits, held.holder))
    else:
        advice = staffing.bring_the_staff(view, limits, this.origin)
    described = view[Diagram].train(this.train)
    if not advice and not (described and limits.is_gate(described.next_stop or "")):
        return Wait(f"Wait for {this.train} to reach {view.line.name_of(this.origin)}.")
    if not advice and this.due > view.now:
        return Wait(f"{this.train} is not due until {view.time_of_day(this.due)}.", this.due)
    why = f"All is in place. Authorise {this.train}, and say what will follow it."
    return (
        advice
        or controlling.MOVING.hold(view, controlling.Movement(limits, move), f"send {this.train}")
        or ask(view, people.operator(view, this.origin), call, why, book.since)
    )


def _suspend(view: View, limits: Limits) -> Step | Wait | None:
    wanted = assurances.from_each("staffs_secured", people.issuers(view, limits))
    since = controlling.news_since(view)
    return (
        staffing.advise(view, "suspending", people.workers(view, limits), since)
        or staffing.gather(view, wanted)
        or controlling.SUSPENDING.hold(view, limits, "suspend pilot staff working")
        or _pass_on(view, limits, phrases.SuspendWorking(), view.now + 1)
    )


def _send_staffs_home(view: View, limits: Limits) -> Step | Wait | None:
    equipment, at = view.features(Equipment), view[Book].staff_at
    for staff in (equipment.staffs(view.line)[name] for name in limits.staffs(equipment)):
        stays = staff.section is None and at[staff.id] in limits.ends
        home = staff.home if staff.home in limits.ends else limits.plan.start
        if advice := staffing.fetch(view, limits, staff.id, at[staff.id] if stays else home):
            return advice
    return None


def _end(view: View, limits: Limits) -> Step | Wait | None:
    if fault := people.occupation(view, limits):
        return Wait(f"Do not end pilot staff working {fault}.")
    return (
        staffing.advise(view, "ending", people.workers(view, limits), controlling.news_since(view))
        or staffing.stand_down(view, limits)
        or _send_staffs_home(view, limits)
        or staffing.gather(view, assurances.for_ending(view, limits))
        or controlling.ENDING.hold(view, limits, "end pilot staff working")
        or _pass_on(view, limits, phrases.EndWorking(), view.now + 1)
    )
