"""A driver checks what is handed up, enters only with it, and gives it up at the other end."""

from collections.abc import Iterator

from apps.engine.kit.conduct import Priority, Restraint, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.circuits.base import SIGNALLED
from apps.engine.systems.circuits.panels import Permits
from apps.engine.systems.circuits.passing import PassAtStop
from apps.engine.systems.circuits.reading import destination
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.panels import Cab, Yard
from apps.engine.systems.paperwork.actions import Endorse
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.pilot_staff import phrases
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book
from apps.engine.systems.pilot_staff.checks import entering, people
from apps.engine.systems.pilot_staff.checks.entering import ENTERING, Entrance
from apps.engine.systems.pilot_staff.handling import HandPilotStaff, ReadPilotStaff
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.lineside import SHUNTING_LIMIT
from apps.engine.systems.pilot_staff.panels import Rack
from apps.engine.systems.pilot_staff.sheets import PilotNotice, PilotTicket
from apps.engine.systems.pilot_staff.trips import Trip
from apps.engine.world.track import Signal
from apps.engine.world.trains import AT_THE_MARK


def _trip(view: View) -> Trip | None:
    trip = view.get(Trip)
    return trip if trip and trip.left_at is None else None


def _gate_ahead(view: View, limits: Limits) -> Signal | None:
    """The entry signal, if the train's work takes it into the section."""
    cab = view[Cab]
    end = destination(view, cab.train, cab.leg, cab.direction)
    gates = limits.gates(limits.entry_end(cab.direction).id)
    gate = min(gates, key=lambda signal: signal.road != cab.on, default=None)
    if _trip(view) or gate is None or end is None:
        return None
    return gate if 0 <= cab.distance_to(gate.at) < cab.distance_to(end) else None


def _unfit_to_enter(view: View, limits: Limits, gate: Signal) -> str | None:
    if fault := ENTERING.fault(view, Entrance(limits, gate.location)):
        return fault
    permit = view[Permits].held.get(gate.id)
    if permit and (permit.how == "notice" or permit.by == view.controller):
        return "without the signaller's own word"
    return None if entering.notice_held(view, limits) else "without a Pilot Staff Notice"


@system.objection
def needs_the_signallers_word(view: View, word: PassAtStop) -> str | None:
    limits = people.working_limits(view)
    if limits and limits.is_gate(word.signal) and view[Book].status == "suspended":
        return "Nothing may enter the section while the working is suspended."
    return None


@system.objection
def returns_only_with_the_staff(view: View, _word: phrases.AuthoriseReturn) -> str | None:
    limits = people.working_limits(view)
    if limits and _trip(view) and not entering.may_turn_back(view, limits):
        return "Only a train that holds the staff or a half-staff may turn back."
    return None


def _held_midway(view: View, limits: Limits) -> Iterator[Restraint]:
    """A train in a siding, or one that was on its way when the working began."""
    cab, road = view[Cab], view.line.roads[view[Cab].on]
    if road.is_running_line and road is not limits.road:
        return
    for place in limits.within:
        berth = place.berths.get("main") or place.berths["siding"]
        is_here = cab.location == place.id and (place.is_station or cab.road == "siding")
        is_ahead = place.is_station and cab.distance_to(berth.end(cab.direction)) >= 0
        if (is_here or is_ahead) and (fault := ENTERING.fault(view, Entrance(limits, place.id))):
            at = berth.end(cab.direction) if is_ahead else cab.head
            yield Restraint("token", f"Do not go on from {place.name} {fault}.", at)


@system.restraint
def keep_to_the_method(view: View) -> Iterator[Restraint]:
    if view.working != SIGNALLED or (limits := people.working_limits(view)) is None:
        return
    cab, book, trip = view[Cab], view[Book], _trip(view)
    if (gate := _gate_ahead(view, limits)) and (fault := _unfit_to_enter(view, limits, gate)):
        yield Restraint("token", f"Do not enter the pilot staff section {fault}.", gate.at)
    if trip is None:
        yield from _held_midway(view, limits)
    if gate is None and view.get(Trip) is not None and view[Rack].held_by(view.seat):
        end = limits.exit_end(cab.direction).berths["main"].end(cab.direction)
        if cab.distance_to(end) >= 0:
            yield Restraint("token", "Stop there, to give up the staff.", end)
    if trip is None:
        return
    if cab.direction != trip.direction and cab.train not in book.returns:
        yield Restraint("return", "Do not start back without the controller's authority.", cab.head)
    notice = entering.notice_held(view, limits)
    may_pass = book.was_told(phrases.PassLimitSign.name, view.seat, trip.since)
    for thing in cab.ahead:
        if thing.sort == SHUNTING_LIMIT and not (
            may_pass or (notice and notice.pass_limit_signs == "yes")
        ):
            yield Restraint("limit", "Your notice does not let you past that sign.", thing.at)


@system.conduct(Priority.PREPARE, "driver", under=SIGNALLED)
def check_before_entering(view: View) -> Step | Wait | None:
    cab, limits = view[Cab], people.working_limits(view)
    if cab.moving or limits is None or (gate := _gate_ahead(view, limits)) is None:
        return None
    rack, keeper = view[Rack], people.issuer(view, gate.location)
    for staff in entering.relied_on(view):
        if not staff.is_read:
            return Step(ReadPilotStaff(staff=staff.id), "Read the staff. Is it this section's?")
    wrong = [staff for staff in rack.held_by(view.seat) if not entering.is_for(staff, limits)]
    is_open = gate.id in view[Permits].held or any(
        (thing.id, thing.aspect) == (gate.id, "proceed") for thing in cab.ahead
    )
    fault = _unfit_to_enter(view, limits, gate)
    if fault and (wrong or is_open):
        why = f"You would be entering {fault}. Do not go: query it."
        if step := ask(view, keeper, phrases.QueryAuthority(), why, cab.since):
            return step
    if wrong and keeper and keeper in rack.beside:
        return Step(HandPilotStaff(staff=wrong[0].id, to=keeper), "Hand the wrong staff back.")
    return None


@system.conduct(Priority.ASK, "driver", under=SIGNALLED)
def ask_to_go_on(view: View) -> Step | None:
    cab, trip = view[Cab], _trip(view)
    if cab.moving or trip is None:
        return None
    for restraint in view.restraints:
        if restraint.cause == "return":
            why = "Ask the controller for authority to return."
            return ask(view, view.controller, phrases.RequestReturn(), why, cab.since)
        if restraint.cause == "limit" and cab.distance_to(restraint.stop_at or 0) <= AT_THE_MARK:
            why, to = (
                "Ask the signaller to let you past the sign.",
                people.issuer(view, trip.origin),
            )
            return ask(view, to, phrases.AtLimitSign(), why, cab.since)
    return None


def _give_up_the_staff(view: View) -> Step | Wait | None:
    rack, limits = view[Rack], people.working_limits(view)
    if not rack.held_by(view.seat) or not rack.site or (limits and _gate_ahead(view, limits)):
        return None
    staff = rack.held_by(view.seat)[0]
    sent = (worker for worker, errand in view[Book].errands.items() if errand.origin == rack.site)
    for taker in (people.issuer(view, rack.site), *sent):
        if taker and taker in rack.beside:
            why = f"You are out of the section. Give the staff to {view.call_sign(taker)}."
            return Step(HandPilotStaff(staff=staff.id, to=taker), why)
    return None if view[Cab].moving else Wait("Keep the staff until someone comes for it.")


@system.conduct(Priority.FINISH, "driver", under=SIGNALLED)
def finish_the_trip(view: View) -> Step | Wait | None:
    cab, trip = view[Cab], view.get(Trip)
    if trip is None or trip.left_at is None:
        return None
    if not view.line.locations[trip.left_into or ""].is_station and view[Book].move(cab.train):
        yard = view.get(Yard)
        if yard is None or any(points.lie == "reverse" for points in yard.points.values()):
            return None
        why = "You are clear of the main line. Tell the signaller at the end where you entered."
        call = phrases.OutOfPilotSection(train=cab.train)
        if step := tell(view, people.operator(view, trip.origin), call, why, trip.left_at):
            return step
    for paper, sheet in (*view[Clipboard].of(PilotTicket), *view[Clipboard].of(PilotNotice)):
        if not paper.endorsed and paper.written_at < trip.left_at and not cab.moving:
            return Step(
                Endorse(paper=paper.id), f"You are out of the section. Fulfil the {sheet.title}."
            )
    return _give_up_the_staff(view)
