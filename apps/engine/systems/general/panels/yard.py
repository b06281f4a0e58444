"""What someone on the ground sees of the place where they stand."""

from dataclasses import dataclass

from apps.engine.spec.base import RoadKind
from apps.engine.systems.general.actions.levers import can_unlock_frame, is_blocked
from apps.engine.systems.general.base import system
from apps.engine.units import Direction, Mm, Ms
from apps.engine.world import sight
from apps.engine.world.lineside import Aspect
from apps.engine.world.state import Passage
from apps.engine.world.stillness import until_something_moves
from apps.engine.world.track import Lie
from apps.engine.world.trains import Standing, Train
from apps.engine.world.world import World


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
