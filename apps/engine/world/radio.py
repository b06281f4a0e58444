"""Radio calls, and the life of one that must be read back."""

from dataclasses import dataclass, field
from typing import Any, Final, Literal, TypeAlias

from apps.engine.units import Ms

Status: TypeAlias = Literal[
    "unheard", "heard", "sent", "read_back", "confirmed", "refused", "withdrawn", "acted_on", "lost"
]
Turn: TypeAlias = Literal["read_back", "confirm", "correct", "refuse", "withdraw", "act", "drop"]

Channel: TypeAlias = Literal["open", "secondary", "direct"]
"""Everyone hears the open channel; only those on the ground, the secondary one."""

TURNS: Final[dict[tuple[Status, Turn], Status]] = {
    ("sent", "read_back"): "read_back",
    ("sent", "refuse"): "refused",
    ("sent", "withdraw"): "withdrawn",
    ("sent", "act"): "acted_on",
    ("sent", "drop"): "lost",
    ("read_back", "read_back"): "read_back",
    ("read_back", "confirm"): "confirmed",
    ("read_back", "correct"): "sent",
    ("read_back", "refuse"): "refused",
    ("read_back", "withdraw"): "withdrawn",
    ("read_back", "act"): "acted_on",
    ("read_back", "drop"): "lost",
}

REMEMBERED: Final = 30
"""Calls kept in the state for each sender. The log keeps them all."""


@dataclass(slots=True)
class Call:
    id: int
    at: Ms
    sender: str
    to: str | None
    caller: str | None
    """Who the sender said they were."""
    phrase: str
    values: dict[str, Any]
    status: Status
    words: str
    heard_by: list[str]
    read_back: dict[str, Any] | None = None
    read_back_words: str = ""
    channel: Channel = "open"
    typed: str | None = None
    """The sender's own words, where the call was typed rather than composed."""

    @property
    def is_open(self) -> bool:
        return self.status in {"sent", "read_back"}

    @property
    def delivered(self) -> bool:
        """It was heard by the party called, and that party deals with such calls."""
        return self.status != "unheard"

    def take(self, turn: Turn) -> None:
        self.status = TURNS[self.status, turn]


@dataclass(slots=True)
class Emergency:
    caller: str
    at: Ms
    heard_by: list[str]


@dataclass(slots=True)
class Radio:
    calls: list[Call] = field(default_factory=list)
    last_id: int = 0
    dead: list[str] = field(default_factory=list)
    emergency: Emergency | None = None
    no_secondary: list[str] = field(default_factory=list)
    """Radios that have lost the secondary channel alone."""

    def next_id(self, now: Ms) -> int:
        # From the clock, since a gap in a plain count would betray a call that a seat did not hear.
        self.last_id = max(self.last_id, now * 100) + 1
        return self.last_id

    def open_calls(self) -> list[Call]:
        return [call for call in self.calls if call.is_open]

    def add(self, call: Call) -> None:
        # Only the sender's own oldest call goes, so one chatterer cannot crowd out the rest.
        own = [old for old in self.calls if old.sender == call.sender and not old.is_open]
        if len(own) >= REMEMBERED:
            self.calls.remove(own[0])
        self.calls.append(call)
