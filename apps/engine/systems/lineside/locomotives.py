"""Which end of a locomotive leads, and the failure that leaves only the long end."""

from dataclasses import dataclass, field
from typing import Annotated

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import among
from apps.engine.systems.general.actions.driving import CabAction, Drive
from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.reports import notice
from apps.engine.systems.lineside.spec import Conditions, Locomotive
from apps.engine.units import Direction, opposite
from apps.engine.world import physics
from apps.engine.world.events import Began, Noted
from apps.engine.world.trains import Train
from apps.engine.world.world import World


@dataclass(slots=True)
class Unit:
    spec: Locomotive
    cab_faces: Direction
    """Of the cab that the driver is in."""
    failed_cab: Direction | None = None

    @property
    def is_out_of_course(self) -> bool:
        return self.spec.out_of_course or self.failed_cab is not None

    def leads_long_end(self, train: Train) -> bool:
        return self.cab_faces != train.direction

    def long_end_kmh(self, world: World) -> float:
        return world.figure(f"long_end_{self.spec.body}_kmh")


@system.state
@dataclass(slots=True)
class Units:
    by_train: dict[str, Unit] = field(default_factory=dict)


@system.reaction
def marshal(world: World, _event: Began) -> None:
    for spec in world.setup(Conditions).locomotives:
        way = world.state.trains[spec.train].direction
        unit = Unit(spec, opposite(way) if spec.long_end_leading else way)
        world.part(Units).by_train[spec.train] = unit


@system.action
class ChangeCab(CabAction):
    """Drive from the other unit, whose cab faces the other way."""

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return bool(world.setup(Conditions).locomotives)

    def prevented(self, world: World, train: Train) -> str | None:
        unit = world.part(Units).by_train.get(train.number)
        if unit is None or not unit.spec.second_unit:
            return "This train has no second unit to drive from."
        return super().prevented(world, train)

    def apply(self, world: World, seat: str) -> None:
        train = world.train_of(seat)
        unit = world.part(Units).by_train[train.number]
        unit.cab_faces = opposite(unit.cab_faces)
        end = "long end" if unit.leads_long_end(train) else "cab"
        text = f"{train.number} is now driven from its other unit, {end} leading."
        world.emit(Noted(), text, [seat])


@system.hindrance
def dead_controls(world: World, action: Drive, seat: str) -> str | None:
    unit = world.part(Units).by_train.get(world.train_of(seat).number)
    if action.kmh and unit and unit.failed_cab == unit.cab_faces:
        return "The controls in this cab have failed."
    return None


def _with_two_units(world: World) -> dict[str, str]:
    return {one.train: one.train for one in world.setup(Conditions).locomotives if one.second_unit}


@system.happening
class CabFails(Happening):
    title = "Driving cab fails"

    train: Annotated[str, among(_with_two_units)]

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return bool(_with_two_units(world))

    def occur(self, world: World) -> None:
        train, unit = world.state.trains[self.train], world.part(Units).by_train[self.train]
        if unit.failed_cab is None:
            unit.failed_cab = unit.cab_faces
            physics.drive(world, train, 0, None)
            does = "loses the controls of this cab, and the brakes go on"
            notice(world, world.driver(self.train), "locomotive", train.head(world.now), does)
