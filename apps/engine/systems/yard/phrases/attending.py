"""Opening a facility, admitting a train to it, and closing it."""

from typing import Annotated, Any, Literal

from pydantic import Field

from apps.engine.kit.fields import LocationId, Number, TrainId, one_of
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.phrases.access import FromControl, ToControl
from apps.engine.systems.yard.phrases.base import APPLICANTS, Trains, YardCall, YardRoad
from apps.engine.world.track import Line

GROUP = "Attending a facility"


@system.phrase
class IntendToOpen(ToControl):
    title = "Intend to open the facility"
    group = GROUP
    senders = ("shunter",)
    says = "I intend to open and attend {location}"

    location: LocationId


@system.phrase
class AskYardTraffic(ToControl):
    title = "Ask what traffic is expected"
    group = GROUP
    senders = ("shunter",)
    says = "What traffic is expected at the facility"


@system.phrase
class YardTraffic(FromControl):
    title = "Traffic expected"
    group = GROUP
    says = "Expect no traffic at the facility[ but {trains}]"

    trains: Trains = ()


@system.phrase
class IntendToClose(ToControl):
    title = "Intend to close the facility"
    group = "Reports"
    senders = ("shunter",)
    says = "I intend to close {location}"

    location: LocationId


@system.phrase
class RequestAdmission(YardCall):
    title = "Ask to be admitted"
    group = GROUP
    senders = ("driver",)
    receivers = ("shunter",)
    says = "{train} is waiting at the yard limit to be admitted"

    train: TrainId


@system.phrase
class ArrivalWarning(YardCall):
    title = "Warn others of an arrival"
    group = GROUP
    senders = ("shunter",)
    receivers = APPLICANTS
    says = "Keep clear: I am about to bring {train} in on {road}"

    train: TrainId
    road: YardRoad


@system.phrase
class AdmitTrain(YardCall):
    title = "Admit a train"
    group = GROUP
    senders = ("shunter",)
    receivers = ("driver",)
    needs_read_back = authorises = True
    says = "You are admitted to the facility[, into {road}][, at no more than {kmh} km/h]"

    road: YardRoad | None = None
    kmh: Number | None = Field(None, title="At no more than (km/h)")

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"kmh": 5 if self.kmh != 5 else 10}


@system.phrase
class ReportAdmitted(YardCall):
    title = "Admitted train has arrived"
    group = "Reports"
    senders = ("shunter",)
    receivers = ("controller", "driver")
    says = "I watched {train} into the facility, and {state}"

    train: TrainId
    state: Annotated[
        Literal["complete", "no_marker"],
        one_of(complete="it is complete", no_marker="its end marker is missing"),
    ] = Field(title="What you saw")
