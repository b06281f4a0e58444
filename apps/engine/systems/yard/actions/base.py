"""Every action in a yard is done at a spot, by someone who is within reach of it."""

from abc import abstractmethod
from random import Random
from typing import Annotated, Any, ClassVar, TypeAlias

from apps.engine.kit.actions import Action, Roles
from apps.engine.kit.fields import among, one_of
from apps.engine.systems.yard.phrases.base import NO_FACILITY, WORKERS
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.scene import whereabouts
from apps.engine.systems.yard.spec import YardSetup, in_use
from apps.engine.units import METRE, Direction, Mm
from apps.engine.world.events import Event, Noted
from apps.engine.world.world import World


def _wagons(world: World) -> dict[str, str]:
    return {name: name for name in sorted(w.id for w in world.setup(YardSetup).wagons())}


Vehicle: TypeAlias = Annotated[str, among(_wagons)]
End: TypeAlias = Annotated[Direction, one_of(up="Up end", down="Down end")]


class YardAction(Action):
    roles: ClassVar[Roles] = WORKERS

    def impossible(self, world: World, seat: str) -> str | None:
        return self.prevented(world, Plan.of(world), seat) if in_use(world) else NO_FACILITY

    @abstractmethod
    def prevented(self, world: World, plan: Plan, seat: str) -> str | None: ...

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return in_use(world)

    @classmethod
    def guess(cls, world: World, seat: str, dice: Random) -> dict[str, Any] | None:
        switches = (name for name, info in cls.model_fields.items() if info.annotation is bool)
        flipped = {name: dice.random() < 0.5 for name in switches}
        return flipped | (super().guess(world, seat, dice) or {})


def too_far(world: World, plan: Plan, seat: str, what: str, *extent: Mm) -> str | None:
    if world.state.seats[seat].arrives is not None:
        return "You are still walking."
    if (at := whereabouts(world, seat)) is None:
        return "You are not in the yard."
    gap = max(min(extent) - at, at - max(extent))
    if gap > plan.length("arms_reach_m"):
        return f"{what[0].upper()}{what[1:]} is {gap // METRE} m away. Walk to it first."
    return None


def in_the_yard(world: World) -> list[str]:
    return [seat.id for seat in world.seats.values() if seat.is_on_the_ground]


def log(world: World, seat: str, does: str, event: Event | None = None) -> None:
    """Seen by everyone on foot. A driver sees only their own doings."""
    on_foot = [other for other in in_the_yard(world) if world.role(other) != "driver"]
    world.emit(event or Noted(), f"{world.person(seat)} {does}.", [seat, *on_foot])
    world.stirred.update(in_the_yard(world))
