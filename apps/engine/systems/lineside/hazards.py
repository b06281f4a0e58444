"""Things by the line that are not as they should be."""

from typing import Final

from apps.engine.systems.ground.travel import GotThere
from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.horn import HornSounded, sounded_for
from apps.engine.systems.lineside.reports import notice
from apps.engine.systems.lineside.spec import Conditions, Hazard
from apps.engine.world.events import Began, MarkerReached
from apps.engine.world.lineside import Marker
from apps.engine.world.world import WALKING_DISTANCE, World

PERSON: Final = "trespasser"

_LOOKS: Final = {
    "person": (PERSON, "a person walking on the line"),
    "track_defect": ("track_defect", "a washed-out ballast shoulder"),
    "damaged_sign": ("damaged_sign", "a sign knocked flat"),
}


def hazards(world: World) -> dict[str, Hazard]:
    return {f"hazard-{n}": one for n, one in enumerate(world.setup(Conditions).hazards) if one.when}


@system.reaction
def lay_hazards(world: World, _event: Began) -> None:
    for name, hazard in hazards(world).items():
        world.place(Marker(name, *_LOOKS[hazard.what], hazard.at))


@system.reaction
def step_clear(world: World, event: HornSounded) -> None:
    train = world.state.trains[event.train]
    for marker in [m for m in world.state.markers.values() if m.kind == PERSON]:
        if sounded_for(world, train, marker.at):
            world.show(marker.id, "stepping clear")


@system.reaction
def pass_a_hazard(world: World, event: MarkerReached) -> None:
    if (hazard := hazards(world).get(event.marker)) is None:
        return
    marker = world.state.markers[event.marker]
    does = f"passes {marker.what}"
    if marker.kind == PERSON:
        does = "passes someone who was on the line" if marker.shows else "narrowly misses someone"
        world.lift(marker.id)
    if not world.state.trains[event.train].propelling:
        notice(world, world.driver(event.train), hazard.what, hazard.at, does)


@system.reaction
def come_upon_a_hazard(world: World, event: GotThere) -> None:
    for name, hazard in hazards(world).items():
        marker = world.state.markers.get(name)
        if marker and abs(event.at - hazard.at) <= WALKING_DISTANCE:
            notice(world, event.seat, hazard.what, hazard.at, f"finds {marker.what}")
