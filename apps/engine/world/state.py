"""Everything that changes during a drill. It is plain data, so a snapshot is a copy of it."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from apps.engine.spec.scenario import Token
from apps.engine.units import Mm, Ms
from apps.engine.world.board import Board
from apps.engine.world.lineside import Blocking, Marker, PointsState, SignalState
from apps.engine.world.occupants import Occupant
from apps.engine.world.radio import Radio
from apps.engine.world.tokens import Movement, RegisterEntry, Tokens
from apps.engine.world.trains import Obstruction, Train

Ending: TypeAlias = Literal["completed", "incident", "time_limit", "abandoned"]


@dataclass(slots=True)
class SeatState:
    person: bool = False
    slips_due: list[str] = field(default_factory=list)
    slips_made: list[str] = field(default_factory=list)
    at: Mm | None = None
    """Where someone on foot is, or is making for. None while they are still at their post."""
    arrives: Ms | None = None
    riding: str | None = None
    """The train or track vehicle that they are aboard."""


@dataclass(frozen=True, slots=True)
class Timer:
    at: Ms
    kind: str
    values: dict[str, Any]


@dataclass(slots=True)
class Passage:
    """A train's latest arrival at or departure from a station, as anyone there saw it."""

    train: str
    location: str
    movement: Movement
    at: Ms
    token: Token
    section: str
    complete: bool = False
    """The tail has passed the yard limit too."""


@dataclass(frozen=True, slots=True)
class Debt:
    """A duty that has arisen and is not yet done."""

    duty: str
    key: str
    seat: str
    since: Ms
    due: Ms | None
    message: str


@dataclass(slots=True)
class Tally:
    kept: list[str] = field(default_factory=list)
    broken: dict[str, int] = field(default_factory=dict)


@dataclass(slots=True)
class Ledger:
    debts: list[Debt] = field(default_factory=list)
    tallies: dict[str, Tally] = field(default_factory=dict)
    judged: list[str] = field(default_factory=list)
    """Matters already ruled on, so that one fault is not charged at every mark."""


@dataclass(slots=True)
class State:
    now: Ms = 0
    settled: Ms = 0
    """The last instant at which anything happened. Forecasts start here, never from `now`."""
    seq: int = 0
    digest: str = ""
    trains: dict[str, Train] = field(default_factory=dict)
    obstructions: dict[str, Obstruction] = field(default_factory=dict)
    occupants: dict[str, Occupant] = field(default_factory=dict)
    markers: dict[str, Marker] = field(default_factory=dict)
    points: dict[str, PointsState] = field(default_factory=dict)
    signals: dict[str, SignalState] = field(default_factory=dict)
    blocking: dict[str, Blocking] = field(default_factory=dict)
    blocked_roads: list[str] = field(default_factory=list)
    """Roads in yards, as `<location>.<road>`, into which no home signal can be cleared."""
    tokens: Tokens = field(default_factory=Tokens)
    registers: dict[str, list[RegisterEntry]] = field(default_factory=dict)
    passages: list[Passage] = field(default_factory=list)
    radio: Radio = field(default_factory=Radio)
    board: Board = field(default_factory=Board)
    seats: dict[str, SeatState] = field(default_factory=dict)
    timers: list[Timer] = field(default_factory=list)
    waiting_faults: list[int] = field(default_factory=list)
    ledger: Ledger = field(default_factory=Ledger)
    goals_met: list[int] = field(default_factory=list)
    work_done_at: Ms | None = None
    know_work_done: list[str] = field(default_factory=list)
    ending: Ending | None = None
