"""Where someone on foot is, and what they have seen go by."""

from dataclasses import dataclass

from apps.engine.kit.conduct import Step, Wait
from apps.engine.kit.view import View
from apps.engine.spec.scenario import ON_FOOT
from apps.engine.systems.ground.base import system
from apps.engine.systems.ground.travel import Go
from apps.engine.systems.ground.watching import Sighting, Sightings
from apps.engine.units import Mm, Ms, km_words, to_km
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Ground:
    at: Mm | None
    """None on the way to somewhere."""
    bound_for: Mm | None
    arrives: Ms | None
    riding: str | None
    location: str | None
    sightings: list[Sighting]


@system.panel("ground")
def ground(world: World, seat: str) -> Ground | None:
    if world.role(seat) not in ON_FOOT:
        return None
    state = world.state.seats[seat]
    return Ground(
        at=world.spot_of(seat),
        bound_for=state.at if state.arrives is not None else None,
        arrives=state.arrives,
        riding=state.riding,
        location=world.place_of(seat),
        sightings=list(world.part(Sightings).by_seat.get(seat, {}).values()),
    )


def go_to(view: View, spot: Mm, why: str, within: Mm = 0) -> Step | Wait | None:
    """The way to a spot. None once there."""
    here = view[Ground]
    if here.at is None:
        return Wait(f"You are on your way to {km_words(here.bound_for or 0)}.", here.arrives)
    if abs(here.at - spot) <= within:
        return None
    return Step(Go(km=to_km(spot)), f"Go to {km_words(spot)}, {why}.")
