"""The duties of OTSG 608 that bear on track-circuited lines. It stands in for NSG 608."""

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.kit.phrases import CallEvent, Said
from apps.engine.systems.circuits import passing, reading
from apps.engine.systems.circuits.base import SIGNALLED, system
from apps.engine.systems.circuits.judging import view_of, when_stood_by
from apps.engine.systems.circuits.panels import Diagram
from apps.engine.systems.circuits.routes import signed
from apps.engine.systems.circuits.state import Circuits, next_stop
from apps.engine.systems.general.actions.levers import SignalWorked
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.units import METRE
from apps.engine.world import events
from apps.engine.world.world import World


def had_leave(world: World, event: events.SignalPassed) -> bool:
    permit = world.part(Circuits).permit(event.train, event.signal)
    return bool(permit or passing.unconfirmed_word(world, event.train, event.signal))


@system.rule("SG-01")
def passes_only_with_authority(world: World, event: events.SignalPassed) -> Findings:
    if event.aspect == "stop" and not event.unavoidable:
        passed = f"{event.train} passed {world.line.signal_words(event.signal)} at STOP"
        fault = None if had_leave(world, event) else f"{passed} with no authority."
        yield judged(world.driver(event.train), fault, f"{passed}, with authority to do so.")


@system.rule("SG-01")
def handsignals_only_as_instructed(world: World, event: passing.WavedOn) -> Findings:
    circuits, stop = world.part(Circuits), signed(world).stops[event.stop]
    if stop.location is None or circuits.permit(event.train, event.stop):
        return
    told = circuits.instructions.get(event.seat)
    instructed = told is not None and (told.train, told.stop) == (event.train, event.stop)
    waved = f"{world.person(event.seat)} waved {event.train} past {stop.what}"
    fault = None if instructed else f"{waved} with no instruction from the signaller."
    yield judged(event.seat, fault, f"{waved}, as instructed.")


@system.rule("SG-05")
def names_the_signal(world: World, said: Said[passing.StandingAtSignal]) -> Findings:
    stop, who = next_stop(world, world.train_of(said.sender)), world.person(said.sender)
    if stop and stop.is_signal:
        named = said.phrase.signal
        fault = f"{who} was at {stop.id}, but named {named or 'no signal'}."
        yield judged(said.sender, None if named == stop.id else fault, f"{who} identified {named}.")


def _word(world: World, word: CallEvent[passing.Leave]) -> tuple[str, str] | None:
    """The train that a word about a signal is for, and that signal."""
    subject = passing.subject_of(world, word.call, word.phrase)
    if subject and subject[1].is_signal and passing.answers_for(world, word.sender, subject[1]):
        return subject[0], subject[1].id
    return None


def _gave(world: World, seat: str, signal: str) -> str:
    return f"{world.person(seat)} gave authority to pass {signal}"


def points_lie_for_the_route(world: World, word: CallEvent[passing.Leave]) -> Findings:
    if about := _word(world, word):
        view, gave = view_of(world, word.sender), _gave(world, word.sender, about[1])
        route = reading.route_from(view, signed(world).stops[about[1]])
        wrong = route.wrongly_set(view[Diagram].reverse)
        fault = f"{gave} with {wrong[0]} points set against the move." if wrong else None
        yield judged(word.sender, fault, f"{gave} with the points set for the route.")


def facing_points_are_secured(world: World, word: CallEvent[passing.Leave]) -> Findings:
    if about := _word(world, word):
        view, gave = view_of(world, word.sender), _gave(world, word.sender, about[1])
        route = reading.route_from(view, signed(world).stops[about[1]])
        if loose := reading.unsecured(view, route):
            yield Broken(word.sender, f"{gave} without securing {loose[0]} points, which face it.")
        elif route.facing:
            yield Kept(word.sender, f"{gave} with the facing points secured.")


def tells_of_the_block(world: World, word: CallEvent[passing.Leave]) -> Findings:
    if about := _word(world, word):
        view, gave = view_of(world, word.sender), _gave(world, word.sender, about[1])
        route = reading.route_from(view, signed(world).stops[about[1]])
        inside, said, fault = reading.occupier(view, route, about[0]), word.phrase.block, None
        if said is None:
            fault = f"{gave}, and said nothing of the block ahead."
        elif inside and said != "occupied":
            fault = f"{gave}, and did not say that {inside} was in the block."
        yield judged(word.sender, fault, f"{gave}, and said what was known of the block.")


def crosses_no_other_route(world: World, word: CallEvent[passing.Leave]) -> Findings:
    if about := _word(world, word):
        view, stop = view_of(world, word.sender), signed(world).stops[about[1]]
        if other := reading.conflicting(view, stop, reading.route_from(view, stop)):
            yield Broken(word.sender, f"{_gave(world, word.sender, stop.id)} across {other}.")


@system.rule("AS-14")
def clears_across_no_word(world: World, event: SignalWorked) -> Findings:
    view, stop = view_of(world, event.seat), signed(world).stops[event.signal]
    other = event.pulled and reading.given_by_word(view, stop, reading.route_from(view, stop))
    if other:
        pulled = f"{world.person(event.seat)} called for {stop.id} to clear"
        yield Broken(event.seat, f"{pulled} across {other}, which a train had leave to pass.")


when_stood_by(system, "AS-14", passing.Leave, crosses_no_other_route)
when_stood_by(system, "SG-07", passing.Leave, points_lie_for_the_route)
when_stood_by(system, "SG-08", passing.Leave, facing_points_are_secured)
when_stood_by(system, "SG-09", passing.Leave, tells_of_the_block)


@system.rule("SG-17")
def suits_speed_to_the_block(world: World, event: events.Running) -> Findings:
    signal = world.part(Circuits).cautioned.get(event.train)
    needed = world.stopping_distance(world.state.trains[event.train]) if signal else 0
    if needed > world.line.sighting:
        message = (
            f"{event.train} ran at {event.kmh:.3g} km/h beyond {signal}, in a block not given as"
            f" clear. It needed {-(-needed // METRE)} m to stop, and could see"
            f" {world.line.sighting // METRE} m."
        )
        yield Broken(world.driver(event.train), message, f"{event.train} {signal}")


@system.rule("SG-17")
def suited_speed(world: World, event: events.SignalPassed) -> Findings:
    circuits, driver = world.part(Circuits), world.driver(event.train)
    if signal := circuits.cautioned.get(event.train):
        message = f"{event.train} kept to restricted speed beyond {signal}."
        yield from kept_unless_broken(
            world, "SG-17", Kept(driver, message, f"{event.train} {signal}")
        )
    permit = circuits.permit(event.train, event.signal)
    if event.aspect == "stop" and permit and permit.block == "clear":
        yield Kept(driver, f"{event.train} passed {event.signal} into a block given as clear.")


@system.rule("AS-13")
def stops_short_of_the_buffers(world: World, event: events.Incident) -> Findings:
    """No authority ends there to be overrun, as one does under other methods."""
    is_signalled = world.state.trains[event.train].working == SIGNALLED
    if is_signalled and (event.kind, event.struck) == ("collision", None):
        yield Broken(
            world.driver(event.train), f"{event.train} was not stopped for the buffer stop."
        )
