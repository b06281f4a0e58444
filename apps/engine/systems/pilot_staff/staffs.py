"""Large staffs and half-staffs: objects with a place, a holder and markings."""

from dataclasses import dataclass, field
from typing import Literal

from apps.engine.systems.circuits.state import Circuits
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.spec import issued
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Marks:
    start: str
    end: str
    line: str | None
    """None where the staff refers to item 2 of the notice."""


@dataclass(slots=True)
class Piece:
    id: str
    keeping: Literal["lock", "secured", "hand"]
    at: str
    """A seat when in hand, otherwise a location."""
    marks: Marks | None = None
    lock: str | None = None
    """The section whose lock it is in."""
    joined_to: str | None = None
    read_by: list[str] = field(default_factory=list)
    shown: dict[str, bool] = field(default_factory=dict)
    """Who has been shown it for their next trip, and whether it was a whole staff then."""
    parted_before: list[str] = field(default_factory=list)

    def is_with(self, seat: str | None) -> bool:
        return self.keeping == "hand" and self.at == seat


@system.state
@dataclass(slots=True)
class PilotStaffs:
    pieces: dict[str, Piece] = field(default_factory=dict)

    def whole(self, name: str) -> list[Piece]:
        """A staff, with the half that is joined to it."""
        piece = self.pieces[name]
        return [piece, self.pieces[piece.joined_to]] if piece.joined_to else [piece]


def site_of(world: World, seat: str) -> str | None:
    """Where a seat is. A train is at a place for as long as it is in the yard."""
    if train := world.seats[seat].train:
        place = world.on_track(train).yard(world.line, world.now)
        return place.id if place else None
    return world.place_of(seat)


def whereabouts(world: World, piece: Piece) -> str | None:
    return site_of(world, piece.at) if piece.keeping == "hand" else piece.at


def work_the_locks(world: World) -> None:
    """Unless both its halves are in their own locks, no signal into a section will clear."""
    pieces, line = world.part(PilotStaffs).pieces, world.line
    open_sections = {
        half.section
        for half in issued(world).values()
        if half.section and (pieces[half.id].at, pieces[half.id].lock) != (half.home, half.section)
    }
    world.part(Circuits).locked = [
        signal.id
        for signal in line.signals.values()
        if signal.admits_to_section
        and (section := line.section_from(signal.location, signal.direction))
        and section.id in open_sections
    ]
