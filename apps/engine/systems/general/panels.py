"""What each seat can see and hear. Every field here is sent to that seat's console."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypeVar

from apps.engine.kit.phrases import Phrase
from apps.engine.kit.system import Kit, Objection
from apps.engine.spec.base import RoadKind
from apps.engine.systems.general.actions.driving import Couple, within_reach
from apps.engine.systems.general.actions.levers import can_unlock_frame, is_blocked
from apps.engine.systems.general.actions.radio import phrase_of
from apps.engine.systems.general.base import system
from apps.engine.systems.general.effects import Direction as LeaveAs
from apps.engine.systems.general.effects import Directions, emergency_heard
from apps.engine.systems.general.recording import proposed
from apps.engine.units import Direction, Mm, Ms, sign, to_kmh
from apps.engine.world import sight
from apps.engine.world.authority import Authority
from apps.engine.world.board import Board
from apps.engine.world.forecast import far_bound
from apps.engine.world.lineside import Aspect
from apps.engine.world.radio import Call
from apps.engine.world.state import Passage
from apps.engine.world.stillness import until_something_moves
from apps.engine.world.tokens import Movement
from apps.engine.world.track import Lie
from apps.engine.world.trains import Standing, Train
from apps.engine.world.world import World

P = TypeVar("P", bound=Phrase)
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


@dataclass(frozen=True, slots=True)
class PointsLever:
    lie: Lie
    clipped: bool
    jammed: bool
    """The lever has been tried, and the points did not answer."""
    in_use: bool
    """A train is over the points, or is running towards them."""
    padlocked: bool = False
    """Someone else has the key to the clip."""


@dataclass(frozen=True, slots=True)
class SignalLever:
    pulled: bool
    aspect: Aspect
    blocked: bool
    worked_by: str | None


@dataclass(frozen=True, slots=True)
class TrainHere:
    number: str
    direction: Direction
    road: RoadKind
    head: Mm
    moving: bool
    since: Ms
    standing: Standing | None
    in_yard: bool
    in_berth: bool
    in_section: bool


@dataclass(frozen=True, slots=True)
class Yard:
    """The place where a seat is on the ground."""

    location: str
    attended: bool
    frame_unlocked: bool
    """False at a lone siding, unless this seat holds the staff that is its key."""
    people: list[str]
    points: dict[str, PointsLever]
    signals: dict[str, SignalLever]
    trains: list[TrainHere]
    obstructed: list[str]
    """Signals with a train on the route that they read over, as the points lie."""
    set_against: list[str]
    """Signals whose route has trailing points lying the wrong way."""
    passages: list[Passage]

    def train(self, number: str) -> TrainHere | None:
        return next((train for train in self.trains if train.number == number), None)


@system.panel("yard")
@until_something_moves
def yard(world: World, seat: str) -> Yard | None:
    location, line, now = world.place_of(seat), world.line, world.now
    if location is None:
        return None
    near, points, signals = sight.trains_near(world, location), {}, {}
    obstructed, against = sight.unfit_routes(world, location)
    for lever in line.points_at(location):
        state = world.state.points[lever.id]
        in_use = any(_using(world, train, lever.id) for train in near)
        locked = state.padlock not in {None, seat}
        points[lever.id] = PointsLever(state.lie, state.clipped, state.jammed, in_use, locked)
    for signal in line.signals_at(location):
        set_to = world.state.signals[signal.id]
        blocked = is_blocked(world, signal)
        signals[signal.id] = SignalLever(
            set_to.pulled, world.aspect(signal.id), blocked, set_to.worked_by
        )
    trains = [
        TrainHere(
            number=train.number,
            direction=train.direction,
            road=line.roads[train.road].kind,
            head=train.head(now),
            moving=train.moving,
            since=train.since,
            standing=train.standing(line, now),
            in_yard=train.yard(line, now) is line.locations[location],
            in_berth=train.berth(line, now) is not None,
            in_section=bool(train.sections),
        )
        for train in near
    ]
    posted = world.seats[seat].train is None
    return Yard(
        location=location,
        attended=world.signaller(location) is not None,
        frame_unlocked=can_unlock_frame(world, seat, location),
        people=world.people_at(location),
        points=points,
        signals=signals,
        trains=trains,
        obstructed=obstructed,
        set_against=against,
        passages=[seen for seen in world.state.passages if posted and seen.location == location],
    )


def _using(world: World, train: Train, points_id: str) -> bool:
    points = world.line.points[points_id]
    if sight.lie_under(world, train, points):
        return True
    distance = train.distance_to(points.at, world.now)
    if not train.moving or distance < 0:
        return False
    return distance < world.room_to_stop(train) or not sight.is_held_short(world, train, points.at)


@dataclass(frozen=True, slots=True)
class RadioPanel:
    working: bool
    emergency_by: str | None
    """Whose emergency call has the channel."""
    open_calls: list[Call]
    """Calls by or to this seat that await a read-back or its confirmation."""


@system.panel("radio")
def radio(world: World, seat: str) -> RadioPanel:
    state = world.state.radio
    emergency = emergency_heard(world, seat)
    return RadioPanel(
        working=seat not in state.dead,
        emergency_by=emergency.caller if emergency else None,
        open_calls=[call for call in state.open_calls() if seat in {call.sender, call.to}],
    )


@dataclass(frozen=True, slots=True)
class Heard:
    """What a seat remembers of the channel."""

    calls: list[Call]
    phrases: dict[str, type[Phrase]]
    objections: list[tuple[type, Objection]]

    def phrase(self, call: Call, values: dict[str, Any] | None = None) -> Phrase:
        return self.phrases[call.phrase].read(call.values if values is None else values)

    def of(self, kind: type[P], since: Ms = 0) -> list[tuple[Call, P]]:
        """Calls of one kind, latest first."""
        calls = (c for c in reversed(self.calls) if c.phrase == kind.name and c.at >= since)
        return [(call, kind.read(call.values)) for call in calls]

    def last(self, sender: str, to: str | None, phrase: Phrase, since: Ms = 0) -> Call | None:
        wanted = (sender, to, phrase.filled())
        for call in reversed(self.calls):
            if call.at < since:
                break
            if call.phrase == phrase.name and (call.sender, call.to, call.values) == wanted:
                return call
        return None


@system.panel(None)
def heard(world: World, seat: str) -> Heard:
    calls = [call for call in world.state.radio.calls if seat in call.heard_by]
    return Heard(calls, world.part(Kit).phrases, world.part(Kit).objections)


@dataclass(frozen=True, slots=True)
class Control:
    board: Board
    blocked: list[str]


@system.panel("control")
def control(world: World, seat: str) -> Control | None:
    if world.role(seat) not in {"controller", "operations_manager"}:
        return None
    return Control(world.state.board, list(world.state.blocking))


@dataclass(frozen=True, slots=True)
class Offers:
    """Authorities that a controller has said and not yet confirmed, by train."""

    by_train: dict[str, tuple[Call, Authority]]


@system.panel(None)
def offers(world: World, seat: str) -> Offers:
    found = {}
    for call in world.state.radio.open_calls():
        if call.sender == seat and (train := world.seats[call.to or seat].train):
            phrase = phrase_of(world, call)
            if held := proposed(world, train, phrase):
                found[train] = (call, held)
    return Offers(found)


@dataclass(frozen=True, slots=True)
class Orders:
    """The authorities into and out of a signaller's location, as heard on the channel."""

    authorities: dict[str, Authority]
    blocked: list[str]


@system.panel("orders")
def orders(world: World, seat: str) -> Orders | None:
    post = world.seats[seat].location
    if post is None or world.role(seat) not in {"signaller", "handsignaller"}:
        return None
    records = world.state.board.trains.values()
    given = {r.number: r.authority for r in records if r.authority and r.was_heard_by(seat)}
    mine = {number: held for number, held in given.items() if post in {held.origin, held.to}}
    sections = [s.id for s in world.line.sections_of(post) if s.id in world.state.blocking]
    return Orders(mine, sections)
