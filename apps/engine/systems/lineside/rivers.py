"""Rivers, the stream flow indicators that watch them, and what a driver sees from close up."""

from dataclasses import dataclass, field
from typing import Annotated, Final

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import among, one_of
from apps.engine.spec.scenario import GoalSpec
from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.reports import Notices, notice
from apps.engine.systems.lineside.spec import Conditions, Fixtures, River, StreamIndicator, Water
from apps.engine.units import DIRECTIONS, MINUTE, Mm, from_metres, sign
from apps.engine.world import physics
from apps.engine.world.events import Began, Incident, MarkerCleared, MarkerReached, Noted
from apps.engine.world.lineside import Marker
from apps.engine.world.world import World

BRIDGE: Final = "river_bridge"
IN_VIEW: Final = "bridge_in_view"
INDICATOR: Final = "stream_indicator"
LEVELS: Final = {
    "dry": "dry bed",
    "low": "water well below the girders",
    "girders": "water up to the girders",
    "scoured": "ballast washed from under the track",
}


@dataclass(slots=True)
class Stream:
    water: Water = "dry"
    indicator: StreamIndicator = "working"

    @property
    def shows(self) -> str:
        if self.indicator == "dark":
            return "dark"
        return "green" if (self.water, self.indicator) == ("dry", "working") else "yellow"

    @property
    def is_unsafe(self) -> bool:
        return self.water in {"girders", "scoured"}


@system.state
@dataclass(slots=True)
class Streams:
    by_river: dict[str, Stream] = field(default_factory=dict)


def river_of(world: World, marker: str) -> tuple[River, Stream]:
    name = marker.split(":")[1]
    river = next(river for river in world.features(Fixtures).rivers if river.id == name)
    return river, world.part(Streams).by_river[name]


def view_distance(world: World) -> Mm:
    """From how far off the water can be judged against the girders."""
    return min(from_metres(world.figure("bridge_view_m")), world.line.sighting)


def indicator_distance(world: World) -> Mm:
    return from_metres(world.figure("stream_indicator_m"))


def _set_flow(world: World, river: River, stream: Stream) -> None:
    world.part(Streams).by_river[river.id] = stream
    for way in DIRECTIONS:
        at, what = river.at - sign(way) * indicator_distance(world), "a stream flow indicator"
        world.place(
            Marker(f"stream:{river.id}:{way}", INDICATOR, what, at, None, way, stream.shows)
        )


@system.reaction
def build_bridges(world: World, _event: Began) -> None:
    flows = {
        flow.river: Stream(flow.water, flow.indicator) for flow in world.setup(Conditions).flows
    }
    for river in world.features(Fixtures).rivers:
        what = f"the {river.name} bridge"
        world.place(Marker(f"bridge:{river.id}", BRIDGE, what, river.at, charted=True))
        for way in DIRECTIONS:
            at = river.at - sign(way) * view_distance(world)
            world.place(Marker(f"view:{river.id}:{way}", IN_VIEW, "", at, None, way, visible=False))
        _set_flow(world, river, flows.get(river.id, Stream()))


@system.reaction
def approach_a_river(world: World, event: MarkerReached) -> None:
    if event.kind not in {INDICATOR, IN_VIEW, BRIDGE}:
        return
    (river, stream), driver = river_of(world, event.marker), world.driver(event.train)
    if event.kind == INDICATOR and stream.shows == "dark":
        notice(world, driver, "stream_indicator", river.at, "passes a dark stream flow indicator")
    elif event.kind == IN_VIEW:
        _look_at_the_water(world, driver, river, stream)
    elif event.kind == BRIDGE and stream.is_unsafe:
        text = f"{event.train} is derailed: the track gives way at the {river.name} bridge."
        physics.incident(world, Incident(event.train, "derailment", None), text)


def _look_at_the_water(world: World, driver: str, river: River, stream: Stream) -> None:
    world.show(f"bridge:{river.id}", LEVELS[stream.water])
    if stream.shows == "green":
        return
    sees = f"sees {LEVELS[stream.water]} at {river.name}"
    if stream.is_unsafe:
        notice(world, driver, "flood", river.at, sees)
    elif (stream.water, stream.shows) == ("dry", "yellow"):
        notice(world, driver, "stream_indicator", river.at, f"sees that {river.name} is dry")
    else:
        world.emit(Noted(), f"{world.person(driver)} {sees}.", alert=[driver])


@system.reaction
def leave_a_river(world: World, event: MarkerCleared) -> None:
    if event.kind == BRIDGE:
        world.show(event.marker, "")


@system.happening
class RiverChanges(Happening):
    """It waits for any train that has already read the indicator to get over the bridge."""

    title = "River or its indicator"

    river: Annotated[str, among(lambda w: {r.id: r.name for r in w.features(Fixtures).rivers})]
    water: Annotated[Water, one_of(**LEVELS)] = "dry"
    indicator: Annotated[
        StreamIndicator, one_of(working="working", failed="stuck at yellow", dark="dark")
    ] = "working"

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return bool(world.features(Fixtures).rivers)

    def occur(self, world: World) -> None:
        (river, before), after = (
            river_of(world, f":{self.river}"),
            Stream(self.water, self.indicator),
        )
        reach = indicator_distance(world) + world.line.signal_sighting
        near = [t for t in world.trains() if 0 <= t.distance_to(river.at, world.now) <= reach]
        is_only_falling = before.is_unsafe and not after.is_unsafe and after.shows == before.shows
        if near and not is_only_falling:
            world.schedule(MINUTE, self.name, self.filled())
            return
        _set_flow(world, river, after)
        text = f"At {river.name} there is now {LEVELS[self.water]}; its indicators: {after.shows}."
        world.emit(Noted(), text)
        for train in near:
            if train.distance_to(river.at, world.now) <= view_distance(world):
                _look_at_the_water(world, world.driver(train.number), river, after)


@system.goal
def through_or_stopped_by_flood(world: World, goal: GoalSpec) -> bool:
    """The train's work is done, or it stands short of a flood that its driver has reported."""
    train = world.state.trains.get(goal.train or "")
    if train is None or train.moving:
        return False
    return train.leg >= len(world.timetable(train.number).work) or any(
        (one.seat, one.what, one.spoken) == (world.driver(train.number), "flood", True)
        for one in world.part(Notices).all
    )
