"""The landmarks by which a TOA's limits are named, and the track that lies between two of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from apps.engine.units import DIRECTIONS, Mm
from apps.engine.world.track import MAIN, Berth, Line, Location, Section

LandmarkKind: TypeAlias = Literal["signal", "clearance", "yard_limit", "buffer", "place"]


@dataclass(frozen=True, slots=True)
class Landmark:
    id: str
    kind: LandmarkKind
    words: str
    at: Mm


def _landmarks(line: Line) -> Iterator[Landmark]:
    signals = [signal for signal in line.signals.values() if signal.designation != "distant"]
    for signal in signals:
        yield Landmark(signal.id, "signal", line.signal_words(signal.id), signal.at)
    for points in line.points.values():
        words = f"the clearance point of {points.id} points at {line.name_of(points.location)}"
        yield Landmark(f"{points.id}.clear", "clearance", words, points.clearance)
    for place in line.locations.values():
        yield Landmark(place.id, "place", place.name, place.at)
    for mark in line.marks:
        there = next((p for p in line.locations.values() if p.lo <= mark.at <= p.hi), None)
        if there is None or mark.kind not in {"buffer", "yard_limit"}:
            continue
        end = "up" if mark.at < there.at else "down"
        if mark.kind == "buffer":
            words = f"the {line.roads[mark.id].name} buffer stop at {there.name}"
            yield Landmark(f"{mark.id}.{end}-buffer", "buffer", words, mark.at)
        elif not any(signal.at == mark.at for signal in signals):
            words = f"the yard limit at the {end.title()} end of {there.name}"
            yield Landmark(f"{there.id}.{end}-limit", "yard_limit", words, mark.at)


_SURVEYED: dict[int, tuple[Line, dict[str, Landmark]]] = {}
_LINES_KEPT = 32


def landmarks(line: Line) -> dict[str, Landmark]:
    """In kilometre order. A bare place name is among them, since it can be said."""
    # A line cannot be hashed. Holding it here keeps its id from being used again.
    if (known := _SURVEYED.get(id(line))) is None:
        if len(_SURVEYED) >= _LINES_KEPT:
            _SURVEYED.clear()
        found = sorted(_landmarks(line), key=lambda mark: mark.at)
        known = _SURVEYED[id(line)] = line, {mark.id: mark for mark in found}
    return known[1]


def road_key(berth: Berth) -> str:
    """How Train Control's record names a road in a yard."""
    return f"{berth.location}.{berth.kind}"


def block_words(line: Line, block: str) -> str:
    if block in line.sections:
        return line.name_of(block)
    location, _, kind = block.rpartition(".")
    return f"the {line.name_of(location)} {'main line' if kind == 'main' else kind}"


@dataclass(frozen=True, slots=True)
class Stretch:
    road: str
    lo: Mm
    hi: Mm

    def overlaps(self, lo: Mm, hi: Mm) -> bool:
        return self.lo < hi and lo < self.hi

    def sections(self, line: Line) -> list[Section]:
        return [s for s in line.sections.values() if self.overlaps(s.lo, s.hi)]

    def berths(self, line: Line) -> Iterator[Berth]:
        """Its own road in each yard; every road, where it takes in that road's points too."""
        for place in (place for place in line.locations.values() if place.is_station):
            own = place.berth_on(self.road) or place.berths["main"]
            if own.lo <= self.lo and self.hi <= own.hi:
                yield own
            elif self.overlaps(own.lo, own.hi) or self._is_in_throat(place):
                yield from place.berths.values()

    def _is_in_throat(self, place: Location) -> bool:
        return place.lo <= self.lo and self.hi <= place.hi

    def blocks(self, line: Line) -> list[str]:
        """Every section and road that needs blocking on it to keep trains out."""
        return [*(s.id for s in self.sections(line)), *map(road_key, self.berths(line))]

    def yard(self, line: Line) -> Location | None:
        """The station whose yard limits it is wholly within."""
        within = (p for p in line.locations.values() if p.lo <= self.lo and self.hi <= p.hi)
        return next((place for place in within if place.is_station), None)

    def staff_section(self, line: Line) -> Section | None:
        """The one section that it lies in, whose staff therefore keeps trains out."""
        sections = self.sections(line)
        return sections[0] if len(sections) == 1 and sections[0].colour else None

    def takes_in(self, line: Line, road: str, lo: Mm, hi: Mm) -> bool:
        if not self.lo <= lo <= hi <= self.hi:
            return False
        own = line.roads[self.road].berth
        leads_to_it = road == MAIN and own is not None and (hi <= own.lo or own.hi <= lo)
        return road == self.road or leads_to_it or any(b.road == road for b in self.berths(line))


@dataclass(frozen=True, slots=True)
class Limits:
    """As they were said or written. Two namings of the same track have the same `stretch`."""

    start: str
    end: str
    track: str | None

    def stretch(self, line: Line) -> Stretch:
        lo, hi = sorted(landmarks(line)[mark].at for mark in (self.start, self.end))
        return Stretch(self.track or MAIN, lo, hi)

    def values(self) -> dict[str, str | None]:
        return {"start": self.start, "end": self.end, "track": self.track}

    def inexactness(self, line: Line) -> str | None:
        marks = [landmarks(line)[mark] for mark in (self.start, self.end)]
        stretch, road = self.stretch(line), line.roads[self.track or MAIN]
        if vague := next((mark for mark in marks if mark.kind == "place"), None):
            return f"gave only {vague.words} as a limit, with no signal or points number"
        if stretch.lo == stretch.hi or not stretch.overlaps(road.lo, road.hi):
            return "gave limits with none of that track between them"
        beside = (r for r in line.roads.values() if r.id != MAIN and r.kind != "siding")
        alongside = any(stretch.overlaps((r.berth or r).lo, (r.berth or r).hi) for r in beside)
        yard = stretch.yard(line)
        if self.track is None and (alongside or yard):
            return "did not name the track, where there is more than one"
        if yard is None:
            return None
        own = yard.berth_on(road.id) or yard.berths["main"]
        ends = {*(own.end(way) for way in DIRECTIONS), yard.lo, yard.hi}
        ends |= {points.clearance for points in line.points_at(yard.id) if road.id == MAIN}
        if not {stretch.lo, stretch.hi} <= ends:
            return "did not give the clearance points of that track"
        return None
