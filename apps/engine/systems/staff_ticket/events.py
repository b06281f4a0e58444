"""What happens to tokens and register books."""

from dataclasses import dataclass
from typing import Literal

from apps.engine.spec.scenario import Token
from apps.engine.systems.staff_ticket.state import TokenKind, Trouble
from apps.engine.world.events import Event
from apps.engine.world.tokens import Movement


@dataclass(frozen=True)
class TokenEvent(Event):
    seat: str
    token: str
    section: str


@dataclass(frozen=True)
class TokenHanded(TokenEvent):
    to: str


@dataclass(frozen=True)
class TokenAboard(TokenEvent):
    """A driver has taken or been given a token."""

    train: str


@dataclass(frozen=True)
class StaffReturned(TokenEvent):
    location: str


@dataclass(frozen=True)
class StaffSecured(TokenEvent):
    pass


@dataclass(frozen=True)
class TicketIssued(TokenEvent):
    location: str


@dataclass(frozen=True)
class TicketFulfilled(TokenEvent):
    train: str


@dataclass(frozen=True)
class CoverLifted(Event):
    seat: str
    section: str


@dataclass(frozen=True)
class MishapNoticed(Event):
    seat: str
    section: str
    token: TokenKind
    trouble: Trouble | Literal["found"]


@dataclass(frozen=True)
class RegisterWritten(Event):
    seat: str
    location: str
    train: str
    movement: Movement
    token: Token


@dataclass(frozen=True)
class LossDeclared(Event):
    seat: str
    section: str


@dataclass(frozen=True)
class LossAdvertised(Event):
    section: str
    location: str


@dataclass(frozen=True)
class LossReported(Event):
    """A Train Control Report has been issued."""

    section: str
