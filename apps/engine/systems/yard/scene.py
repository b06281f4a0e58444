"""The yard as anyone standing in it sees it. Rules and bots both reason from this."""

from dataclasses import dataclass

from apps.engine.spec.scenario import ON_FOOT
from apps.engine.systems.yard.spec import Facility, facility_of
from apps.engine.systems.yard.state import Shunting
from apps.engine.units import Direction, Mm, opposite, sign, to_kmh
from apps.engine.world.lineside import Aspect
from apps.engine.world.track import Lie, Span
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Body:
    """A train, a rake, or anything else on the track."""

    kind: str
    what: str
    pieces: list[Span]
    """Lowest kilometre first."""
    direction: Direction
    moving: bool
    kmh: float
    acceleration: float

    @property
    def lo(self) -> Mm:
        return self.pieces[0][1]

    @property
    def hi(self) -> Mm:
        return self.pieces[-1][2]

    def end(self, direction: Direction) -> tuple[str, Mm]:
        road = self.pieces[-1 if direction == "down" else 0][0]
        return road, self.hi if direction == "down" else self.lo

    def gap_to(self, at: Mm) -> Mm:
        return max(self.lo - at, at - self.hi, 0)

    def covers(self, road: str, at: Mm) -> bool:
        return any(on == road and lo <= at <= hi for on, lo, hi in self.pieces)


@dataclass(frozen=True, slots=True)
class Scene:
    facility: Facility
    yard: Shunting
    bodies: dict[str, Body]
    extents: dict[str, tuple[Mm, Mm]]
    """Of each wagon, and of each locomotive by its train's number."""
    lies: dict[str, Lie]
    locked: list[str]
    aspects: dict[str, Aspect]
    people: dict[str, Mm]


def whereabouts(world: World, seat: str) -> Mm | None:
    """As `spot_of`, but part of the way for someone walking, and at the cab for a driver."""
    yard, state = world.part(Shunting), world.state.seats[seat]
    if locomotive := yard.locomotives.get(world.seats[seat].train or ""):
        lo, hi = world.state.trains[locomotive.train].extent(world.now)
        return lo if locomotive.side == "down" else hi
    if state.arrives is None or state.at is None or seat not in yard.walks:
        return world.spot_of(seat)
    start, since = yard.walks[seat]
    return start + (state.at - start) * (world.now - since) // max(1, state.arrives - since)


def scene_of(world: World) -> Scene:
    yard, now, facility = world.part(Shunting), world.now, facility_of(world)
    bodies: dict[str, Body] = {}
    place, reach = world.line.locations[facility.location], world.line.signal_sighting
    for train in world.trains():
        lo, hi = train.extent(now)
        if train.number in yard.locomotives or (lo <= place.hi + reach and place.lo - reach <= hi):
            phase, pieces = train.motion.state(now), train.pieces(now)[:: train.way]
            running = train.direction, train.moving, to_kmh(phase.speed), phase.rate * 1000
            bodies[train.number] = Body("train", f"train {train.number}", pieces, *running)
    for one in world.state.occupants.values():
        if place.lo - reach <= one.head(now) <= place.hi + reach:
            phase, pieces = one.motion.state(now), [(one.road, *one.extent(now))]
            running = one.direction, one.moving, to_kmh(phase.speed), phase.rate * 1000
            bodies[one.id] = Body(one.kind, one.what, pieces, *running)
    points = {p.id: world.state.points[p.id] for p in world.line.points_at(place.id)}
    spots = {s.id: whereabouts(world, s.id) for s in world.seats.values() if s.role in ON_FOOT}
    return Scene(
        facility=facility,
        yard=yard,
        bodies=bodies,
        extents=_extents(yard, bodies),
        lies={name: state.lie for name, state in points.items()},
        locked=[name for name, state in points.items() if state.clipped],
        aspects={s.id: world.aspect(s.id) for s in world.line.signals_at(place.id)},
        people={seat: at for seat, at in spots.items() if at is not None},
    )


def _extents(yard: Shunting, bodies: dict[str, Body]) -> dict[str, tuple[Mm, Mm]]:
    extents = {}

    def line_up(body: Body, towards: Direction, vehicles: list[tuple[str, Mm]]) -> None:
        at = body.end(opposite(towards))[1]
        for vehicle, long in vehicles:
            far = at + sign(towards) * long
            extents[vehicle], at = (min(at, far), max(at, far)), far

    for one in yard.locomotives.values():
        wagons = [(wagon.id, wagon.length) for wagon in yard.of(one.wagons)]
        line_up(bodies[one.train], one.side, [(one.train, one.length), *wagons])
    for rake in yard.rakes.values():
        line_up(bodies[rake.id], "down", [(w.id, w.length) for w in yard.of(rake.wagons)])
    return extents
