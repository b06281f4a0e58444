"""From the request to the confirmation of blocking."""

from typing import Annotated, Any, Literal

from pydantic import Field

from apps.engine.kit.fields import Km, LocationId, Number, Text, TrainId, one_of
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.fields import (
    Details,
    Granting,
    HolderId,
    ProtectionChoice,
    WorkChoice,
)
from apps.engine.systems.toa.phrases.base import (
    CONTROLLER,
    MANAGER,
    OFFICER,
    ToaCall,
    misheard_time,
)
from apps.engine.world.track import Line
from apps.engine.world.world import World

_TERMS = "from {start} to {end}[, on the {track}], starting {starts}, finishing {until}"
_BEHIND = "[, behind train {behind}]"


class _Job(ToaCall):
    officer: Text | None = Field(None, title="Your name")
    work: WorkChoice | None = Field(None, title="Type of work")
    km: Km | None = Field(None, title="Location of the work (km)")


class _Numbered(ToaCall):
    number: Number = Field(title="TOA number")


class _About(ToaCall):
    holder: HolderId = Field(title="Protection Officer")


@system.phrase
class RequestToa(Details, _Job):
    title = "Request a TOA"
    senders, receivers = OFFICER, MANAGER
    says = (
        "I request a TOA[ for {work}][ at {km}][, from {start}][ to {end}][, on the {track}]"
        "[, starting {starts}][, finishing {until}][, protected by {protection}]"
        "[. My name is {officer}]"
    )

    protection: ProtectionChoice | None = None

    def left_out(self) -> list[str]:
        """Apart from the limits."""
        wanted = {
            "their name": self.officer,
            "where the work is": self.km,
            "the type of work": self.work,
            "the protection": self.protection,
            "the start time": self.starts,
            "the finish time": self.until,
        }
        return [what for what, given in wanted.items() if given is None]

    def inexactness(self, line: Line) -> str | None:
        return self.limits.inexactness(line) if self.limits else "did not give both limits"


@system.phrase
class RequestAgain(ToaCall):
    title = "Ask for the request again"
    senders, receivers = MANAGER, OFFICER
    says = "Say your request again, with {wanting}"

    wanting: Annotated[
        Literal["details", "limits"],
        one_of(details="every detail of the job", limits="exact limits that take in the work"),
    ] = Field(title="What is wanting")


@system.phrase
class WatchForTrain(ToaCall):
    title = "Start behind a train"
    senders, receivers = MANAGER, OFFICER
    says = "You will start behind train {train}. Watch it go by, and give its lead unit"

    train: TrainId


@system.phrase
class TrainPassed(ToaCall):
    title = "Train has gone by"
    senders, receivers = OFFICER, CONTROLLER
    says = "The train has gone by me. Its lead unit is {unit}"

    unit: Text = Field(title="Number on the lead unit")

    def names(self, world: World, train: str) -> bool:
        return self.unit.strip().upper() == (world.timetable(train).locomotive or train)


@system.phrase
class UnitUnknown(ToaCall):
    title = "Lead unit does not match"
    senders, receivers = CONTROLLER, OFFICER
    says = "That unit leads no train of mine. Check it, and stay off the track"


@system.phrase
class StayPut(ToaCall):
    title = "Disabled train to stay put"
    senders, receivers = (*MANAGER, *CONTROLLER), ("driver",)
    needs_read_back = True
    says = "Your train is not to be moved without the authority of {holder}"

    holder: HolderId = Field(title="Protection Officer")


@system.phrase
class AskToIssue(_About):
    title = "Ask permission to issue"
    senders, receivers = CONTROLLER, MANAGER
    says = "May I issue the TOA for {holder}[, which affects {area}]"

    area: (
        Annotated[
            Literal["one", "several"],
            one_of(one="only my control area", several="more than one control area"),
        ]
        | None
    ) = Field(None, title="It affects")


@system.phrase
class AuthoriseToa(Granting, _About):
    title = "Authorise a TOA"
    senders, receivers = MANAGER, CONTROLLER
    needs_read_back = True
    says = f"You may issue a TOA to {{holder}} {_TERMS}{_BEHIND}"

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"until": misheard_time(self.until)}


@system.phrase
class IssueToa(Granting, _Numbered):
    title = "Issue a TOA"
    senders, receivers = CONTROLLER, OFFICER
    needs_read_back = True
    says = f"I issue TOA number {{number}} {_TERMS}{_BEHIND}"

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"until": misheard_time(self.until)}


@system.phrase
class ToaIssued(_Numbered, _About):
    title = "TOA has been issued"
    senders, receivers = CONTROLLER, MANAGER
    says = "TOA number {number} has been issued to {holder}"


@system.phrase
class TakeTheStaff(ToaCall):
    title = "Take the staff"
    senders, receivers = MANAGER, OFFICER
    needs_read_back = True
    says = "Take the staff for your section from {location}, and keep it safe"

    location: LocationId = Field(title="From")


@system.phrase
class RepeatToa(Details, _Numbered):
    title = "Repeat your record"
    senders, receivers = OFFICER, MANAGER
    says = (
        "I have recorded TOA number {number}[ from {start}][ to {end}][, on the {track}]"
        "[, starting {starts}][, finishing {until}]"
    )


@system.phrase
class AnswerRepeat(ToaCall):
    title = "Answer the officer's record"
    senders, receivers = MANAGER, OFFICER
    says = "Your record {verdict}"

    verdict: Annotated[
        Literal["right", "wrong"],
        one_of(right="agrees with mine", wrong="differs from mine. Check it and repeat it"),
    ] = Field(title="Their record")


@system.phrase
class AskBlocking(ToaCall):
    title = "Ask whether blocking is on"
    senders, receivers = OFFICER, CONTROLLER
    says = "Is blocking on, at every way in to my limits"


@system.phrase
class AnswerBlocking(ToaCall):
    title = "Say whether blocking is on"
    senders, receivers = (*CONTROLLER, *MANAGER), OFFICER
    says = "For your limits, blocking {blocking}"

    blocking: Annotated[
        Literal["applied", "missing"],
        one_of(applied="has been applied", missing="is missing. Stay off the track"),
    ]


@system.phrase
class WorkStarted(ToaCall):
    title = "Work has started"
    senders, receivers = OFFICER, CONTROLLER
    says = "My protection is in place, and work has started"
