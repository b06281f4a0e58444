"""Each train's passage through a pilot staff section."""

from dataclasses import dataclass, field

from apps.engine.systems.circuits.routes import fixed
from apps.engine.systems.circuits.state import reversed_points
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import book_of
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.staffs import PilotStaffs
from apps.engine.units import Direction, Ms
from apps.engine.world import events
from apps.engine.world.track import overlaps
from apps.engine.world.world import World


@dataclass(slots=True)
class Trip:
    origin: str
    direction: Direction
    sections: list[str]
    since: Ms
    left_at: Ms | None = None
    left_into: str | None = None


@system.state
@dataclass(slots=True)
class PilotTrips:
    by_train: dict[str, Trip] = field(default_factory=dict)

    def under_way(self, train: str) -> Trip | None:
        trip = self.by_train.get(train)
        return trip if trip and trip.left_at is None else None


@dataclass(frozen=True)
class PilotSectionLeft(events.TrainEvent):
    """It is not logged."""

    location: str


def entering_from(world: World, event: events.SignalPassed | events.SectionEntered) -> str | None:
    """The place from which a train is now entering a section that its driver knows of."""
    plan = book_of(world, world.driver(event.train)).working
    if plan is None or world.part(PilotTrips).under_way(event.train):
        return None
    limits, train = Limits(world.line, plan), world.state.trains[event.train]
    if isinstance(event, events.SectionEntered):
        is_on_it = overlaps(train.spans(world.line, world.now), [limits.span])
        return event.location if is_on_it and event.section in limits.sections else None
    if not limits.is_gate(event.signal):
        return None
    stop = fixed(world).stops[event.signal]
    route = fixed(world).as_set(stop, reversed_points(world))
    return stop.location if overlaps(route.spans, [limits.span]) else None


@system.reaction
def begin_trip(world: World, event: events.SignalPassed | events.SectionEntered) -> None:
    driver = world.driver(event.train)
    origin, plan = entering_from(world, event), book_of(world, driver).working
    if origin and plan:
        sections, direction = Limits(world.line, plan).sections, world.train_of(driver).direction
        world.part(PilotTrips).by_train[event.train] = Trip(origin, direction, sections, world.now)


@system.reaction
def end_trip(world: World, event: events.SectionCleared) -> None:
    trip, train = world.part(PilotTrips).under_way(event.train), world.state.trains[event.train]
    if trip is None or event.section not in trip.sections:
        return
    place = world.line.locations[event.location]
    is_midway = place.is_station and all(
        world.line.section_from(place.id, way) in [world.line.sections[s] for s in trip.sections]
        for way in ("down", "up")
    )
    if is_midway or set(train.sections) & set(trip.sections):
        return
    trip.left_at, trip.left_into = world.now, event.location
    for piece in world.part(PilotStaffs).pieces.values():
        piece.shown.pop(world.driver(event.train), None)
    world.listener(PilotSectionLeft(event.train, event.location))
