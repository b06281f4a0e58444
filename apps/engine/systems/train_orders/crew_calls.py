"""What the crews at a cross or pass say to each other."""

from typing import Annotated, ClassVar, Final, Literal, TypeAlias

from pydantic import Field

from apps.engine.kit.actions import Roles
from apps.engine.kit.fields import Km, LocationId, RoadChoice, TrainId, one_of
from apps.engine.kit.phrases import Phrase
from apps.engine.systems.general.phrases import no_such_road
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.calls import UnderOrders
from apps.engine.world.world import World

DEFECTS: Final = {
    "hot_axle": "a smoking axle box",
    "brakes": "sticking brakes",
    "door": "an open discharge door",
    "load": "a shifted load",
}

DefectKind: TypeAlias = Literal["hot_axle", "brakes", "door", "load"]
Defect: TypeAlias = Annotated[DefectKind, one_of(**DEFECTS)]


class ToCrew(UnderOrders, Phrase):
    group = "Crossing"
    senders: ClassVar[Roles] = ("driver",)
    receivers: ClassVar[Roles] = ("driver",)


@system.phrase
class Whereabouts(ToCrew):
    """The call and its answer are alike. What both crews last said is agreed."""

    title = "Call the other crew"
    says = (
        "I am at {km}, to meet you at {location}[, taking the {road}]"
        "[. {first} enters first][. The second train {admission}]"
    )

    km: Km = Field(title="I am at (km)")
    location: LocationId = Field(title="To meet at")
    road: RoadChoice | None = Field(None, title="I take the")
    first: TrainId | None = Field(None, title="First to enter")
    admission: Annotated[Literal["own"], one_of(own="admits itself")] | None = Field(
        None, title="The second train"
    )

    def nonsense(self, world: World) -> str | None:
        if not world.line.locations[self.location].is_station:
            return f"{world.line.name_of(self.location)} is not a train order location."
        return no_such_road(world.line, self.location, self.road)


@system.phrase
class ComeIn(ToCrew):
    title = "Call the other train in"
    says = "I am at a stand at {location}, and the points are set for you. Come in"

    location: LocationId


@system.phrase
class RearFoul(ToCrew):
    title = "Your rear is foul"
    says = "Your rear is foul of my line. Draw forward"


class Irregularity(ToCrew):
    """Said to the crew of the train, and to Train Control, which may pass it on."""

    group = "Trouble"
    senders = receivers = ("driver", "controller")
    urgent = True

    train: TrainId


@system.phrase
class MarkerUnseen(Irregularity):
    title = "End of train marker unseen"
    says = "The end of train marker of {train} is unconfirmed at {location}"

    location: LocationId


@system.phrase
class RollByDefect(Irregularity):
    title = "Defect seen on a roll-by"
    says = "{train} has {defect}"

    defect: Defect
