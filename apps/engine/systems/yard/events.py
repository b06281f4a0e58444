"""What happens in a yard."""

from dataclasses import dataclass

from apps.engine.systems.yard.spec import Purpose
from apps.engine.systems.yard.state import Aim, Signalling
from apps.engine.units import Direction, Mm
from apps.engine.world.events import Event, TrainEvent


@dataclass(frozen=True)
class Deed(Event, happens=False):
    seat: str


@dataclass(frozen=True)
class MoveCalled(Deed, happens=False):
    """A shunter has stood by a movement, or lengthened one. It is not logged."""

    train: str
    direction: Direction
    distance: Mm | None
    aim: Aim | None
    road: str | None


@dataclass(frozen=True)
class DistanceCalled(Deed, happens=False):
    """Whether or not the driver got it. It is not logged."""

    train: str
    distance: Mm
    by: Signalling


@dataclass(frozen=True)
class WorkBegun(Deed, happens=False):
    """Anything that needs yard access, with the roads that it takes up. It is not logged."""

    purpose: Purpose
    roads: tuple[str, ...]


@dataclass(frozen=True)
class CallFellDue(TrainEvent):
    pass


@dataclass(frozen=True)
class HalfWayPassed(TrainEvent, happens=False):
    pass


@dataclass(frozen=True)
class StopCalled(TrainEvent, happens=False):
    pass


@dataclass(frozen=True)
class RanOn(TrainEvent, happens=False):
    """Beyond where it should have stopped: `half` way, at a `stop` call, or at the `end`."""

    past: str


@dataclass(frozen=True)
class ControlSet(Deed):
    train: str
    undoes: bool
    """It brings the locomotive a step nearer to being able to move."""


@dataclass(frozen=True)
class TagPlaced(Deed):
    train: str


@dataclass(frozen=True)
class TagLifted(Deed):
    train: str
    whose: str


@dataclass(frozen=True)
class WentBetween(Deed):
    vehicle: str


@dataclass(frozen=True)
class SteppedClear(Deed):
    pass


@dataclass(frozen=True)
class VehiclesCoupled(Deed):
    train: str


@dataclass(frozen=True)
class VehiclesUncoupled(Deed):
    train: str
    rake: str


@dataclass(frozen=True)
class WagonTended(Deed):
    """Its handbrake or chocks. `eased` if it is less secure for it."""

    vehicle: str
    eased: bool


@dataclass(frozen=True)
class RakeRolled(Event):
    rake: str


@dataclass(frozen=True)
class RepairBegun(Deed):
    vehicle: str


@dataclass(frozen=True)
class GearWorked(Deed):
    gear: str


@dataclass(frozen=True)
class WarningWorked(Deed):
    crossing: str
    on: bool


@dataclass(frozen=True)
class CrossingEntered(TrainEvent, happens=False):
    crossing: str


@dataclass(frozen=True)
class GuardRemoved(Deed):
    """A stop sign or a red flag."""

    road: str


@dataclass(frozen=True)
class YardWorkStarted(Deed):
    road: str


@dataclass(frozen=True)
class FacilityOpened(Deed):
    pass


@dataclass(frozen=True)
class FacilityClosed(Deed):
    pass


@dataclass(frozen=True)
class AdmittedTrainStood(TrainEvent, happens=False):
    pass
