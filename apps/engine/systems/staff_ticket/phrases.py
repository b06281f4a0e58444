"""Proceed authorities, and calls about tokens."""

from typing import Annotated, Final, Literal, TypeAlias

from pydantic import Field

from apps.engine.kit.fields import (
    ROAD_WORDS,
    EntryChoice,
    Km,
    LocationId,
    SectionId,
    TimeOfDay,
    TrainId,
    one_of,
)
from apps.engine.kit.phrases import Grant, Phrase
from apps.engine.spec.scenario import Entry
from apps.engine.systems.general.phrases import Report, no_such_road
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.state import TokenKind, Trouble
from apps.engine.units import Direction, from_km, heading, opposite
from apps.engine.world.authority import Authority
from apps.engine.world.track import Line, Section
from apps.engine.world.world import World

TOKEN_WORDS: Final = {
    "staff": "with the staff",
    "ticket": "on a ticket",
    "spa": "on a Special Proceed Authority",
    "manual_block": "under manual block working",
    "none": "with no token, as the failed train has the staff",
}
TokenChoice: TypeAlias = Annotated[
    Literal["staff", "ticket", "spa", "manual_block"],
    one_of(**{token: words for token, words in TOKEN_WORDS.items() if token != "none"}),
]


def _entry_words(line: Line, to: str, road: Entry | None) -> str:
    if road == "yard_limit":
        return f". Wait at the {line.name_of(to)} yard limit"
    return f". Take the {ROAD_WORDS[road]} at {line.name_of(to)}" if road else ""


def _no_way_in(line: Line, to: str, road: Entry | None, direction: Direction) -> str | None:
    road = road if road or line.locations[to].is_station else "siding"
    if reason := no_such_road(line, to, road):
        return reason
    if road == "siding" and line.route(to, "siding", direction) is None:
        return f"The siding at {line.name_of(to)} cannot be entered from that end."
    return None


@system.phrase
class Proceed(Grant):
    title = "Proceed authority"

    origin: LocationId = Field(title="From")
    to: LocationId
    token: TokenChoice
    road: EntryChoice | None = Field(None, title="On arrival")
    cross: TrainId | None = Field(None, title="To meet")
    not_before: TimeOfDay | None = Field(None, title="Do not depart before")

    def nonsense(self, world: World) -> str | None:
        line = world.line
        if line.section_between(self.origin, self.to) is None:
            names = f"{line.name_of(self.origin)} and {line.name_of(self.to)}"
            return f"An authority covers one section, and none joins {names}."
        direction = line.direction(self.origin, self.to)
        from_siding = not line.locations[self.origin].is_station
        if from_siding and line.route(self.origin, "siding", opposite(direction)) is None:
            return f"A train cannot leave {line.name_of(self.origin)} in that direction."
        return _no_way_in(line, self.to, self.road, direction)

    def words(self, world: World) -> str:
        line = world.line
        move = (
            f"from {line.name_of(self.origin)} to {line.name_of(self.to)} {TOKEN_WORDS[self.token]}"
        )
        meet = f". You will meet {self.cross} there" if self.cross else ""
        meet += f". Do not depart before {self.not_before}" if self.not_before else ""
        return f"You are authorised to proceed {move}{_entry_words(line, self.to, self.road)}{meet}"

    def authority(self, world: World, train: str) -> Authority:
        line = world.line
        section, through = (
            line.section_between(self.origin, self.to),
            line.locations[self.to].is_station,
        )
        return Authority(
            kind="through" if through else "siding",
            section=section.id if section else "",
            direction=line.direction(self.origin, self.to),
            token=self.token,
            origin=self.origin,
            to=self.to,
            road=self.road if through else "siding",
            other_train=self.cross,
            not_before=world.when(self.not_before) if self.not_before else None,
            given_at=world.now,
        )


class IntoSection(Grant):
    """An authority that ends within the section."""

    origin: LocationId = Field(title="From")
    km: Km = Field(title="As far as (km)")

    def section(self, line: Line) -> Section | None:
        section = line.section_at(from_km(self.km))
        return section if section and self.origin in section.ends else None

    def nonsense(self, world: World) -> str | None:
        if self.section(world.line) is None:
            origin = world.line.name_of(self.origin)
            return f"{self.km:g} km is not in a section that ends at {origin}."
        return None

    def heading(self, line: Line) -> tuple[str, Direction]:
        section = self.section(line)
        return section.id if section else "", heading(
            line.locations[self.origin].at, from_km(self.km)
        )


@system.phrase
class OutAndBack(IntoSection):
    title = "Out and back"

    token: TokenChoice

    def words(self, world: World) -> str:
        origin, token = world.line.name_of(self.origin), TOKEN_WORDS[self.token]
        return (
            f"You are authorised to proceed from {origin} to {self.km:g} km {token},"
            " and to wait there for authority to return"
        )

    def authority(self, world: World, train: str) -> Authority:
        section, direction = self.heading(world.line)
        turn_at = from_km(self.km)
        return Authority(
            "out_and_back",
            section,
            direction,
            self.token,
            self.origin,
            None,
            None,
            turn_at,
            given_at=world.now,
        )


@system.phrase
class Assist(IntoSection):
    title = "Assist a disabled train"

    train: TrainId = Field(title="To assist")
    token: Annotated[
        Literal["staff", "none"], one_of(staff=TOKEN_WORDS["staff"], none=TOKEN_WORDS["none"])
    ]

    def words(self, world: World) -> str:
        origin = world.line.name_of(self.origin)
        return (
            f"You are authorised to proceed from {origin} {TOKEN_WORDS[self.token]},"
            f" to assist {self.train} at {self.km:g} km"
        )

    def authority(self, world: World, train: str) -> Authority:
        section, direction = self.heading(world.line)
        return Authority(
            "assist",
            section,
            direction,
            self.token,
            self.origin,
            None,
            other_train=self.train,
            other_train_at=from_km(self.km),
            given_at=world.now,
        )


@system.phrase
class Return(Grant):
    title = "Return from within a section"

    section: SectionId = Field(title="Section that the train is in")
    to: LocationId
    road: EntryChoice | None = Field(None, title="On arrival")

    def direction(self, line: Line) -> Direction:
        return "down" if self.to == line.sections[self.section].ends[1] else "up"

    def nonsense(self, world: World) -> str | None:
        if self.to not in world.line.sections[self.section].ends:
            return f"{world.line.name_of(self.to)} is not an end of that section."
        return _no_way_in(world.line, self.to, self.road, self.direction(world.line))

    def words(self, world: World) -> str:
        line = world.line
        move = f"from within {line.name_of(self.section)} to {line.name_of(self.to)}"
        return f"You are authorised to return {move}{_entry_words(line, self.to, self.road)}"

    def authority(self, world: World, train: str) -> Authority:
        held = world.state.trains[train].authority
        token = held.token if held else "none"
        direction = self.direction(world.line)
        return Authority(
            "return",
            self.section,
            direction,
            token,
            None,
            self.to,
            self.road,
            given_at=world.now,
            entered=True,
        )


@system.phrase
class TokenTrouble(Report):
    title = "Token missing or damaged"
    group = "Trouble"

    section: SectionId
    token: Annotated[TokenKind, one_of(staff="the staff", ticket="the ticket")]
    trouble: Annotated[Trouble, one_of(missing="is not here", damaged="is damaged")]

    def words(self, world: World) -> str:
        state = "is not here" if self.trouble == "missing" else "is damaged"
        return f"The {world.line.name_of(self.section)} {self.token} {state}"


@system.phrase
class AskToken(Phrase):
    title = "Ask for the token"
    group = "General"
    senders = ("driver",)
    receivers = ("signaller",)

    section: SectionId

    def words(self, world: World) -> str:
        return f"I am waiting for my token for {world.line.name_of(self.section)}"


@system.phrase
class StaffFound(Report):
    title = "Staff found"
    group = "Trouble"
    senders = ("driver", "signaller", "controller")
    receivers = ("controller", "operations_manager")

    section: SectionId
    now: Annotated[
        Literal["secured", "in_place"],
        one_of(secured="locked away, out of use", in_place="back in its place"),
    ] = Field(title="It is now")

    def words(self, world: World) -> str:
        state = "locked away, out of use" if self.now == "secured" else "back in its place"
        return f"The {world.line.name_of(self.section)} staff has been found, and is {state}"


@system.phrase
class StaffOutOfUse(Phrase):
    title = "Advise a staff out of use"
    group = "Trouble"
    senders = ("controller",)
    receivers = ("operations_manager",)

    section: SectionId
    trouble: Annotated[Trouble, one_of(missing="cannot be found", damaged="is damaged")]

    def words(self, world: World) -> str:
        state = "cannot be found" if self.trouble == "missing" else "is damaged"
        return f"The {world.line.name_of(self.section)} staff {state}"


@system.phrase
class CoverBoxes(Phrase):
    """The operations manager can reach both ends; anyone else, only the one that they are at."""

    title = "Ask for emergency covers"
    group = "Trouble"
    senders = ("controller",)
    receivers = ("operations_manager", "signaller", "driver")

    section: SectionId

    def words(self, world: World) -> str:
        return f"Have blue emergency covers put on the {world.line.name_of(self.section)} boxes"


@system.phrase
class CoversOn(Phrase):
    title = "Assure that covers are on"
    group = "Trouble"
    senders = ("operations_manager", "signaller")
    receivers = ("controller",)

    section: SectionId

    def words(self, world: World) -> str:
        return f"I assure you that both {world.line.name_of(self.section)} boxes are covered"
