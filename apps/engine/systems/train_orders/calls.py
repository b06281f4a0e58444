"""The Train Authority, and the other calls between a crew and Train Control."""

from itertools import pairwise
from typing import Annotated, Any, ClassVar, Final, Literal, TypeAlias

from pydantic import Field, StringConstraints

from apps.engine.kit.actions import Roles
from apps.engine.kit.fields import (
    Asks,
    Form,
    LocationId,
    Number,
    SectionId,
    Text,
    TrainId,
    YesOrNo,
    among,
    one_of,
    rows_of,
)
from apps.engine.kit.papers import Sheet
from apps.engine.kit.phrases import Phrase
from apps.engine.systems.general.phrases import no_such_road
from apps.engine.systems.train_orders.base import WORKING, is_in_use, system
from apps.engine.systems.train_orders.clauses import PROCEEDS, Clause, Unit, placed, written
from apps.engine.systems.train_orders.course import Course, course_of, first_place
from apps.engine.systems.train_orders.plan import Plan
from apps.engine.units import Direction
from apps.engine.world.track import Line
from apps.engine.world.world import World

MOST_LINES: Final = 12
HOLDERS: Final[Roles] = ("driver", "protection_officer")


def _movements(world: World) -> dict[str, str]:
    trains = [train.number for train in world.scenario.trains if train.working == WORKING]
    return {name: name for name in (*trains, *(c.id for c in world.setup(Plan).convoys))}


def _machines(world: World) -> dict[str, str]:
    return {name: name for convoy in world.setup(Plan).convoys for name in convoy.machines}


Date: TypeAlias = Annotated[str, StringConstraints(pattern=r"^\d\d/\d\d/\d{4}$"), Asks("text")]
Lines: TypeAlias = Annotated[tuple[Clause, ...], Field(max_length=MOST_LINES), rows_of(Clause)]


class UnderOrders(Form):
    @classmethod
    def is_offered(cls, world: World) -> bool:
        return is_in_use(world)


class Wording(UnderOrders):
    """What is dictated, and so what is written. A gap in the address is a fault to be judged."""

    number: Number | None = None
    train: Annotated[str, among(_movements)] | None = None
    date: Date | None = None
    loco: Unit | None = Field(None, title="Locomotive")
    machines: Annotated[tuple[str, ...], among(_machines, several=True)] = Field(
        (), title="Track machines", max_length=20
    )
    location: LocationId | None = Field(None, title="Effective at")
    instructions: Lines = Field((), title="Authority")
    supporting: Lines = Field((), title="Supporting information")

    @property
    def start(self) -> str | None:
        return first_place(self.instructions, self.location)

    @property
    def clauses(self) -> tuple[Clause, ...]:
        return (*self.instructions, *self.supporting)

    def course(self, line: Line, otherwise: str, facing: Direction) -> Course:
        return course_of(line, self.instructions, self.start or otherwise, facing)

    def text(self, line: Line) -> tuple[list[str], list[str]]:
        """The instructions, and the supporting information."""
        sent_to = [c.location for c in self.instructions if c.kind in PROCEEDS]
        last = sent_to[-1] if sent_to else self.start
        return written(line, self.instructions, self.start), written(line, self.supporting, last)


@system.sheet
class TrainAuthorityForm(Wording, Sheet):
    """Written as the authority is dictated or read back, never on its own."""

    title = "Train Authority"
    writers = ()

    def lines(self, world: World) -> list[tuple[str, str]]:
        said, (instructions, supporting) = self.in_words(world), self.text(world.line)
        address = (b for b in self.blanks() if not b.asks.row)
        return [
            *((b.label, said[b.name]) for b in address if b.name != "machines" or self.machines),
            ("Authority", ". ".join(instructions).replace(". then", ", then")),
            ("Supporting information", ". ".join(supporting)),
        ]


@system.phrase
class TrainAuthority(Wording, Phrase):
    title = "Train Authority"
    group = "Authorities"
    senders = ("controller",)
    receivers = HOLDERS
    needs_read_back = authorises = True

    nil: Annotated[Literal["yes"], one_of(yes="Nil")] | None = Field(
        None, title="No supporting information"
    )

    def form(self) -> TrainAuthorityForm:
        return TrainAuthorityForm.read(self.model_dump(exclude={"nil"}))

    def words(self, world: World) -> str:
        said, (instructions, supporting) = self.in_words(world), self.text(world.line)
        said["location"] = said["location"].upper()
        leads = {"train": "to", "date": "date", "loco": "loco", "machines": "machines"}
        leads["location"] = "at"
        address = [f"{lead} {said[name]}" for name, lead in leads.items() if said[name]]
        parts = [", ".join([f"Train Authority {said['number']}".strip(), *address]), *instructions]
        if notes := ["Nil"] * bool(self.nil) + supporting:
            parts += [f"Supporting information: {notes[0]}", *notes[1:]]
        return ". ".join(parts).replace(". then", ", then")

    def nonsense(self, world: World) -> str | None:
        line = world.line
        if not self.instructions:
            return "A Train Authority needs at least one instruction."
        named = [self.location, *(name for c in self.clauses for name in (c.origin, c.location))]
        if lone := next((n for n in named if n and not line.locations[n].is_station), None):
            return f"{line.name_of(lone)} is not a train order location."
        for clause, here in placed(self.instructions, self.start):
            place = clause.location or here
            if place and (fault := no_such_road(line, place, clause.road)):
                return fault
        stops = [self.start, *(c.location for c in self.instructions if c.kind in PROCEEDS)]
        if len({line.direction(a, b) for a, b in pairwise(stops) if a and b and a != b}) > 1:
            return "One Train Authority takes a train in one direction."
        return None

    def misheard(self, line: Line) -> dict[str, Any] | None:
        """The road that the listener expected, or else a figure of the number."""
        rows = self.filled().get("instructions", [])
        for row, (clause, here) in zip(rows, placed(self.instructions, self.start), strict=True):
            if clause.kind == "take" and here and "loop" in line.locations[here].berths:
                row["road"] = "loop" if clause.road == "main" else "main"
                return {"instructions": rows}
        return {"number": (self.number or 0) ^ 1}


class ToControl(UnderOrders, Phrase):
    group = "Reports"
    senders: ClassVar[Roles] = ("driver",)
    receivers: ClassVar[Roles] = ("controller",)


class FromControl(UnderOrders, Phrase):
    group = "Authorities"
    senders: ClassVar[Roles] = ("controller",)
    receivers: ClassVar[Roles] = ("driver",)
    needs_read_back = True


@system.phrase
class FulfilTrainAuthority(ToControl):
    title = "Fulfil a Train Authority"
    senders = HOLDERS
    says = "Train Authority {number} is fulfilled"

    number: Number


@system.phrase
class CancelTrainAuthority(FromControl):
    title = "Cancel a Train Authority"
    receivers = HOLDERS
    urgent = True
    says = "Train Authority {number} is cancelled"

    number: Number


@system.phrase
class ClearThrough(ToControl):
    title = "Clear through a location"
    senders = HOLDERS
    says = "I am complete and clear through {location}"

    location: LocationId


@system.phrase
class LeadLocomotive(ToControl):
    title = "Different locomotive"
    group = "Trouble"
    says = "{train} is led by locomotive {loco}"

    train: TrainId
    loco: Unit = Field(title="Locomotive")


@system.phrase
class NoCrewContact(ToControl):
    title = "No contact with the other crew"
    group = "Trouble"
    says = "I could not raise {train} by radio at {location}"

    train: TrainId
    location: LocationId


@system.phrase
class LastVehicle(ToControl):
    title = "Last vehicle"
    group = "Trouble"
    says = "My last vehicle is {vehicle}. Train complete: {complete}"

    vehicle: Unit
    complete: YesOrNo


@system.phrase
class SectionProved(FromControl):
    title = "Section confirmed clear"
    says = "The {section} section is confirmed clear"

    section: SectionId


@system.phrase
class AskToShunt(ToControl):
    title = "Ask to shunt on the way"
    says = "Request permission to shunt at {location}"

    location: LocationId


@system.phrase
class MayShunt(FromControl):
    title = "Permission to shunt"
    says = "You have permission to shunt at {location}"

    location: LocationId


@system.phrase
class WaysideShuntDone(ToControl):
    title = "Shunt finished"
    says = "I have finished shunting at {location}"

    location: LocationId


@system.sheet
class RadioFailureReport(UnderOrders, Sheet):
    title = "Report of failed radio contact"
    writers = ("driver",)

    location: LocationId | None = None
    train: TrainId | None = Field(None, title="The other train")
    circumstances: Text | None = None
