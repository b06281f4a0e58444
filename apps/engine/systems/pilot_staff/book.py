"""What each seat has heard of the working. Train Control's book is the one that counts."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.limits import Plan
from apps.engine.systems.pilot_staff.terms import Job, Light, MoveKind, Recordable, Side, SignKind
from apps.engine.units import Direction, Mm, Ms, sign
from apps.engine.world.world import World

Status: TypeAlias = Literal["none", "in_force", "suspended", "ended"]


@dataclass(slots=True)
class Post:
    job: Job
    at: Mm
    facing: Direction | None = None
    ready: bool = False


@dataclass(slots=True)
class Sign:
    kind: SignKind
    line: str
    at: Mm
    facing: Direction
    side: Side
    light: Light
    worker: str
    up: bool = False

    @property
    def id(self) -> str:
        return f"{self.kind}-{self.line}-{self.facing}-{self.at}"


@dataclass(slots=True)
class Move:
    """A movement that the controller has authorised."""

    train: str
    origin: str
    to: str
    kind: MoveKind
    direction: Direction
    """As it sets out."""
    since: Ms
    turn_at: Mm | None = None
    on_hand: bool = False
    """Whoever issues authorities at a remote entry has said that the staff is there."""
    entered_at: Ms | None = None
    past: Mm | None = None
    """The furthest handsignaller to have reported it complete."""
    out: bool = False

    def is_past(self, at: Mm) -> bool:
        return self.past is not None and (self.past - at) * sign(self.direction) >= 0


@dataclass(slots=True)
class Errand:
    """A staff that is to go by road."""

    staff: str
    origin: str
    to: str
    collected: bool = False


@dataclass(slots=True)
class Entry:
    """Something that belongs in the permanent record."""

    what: Recordable
    worker: str | None
    at: Ms


@dataclass(slots=True)
class Book:
    status: Status = "none"
    since: Ms = 0
    plan: Plan | None = None
    """The last that was introduced."""
    proposed: Plan | None = None
    proposed_at: Ms = 0
    posts: dict[str, Post] = field(default_factory=dict)
    signs: list[Sign] = field(default_factory=list)
    leaving: list[str] = field(default_factory=list)
    """Workers who have been stood down, and have yet to report that they are done."""
    moves: dict[str, Move] = field(default_factory=dict)
    """The latest of each train, in the order that they were authorised."""
    errands: dict[str, Errand] = field(default_factory=dict)
    staff_at: dict[str, str] = field(default_factory=dict)
    staff_moved_at: Ms = 0
    """When a train last came out, or a staff was last sent by road."""
    staff_used_at: Ms = 0
    """An assurance that the staff is put away says nothing of it now, if it is older than this."""
    told: dict[str, dict[str, Ms]] = field(default_factory=dict)
    """Each piece of news, and when each worker was last called with it."""
    assured: dict[str, dict[str, Ms]] = field(default_factory=dict)
    """Each matter, and when each worker last vouched for it."""
    asked: list[str] = field(default_factory=list)
    asked_by: str | None = None
    times_asked: int = 0
    returns: list[str] = field(default_factory=list)
    queries: list[str] = field(default_factory=list)
    """Trains whose drivers have objected to what they were given."""
    unrecorded: list[Entry] = field(default_factory=list)
    recorded_ahead: list[Entry] = field(default_factory=list)

    @property
    def working(self) -> Plan | None:
        """In force or suspended: either way, normal working has not resumed."""
        return self.plan if self.status in {"in_force", "suspended"} else None

    @property
    def target(self) -> Plan | None:
        return self.proposed or self.working

    @property
    def outstanding(self) -> list[Move]:
        return [move for move in self.moves.values() if not move.out]

    def move(self, train: str) -> Move | None:
        found = self.moves.get(train)
        return found if found and not found.out else None

    def was_told(self, news: str, seat: str, since: Ms = 0) -> bool:
        told = self.told.get(news, {})
        return seat in told and told[seat] >= since

    def has_assured(self, matter: str, seat: str, since: Ms = 0) -> bool:
        given = self.assured.get(matter, {})
        return seat in given and given[seat] >= since

    def signs_of(self, worker: str) -> list[Sign]:
        return [one for one in self.signs if one.worker == worker]

    def is_free(self, worker: str) -> bool:
        busy = (*self.posts, *self.leaving, *self.errands, *(one.worker for one in self.signs))
        return worker not in busy


@system.state
@dataclass(slots=True)
class PilotBooks:
    by_seat: dict[str, Book] = field(default_factory=dict)


def book_of(world: World, seat: str) -> Book:
    return world.part(PilotBooks).by_seat[seat]


def control_book(world: World) -> Book:
    controllers = world.in_role("controller")
    return book_of(world, controllers[0]) if controllers else Book()
