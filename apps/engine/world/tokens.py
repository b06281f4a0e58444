"""Staffs, boxes, tickets and register books: objects with a place and a holder."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from apps.engine.spec.scenario import Token
from apps.engine.units import Ms

Keeping: TypeAlias = Literal["bracket", "hand", "secured", "lost", "road"]
Movement: TypeAlias = Literal["arrived", "departed"]


@dataclass(slots=True)
class Staff:
    id: str
    """Says nothing of the section: only reading the staff does."""
    section: str
    keeping: Keeping
    at: str
    """A seat when in hand, otherwise a location."""
    damaged: bool = False
    read_by: list[str] = field(default_factory=list)
    """Who has read it since it last changed hands."""

    def is_with(self, seat: str | None) -> bool:
        return self.keeping == "hand" and self.at == seat


@dataclass(slots=True)
class Ticket:
    id: str
    section: str
    origin: str
    train: str
    issued_at: Ms
    holder: str


@dataclass(slots=True)
class Box:
    section: str
    location: str
    open: bool = False
    opened_with: str | None = None
    covered: bool = False


@dataclass(frozen=True, slots=True)
class RegisterEntry:
    at: Ms
    train: str
    movement: Movement
    token: Token
    by: str


@dataclass(slots=True)
class Tokens:
    staffs: dict[str, Staff] = field(default_factory=dict)
    tickets: dict[str, Ticket] = field(default_factory=dict)
    """Tickets in hand. A fulfilled or lost one leaves the world."""
    boxes: list[Box] = field(default_factory=list)
    tickets_issued: int = 0

    def next_ticket_id(self) -> str:
        self.tickets_issued += 1
        return f"ticket-{self.tickets_issued}"

    def staff_of(self, section: str) -> Staff:
        return next(staff for staff in self.staffs.values() if staff.section == section)

    def staffs_with(self, seat: str | None) -> list[Staff]:
        return [staff for staff in self.staffs.values() if staff.is_with(seat)]

    def tickets_with(self, seat: str | None) -> list[Ticket]:
        return [ticket for ticket in self.tickets.values() if ticket.holder == seat]

    def box(self, section: str, location: str | None) -> Box | None:
        return next((b for b in self.boxes if (b.section, b.location) == (section, location)), None)
