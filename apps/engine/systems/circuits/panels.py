"""The track indicator diagram, and what a driver or a handsignaller knows of the signals."""

from dataclasses import dataclass

from apps.engine.systems.circuits.base import system
from apps.engine.systems.circuits.detection import BLOCKAGE, has_diagram, works_by_itself
from apps.engine.systems.circuits.passing import coming_to, words_in_the_air
from apps.engine.systems.circuits.routes import Interlocking, signed
from apps.engine.systems.circuits.state import (
    Circuits,
    Instruction,
    Permit,
    operator,
    reversed_points,
)
from apps.engine.units import Direction
from apps.engine.world import sight
from apps.engine.world.track import Span
from apps.engine.world.world import World


@system.panel(None)
def interlocking(world: World, _seat: str) -> Interlocking:
    return signed(world)


@dataclass(frozen=True, slots=True)
class Described:
    """A train as the diagram describes it."""

    number: str
    direction: Direction
    circuits: list[int]
    next_stop: str | None
    leg: int


@dataclass(frozen=True, slots=True)
class Diagram:
    """Circuits are given by their place in `circuits`."""

    works: list[str]
    """The stations and sidings whose keys this seat has."""
    operators: dict[str, str | None]
    circuits: list[Span]
    occupied: list[int]
    unindicated: list[int]
    obstructed: list[int]
    trains: list[Described]
    cleared: list[str]
    keyed: list[str]
    """Signals whose keys are turned, whether or not they have cleared."""
    locked: list[str]
    blocked: list[str]
    reverse: list[str]
    clipped: list[str]
    jammed: list[str]
    in_use: list[str]
    """Points with a train on them, or running to them."""
    released: list[str]
    switched_out: list[str]
    allowed: list[tuple[str, str]]
    """Each train that has, or is being given, leave to pass something at STOP, and that thing."""

    def train(self, number: str) -> Described | None:
        return next((train for train in self.trains if train.number == number), None)

    def at(self, stop: str) -> Described | None:
        return next((train for train in self.trains if train.next_stop == stop), None)


@system.panel("signal_panel")
def diagram(world: World, seat: str) -> Diagram | None:
    if not has_diagram(world, seat):
        return None
    circuits, track, state, line = world.part(Circuits), signed(world), world.state, world.line
    reverse, in_use = reversed_points(world), []
    trains = []
    # The foremost comes first, so that it is the one found at a signal that two are short of.
    for train in sorted(world.trains(), key=lambda train: -train.head(world.now) * train.way):
        stop, ahead = track.ahead(train.road, train.head(world.now), train.direction, reverse)
        under = track.under(train.spans(line, world.now))
        name = stop.id if stop else None
        trains.append(Described(train.number, train.direction, under, name, train.leg))
        in_use += ahead if train.moving else []
        lo, hi = train.extent(world.now)
        reach = world.room_to_stop(train) if train.moving else 0
        for points in line.points.values():
            if lo - reach <= points.at <= hi + reach:
                is_close = 0 <= train.distance_to(points.at, world.now) < reach
                in_use += [points.id] if is_close or sight.lie_under(world, train, points) else []
    operators = {place: operator(world, place) for place in line.locations}
    blockages = [a for a in state.board.areas.values() if a.kind == BLOCKAGE and a.ended is None]
    pulled = [track.stops[name] for name in track.stops if _is_pulled(world, name)]
    allowed = [(train, stop) for train, held in circuits.permits.items() for stop in held]
    allowed += [(told.train, told.stop) for told in circuits.instructions.values()]
    allowed += words_in_the_air(world)
    return Diagram(
        works=[place for place, worked_by in operators.items() if worked_by == seat],
        operators=operators,
        circuits=track.circuits,
        occupied=[n for n in circuits.occupied if n not in circuits.unindicated],
        unindicated=circuits.unindicated,
        obstructed=track.under([(area.road or "", area.lo, area.hi) for area in blockages]),
        trains=trains,
        cleared=[stop.id for stop in pulled if world.aspect(stop.id) != "stop"],
        keyed=[stop.id for stop in pulled if not works_by_itself(world, stop)],
        locked=circuits.locked,
        blocked=circuits.blocked,
        reverse=reverse,
        clipped=[name for name, points in state.points.items() if points.clipped],
        jammed=[name for name, points in state.points.items() if points.jammed],
        in_use=in_use,
        released=circuits.released,
        switched_out=circuits.switched_out,
        allowed=allowed,
    )


def _is_pulled(world: World, name: str) -> bool:
    return name in world.state.signals and world.state.signals[name].pulled


@dataclass(frozen=True, slots=True)
class Permits:
    """What a driver has been allowed to pass at STOP."""

    held: dict[str, Permit]
    cautioned: bool
    """The block that the train is in was not given as clear."""
    frame_released: bool
    """The ground frame beside the train shows that it is free."""
    operators: dict[str, str | None]


@system.panel("permits")
def permits(world: World, seat: str) -> Permits | None:
    train, circuits = world.seats[seat].train, world.part(Circuits)
    if train is None:
        return None
    return Permits(
        held=circuits.permits.get(train, {}),
        cautioned=train in circuits.cautioned,
        frame_released=world.place_of(seat) in circuits.released,
        operators={place: operator(world, place) for place in world.line.locations},
    )


@dataclass(frozen=True, slots=True)
class Approaching:
    train: str
    stop: str
    what: str
    waved: bool


@dataclass(frozen=True, slots=True)
class Trackside:
    """Trains coming up to the signal or sign where a handsignaller stands."""

    approaching: list[Approaching]
    instruction: Instruction | None


@system.panel("trackside")
def trackside(world: World, seat: str) -> Trackside | None:
    if world.role(seat) != "handsignaller":
        return None
    circuits, spot = world.part(Circuits), world.spot_of(seat) or 0
    near = (t for t in world.trains() if abs(t.head(world.now) - spot) <= _seen(world))
    found = ((train.number, coming_to(world, seat, train.number)) for train in near)
    return Trackside(
        [Approaching(n, s.id, s.what, bool(circuits.permit(n, s.id))) for n, s in found if s],
        circuits.instructions.get(seat),
    )


def _seen(world: World) -> int:
    return 2 * world.line.signal_sighting
