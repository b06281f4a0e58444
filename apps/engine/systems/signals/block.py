"""The block beyond a signal: which it is, what is known of it, and where to find that out."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from apps.engine.units import Mm
from apps.engine.world import sight
from apps.engine.world.board import Condition
from apps.engine.world.track import Line, Signal
from apps.engine.world.world import World

LastTrain: TypeAlias = Literal["left_complete", "in_block", "unknown"]
Record: TypeAlias = Literal["diagram", "movements", "work_on_track", "last_report"]
Source: TypeAlias = Record | Literal["far_end"]


@dataclass(frozen=True, slots=True)
class BlockNews:
    """What is known of a block, or what was said of it. None is nothing said."""

    last_train: LastTrain | None = None
    last_train_at: Mm | None = None
    condition: Condition | None = None
    obstruction_at: Mm | None = None

    @property
    def is_clear(self) -> bool:
        return (self.last_train, self.condition) == ("left_complete", "clear")

    @property
    def is_unknown(self) -> bool:
        return "unknown" in {self.last_train, self.condition}

    def added_to(self, earlier: "BlockNews | None") -> "BlockNews":
        """What was said earlier stands, wherever nothing new is said."""
        train = self if self.last_train or not earlier else earlier
        line = self if self.condition or not earlier else earlier
        return BlockNews(train.last_train, train.last_train_at, line.condition, line.obstruction_at)


def block_of(line: Line, signal: Signal) -> str:
    """A home reads into its yard; any other signal, into a section."""
    if signal.designation == "home":
        return signal.location
    section = (
        line.section_from(signal.location, signal.direction)
        if signal.admits_to_section
        else line.section_at(signal.at)
    )
    return section.id if section else signal.location


def is_absolute(world: World, signal: Signal) -> bool:
    return (
        signal.designation in {"home", "starting"} and world.signaller(signal.location) is not None
    )


def is_permissive(world: World, signal: Signal) -> bool:
    return signal.designation != "indicator" and not is_absolute(world, signal)


def far_end_signaller(world: World, signal: Signal) -> str | None:
    section = world.line.sections.get(block_of(world.line, signal))
    if section is None or not signal.admits_to_section:
        return None
    return world.signaller(section.other_end(signal.location))


def sources(world: World, seat: str, signal: Signal) -> list[Source]:
    """What a seat has to go and look at, or ask. What is already in front of it is left out."""
    found: list[Source] = []
    if post := world.seats[seat].location:
        if world.line.locations[post].track_indicator:
            found.append("diagram")
        if not world.state.registers[post]:
            found.append("movements")
        found.append("last_report")
    found.append("work_on_track")
    if far_end_signaller(world, signal) not in {None, seat}:
        found.append("far_end")
    return found


def known(world: World, seat: str, signal: Signal, train: str) -> BlockNews:
    """All that a seat could learn of the block that a train is about to enter."""
    block, board = block_of(world.line, signal), world.state.board
    if block in world.line.sections:
        return known_of_section(world, block, train)
    authority = board.trains[train].authority if train in board.trains else None
    road = authority.named_road if authority else None
    taken = any(other.road == (road or "main") for other in board.standing_at(block, train))
    if world.place_of(seat) == block:
        taken = bool(sight.hazards_on(world, sight.beyond(world, signal), train))
    return BlockNews("in_block" if taken else "left_complete", None, "clear")


def known_of_section(world: World, section: str, train: str) -> BlockNews:
    record = world.state.board.sections[section]
    inside = [
        other
        for other in world.state.board.in_section(section, train)
        # A train that holds an authority but is still at its station has not entered.
        if other.at is None or other.authority is None or other.authority.section != section
    ]
    if inside:
        return BlockNews("in_block", inside[-1].position, record.condition, record.obstruction_at)
    last: LastTrain = "unknown" if record.last_train_unknown else "left_complete"
    return BlockNews(last, None, record.condition, record.obstruction_at)
