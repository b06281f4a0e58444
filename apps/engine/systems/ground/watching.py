"""What someone standing by the line sees of a train that goes past them."""

from dataclasses import dataclass, field
from typing import Final

from apps.engine.spec.scenario import ON_FOOT
from apps.engine.systems.ground.base import system
from apps.engine.systems.ground.travel import GotThere, SetOff
from apps.engine.units import Direction, Mm, Ms
from apps.engine.world import events
from apps.engine.world.lineside import Marker
from apps.engine.world.world import World

WATCHER: Final = "watcher"
"""The kind of an unseen marker that stands wherever a person on foot does."""


@dataclass(slots=True)
class Sighting:
    train: str
    locomotive: str | None
    """None if the front went by before the watcher was there."""
    direction: Direction
    at: Mm
    time: Ms
    gone_by: bool = False
    end_marker: bool = False


@system.state
@dataclass(slots=True)
class Sightings:
    by_seat: dict[str, dict[str, Sighting]] = field(default_factory=dict)
    """The latest of each train."""

    def of(self, seat: str, train: str) -> Sighting | None:
        return self.by_seat.get(seat, {}).get(train)


@dataclass(frozen=True)
class SawFront(events.TrainEvent):
    seat: str


@dataclass(frozen=True)
class SawRear(events.TrainEvent):
    seat: str


def keep_watch(world: World, seat: str) -> None:
    """Watch from where a seat now is, or from nowhere if it is on the move or riding."""
    world.lift(f"{WATCHER}:{seat}")
    spot = world.spot_of(seat)
    if spot is not None and world.state.seats[seat].riding is None:
        world.place(Marker(f"{WATCHER}:{seat}", WATCHER, "", spot, visible=False))


@system.reaction
def take_up_posts(world: World, _event: events.Began) -> None:
    for seat in world.seats.values():
        if seat.role in ON_FOOT:
            keep_watch(world, seat.id)


@system.reaction
def move_post(world: World, event: SetOff | GotThere) -> None:
    keep_watch(world, event.seat)


def _watcher(world: World, event: events.MarkerEvent) -> tuple[str, Mm] | None:
    if event.kind != WATCHER:
        return None
    seat, at = event.marker.partition(":")[2], world.state.markers[event.marker].at
    return (seat, at) if world.spot_of(seat) == at else None


@system.reaction
def see_front(world: World, event: events.MarkerReached) -> None:
    if watcher := _watcher(world, event):
        (seat, at), train = watcher, world.state.trains[event.train]
        seen = Sighting(train.number, train.locomotive, train.direction, at, world.now)
        world.part(Sightings).by_seat.setdefault(seat, {})[train.number] = seen
        led = f", with locomotive {train.locomotive}" if train.locomotive else ""
        text = f"A train passes {world.call_sign(seat)} going {train.direction.title()}{led}."
        world.emit(SawFront(train.number, seat), text, alert=[seat])


@system.reaction
def see_rear(world: World, event: events.MarkerCleared) -> None:
    if (watcher := _watcher(world, event)) is None:
        return
    (seat, at), train = watcher, world.state.trains[event.train]
    known = world.part(Sightings).by_seat.setdefault(seat, {})
    seen = known.get(train.number)
    if seen is None or seen.gone_by or (seen.at, seen.direction) != (at, train.direction):
        seen = known[train.number] = Sighting(train.number, None, train.direction, at, world.now)
    seen.gone_by, seen.end_marker, seen.time = True, train.end_marker, world.now
    marker = "with its end marker" if train.end_marker else "with no end marker on it"
    text = f"The last vehicle passes {world.call_sign(seat)}, {marker}."
    world.emit(SawRear(train.number, seat), text, alert=[seat])
