"""What the lines of a Train Authority come to: where the train goes, and whom it meets."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Final, Literal, TypeAlias

from apps.engine.spec.base import RoadKind
from apps.engine.systems.train_orders.clauses import PROCEEDS, Clause, placed
from apps.engine.units import Direction, Mm, sign
from apps.engine.world.track import Lie, Line

MeetKind: TypeAlias = Literal["cross", "pass", "allow"]

_MEETS: Final[dict[str, MeetKind]] = {"cross": "cross", "pass": "pass", "allow": "allow"}


@dataclass(frozen=True, slots=True)
class Meet:
    kind: MeetKind
    location: str
    train: str
    loco: str


@dataclass(frozen=True, slots=True)
class Block:
    """A section, or with `road`, one road at a location: the units that track is given out in."""

    place: str
    road: RoadKind | None
    direction: Direction
    serial: int | None = None
    """The authority that gave it. None for track that was held when the drill began."""

    def is_same_track(self, other: "Block") -> bool:
        return (self.place, self.road) == (other.place, other.road)

    def span(self, line: Line) -> tuple[Mm, Mm]:
        """For a road, the whole of its yard."""
        place = line.locations[self.place] if self.road else line.sections[self.place]
        return place.lo, place.hi

    def far_end(self, line: Line) -> Mm:
        if self.road:
            return line.locations[self.place].berths[self.road].end(self.direction)
        return self.span(line)[self.direction == "down"]


@dataclass(slots=True)
class Course:
    start: str
    direction: Direction
    to: str | None = None
    """None if it moves the train nowhere."""
    after: int | None = None
    roads: dict[str, RoadKind] = field(default_factory=dict)
    meets: list[Meet] = field(default_factory=list)
    names_origin: bool = False
    report_clear: bool = False

    @property
    def leaves(self) -> bool:
        return self.to not in {None, self.start}

    def places(self, line: Line) -> list[str]:
        return stations(line, self.start, self.to or self.start)

    def road_at(self, location: str) -> RoadKind | None:
        """The main line where none is named; but at the limit, none means the yard limit."""
        return self.roads.get(location, None if location == self.to else "main")

    def limit(self, line: Line) -> Mm | None:
        if self.to is None:
            return None
        place, road = line.locations[self.to], self.road_at(self.to)
        return place.berths[road].end(self.direction) if road else place.entry(self.direction)

    def blocks(self, line: Line, *, is_inside: bool, serial: int | None = None) -> list[Block]:
        """The track that it gives. A train that is inside its first place has a road there."""
        found: list[Block] = []
        for behind, place in pairwise([None, *self.places(line)] if self.to else []):
            if section := behind and line.section_between(behind, place or ""):
                found.append(Block(section.id, None, self.direction, serial))
            if place and (behind or not is_inside) and (road := self.road_at(place)):
                found.append(Block(place, road, self.direction, serial))
        return found

    def lies(self, line: Line) -> dict[str, Lie]:
        """How the facing points on the way must lie."""
        lies: dict[str, Lie] = {}
        for place in self.places(line) if self.to else ():
            if road := self.road_at(place):
                lies |= line.route(place, road, self.direction) or {}
        return lies


def stations(line: Line, start: str, end: str) -> list[str]:
    """From one to the other, both included, in running order."""
    lo, hi = sorted((line.locations[start].at, line.locations[end].at))
    found = [p.id for p in line.locations.values() if p.is_station and lo <= p.at <= hi]
    return found[:: sign(line.direction(start, end))]


def first_place(clauses: Sequence[Clause], address: str | None) -> str | None:
    """Where the instructions begin: by their own words if they say, or else by the address."""
    for clause in clauses:
        if clause.kind in PROCEEDS:
            return clause.origin or address
        if clause.kind in {"remain", "remain_on"}:
            return clause.location
        if clause.kind == "take_at":
            return address or clause.location
    return address


def course_of(line: Line, clauses: Sequence[Clause], start: str, facing: Direction) -> Course:
    course = Course(start, facing)
    for clause, here in placed(clauses, start):
        place = here or start
        if clause.kind in PROCEEDS:
            course.to = place
            course.after = course.after if clause.number is None else clause.number
            course.names_origin |= clause.origin is not None
        elif clause.kind in {"take", "take_at"} and clause.road:
            if clause.road in line.locations[place].berths:
                course.roads[place] = clause.road
        elif clause.kind in _MEETS and clause.train and clause.loco:
            course.meets.append(Meet(_MEETS[clause.kind], place, clause.train, clause.loco))
        course.report_clear |= clause.kind == "report_clear"
    if course.leaves:
        course.direction = line.direction(start, course.to or start)
    elif start in course.roads:
        course.to = start
    return course
