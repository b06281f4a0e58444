"""What can be wrong with a train, or its radio, without its crew knowing."""

from pydantic import Field

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import TrainId
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.calls import UnderOrders
from apps.engine.systems.train_orders.clauses import Unit
from apps.engine.systems.train_orders.crew_calls import DEFECTS, Defect
from apps.engine.systems.train_orders.crews import Consists
from apps.engine.units import METRE, km_words
from apps.engine.world import rolling
from apps.engine.world.events import Noted
from apps.engine.world.occupants import Occupant
from apps.engine.world.world import World

_WAGONS = 45 * METRE


class OfATrain(UnderOrders, Happening):
    train: TrainId


@system.happening
class SecondaryChannelFails(OfATrain):
    title = "Crew-to-crew radio failure"

    def occur(self, world: World) -> None:
        world.state.radio.no_secondary.append(world.driver(self.train))
        world.emit(Noted(), f"The radio on {self.train} has lost its secondary channel.")


@system.happening
class EndMarkerFalls(OfATrain):
    title = "End of train marker lost"

    def occur(self, world: World) -> None:
        world.state.trains[self.train].end_marker = False
        world.emit(Noted(), f"The end of train marker falls from {self.train}.")


@system.happening
class TrainParts(OfATrain):
    """The brake pipe was shut off ahead of them, so the crew feels nothing."""

    title = "Wagons left in the section"

    def occur(self, world: World) -> None:
        train, known = world.state.trains[self.train], world.part(Consists).last_vehicles
        tail = train.tail(world.now)
        if (
            self.train not in known
            or train.length <= 2 * _WAGONS
            or train.yard(world.line, world.now)
        ):
            world.emit(Noted(), f"{self.train} can lose wagons only out in a section.")
            return
        train.length -= _WAGONS
        train.end_marker = False
        name, head = f"wagons-{known[self.train]}", tail + train.way * (_WAGONS - METRE)
        known[self.train] = f"HG{(abs(tail) // METRE + len(world.state.occupants)) % 900 + 100}"
        wagons = Occupant(name, "vehicles", "a rake of wagons", head, _WAGONS - METRE)
        wagons.direction = train.direction
        rolling.put_on(world, wagons)
        where = km_words(tail // METRE * METRE)
        world.emit(Noted(), f"The last wagons of {self.train} part from it at {where}.")


@system.happening
class VehicleDefect(OfATrain):
    title = "Defect that a roll-by would find"

    defect: Defect = "hot_axle"

    def occur(self, world: World) -> None:
        world.part(Consists).defects[self.train] = self.defect
        world.emit(Noted(), f"{self.train} has {DEFECTS[self.defect]}.")


@system.happening
class LocomotiveChanged(OfATrain):
    """Another unit has been put in the lead, and Train Control was never told."""

    title = "Different lead locomotive"

    loco: Unit = Field(title="Locomotive")

    def occur(self, world: World) -> None:
        world.state.trains[self.train].locomotive = self.loco
        text = f"{self.train} is being led by locomotive {self.loco}."
        world.emit(Noted(), text, [world.driver(self.train)])
