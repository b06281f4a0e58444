"""Failures of the signalling, and the clearing of a blocked line."""

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import AnyRoad, Km
from apps.engine.systems.circuits.base import system
from apps.engine.systems.circuits.detection import BLOCKAGE, circuits_at
from apps.engine.systems.circuits.spec import SpotSpec
from apps.engine.systems.circuits.state import Circuits
from apps.engine.world import rolling
from apps.engine.world.events import Noted
from apps.engine.world.world import World


@system.happening
class TrackCircuitFails(Happening):
    title = "Track circuit failure"
    road: AnyRoad
    km: Km

    def occur(self, world: World) -> None:
        world.part(Circuits).failed += circuits_at(world, SpotSpec(road=self.road, km=self.km))
        where = f"the {world.line.roads[self.road].name} at {self.km:g} km"
        world.emit(Noted(), f"The track circuit on {where} has failed, and shows occupied.")


@system.happening
class LineRestored(Happening):
    """Every blockage is taken away, and every track circuit mended."""

    title = "Line restored"

    def occur(self, world: World) -> None:
        world.part(Circuits).failed = []
        for area in world.state.board.areas.values():
            if area.kind == BLOCKAGE and area.ended is None:
                area.ended = world.now
                rolling.take_off(world, area.id)
        desks = [*world.in_role("controller"), *world.in_role("signaller")]
        world.emit(Noted(), "The repairs are finished, and the line is fit for use.", alert=desks)
