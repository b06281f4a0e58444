"""Calls that belong to every system: reports, holds, directions and emergencies."""

from typing import Annotated, ClassVar, Final, Literal

from pydantic import Field

from apps.engine.kit.actions import EVERYONE, Roles
from apps.engine.kit.fields import (
    ROAD_WORDS,
    Km,
    LocationId,
    PointsId,
    RoadChoice,
    SectionId,
    Text,
    TrainId,
    one_of,
)
from apps.engine.kit.phrases import Phrase
from apps.engine.spec.base import RoadKind
from apps.engine.spec.scenario import BY_AUTHORITY
from apps.engine.systems.general.base import system
from apps.engine.units import opposite
from apps.engine.world.track import Lie, Line, Signal
from apps.engine.world.trains import Standing
from apps.engine.world.world import World

STANDING_WORDS: Final = {
    "in_clear": "standing wholly in clear",
    "at_far_clearance": "standing at the far clearance point, rear foul",
    "foul": "standing foul",
}
EMERGENCIES: Final = {
    "train_ahead": "another train is on my line",
    "obstruction": "the line is obstructed",
    "derailment": "a train is derailed",
    "injury": "a person is hurt",
    "fire": "there is a fire",
}


def no_such_road(line: Line, location: str, road: str | None) -> str | None:
    place = line.locations[location]
    if road in {None, *place.berths} or (road == "yard_limit" and place.is_station):
        return None
    return f"{place.name} has no {ROAD_WORDS.get(road or '', 'yard limit')}."


class Report(Phrase):
    group = "Reports"
    senders: ClassVar[Roles] = ("driver", "signaller")
    receivers: ClassVar[Roles] = ("controller",)


class Instruction(Phrase):
    group = "Instructions"
    senders: ClassVar[Roles] = ("controller",)
    receivers: ClassVar[Roles] = ("driver",)
    needs_read_back = True


class OnAuthority(Instruction):
    """It has no meaning for a train under any other working."""

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return any(train.working == BY_AUTHORITY for train in world.scenario.trains)


@system.phrase
class Ready(Report):
    title = "Request authority"

    train: TrainId

    def words(self, world: World) -> str:
        return f"{self.train} is at a stand and ready to go on. Request authority"


@system.phrase
class Departed(Report):
    title = "Departure"

    train: TrainId
    location: LocationId = Field(title="Departed from")

    def words(self, world: World) -> str:
        return f"{self.train} has departed {world.line.name_of(self.location)}"


@system.phrase
class Arrived(Report):
    title = "Arrival"

    train: TrainId
    location: LocationId = Field(title="Arrived at")
    road: RoadChoice
    standing: Annotated[Standing, one_of(**STANDING_WORDS)]
    section: Annotated[
        Literal["clear", "not_clear"], one_of(clear="is clear", not_clear="is not yet clear")
    ] = Field(title="The section behind")

    def nonsense(self, world: World) -> str | None:
        return no_such_road(world.line, self.location, self.road)

    def words(self, world: World) -> str:
        where = f"{'on' if self.road == 'main' else 'in'} the {ROAD_WORDS[self.road]}"
        behind = "Complete, section clear" if self.section == "clear" else "Section not yet clear"
        place = world.line.name_of(self.location)
        standing = STANDING_WORDS[self.standing]
        return f"{self.train} has arrived at {place} {where}, {standing}. {behind}"


@system.phrase
class SectionClear(Report):
    title = "Section clear"

    train: TrainId
    section: SectionId

    def words(self, world: World) -> str:
        return (
            f"{self.train} is complete and clear of the {world.line.name_of(self.section)} section"
        )


@system.phrase
class Position(Report):
    title = "Position"

    train: TrainId
    km: Km = Field(title="Standing at (km)")

    def words(self, world: World) -> str:
        return f"{self.train} is standing at {self.km:g} km"


@system.phrase
class Disabled(Position):
    title = "Train disabled"
    group = "Trouble"
    senders = ("driver",)

    def words(self, world: World) -> str:
        return f"{self.train} has failed at {self.km:g} km, will not move, and needs assistance"


@system.phrase
class CoupledUp(Report):
    title = "Coupled to a train"
    group = "Trouble"
    senders = ("driver",)

    train: TrainId = Field(title="Coupled to")

    def words(self, world: World) -> str:
        return f"I am coupled to {self.train} and ready to move it"


@system.phrase
class Enter(OnAuthority):
    title = "Enter the yard"
    group = "Authorities"
    authorises = True

    location: LocationId
    road: Annotated[RoadKind, one_of(**ROAD_WORDS)] | None = None

    def nonsense(self, world: World) -> str | None:
        return no_such_road(world.line, self.location, self.road)

    def words(self, world: World) -> str:
        road = f" and take the {ROAD_WORDS[self.road]}" if self.road else ""
        return f"You are authorised to enter {world.line.name_of(self.location)}{road}"


@system.phrase
class Remain(Instruction):
    title = "Stop and remain"
    senders = ("controller", "signaller")
    urgent = True

    def words(self, world: World) -> str:
        return "Stop, and remain standing until you are told to go on"


@system.phrase
class Resume(Instruction):
    title = "Go on"
    senders = ("controller", "signaller")

    def words(self, world: World) -> str:
        return "You are no longer held. Go on under the authority that you hold"


@system.phrase
class CancelAuthority(OnAuthority):
    title = "Cancel authority"
    group = "Authorities"
    urgent = True

    def words(self, world: World) -> str:
        return "Your authority is cancelled. Do not depart"


@system.phrase
class LeaveAs(OnAuthority):
    title = "Leave points and signals"

    points: PointsId
    lie: Annotated[Lie, one_of(normal="for the main line", reverse="for the loop or siding")] = (
        Field(title="Leave them set")
    )
    signals: Annotated[
        Literal["stop", "home_clear"],
        one_of(stop="at STOP", home_clear="with the home behind you cleared"),
    ] = Field(title="Leave the signals")

    def home_behind(self, line: Line) -> Signal | None:
        """The home for a train that follows one leaving over these points."""
        points = line.points[self.points]
        following = ("home", opposite(points.facing))
        homes = (
            s for s in line.signals_at(points.location) if (s.designation, s.direction) == following
        )
        return next(homes, None)

    def nonsense(self, world: World) -> str | None:
        if self.signals == "home_clear" and self.home_behind(world.line) is None:
            return "There is no home signal behind a train that leaves over those points."
        return None

    def words(self, world: World) -> str:
        line, points = world.line, world.line.points[self.points]
        road = "main line" if self.lie == "normal" else line.roads[points.branch].kind
        home = self.home_behind(line) if self.signals == "home_clear" else None
        signals = f"{home.name} ({home.id}) cleared" if home else "the signals at STOP"
        place = line.name_of(points.location)
        return f"On leaving {place}, leave {points.id} points set for the {road}, and {signals}"


@system.phrase
class Roger(Phrase):
    title = "Acknowledge"
    group = "General"
    senders = receivers = EVERYONE

    def words(self, world: World) -> str:
        return "Received"


@system.phrase
class Talk(Phrase):
    """Logged for the assessor. It has no effect on the railway."""

    title = "Plain talk"
    group = "General"
    senders = receivers = EVERYONE

    text: Text = Field(title="What you say")

    def words(self, world: World) -> str:
        return self.text.rstrip(". ") or self.text


@system.phrase
class NoOrders(Report):
    title = "No authority heard"
    group = "Trouble"
    senders = ("signaller",)

    train: TrainId

    def words(self, world: World) -> str:
        return f"I have heard no authority for {self.train}. Give it on the open channel"


@system.phrase
class StandBy(Phrase):
    title = "Stand by"
    group = "General"
    senders = ("controller", "signaller", "operations_manager")
    receivers = EVERYONE

    def words(self, world: World) -> str:
        return "I cannot give you that yet. Stand by"


@system.phrase
class WrongRoad(Phrase):
    title = "Wrong road set"
    group = "Trouble"
    senders = ("driver",)
    receivers = ("signaller", "controller")

    road: RoadChoice = Field(title="I am authorised for the")

    def words(self, world: World) -> str:
        return f"The points are not set for me. I am authorised for the {ROAD_WORDS[self.road]}"


@system.phrase
class AskPosition(Phrase):
    title = "Ask for a position"
    group = "General"
    senders = ("controller", "signaller")
    receivers = ("driver",)

    def words(self, world: World) -> str:
        return "Report your position when you are next at a stand"


@system.phrase
class Emergency(Phrase):
    title = "Emergency"
    group = "Emergency"
    senders = tuple(role for role in EVERYONE if role != "controller")
    receivers = ("controller",)
    urgent = to_everyone = True

    what: Annotated[
        Literal["train_ahead", "obstruction", "derailment", "injury", "fire"], one_of(**EMERGENCIES)
    ]
    km: Km = Field(title="Where (km)")

    def words(self, world: World) -> str:
        return f"Emergency, emergency, emergency. At {self.km:g} km, {EMERGENCIES[self.what]}"


@system.phrase
class EmergencyAnswered(Phrase):
    title = "Answer an emergency"
    group = "Emergency"
    senders = ("controller",)
    receivers = EVERYONE
    urgent = True

    def words(self, world: World) -> str:
        return "Your emergency call is received and is being dealt with. The channel is free"
