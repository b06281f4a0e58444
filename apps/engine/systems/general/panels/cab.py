"""What a driver knows of their train, and sees ahead of it."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from apps.engine.spec.base import RoadKind
from apps.engine.systems.general.actions.driving import Couple, within_reach
from apps.engine.systems.general.base import system
from apps.engine.systems.general.effects import Direction as LeaveAs
from apps.engine.systems.general.effects import Directions
from apps.engine.units import Direction, Mm, Ms, sign, to_kmh
from apps.engine.world import sight
from apps.engine.world.authority import Authority
from apps.engine.world.forecast import far_bound
from apps.engine.world.lineside import Aspect
from apps.engine.world.state import Passage
from apps.engine.world.stillness import until_something_moves
from apps.engine.world.tokens import Movement
from apps.engine.world.track import Lie
from apps.engine.world.trains import Standing
from apps.engine.world.world import World

SightKind: TypeAlias = Literal["signal", "points", "train", "obstruction", "occupant", "marker"]


@dataclass(frozen=True, slots=True)
class Sight:
    """Something on the line ahead that the driver can see now."""

    kind: SightKind
    id: str
    what: str
    at: Mm
    aspect: Aspect | None = None
    leads_to: RoadKind | None = None
    """The road that facing points are set for, or that a cleared home reads to."""
    against: bool = False
    """Trailing points that are set for the other road."""
    diverges: bool = False
    """Points that the train will take at turnout speed."""
    sort: str = ""
    """The kind of marker or occupant."""
    shows: str = ""


@dataclass(frozen=True, slots=True)
class Cab:
    train: str
    length: Mm
    direction: Direction
    head: Mm
    kmh: float
    acceleration: float
    """Metres per second each second, until the next view."""
    moving: bool
    since: Ms
    set_kmh: float
    stop_at: Mm | None
    max_kmh: int
    braking: float
    stopping_distance: Mm
    limit_kmh: int
    road: RoadKind
    location: str | None
    """The yard that any part of the train is in."""
    in_berth: bool
    standing: Standing | None
    outside: str | None
    """The yard whose limit is within walking distance ahead."""
    sections: list[str]
    authority: Authority | None
    limit: Mm
    held: bool
    leave_as: LeaveAs | None
    leg: int
    disabled: bool
    hauled_by: str | None
    hauling: str | None
    within_reach: str | None
    """The train or obstruction that the crew could walk up to."""
    can_couple: bool
    ahead: list[Sight]
    passages: list[Passage]
    working: str
    on: str
    """The id of the road under the head."""
    propelling: bool
    shunting: bool
    route: dict[str, Lie]

    @property
    def way(self) -> int:
        return sign(self.direction)

    @property
    def tail(self) -> Mm:
        return self.head - self.way * self.length

    @property
    def departing(self) -> Authority | None:
        """The authority held, if the train has yet to enter its section."""
        return self.authority if self.authority and not self.authority.entered else None

    def passage(self, location: str | None, movement: Movement) -> Passage | None:
        return next(
            (p for p in self.passages if (p.location, p.movement) == (location, movement)), None
        )

    def distance_to(self, at: Mm) -> Mm:
        return (at - self.head) * self.way


@system.panel("cab")
def cab(world: World, seat: str) -> Cab | None:
    if world.role(seat) != "driver":
        return None
    own, line, now = world.train_of(seat), world.line, world.now
    train = world.on_track(own.number)
    place, outside = train.yard(line, now), world.yard_outside(train)
    reach = _within_reach(world, train.number)
    return Cab(
        train=own.number,
        length=train.length,
        direction=train.direction,
        head=train.head(now),
        kmh=to_kmh(train.speed(now)),
        acceleration=train.motion.state(now).rate * 1000,
        moving=train.moving,
        since=train.since,
        set_kmh=own.set_kmh,
        stop_at=own.stop_at,
        max_kmh=own.max_kmh,
        braking=train.brake * 1000,
        stopping_distance=world.stopping_distance(train),
        limit_kmh=world.speed_limit(train),
        road=line.roads[train.road].kind,
        location=place.id if place else None,
        in_berth=train.berth(line, now) is not None,
        standing=train.standing(line, now),
        outside=outside.id if outside else None,
        sections=list(train.sections),
        authority=own.authority,
        limit=far_bound(train),
        held=own.held,
        leave_as=world.part(Directions).by_train.get(own.number),
        leg=own.leg,
        disabled=own.disabled,
        hauled_by=own.hauled_by,
        hauling=next(
            (t.number for t in world.state.trains.values() if t.hauled_by == own.number), None
        ),
        within_reach=reach,
        can_couple=reach is not None and Couple().impossible(world, seat) is None,
        ahead=[] if train.propelling else _ahead(world, train.number),
        passages=[seen for seen in world.state.passages if seen.train == own.number],
        working=own.working,
        on=train.road,
        propelling=train.propelling,
        shunting=train.shunting,
        route=own.route,
    )


@until_something_moves
def _within_reach(world: World, number: str) -> str | None:
    train = world.state.trains[number]
    return None if train.moving else within_reach(world, train)


@until_something_moves
def _ahead(world: World, number: str) -> list[Sight]:
    train = world.state.trains[number]
    line, path = world.line, sight.ahead_of(world, train, world.line.signal_sighting)
    found = []
    for signal in sight.signals_on(world, path):
        aspect, route = world.aspect(signal.id), None
        if signal.designation == "home" and aspect == "proceed":
            route = line.roads[sight.beyond(world, signal).pieces[-1][0]].kind
        found.append(
            Sight("signal", signal.id, line.signal_words(signal.id), signal.at, aspect, route)
        )
    for points, needed in path.points:
        lie, what = world.state.points[points.id].lie, f"{points.id} points"
        road = line.roads[points.branch if lie == "reverse" else points.through].kind
        leads_to = None if needed else road
        against, diverges = needed not in {None, lie}, lie == "reverse" and needed != "normal"
        found.append(Sight("points", points.id, what, points.at, None, leads_to, against, diverges))
    found += [
        Sight("marker", marker.id, marker.what, marker.at, sort=marker.kind, shows=marker.shows)
        for marker in sight.markers_on(world, path)
    ]
    if hazard := sight.hazard_in_sight(world, train):
        kind: SightKind = "train" if hazard.id in world.state.trains else "obstruction"
        occupant = world.state.occupants.get(hazard.id)
        kind, sort = ("occupant", occupant.kind) if occupant else (kind, "")
        found.append(Sight(kind, hazard.id, hazard.what, hazard.at, sort=sort))
    return sorted(found, key=lambda thing: path.distance(thing.at))
