"""The calls by which pilot staff working is set up, worked and ended."""

from typing import Annotated, Any, ClassVar, Final

from pydantic import Field

from apps.engine.kit.actions import Roles
from apps.engine.kit.fields import Km, LocationId, TrainId, one_of
from apps.engine.kit.phrases import Phrase
from apps.engine.systems.pilot_staff import blanks, terms
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.limits import Plan
from apps.engine.units import from_km, to_km
from apps.engine.world.track import MAIN, Line
from apps.engine.world.world import World

AT_THE_ENDS: Final[Roles] = ("signaller", "handsignaller")
"""A handsignaller's seat is any Qualified Worker's, and may be made to act as a signaller."""
WORKERS: Final[Roles] = (*AT_THE_ENDS, "protection_officer")


class Method(Phrase):
    group = "Pilot staff working"
    senders: ClassVar[Roles] = ("controller", "signaller")
    receivers: ClassVar[Roles] = WORKERS


class AboutSection(Method):
    line: blanks.LineChoice
    start: blanks.Station = Field(title="From")
    end: blanks.Station = Field(title="To")

    @property
    def plan(self) -> Plan:
        return Plan(self.line, self.start, self.end)

    def nonsense(self, world: World) -> str | None:
        return blanks.no_such_section(world, self.plan)

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"start": self.end, "end": self.start}


class AboutPlan(AboutSection):
    entry: blanks.LimitChoice = Field(title="Beginning at")
    exit: blanks.LimitChoice = Field(title="Ending at")
    staff: blanks.StaffChoice = Field(title="Worked with")

    @property
    def plan(self) -> Plan:
        return Plan(self.line, self.start, self.end, self.entry, self.exit, self.staff)


_PLAN: Final = (
    "on the {line} from {start} to {end}, beginning at {entry} and ending at {exit}, worked with"
    " {staff}"
)


@system.phrase
class ProposeWorking(AboutPlan):
    title = "Tell of pilot staff working to come"
    senders = ("controller",)
    says = f"Prepare for pilot staff working {_PLAN}"


@system.phrase
class IntroduceWorking(AboutPlan):
    """Its receiver takes it down as their copy of the form."""

    title = "Introduce pilot staff working"
    receivers = AT_THE_ENDS
    needs_read_back = True
    says = f"Pilot staff working is now introduced {_PLAN}"


@system.phrase
class WarnOfWorking(AboutSection):
    title = "Warn a driver"
    senders = ("controller", *AT_THE_ENDS)
    receivers = ("driver",)
    needs_read_back = True
    says = (
        "Warning: pilot staff working is in force on the {line} from {start} to {end}."
        " Expect the signal before it at STOP"
    )


@system.phrase
class AdviseWorkers(Method):
    title = "Tell a worker of a change"
    senders = ("controller", *AT_THE_ENDS)
    says = "Be advised that {news}"
    news: Annotated[terms.News, one_of(**terms.NEWS)] = Field(title="Tell them that")


@system.phrase
class AskAssurance(Method):
    title = "Ask for assurances"
    senders = ("controller", *AT_THE_ENDS)
    says = "Can you assure me that {matters}"
    matters: blanks.Matters = Field(min_length=1, max_length=len(terms.MATTERS))


@system.phrase
class GiveAssurance(Method):
    title = "Give assurances"
    senders = WORKERS
    receivers = ("controller", *AT_THE_ENDS)
    says = "I assure you that {matters}"
    matters: blanks.Matters = Field(min_length=1, max_length=len(terms.MATTERS))


@system.phrase
class Confer(Method):
    title = "Confer with the other end"
    senders = receivers = AT_THE_ENDS
    says = "About the possession traffic: I will admit nothing else until it is clear"


class Turn(Method):
    receivers = AT_THE_ENDS
    needs_read_back = True


@system.phrase
class SuspendWorking(Turn):
    title = "Suspend pilot staff working"
    says = "Pilot staff working is now suspended. Nothing is to enter the section"


@system.phrase
class ResumeWorking(Turn):
    title = "Lift the suspension"
    senders = ("controller",)
    says = "The suspension is lifted, and pilot staff working applies again"


@system.phrase
class EndWorking(Turn):
    title = "End pilot staff working"
    senders = ("controller",)
    says = "Pilot staff working is now ended. Normal working applies"


@system.phrase
class AllowSwitching(Turn):
    title = "Let a box switch in or out"
    senders = ("controller",)
    says = "You are authorised to switch your box in or out"


class Order(Phrase):
    group = "Handsignallers"
    senders: ClassVar[Roles] = ("controller", "signaller")
    receivers: ClassVar[Roles] = ("handsignaller",)
    needs_read_back = True


class OrderAtKm(Order):
    km: Km = Field(title="At (km)")

    def misheard(self, line: Line) -> dict[str, Any]:
        further = round(self.km + 0.2, 3)
        return {"km": further if further <= to_km(line.roads[MAIN].hi) else round(self.km - 0.2, 3)}


@system.phrase
class TakePost(OrderAtKm):
    title = "Post a worker"
    says = "Take up duty at {km} as {job}[, for {facing} trains]"
    job: Annotated[terms.Job, one_of(**terms.JOBS)] = Field(title="As")
    facing: blanks.Facing | None = Field(None, title="A block post is for trains running")

    def nonsense(self, world: World) -> str | None:
        if self.job == "block_post" and self.facing is None:
            return "Say which direction the block post is for."
        at, places = from_km(self.km), world.line.locations.values()
        if self.job in terms.END_JOBS and not any(p.lo <= at <= p.hi for p in places):
            return "That job is done at a station, within its yard."
        return None


@system.phrase
class PutUpSign(OrderAtKm):
    title = "Have a sign placed"
    says = "Place a {kind} at {km} on the {line}, facing {facing} trains, on their {side}"
    kind: blanks.SignChoice = Field(title="Sign")
    line: blanks.LineChoice
    facing: blanks.Facing = Field(title="For trains running")
    side: blanks.SideChoice = Field(title="On their")


@system.phrase
class LeavePost(Order):
    title = "Stand a worker down"
    says = "Take down your signs, and leave your post"


@system.phrase
class CarryStaff(Order):
    title = "Send a staff by road"
    senders = ("controller",)
    says = "Collect {staff} at {origin}, and take it by road to {to}"
    staff: blanks.StaffId
    origin: LocationId = Field(title="Collect it at")
    to: LocationId = Field(title="Take it to")

    def nonsense(self, world: World) -> str | None:
        return "It would end where it began." if self.origin == self.to else None


class WorkerReport(Phrase):
    group = "Reports"
    senders: ClassVar[Roles] = ("handsignaller",)
    receivers: ClassVar[Roles] = ("controller", *AT_THE_ENDS)


@system.phrase
class InPosition(WorkerReport):
    title = "In position"
    says = "I am in position, and any signs that you ordered are up"


@system.phrase
class PostRemoved(WorkerReport):
    title = "Post removed"
    says = "My signs are down, and my post is removed"


@system.phrase
class PassedComplete(WorkerReport):
    title = "Train past, complete"
    says = "{train} has passed my post complete"
    train: TrainId


@system.phrase
class StaffIsAt(WorkerReport):
    title = "Where a staff is"
    senders = AT_THE_ENDS
    says = "For your record, {staff} is now at {location}"
    staff: blanks.StaffId
    location: LocationId


@system.phrase
class OutOfPilotSection(WorkerReport):
    title = "Clear of the pilot staff section"
    senders = ("driver", *AT_THE_ENDS)
    says = "{train} is complete and out of the pilot staff section"
    train: TrainId


class Movement(Phrase):
    group = "Movements"
    senders: ClassVar[Roles] = ("controller",)
    receivers: ClassVar[Roles] = AT_THE_ENDS
    needs_read_back = True


@system.phrase
class AuthoriseMovement(Movement):
    title = "Authorise a movement"
    says = (
        "{train} may travel under pilot staff working from {origin}[ out to {turn_km} and back]"
        " to {to}. {kind}"
    )
    train: TrainId
    origin: LocationId = Field(title="From")
    to: LocationId
    turn_km: Km | None = Field(None, title="Out to (km), if it is to come back")
    kind: Annotated[terms.MoveKind, one_of(**terms.MOVE_KINDS)] = Field(title="And")

    def nonsense(self, world: World) -> str | None:
        if (self.origin == self.to) != (self.turn_km is not None):
            return (
                "A movement that ends where it began needs a kilometre to turn at; no other does."
            )
        return None

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"kind": "alone" if self.kind == "followed" else "followed"}


@system.phrase
class CancelMovement(Movement):
    title = "Cancel a movement"
    says = "The movement of {train} under pilot staff working is called off"
    train: TrainId


@system.phrase
class AuthoriseReturn(Movement):
    title = "Authorise a return"
    receivers = ("driver",)
    says = "You are authorised to return to the end at which you entered"


@system.phrase
class PassLimitSign(Movement):
    title = "Authority to pass a shunting limit sign"
    senders = AT_THE_ENDS
    receivers = ("driver",)
    says = "You are authorised to pass the shunting limit sign"


@system.phrase
class RestrainInSiding(Movement):
    """Its receiver takes it down as a Condition Affecting the Network form."""

    title = "Restrain a train in a siding"
    senders = ("signaller", "controller")
    receivers = ("driver",)
    says = "Condition Affecting the Network: pilot staff working applies. Do not move from {siding}"
    siding: LocationId


class Request(Phrase):
    group = "Movements"
    senders: ClassVar[Roles] = ("driver",)
    receivers: ClassVar[Roles] = ("controller", *AT_THE_ENDS)


@system.phrase
class StaffOnHand(Request):
    title = "The staff is on hand"
    senders = ("handsignaller",)
    receivers = ("signaller",)
    says = "The pilot staff is on hand, and the driver of {train} has what is needed"
    train: TrainId


@system.phrase
class RequestReturn(Request):
    title = "Ask to return"
    says = "I have finished in the section, and wish to come back"


@system.phrase
class AtLimitSign(Request):
    title = "Standing at a shunting limit sign"
    says = "I am held at the shunting limit sign"


@system.phrase
class QueryAuthority(Request):
    title = "Query what was handed over"
    says = "I will not enter on what you have given me. Check the staff and the forms"
