"""What can be done with a staff."""

from dataclasses import dataclass
from typing import ClassVar

from pydantic import Field

from apps.engine.kit.actions import Action, Roles
from apps.engine.kit.fields import SeatId, SectionId
from apps.engine.systems.paperwork.papers import are_together
from apps.engine.systems.pilot_staff import blanks
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import book_of
from apps.engine.systems.pilot_staff.spec import Equipment, issued
from apps.engine.systems.pilot_staff.staffs import Marks, Piece, PilotStaffs, work_the_locks
from apps.engine.world.events import Event, Noted
from apps.engine.world.world import World


@dataclass(frozen=True)
class PilotStaffTaken(Event):
    seat: str
    staff: str


@dataclass(frozen=True)
class PilotStaffHanded(Event):
    seat: str
    staff: str
    to: str


class Handling(Action):
    roles: ClassVar[Roles] = ("signaller", "handsignaller")
    staff: blanks.StaffId

    def piece(self, world: World) -> Piece:
        return world.part(PilotStaffs).pieces[self.staff]

    def whole(self, world: World) -> list[Piece]:
        return world.part(PilotStaffs).whole(self.staff)

    def words(self, world: World) -> str:
        is_joined = self.piece(world).joined_to
        return "the joined half-staffs" if is_joined else issued(world)[self.staff].name

    def impossible(self, world: World, seat: str) -> str | None:
        if not self.piece(world).is_with(seat):
            return "You do not hold that staff."
        return self.prevented(world, seat)

    def prevented(self, world: World, seat: str) -> str | None:
        return None


@system.action
class TakePilotStaff(Handling):
    """From where it is secured, or from its lock."""

    def impossible(self, world: World, seat: str) -> str | None:
        piece = self.piece(world)
        if piece.keeping == "hand" or piece.at != world.place_of(seat):
            return "That staff is not in a lock or a cabinet here."
        return None

    def apply(self, world: World, seat: str) -> None:
        source = "its lock" if self.piece(world).lock else "the cabinet"
        text = f"{world.person(seat)} takes {self.words(world)} from {source}."
        world.emit(PilotStaffTaken(seat, self.staff), text, world.people_at(self.piece(world).at))
        for piece in self.whole(world):
            piece.keeping, piece.at, piece.lock = "hand", seat, None
        work_the_locks(world)


@system.action
class SecurePilotStaff(Handling):
    def prevented(self, world: World, seat: str) -> str | None:
        place = world.place_of(seat)
        if place is None or not world.line.locations[place].is_station:
            return "A staff can be locked away only at a station."
        return None

    def apply(self, world: World, seat: str) -> None:
        place = world.place_of(seat) or ""
        for piece in self.whole(world):
            piece.keeping, piece.at = "secured", place
        text = f"{world.person(seat)} locks {self.words(world)} in the cabinet."
        world.emit(Noted(), text, world.people_at(place))


@system.action
class LockHalfStaff(Handling):
    """Any half-staff goes into an empty lock, but only its own frees the signals."""

    section: SectionId = Field(title="Into the lock for")

    def prevented(self, world: World, seat: str) -> str | None:
        place, pieces = world.place_of(seat), world.part(PilotStaffs).pieces.values()
        has_lock = self.section in world.features(Equipment).half_staffs
        if issued(world)[self.staff].section is None or self.piece(world).joined_to:
            return "Only a single half-staff fits a lock."
        if not has_lock or place not in world.line.sections[self.section].ends:
            return "There is no lock for that section here."
        if any((piece.at, piece.lock) == (place, self.section) for piece in pieces):
            return "That lock already has a half-staff in it."
        return None

    def apply(self, world: World, seat: str) -> None:
        piece, place = self.piece(world), world.place_of(seat) or ""
        piece.keeping, piece.at, piece.lock = "lock", place, self.section
        lock = f"the {world.line.name_of(self.section)} lock"
        text = f"{world.person(seat)} puts {self.words(world)} in {lock}."
        world.emit(Noted(), text, world.people_at(place))
        work_the_locks(world)


@system.action
class MarkPilotStaff(Handling):
    """With no line, the marking refers to item 2 of the notice."""

    start: blanks.Station = Field(title="From")
    end: blanks.Station = Field(title="To")
    line: blanks.LineChoice | None = None

    def prevented(self, world: World, seat: str) -> str | None:
        return "A half-staff is engraved for good." if issued(world)[self.staff].section else None

    def apply(self, world: World, seat: str) -> None:
        piece = self.piece(world)
        piece.marks, piece.read_by, piece.shown = Marks(self.start, self.end, self.line), [], {}
        marked = marks_words(world, piece.marks)
        world.emit(Noted(), f"{world.person(seat)} marks {self.words(world)}: {marked}.", [seat])


def marks_words(world: World, marks: Marks | None) -> str:
    if marks is None:
        return "it is not marked for any section"
    line = world.line.roads[marks.line].name if marks.line else "see item 2 of the notice"
    return f"{world.line.name_of(marks.start)} to {world.line.name_of(marks.end)}, {line}"


def _other_half(world: World, staff: str) -> Piece | None:
    staffs = issued(world)
    section = staffs[staff].section
    others = (h.id for h in staffs.values() if section and h.section == section and h.id != staff)
    return world.part(PilotStaffs).pieces.get(next(others, ""))


@system.action
class JoinHalfStaffs(Handling):
    def prevented(self, world: World, seat: str) -> str | None:
        other = _other_half(world, self.staff)
        if other is None or not other.is_with(seat):
            return "You do not hold the half that fits it."
        return "They are already joined." if other.joined_to else None

    def apply(self, world: World, seat: str) -> None:
        if other := _other_half(world, self.staff):
            other.joined_to, self.piece(world).joined_to = self.staff, other.id
        for piece in self.whole(world):
            piece.parted_before = []
        world.emit(Noted(), f"{world.person(seat)} joins the half-staffs.", [seat])


@system.action
class PartHalfStaffs(Handling):
    def prevented(self, world: World, seat: str) -> str | None:
        return None if self.piece(world).joined_to else "That staff is not joined to another."

    def apply(self, world: World, seat: str) -> None:
        watching = [one for one in world.seats if one != seat and are_together(world, seat, one)]
        for piece in self.whole(world):
            piece.joined_to, piece.parted_before = None, list(watching)
        world.emit(Noted(), f"{world.person(seat)} separates the half-staffs.", [seat], watching)


class FaceToFace(Handling):
    roles = ("signaller", "handsignaller", "driver")
    to: SeatId

    def prevented(self, world: World, seat: str) -> str | None:
        if self.to == seat or not are_together(world, seat, self.to):
            return f"{world.person(self.to)} is not here with you."
        return None if world.role(self.to) in self.roles else "A staff is no use to them."


@system.action
class HandPilotStaff(FaceToFace):
    def apply(self, world: World, seat: str) -> None:
        text = f"{world.person(seat)} hands {self.words(world)} to {world.call_sign(self.to)}."
        world.emit(PilotStaffHanded(seat, self.staff, self.to), text, [seat], [self.to])
        errand = book_of(world, self.to).errands.get(self.to)
        for piece in self.whole(world):
            piece.at, piece.read_by = self.to, [one for one in piece.read_by if one != self.to]
            if errand and errand.staff == piece.id:
                errand.collected = True


@system.action
class ShowPilotStaff(FaceToFace):
    def apply(self, world: World, seat: str) -> None:
        is_whole = bool(self.piece(world).joined_to) or not issued(world)[self.staff].section
        for piece in self.whole(world):
            piece.shown[self.to] = is_whole
        text = f"{world.person(seat)} shows {self.words(world)} to {world.call_sign(self.to)}."
        world.emit(Noted(), text, [seat], [self.to])


@system.action
class ReadPilotStaff(Handling):
    """A driver learns what a staff is marked for only by reading it."""

    roles = ("driver",)

    def impossible(self, world: World, seat: str) -> str | None:
        piece = self.piece(world)
        if piece.is_with(seat) or seat in piece.shown:
            return None
        return "You neither hold that staff nor have been shown it."

    def apply(self, world: World, seat: str) -> None:
        for piece in self.whole(world):
            piece.read_by = list(dict.fromkeys([*piece.read_by, seat]))
        marked = marks_words(world, self.piece(world).marks)
        world.emit(Noted(), f"{world.person(seat)} reads {self.words(world)}: {marked}.", [seat])
