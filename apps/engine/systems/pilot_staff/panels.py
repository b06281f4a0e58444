"""What each seat knows of the working, and the staffs that it can see."""

from dataclasses import dataclass

from apps.engine.systems.paperwork.papers import are_together
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book, Sign, book_of
from apps.engine.systems.pilot_staff.handling import marks_words
from apps.engine.systems.pilot_staff.lineside import WORKSITE, PilotSigns, signs_beside
from apps.engine.systems.pilot_staff.spec import (
    AdjoiningSpec,
    PossessionSpec,
    Situation,
    TaskSpec,
    issued,
)
from apps.engine.systems.pilot_staff.staffs import Marks, PilotStaffs, site_of, whereabouts
from apps.engine.systems.pilot_staff.trips import PilotTrips, Trip
from apps.engine.units import Mm, from_km
from apps.engine.world.world import World


@system.panel("pilot_book")
def book(world: World, seat: str) -> Book:
    return book_of(world, seat)


@dataclass(frozen=True, slots=True)
class Worksite:
    holder: str
    road: str
    at: Mm
    protected: bool | None
    """Known only to its holder."""


@dataclass(frozen=True, slots=True)
class Circumstances:
    """What was handed over with the shift."""

    task: TaskSpec | None
    adjoining: list[AdjoiningSpec]
    worksites: list[Worksite]
    possessions: list[PossessionSpec]
    """Only its holder knows which trains belong to one."""


@system.panel("pilot_task")
def circumstances(world: World, seat: str) -> Circumstances | None:
    if world.role(seat) == "driver":
        return None
    situation, areas = world.setup(Situation), world.state.board.areas
    return Circumstances(
        task=situation.task,
        adjoining=list(situation.adjoining),
        worksites=[
            Worksite(s.holder, s.road, from_km(s.km), s.protected if s.holder == seat else None)
            for s in situation.worksites
            if areas[f"{WORKSITE}-{s.holder}"].ended is None
        ],
        possessions=[
            held if held.holder == seat else held.model_copy(update={"traffic": ()})
            for held in situation.possessions
        ],
    )


@dataclass(frozen=True, slots=True)
class SeenStaff:
    id: str
    name: str
    aperture: str | None
    """None for a half-staff."""
    inscription: str | None
    is_read: bool
    marks: Marks | None
    marked: str | None
    """The marks in words. None until a driver has read them."""
    home: str | None
    """The end that a half-staff belongs to."""
    keeping: str
    holder: str | None
    lock: str | None
    joined_to: str | None
    shown: dict[str, bool]
    parted_before: list[str]


@dataclass(frozen=True, slots=True)
class Rack:
    """The staffs at a seat's place. A driver has only those held, or shown for this trip."""

    site: str | None
    staffs: dict[str, SeenStaff]
    beside: list[str]

    def held_by(self, seat: str) -> list[SeenStaff]:
        return [staff for staff in self.staffs.values() if staff.holder == seat]


_INSCRIPTIONS = {"diamond": "BLACK AND WHITE", "circle": "BLACK AND YELLOW"}


@system.panel("pilot_staffs")
def rack(world: World, seat: str) -> Rack | None:
    role = world.role(seat)
    if role not in {"driver", "signaller", "handsignaller"}:
        return None
    site, listed, seen = site_of(world, seat), issued(world), {}
    for piece in world.part(PilotStaffs).pieces.values():
        is_held = piece.is_with(seat)
        if role == "driver":
            is_seen = is_held or seat in piece.shown
        else:
            is_seen = is_held or (site is not None and whereabouts(world, piece) == site)
        if not is_seen:
            continue
        staff, is_read = listed[piece.id], role != "driver" or seat in piece.read_by
        is_away = role == "driver" and not is_held
        seen[piece.id] = SeenStaff(
            id=piece.id,
            name=staff.name,
            aperture=staff.aperture,
            inscription=_INSCRIPTIONS.get(staff.aperture or ""),
            is_read=is_read,
            marks=piece.marks if is_read else None,
            marked=marks_words(world, piece.marks) if is_read else None,
            home=staff.home if is_read and staff.section else None,
            keeping="shown" if is_away else piece.keeping,
            holder=piece.at if piece.keeping == "hand" and not is_away else None,
            lock=None if is_away else piece.lock,
            joined_to=None if is_away else piece.joined_to,
            shown={who: whole for who, whole in piece.shown.items() if who == seat or not is_away},
            parted_before=[] if is_away else piece.parted_before,
        )
    others = (other for other in world.seats if other != seat and seen)
    return Rack(site, seen, [other for other in others if are_together(world, seat, other)])


@dataclass(frozen=True, slots=True)
class SignKit:
    placed: list[Sign]
    """By this seat, and still standing."""
    beside: list[Sign]


@system.panel("pilot_signs")
def sign_kit(world: World, seat: str) -> SignKit | None:
    if world.role(seat) != "handsignaller":
        return None
    standing = world.part(PilotSigns).standing.values()
    return SignKit([sign for sign in standing if sign.worker == seat], signs_beside(world, seat))


@system.panel("pilot_trip")
def trip(world: World, seat: str) -> Trip | None:
    return world.part(PilotTrips).by_train.get(world.seats[seat].train or "")
