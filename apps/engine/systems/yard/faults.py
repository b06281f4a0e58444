"""What an assessor can make go wrong in a yard."""

from pydantic import Field

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import SeatId
from apps.engine.systems.general.faults import lose_radio, regain_radio
from apps.engine.systems.yard.actions.base import Vehicle
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.spec import in_use
from apps.engine.systems.yard.state import Shunting
from apps.engine.units import from_seconds
from apps.engine.world.events import Noted
from apps.engine.world.world import World


@system.happening
class HandsetFades(Happening):
    title = "Hand-held radio fades"

    who: SeatId
    for_s: float = Field(60, gt=0, le=172_800)

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return in_use(world)

    def occur(self, world: World) -> None:
        lose_radio(world, self.who, f"{world.call_sign(self.who)}’s radio")
        world.schedule(from_seconds(self.for_s), HandsetRecovers.name, {"who": self.who})


@system.happening
class HandsetRecovers(Happening):
    who: SeatId

    def occur(self, world: World) -> None:
        regain_radio(world, self.who, f"{world.call_sign(self.who)}’s radio")


@system.happening
class CouplerSwings(Happening):
    """Only that of a detached wagon, and not once a movement has been called."""

    title = "Coupler out of line"

    vehicle: Vehicle

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return in_use(world)

    def occur(self, world: World) -> None:
        yard = world.part(Shunting)
        if yard.rake_of(self.vehicle) and not any(one.move for one in yard.locomotives.values()):
            yard.wagons[self.vehicle].askew = True
            world.emit(Noted(), f"The coupler of {self.vehicle} has swung out of line.")
