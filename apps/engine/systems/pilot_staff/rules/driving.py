"""A driver's entry to the section, and conduct within it."""

from apps.engine.kit.findings import Broken, Done, Findings, Owed, judged
from apps.engine.kit.papers import Endorsed
from apps.engine.kit.phrases import Told
from apps.engine.systems.circuits.judging import view_of
from apps.engine.systems.circuits.routes import signed
from apps.engine.systems.circuits.rules import had_leave
from apps.engine.systems.circuits.state import Circuits
from apps.engine.systems.paperwork.papers import papers_of
from apps.engine.systems.pilot_staff import phrases
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import book_of
from apps.engine.systems.pilot_staff.checks import people
from apps.engine.systems.pilot_staff.checks.entering import (
    ENTERING,
    Entrance,
    may_turn_back,
    notice_held,
)
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.lineside import SHUNTING_LIMIT
from apps.engine.systems.pilot_staff.rules.binding import Decision, judge_events
from apps.engine.systems.pilot_staff.sheets import PilotTicket
from apps.engine.systems.pilot_staff.staffs import PilotStaffs, whereabouts
from apps.engine.systems.pilot_staff.trips import PilotSectionLeft, PilotTrips, entering_from
from apps.engine.units import Ms
from apps.engine.world import events
from apps.engine.world.world import World


def _could_not_stop_for(world: World, train: str, news_at: Ms) -> bool:
    was_moving = world.state.trains[train].since < news_at
    return was_moving and world.now - news_at <= world.period("news_grace_s")


def _entry(
    world: World, event: events.SignalPassed | events.SectionEntered
) -> Decision[Entrance] | None:
    book = book_of(world, driver := world.driver(event.train))
    origin = entering_from(world, event)
    if not origin or not book.working or _could_not_stop_for(world, event.train, book.since):
        return None
    case = Entrance(Limits(world.line, book.working), origin)
    return Decision(view_of(world, driver), case, f"{event.train} entered the section")


judge_events(ENTERING, events.SignalPassed, _entry)
judge_events(ENTERING, events.SectionEntered, _entry)


@system.rule("PS-02")
def enters_with_the_staff_on_hand(
    world: World, event: events.SignalPassed | events.SectionEntered
) -> Findings:
    """A driver who was shown a staff is not answerable for where it has gone since."""
    if (entry := _entry(world, event)) is None:
        return
    driver, limits = entry.view.seat, entry.case.limits
    if (notice := notice_held(entry.view, limits)) and notice.possession == "yes":
        return
    is_on_hand = any(
        piece.is_with(driver)
        or driver in piece.shown
        or (
            whereabouts(world, piece) == entry.case.origin
            and piece.marks is not None
            and {piece.marks.start, piece.marks.end} == set(limits.ends)
        )
        for piece in world.part(PilotStaffs).pieces.values()
    )
    fault = None if is_on_hand else f"{entry.deed} with no staff for it at the entry."
    yield judged(driver, fault, f"{entry.deed} with a staff at the entry.")


@system.rule("PS-29")
def enters_only_when_let_in(world: World, event: events.SignalPassed) -> Findings:
    if (entry := _entry(world, event)) is None or event.unavoidable:
        return
    permit, fault = world.part(Circuits).permit(event.train, event.signal), None
    if event.aspect == "stop" and not had_leave(world, event):
        fault = "with no word from the signaller and no handsignal"
    elif event.aspect == "stop" and permit and permit.how == "notice":
        fault = "on its notice alone"
    elif event.aspect == "stop" and permit and world.role(permit.by) == "controller":
        fault = "on the controller's word, where it needed the signaller's"
    kept = f"{entry.deed} on a cleared signal, the signaller's word or a handsignal."
    yield judged(entry.view.seat, fault and f"{entry.deed} past a signal at STOP, {fault}.", kept)


@system.rule("PS-34")
def passes_signals_only_as_allowed(world: World, event: events.SignalPassed) -> Findings:
    if event.aspect == "stop" and not event.unavoidable and _is_inside(world, event.train):
        passed = f"{event.train} passed {event.signal} at STOP"
        fault = f"{passed}, which neither its notice nor the signaller allowed."
        kept = f"{passed}, as it had been allowed to."
        yield judged(world.driver(event.train), None if had_leave(world, event) else fault, kept)


def _is_inside(world: World, train: str) -> bool:
    return world.part(PilotTrips).under_way(train) is not None


@system.rule("PS-34")
def passes_signs_only_as_allowed(world: World, event: events.MarkerReached) -> Findings:
    is_stop = event.marker in signed(world).stops
    trip, driver = world.part(PilotTrips).under_way(event.train), world.driver(event.train)
    if trip is None or not (is_stop or event.kind == SHUNTING_LIMIT):
        return
    marker, view = world.state.markers[event.marker], view_of(world, driver)
    if _could_not_stop_for(world, event.train, marker.since):
        return
    passed = f"{event.train} passed {marker.what}"
    if is_stop:
        allowed = world.part(Circuits).permit(event.train, event.marker) is not None
        fault = f"{passed} with no handsignal."
    else:
        limits = people.working_limits(view)
        notice = limits and notice_held(view, limits)
        allowed = bool(notice and notice.pass_limit_signs == "yes") or limits is None
        allowed |= book_of(world, driver).was_told(phrases.PassLimitSign.name, driver, trip.since)
        fault = f"{passed}, which neither its notice nor the signaller allowed."
    yield judged(driver, None if allowed else fault, f"{passed}, as it had been allowed to.")


@system.rule("PS-38")
def starts_back_only_on_authority(world: World, event: events.Started) -> Findings:
    trip, train = world.part(PilotTrips).under_way(event.train), world.state.trains[event.train]
    book = book_of(world, driver := world.driver(event.train))
    if trip and book.working and train.direction != trip.direction:
        started = f"{event.train} started back"
        fault = None if event.train in book.returns else f"{started} with no authority to return."
        yield judged(driver, fault, f"{started} on the controller's authority.")


@system.rule("PS-37")
def starts_back_only_with_the_staff(world: World, event: events.Started) -> Findings:
    trip, train = world.part(PilotTrips).under_way(event.train), world.state.trains[event.train]
    if trip is None or train.direction == trip.direction:
        return
    view = view_of(world, world.driver(event.train))
    if (limits := people.working_limits(view)) and not may_turn_back(view, limits):
        message = f"{event.train} started back without the staff or a half-staff."
        yield Broken(view.seat, message, f"back {event.train} {trip.since}")


@system.rule("PS-36")
def owes_word_from_the_siding(world: World, event: PilotSectionLeft) -> Findings:
    driver, place = world.driver(event.train), world.line.locations[event.location]
    tickets = [paper for paper, _ in papers_of(world, PilotTicket, driver) if not paper.endorsed]
    plan, within = book_of(world, driver).working, world.period("paperwork_s")
    if tickets and plan and place.id not in {plan.start, plan.end}:
        ended = f"{event.train} ended its run at {place.name} on a ticket"
        untold = f"{ended}, and did not tell the entry-end signaller that it was clear."
        yield Owed(driver, f"clear {event.train}", untold, within)
        yield Owed(driver, f"fulfil {tickets[0].id}", f"{ended}, and did not fulfil it.", within)


@system.rule("PS-36")
def tells_the_entry_end(world: World, told: Told[phrases.OutOfPilotSection]) -> Findings:
    train = told.phrase.train
    trip, view = world.part(PilotTrips).by_train.get(train), view_of(world, told.sender)
    at_entry = trip and (people.issuer(view, trip.origin), people.operator(view, trip.origin))
    if at_entry and told.sender == world.driver(train) and told.receiver in at_entry:
        yield Done(f"clear {train}", f"{train} was reported clear to the entry-end signaller.")


@system.rule("PS-36")
def fulfils_the_ticket(world: World, event: Endorsed[PilotTicket]) -> Findings:
    if event.paper.endorsed == "fulfilled":
        yield Done(f"fulfil {event.paper.id}", f"{world.person(event.seat)} fulfilled the ticket.")


@system.rule("AS-08")
def fulfils_only_once_clear(world: World, event: Endorsed[PilotTicket]) -> Findings:
    train = world.seats[event.seat].train
    if train and event.paper.endorsed == "fulfilled" and _is_inside(world, train):
        yield Broken(
            event.seat, f"The ticket of {train} was fulfilled with it still in the section."
        )
