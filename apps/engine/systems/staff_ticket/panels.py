"""Tokens, boxes and register books as a seat sees them."""

from dataclasses import dataclass

from apps.engine.spec.layout import Aperture, Colour
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.handling import STAFF_HOLDERS, staff_location
from apps.engine.systems.staff_ticket.state import Mishap, StaffRecord, StaffWorking
from apps.engine.world.picture import Sketched, TokenMark
from apps.engine.world.stillness import until_something_moves
from apps.engine.world.tokens import RegisterEntry, Staff, Ticket
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Engraving:
    section: str
    name: str
    colour: Colour | None
    aperture: Aperture | None
    damaged: bool


@dataclass(frozen=True, slots=True)
class StaffSeen:
    id: str
    holder: str | None
    """None while it is on a bracket."""
    bracket: str | None
    """The section whose bracket it rests on, if this place has one for it."""
    engraving: Engraving | None
    """None until this seat has read it."""

    @property
    def section(self) -> str | None:
        return self.engraving.section if self.engraving else None


@dataclass(frozen=True, slots=True)
class Bracket:
    """A section's place on the wall, with its box if the section has tickets."""

    section: str
    has_box: bool
    open: bool
    opened_by_staff: bool
    """It is open, and its own staff was the key."""
    covered: bool
    advertised_lost: bool


@dataclass(frozen=True, slots=True)
class TokensPanel:
    location: str | None
    """Where the seat is on the ground; without one, only what is in hand shows."""
    staffs: list[StaffSeen]
    tickets: list[Ticket]
    brackets: list[Bracket]
    register: list[RegisterEntry]

    def held_by(self, seat: str | None) -> list[StaffSeen]:
        return [staff for staff in self.staffs if staff.holder == seat]

    def tickets_of(self, seat: str) -> list[Ticket]:
        return [ticket for ticket in self.tickets if ticket.holder == seat]

    def bracket(self, section: str) -> Bracket | None:
        return next((bracket for bracket in self.brackets if bracket.section == section), None)


@system.panel("tokens")
@until_something_moves
def tokens(world: World, seat: str) -> TokensPanel | None:
    if world.role(seat) not in STAFF_HOLDERS:
        return None
    state, place = world.state.tokens, world.place_of(seat)
    brackets = []
    for section in world.line.sections_of(place) if place else ():
        box = state.box(section.id, place)
        lost = place in world.part(StaffWorking).records[section.id].advertised
        keyed = box is not None and box.opened_with == state.staff_of(section.id).id
        is_open, covered = bool(box and box.open), bool(box and box.covered)
        brackets.append(Bracket(section.id, box is not None, is_open, keyed, covered, lost))
    sections = [bracket.section for bracket in brackets]
    here = world.people_at(place) if place else [seat]
    return TokensPanel(
        location=place,
        staffs=[
            _seen(world, seat, staff, sections)
            for staff in state.staffs.values()
            if staff.is_with(seat) or (place and staff_location(world, staff) == place)
        ],
        tickets=[ticket for ticket in state.tickets.values() if ticket.holder in here],
        brackets=brackets,
        register=list(world.state.registers[place]) if place else [],
    )


def _seen(world: World, seat: str, staff: Staff, brackets: list[str]) -> StaffSeen:
    section, in_hand = world.line.sections[staff.section], staff.keeping == "hand"
    engraving = Engraving(section.id, section.name, section.colour, section.aperture, staff.damaged)
    return StaffSeen(
        id=staff.id,
        holder=staff.at if in_hand else None,
        bracket=section.id if not in_hand and section.id in brackets else None,
        engraving=engraving if seat in staff.read_by else None,
    )


@dataclass(frozen=True, slots=True)
class StaffBoard:
    """Token whereabouts as reported."""

    records: dict[str, StaffRecord]


@system.panel("staff_board")
def staff_board(world: World, seat: str) -> StaffBoard | None:
    if world.role(seat) not in {"controller", "operations_manager"}:
        return None
    return StaffBoard(world.part(StaffWorking).records)


@dataclass(frozen=True, slots=True)
class TokenMemory:
    sighted: list[str]
    """Sections whose staff this seat has read where it stands."""
    mishaps: list[Mishap]
    voided: bool
    reported_lost: list[str]
    """Sections named in a Train Control Report."""
    covers_sent: list[str]
    spent: list[str]
    """Tokens that this seat has seen come in off a train, and not yet put away."""


@system.panel(None)
def token_memory(world: World, seat: str) -> TokenMemory:
    working, state = world.part(StaffWorking), world.state.tokens
    seen = working.sighted.get(seat, [])
    is_manager = world.role(seat) == "operations_manager"
    uncovered = {box.section for box in state.boxes if not box.covered}
    return TokenMemory(
        sighted=[s.section for s in state.staffs.values() if s.id in seen or seat in s.read_by],
        mishaps=[mishap for mishap in working.mishaps if mishap.seat == seat],
        voided=world.seats[seat].train in working.voided,
        reported_lost=[
            section for section, record in working.records.items() if record.report_issued
        ],
        spent=list(working.spent),
        covers_sent=[s for s in world.line.sections if is_manager and s not in uncovered],
    )


@system.reaction
def draw_tokens(world: World, event: Sketched) -> None:
    marks, state = event.picture.tokens, world.state.tokens
    if event.seat and (board := staff_board(world, event.seat)):
        for section, record in board.records.items():
            note: str = "by road" if record.by_road_to else record.trouble or ""
            note = f"held by {world.call_sign(record.held_by)}" if record.held_by else note
            marks.append(TokenMark(section, "staff", record.at, record.with_train, note))
        return
    panel = tokens(world, event.seat) if event.seat else None
    known = (
        {staff.id for staff in panel.staffs if staff.section or staff.bracket} if panel else set()
    )
    for staff in state.staffs.values():
        if event.seat is None or staff.id in known:
            holder = world.seats[staff.at] if staff.keeping == "hand" else None
            place = holder.location if holder else staff.at or None
            note = {"secured": "locked away", "lost": "missing", "road": "by road"}.get(
                staff.keeping, ""
            )
            if holder and holder.role == "protection_officer":
                place, note = world.place_of(holder.id), f"held by {world.call_sign(holder.id)}"
            marks.append(
                TokenMark(staff.section, "staff", place, holder.train if holder else None, note)
            )
    for ticket in state.tickets.values():
        if event.seat is None or (panel and ticket in panel.tickets):
            holder = world.seats[ticket.holder]
            marks.append(TokenMark(ticket.section, "ticket", holder.location, holder.train))
