"""A driver's controls, and what the crew can do on foot."""

from dataclasses import dataclass
from random import Random
from typing import Any, Final

from pydantic import Field

from apps.engine.kit.actions import Action
from apps.engine.systems.general.base import system
from apps.engine.units import METRE, Mm, from_km, km_words, to_km
from apps.engine.world import physics, sight
from apps.engine.world.events import Noted, TrainEvent
from apps.engine.world.trains import Train
from apps.engine.world.world import World

ARMS_REACH: Final[Mm] = 50 * METRE
"""A crew standing this close can couple to a train, or clear an obstruction."""


@dataclass(frozen=True)
class Coupled(TrainEvent):
    hauled: str


@dataclass(frozen=True)
class ObstructionCleared(TrainEvent):
    obstruction: str


class CabAction(Action):
    roles = ("driver",)

    def impossible(self, world: World, seat: str) -> str | None:
        train = world.train_of(seat)
        if train.hauled_by:
            return f"Your train is being hauled by {train.hauled_by}."
        return self.prevented(world, train)

    def prevented(self, world: World, train: Train) -> str | None:
        return "The train must be at a stand first." if train.moving else None


@system.action
class Drive(CabAction):
    """Run at a speed, and brake to stop at a spot if one is given. A speed of 0 stops now."""

    kmh: float = Field(ge=0, le=160)
    stop_at: float | str | None = None
    """A kilometre, or a signal, points, `<location>.<road>` or `<location>.yard_limit`."""

    def spot(self, world: World, train: Train) -> Mm | None:
        line, name = world.line, self.stop_at
        if not isinstance(name, str):
            return None if name is None or not 0 <= name <= 5000 else from_km(name)
        if thing := line.signals.get(name) or line.points.get(name):
            return thing.at
        location, _, road = name.partition(".")
        if (place := line.locations.get(location)) is None:
            return None
        ends = {str(kind): berth.end(train.direction) for kind, berth in place.berths.items()}
        ends |= {berth.road: berth.end(train.direction) for berth in place.more_berths}
        return (ends | {"yard_limit": place.entry(train.direction)}).get(road)

    def prevented(self, world: World, train: Train) -> str | None:
        spot = self.spot(world, train)
        if self.kmh == 0:
            return None
        if train.disabled:
            return "The locomotive has failed: there is no power."
        if not 1 <= self.kmh <= train.max_kmh:
            return f"This train runs at 1 to {train.max_kmh} km/h."
        if self.stop_at is not None and spot is None:
            return f"There is no stopping place '{self.stop_at!s:.40}' on this line."
        if spot is not None and train.distance_to(spot, world.now) < 0:
            return "That stopping place is behind you."
        return None

    def apply(self, world: World, seat: str) -> None:
        train = world.train_of(seat)
        spot = self.spot(world, train) if self.kmh else None
        if self.kmh:
            to_stop = "" if spot is None else f", to stop at {km_words(spot)}"
            text = f"{train.number} is set to {self.kmh:g} km/h{to_stop}."
        else:
            text = f"{train.number} applies the brake."
        world.emit(Noted(), text, [seat])
        physics.drive(world, train, self.kmh, spot)

    @classmethod
    def guess(cls, world: World, seat: str, dice: Random) -> dict[str, Any]:
        train = world.train_of(seat)
        spot = to_km(train.head(world.now) + train.way * dice.randint(10, 5000) * METRE)
        return {"kmh": dice.choice([0, 10, 15, 25, 40, 60]), "stop_at": dice.choice([None, spot])}


@system.action
class EmergencyBrake(CabAction):
    def prevented(self, world: World, train: Train) -> str | None:
        return None if train.moving else "The train is already at a stand."

    def apply(self, world: World, seat: str) -> None:
        train = world.train_of(seat)
        world.emit(Noted(), f"{train.number} makes an emergency stop.", [seat])
        physics.drive(world, train, 0, None, physics.EMERGENCY_BRAKING)


@system.action
class ChangeEnds(CabAction):
    def apply(self, world: World, seat: str) -> None:
        train = world.train_of(seat)
        train.change_ends(world.now)
        world.emit(
            Noted(), f"{train.number} now faces in the {train.direction.title()} direction.", [seat]
        )


@system.action
class WalkIn(CabAction):
    """From a stand at the yard limit, go ahead on foot: see the yard, and reach its levers."""

    def prevented(self, world: World, train: Train) -> str | None:
        if world.yard_outside(train) is None:
            return "There is no yard limit within 100 m ahead."
        return super().prevented(world, train)

    def apply(self, world: World, seat: str) -> None:
        train = world.train_of(seat)
        if place := world.yard_outside(train):
            train.walked = place.id
            state = "attended" if world.signaller(place.id) else "unattended"
            text = f"The crew of {train.number} walks into {place.name}, and finds it {state}."
            world.emit(Noted(), text, world.people_at(place.id))


def within_reach(world: World, train: Train) -> str | None:
    """The train or obstruction that a train is standing up against."""
    path = sight.ahead_of(world, train, ARMS_REACH)
    return next((hazard.id for hazard in sight.hazards_on(world, path, train.number)), None)


@system.action
class Couple(CabAction):
    """Couple to a disabled train, which from then on is part of this one."""

    def prevented(self, world: World, train: Train) -> str | None:
        other = world.state.trains.get(within_reach(world, train) or "")
        if other is None or other.moving or not other.disabled:
            return "There is no disabled train standing within 50 m ahead."
        if other.joints or other.road != train.road:
            return "That train is over points: it cannot be coupled there."
        return super().prevented(world, train)

    def apply(self, world: World, seat: str) -> None:
        train = world.train_of(seat)
        other = world.state.trains[within_reach(world, train) or ""]
        other.hauled_by, other.authority, other.sections = train.number, None, []
        train.length += other.length
        train.origin = train.worked_to = train.origin + train.way * other.length
        train.sections = physics.occupied_sections(world, train)
        text = f"{train.number} couples to {other.number}."
        world.emit(
            Coupled(train.number, other.number), text, alert=[seat, world.driver(other.number)]
        )


@system.action
class ClearObstruction(CabAction):
    def prevented(self, world: World, train: Train) -> str | None:
        if within_reach(world, train) not in world.state.obstructions:
            return "There is no obstruction within 50 m ahead."
        return super().prevented(world, train)

    def apply(self, world: World, seat: str) -> None:
        train = world.train_of(seat)
        thing = world.state.obstructions.pop(within_reach(world, train) or "")
        text = f"The crew of {train.number} clears {thing.what} from the line."
        world.emit(ObstructionCleared(train.number, thing.id), text, [seat])
