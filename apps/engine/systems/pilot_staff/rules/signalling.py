"""Admitting trains, and the care of signals, switches and staffs in between."""

from typing import Any

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.kit.phrases import CallEvent, Told
from apps.engine.systems.circuits import keys, passing, reading
from apps.engine.systems.circuits.judging import view_of
from apps.engine.systems.circuits.panels import Diagram
from apps.engine.systems.circuits.routes import fixed
from apps.engine.systems.circuits.spec import Signalling
from apps.engine.systems.circuits.state import Circuits, next_stop, operator
from apps.engine.systems.general.actions.levers import SignalWorked
from apps.engine.systems.pilot_staff import phrases, terms
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book, Move, book_of, control_book
from apps.engine.systems.pilot_staff.checks import assurances, people
from apps.engine.systems.pilot_staff.checks.admitting import (
    ADMITTING,
    Admission,
    admission,
    insecure_siding,
)
from apps.engine.systems.pilot_staff.checks.controlling import Movement, news_since
from apps.engine.systems.pilot_staff.checks.dispatching import DISPATCHING
from apps.engine.systems.pilot_staff.handling import PilotStaffHanded, PilotStaffTaken
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.rules.binding import (
    Decision,
    judge_calls,
    judge_events,
    while_amiss,
)
from apps.engine.systems.pilot_staff.spec import Equipment, issued
from apps.engine.systems.pilot_staff.staffs import PilotStaffs
from apps.engine.world import events
from apps.engine.world.world import World

_STAGES = {"entry": "into the section", "within": "along the section", "exit": "out of the section"}


def _admission(world: World, event: SignalWorked | CallEvent[Any]) -> Decision[Admission] | None:
    seat = event.seat if isinstance(event, SignalWorked) else event.sender
    plan = book_of(world, seat).working
    if plan is None or (view := view_of(world, seat)).get(Diagram) is None:
        return None
    if isinstance(event, SignalWorked):
        waiting = view[Diagram].at(event.signal) if event.pulled else None
        subject = waiting and (waiting.number, fixed(world).stops[event.signal])
    else:
        subject = passing.subject_of(world, event.call, event.phrase)
    if not subject or not passing.answers_for(world, seat, subject[1]):
        return None
    (train, stop), by_signal = subject, isinstance(event, SignalWorked)
    route = reading.route_from(view, stop)
    if case := admission(Limits(world.line, plan), train, stop, route, by_signal=by_signal):
        deed = f"{world.person(seat)} let {train} {_STAGES[case.stage]}"
        return Decision(view, case, deed, f"{train} {stop.id} {world.state.trains[train].trip}")
    return None


def _dispatch(world: World, event: SignalWorked | CallEvent[Any]) -> Decision[Movement] | None:
    if isinstance(event, CallEvent) and isinstance(event.phrase, phrases.StaffOnHand):
        view, train = view_of(world, event.sender), event.phrase.train
        limits, origin = people.working_limits(view), world.place_of(event.sender)
        deed = f"{world.person(view.seat)} gave the word for {train} to enter"
    elif (decision := _admission(world, event)) and decision.case.stage == "entry":
        view, train, deed = decision.view, decision.case.train, decision.deed
        limits, origin = decision.case.limits, decision.case.stop.location
    else:
        return None
    if not limits or not origin or origin not in limits.ends:
        return None
    if people.issuer(view, origin) != view.seat:
        return None
    way = limits.inward(origin)
    through = Move(train, origin, limits.exit_end(way).id, "alone", way, world.now)
    move = view[Book].move(train) or through
    return Decision(view, Movement(limits, move), deed, f"{train} {origin} {move.since}")


judge_events(ADMITTING, SignalWorked, _admission)
judge_calls(ADMITTING, passing.Leave, _admission)
judge_events(DISPATCHING, SignalWorked, _dispatch)
judge_events(DISPATCHING, (Told, phrases.StaffOnHand), _dispatch)
judge_calls(DISPATCHING, passing.Leave, _dispatch)


@system.rule("PS-27")
def clears_for_no_train(world: World, event: SignalWorked) -> Findings:
    plan = book_of(world, event.seat).working
    is_idle = event.pulled and event.signal not in world.part(Circuits).next_stops.values()
    if is_idle and plan and Limits(world.line, plan).is_gate(event.signal):
        cleared = f"{world.person(event.seat)} turned the key of {event.signal}"
        yield Broken(event.seat, f"{cleared}, an entry signal, with no movement to admit.")


@system.rule("PS-27")
def keeps_entry_signals_blocked(world: World, _event: events.Settled) -> Findings:
    circuits, amiss = world.part(Circuits), {}
    plan = control_book(world).working
    gates = Limits(world.line, plan).gates if plan else None
    for end in (plan.start, plan.end) if plan else ():
        seat = operator(world, end)
        if seat is None or gates is None or (book := book_of(world, seat)).working != plan:
            continue
        coming = (world.on_track(m.train) for m in book.outstanding if m.origin == end)
        wanted = filter(None, (next_stop(world, train) for train in coming))
        in_order = {*circuits.blocked, *(stop.id for stop in wanted)}
        for gate in gates(end):
            if gate.id not in in_order:
                left = f"{world.person(seat)} left {gate.id}, an entry signal,"
                amiss[gate.id] = seat, f"{left} with no blocking facility on it."
    yield from while_amiss(world, "PS-27", amiss, "blocked an entry signal again in good time")


@system.rule("PS-04")
def secures_idle_staffs(world: World, _event: events.Settled) -> Findings:
    amiss = {}
    for piece in world.part(PilotStaffs).pieces.values():
        if piece.keeping != "hand" or world.role(seat := piece.at) == "driver":
            continue
        book, place = book_of(world, seat), world.place_of(seat)
        post = book.posts.get(seat)
        attends = world.role(seat) == "signaller" or (post and post.job in terms.END_JOBS)
        is_wanted = any(m.origin == place and m.entered_at is None for m in book.outstanding)
        if attends and not is_wanted and piece.id < (piece.joined_to or "~"):
            kept = f"{world.person(seat)} kept {issued(world)[piece.id].name} out"
            amiss[piece.id] = seat, f"{kept}, with no movement to use it."
    yield from while_amiss(world, "PS-04", amiss, "did not leave a staff lying idle")


@system.rule("PS-28")
def has_sidings_secure(world: World, event: events.SectionEntered) -> Findings:
    for release in world.features(Signalling).releases:
        seat = operator(world, release.siding)
        if seat is None or (plan := book_of(world, seat).working) is None:
            continue
        limits, book = Limits(world.line, plan), book_of(world, seat)
        is_within = limits.has(world.line.locations[release.siding].at)
        is_expected = book.move(event.train) and event.location != release.siding
        if is_within and is_expected and event.section in limits.sections:
            fault = insecure_siding(view_of(world, seat), limits, release.siding)
            entered = f"{event.train} entered the section with"
            secure = f"{entered} {world.line.name_of(release.siding)} secure."
            yield judged(seat, fault and f"{entered} {fault}.", secure)


@system.rule("PS-28")
def releases_only_for_a_movement(world: World, event: keys.ReleaseTurned) -> Findings:
    book = book_of(world, event.seat)
    if not event.released or book.working is None:
        return
    is_within = Limits(world.line, book.working).has(world.line.locations[event.siding].at)
    if is_within and not any(event.siding in {m.origin, m.to} for m in book.outstanding):
        released = f"{world.person(event.seat)} released {world.line.name_of(event.siding)}"
        yield Broken(event.seat, f"{released} with no movement authorised to or from it.")


@system.rule("PS-26")
def switches_only_as_authorised(world: World, event: keys.BoxSwitched) -> Findings:
    book = book_of(world, event.seat)
    if book.working and Limits(world.line, book.working).has(
        world.line.locations[event.location].at
    ):
        lately = world.now - world.period("paperwork_s")
        allowed = book.was_told(phrases.AllowSwitching.name, event.seat, lately)
        switched = f"{world.person(event.seat)} switched {'out' if event.out else 'in'}"
        fault = None if allowed else f"{switched} within the section, with no authority to."
        yield judged(event.seat, fault, f"{switched} on the controller's authority.")


@system.rule("PS-42")
def leaves_the_far_half_secured(world: World, event: PilotStaffTaken) -> Findings:
    view = view_of(world, event.seat)
    limits, book = people.working_limits(view), view[Book]
    if limits is None or limits.plan.staff != terms.ENTRY_HALF:
        return
    is_idle = any(half.id == event.staff for half in assurances.idle_halves(view, limits))
    is_ending = any(at >= news_since(view) for at in book.told.get("ending", {}).values())
    was_secured = world.part(PilotStaffs).pieces[event.staff].keeping == "secured"
    if is_idle and was_secured and not is_ending and book.proposed is None and not book.errands:
        took = f"{world.person(event.seat)} took out the exit-end half-staff"
        yield Broken(event.seat, f"{took}, which was to stay secured while the other is in use.")


@system.rule("AS-12")
def hands_over_the_right_staff(world: World, event: PilotStaffHanded) -> Findings:
    plan, marks = (
        book_of(world, event.seat).working,
        world.part(PilotStaffs).pieces[event.staff].marks,
    )
    if plan is None or world.role(event.to) != "driver" or world.role(event.seat) == "driver":
        return
    handed = f"{world.person(event.seat)} handed {world.call_sign(event.to)}"
    is_listed = event.staff in Limits(world.line, plan).staffs(world.features(Equipment))
    is_marked = marks and {marks.start, marks.end} == {plan.start, plan.end}
    if is_listed and is_marked and marks and marks.line in {None, plan.line}:
        yield Kept(event.seat, f"{handed} the section's own staff.")
    else:
        yield Broken(event.seat, f"{handed} a staff that was not the one marked for the section.")
