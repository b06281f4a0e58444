"""Train Control's record of Train Authorities. It holds what was reported, true or not."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.course import Block, Course, Meet
from apps.engine.units import Direction, Mm, Ms
from apps.engine.world.track import Line

Status: TypeAlias = Literal["live", "fulfilled", "cancelled"]


@dataclass(slots=True)
class Issue:
    """A Train Authority, as one party to it wrote it down."""

    serial: int
    """The same on both parties' copies, whatever number each of them wrote."""
    number: int | None
    holder: str
    course: Course
    values: dict[str, Any]
    instructions: list[str]
    supporting: list[str]
    at: Ms
    paper: str | None = None
    status: Status = "live"
    ended: Ms | None = None


@dataclass(slots=True)
class Movement:
    """A train, or a convoy of track machines."""

    id: str
    seat: str
    loco: str | None
    held: list[Block]
    """In running order: from where it was last reported, to the end of its authorities."""
    last_vehicle: str = ""
    machines: list[str] = field(default_factory=list)
    stops: list[tuple[str, Ms]] = field(default_factory=list)
    """The work that it has left: where to, and when it is due to set out."""
    asked_at: Ms | None = None
    rear_foul: bool = False
    shunts_asked: list[str] = field(default_factory=list)
    shunts_allowed: list[str] = field(default_factory=list)
    shunting_at: str | None = None

    @property
    def direction(self) -> Direction:
        return self.held[-1].direction

    @property
    def is_inside(self) -> bool:
        """Its authority ends on a road, and not at a yard limit."""
        return self.held[-1].road is not None

    def end(self, line: Line) -> str:
        last = self.held[-1]
        return last.place if last.road else line.sections[last.place].exit(last.direction)

    def road_at(self, location: str) -> Block | None:
        return next((block for block in self.held if block.road and block.place == location), None)

    def reported_at(self, line: Line) -> Mm:
        """The middle of the last road, or the start of the last section, that it was put in."""
        first = self.held[0]
        lo, hi = first.span(line)
        return (lo + hi) // 2 if first.road else (hi if first.direction == "up" else lo)

    def covers(self, line: Line) -> tuple[Mm, Mm]:
        ends = [end for block in self.held for end in block.span(line)]
        return min(ends), max(ends)


@dataclass(slots=True)
class Doubt:
    """A train came out of a section with its end of train marker unconfirmed."""

    train: str
    section: str
    reported_by: str
    at: Ms
    last_vehicle: str | None = None
    """As its crew has since reported it."""
    lifted: Ms | None = None


@system.state
@dataclass(slots=True)
class OrderRegister:
    movements: dict[str, Movement] = field(default_factory=dict)
    issues: list[Issue] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    changed_at: Ms = 0

    def held_by(self, seat: str | None) -> Movement | None:
        return next((one for one in self.movements.values() if one.seat == seat), None)

    def others(self, movement: Movement) -> list[Movement]:
        return [other for other in self.movements.values() if other.id != movement.id]

    def issued_to(self, holder: str) -> list[Issue]:
        return [issue for issue in self.issues if issue.holder == holder]

    def live(self, holder: str) -> list[Issue]:
        return [issue for issue in self.issued_to(holder) if issue.status == "live"]

    def meets(self, holder: str) -> list[Meet]:
        return [meet for issue in self.live(holder) for meet in issue.course.meets]

    def meet_between(self, one: str, other: str) -> Meet | None:
        """As the first one's authorities set it out."""
        return next((meet for meet in self.meets(one) if meet.train == other), None)

    def in_doubt(self, section: str) -> Doubt | None:
        return next((d for d in self.doubts if d.section == section and d.lifted is None), None)


def numbered(issues: list[Issue], number: int) -> Issue | None:
    """The one in force with this number."""
    return next((i for i in issues if (i.number, i.status) == (number, "live")), None)
