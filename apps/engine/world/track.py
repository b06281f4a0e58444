"""The fixed railway. Every road runs along one kilometre axis, so a place is a road and a km."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from apps.engine.spec.base import RoadKind
from apps.engine.spec.layout import Aperture, Colour, SignSpec
from apps.engine.spec.trackwork import Designation
from apps.engine.units import Direction, Mm, heading

Lie: TypeAlias = Literal["normal", "reverse"]
MarkKind: TypeAlias = Literal["signal", "points", "clearance", "yard_limit", "buffer", "marker"]
Span: TypeAlias = tuple[str, Mm, Mm]
"""A claim on a stretch of track: road, lower end, higher end."""

MAIN = "main"


@dataclass(frozen=True, slots=True)
class Berth:
    """Standing room: a road between its clearance points or buffer stops."""

    location: str
    kind: RoadKind
    road: str
    lo: Mm
    hi: Mm

    @property
    def length(self) -> Mm:
        return self.hi - self.lo

    def end(self, direction: Direction) -> Mm:
        return self.hi if direction == "down" else self.lo


@dataclass(frozen=True, slots=True)
class Road:
    id: str
    kind: RoadKind
    lo: Mm
    hi: Mm
    lane: int
    berth: Berth | None = None
    """Outside its berth, a branch road fouls the road that it joins."""
    name: str = ""
    joins: tuple[str, str] = (MAIN, MAIN)
    """The roads that it leaves from, at its lower and its higher end."""
    is_crossover: bool = False
    runs: Direction | None = None
    """The right running direction, on a line that has one."""

    @property
    def is_running_line(self) -> bool:
        return self.kind == "main" and not self.is_crossover


@dataclass(frozen=True, slots=True)
class Points:
    id: str
    name: str
    location: str
    at: Mm
    facing: Direction
    through: str
    branch: str
    clearance: Mm


@dataclass(frozen=True, slots=True)
class Signal:
    id: str
    name: str
    location: str
    at: Mm
    road: str
    direction: Direction
    designation: Designation
    sign: SignSpec | None = None

    @property
    def admits_to_section(self) -> bool:
        return self.designation in {"starting", "indicator"}


@dataclass(frozen=True, slots=True)
class Location:
    id: str
    name: str
    code: str
    at: Mm
    lo: Mm
    hi: Mm
    is_station: bool
    """A staff station, with yard limits. Anything else is a siding within a section."""
    berths: dict[RoadKind, Berth]
    track_indicator: bool
    more_berths: tuple[Berth, ...] = ()
    """On roads beyond the one main line, loop and siding that an authority can name."""

    @property
    def all_berths(self) -> tuple[Berth, ...]:
        return (*self.berths.values(), *self.more_berths)

    def berth_on(self, road: str) -> Berth | None:
        """By the road's id, or as `main`, `loop` or `siding`."""
        named = {str(kind): berth for kind, berth in self.berths.items()}
        return named.get(road) or next((b for b in self.all_berths if b.road == road), None)

    @property
    def is_crossing_place(self) -> bool:
        return self.is_station and len(self.berths) > 1

    @property
    def room_for(self) -> int:
        """How many trains can be worked in: sidings count only where there is nothing else."""
        return len({"main", "loop"} & set(self.berths)) or 1

    def entry(self, direction: Direction) -> Mm:
        return self.lo if direction == "down" else self.hi


@dataclass(frozen=True, slots=True)
class Section:
    id: str
    name: str
    ends: tuple[str, str]
    lo: Mm
    hi: Mm
    colour: Colour | None
    """None where there is no staff."""
    aperture: Aperture | None
    tickets: bool

    def exit(self, direction: Direction) -> str:
        return self.ends[direction == "down"]

    def other_end(self, location: str) -> str:
        return self.ends[location == self.ends[0]]


@dataclass(frozen=True, slots=True)
class Mark:
    """A spot at which something happens to a passing train."""

    at: Mm
    kind: MarkKind
    id: str


@dataclass(frozen=True, slots=True)
class Line:
    slug: str
    name: str
    note: str
    line_kmh: int
    turnout_kmh: int
    sighting: Mm
    signal_sighting: Mm
    roads: dict[str, Road]
    points: dict[str, Points]
    signals: dict[str, Signal]
    locations: dict[str, Location]
    sections: dict[str, Section]
    marks: tuple[Mark, ...]
    features: dict[str, Any] = field(default_factory=dict)

    def name_of(self, place: str) -> str:
        return (self.locations.get(place) or self.sections[place]).name

    def signal_words(self, signal: str) -> str:
        found = self.signals[signal]
        return f"{self.name_of(found.location)} {found.name} ({found.id})"

    def section_at(self, at: Mm) -> Section | None:
        return next((s for s in self.sections.values() if s.lo <= at <= s.hi), None)

    def sections_of(self, location: str) -> list[Section]:
        """The sections that end at a station, or the one that a siding lies in."""
        place = self.locations[location]
        return [s for s in self.sections.values() if s.lo <= place.hi and place.lo <= s.hi]

    def section_from(self, location: str, direction: Direction) -> Section | None:
        return next((s for s in self.sections_of(location) if s.exit(direction) != location), None)

    def section_between(self, origin: str, to: str) -> Section | None:
        shared = (s for s in self.sections_of(origin) if s in self.sections_of(to))
        return next(shared, None) if origin != to else None

    def direction(self, origin: str, to: str) -> Direction:
        return heading(self.locations[origin].at, self.locations[to].at)

    def points_at(self, location: str) -> list[Points]:
        return [points for points in self.points.values() if points.location == location]

    def signals_at(self, location: str) -> list[Signal]:
        return [signal for signal in self.signals.values() if signal.location == location]

    def route(self, location: str, road: RoadKind, entered: Direction) -> dict[str, Lie] | None:
        """How the points lie to reach a road when running `entered`, or to leave it the other way.

        None if the road cannot be reached from that end.
        """
        berth = self.locations[location].berths.get(road)
        facing = [p for p in self.points_at(location) if (p.facing, p.through) == (entered, MAIN)]
        lies: dict[str, Lie] = {}
        for points in sorted(facing, key=lambda p: p.at, reverse=entered == "up"):
            if berth and points.branch == berth.road:
                return lies | {points.id: "reverse"}
            lies[points.id] = "normal"
        return lies if road == "main" else None

    def claim(self, road: str, lo: Mm, hi: Mm) -> list[Span]:
        """What a body on this stretch blocks, with whatever stands foul counted where it fouls."""
        track = self.roads[road]
        berth, (lower, higher) = track.berth, track.joins
        if berth is None:
            return [(one, lo, hi) for one in (track.joins if track.is_crossover else (road,))]
        spans = [
            (lower, lo, min(hi, berth.lo)),
            (road, max(lo, berth.lo), min(hi, berth.hi)),
            (higher, max(lo, berth.hi), hi),
        ]
        return [span for span in spans if span[1] < span[2]]


def overlaps(these: list[Span], those: list[Span]) -> list[Span]:
    return [
        (road, max(lo, other_lo), min(hi, other_hi))
        for road, lo, hi in these
        for other, other_lo, other_hi in those
        if road == other and lo < other_hi and other_lo < hi
    ]
