"""A pilot staff section: as it is named, and where that puts it on the line."""

from dataclasses import dataclass
from typing import Final

from apps.engine.systems.pilot_staff.spec import Equipment, Issued, StretchSpec
from apps.engine.systems.pilot_staff.terms import ENTRY_HALF, JOINED
from apps.engine.units import Direction, Mm, opposite, sign
from apps.engine.world.track import Line, Location, Points, Signal, Span

A_SIGN: Final = "stop_sign"
"""In place of a signal, as the entry or the exit."""


@dataclass(frozen=True, slots=True)
class Plan:
    """A driver is told only the first three."""

    line: str
    start: str
    end: str
    entry: str = ""
    exit: str = ""
    staff: str = ""

    @property
    def is_on_halves(self) -> bool:
        return self.staff in {JOINED, ENTRY_HALF}

    def has_limits_of(self, other: "Plan | StretchSpec | None") -> bool:
        if other is None:
            return False
        return (self.line, {self.start, self.end}) == (other.line, {other.start, other.end})


class Limits:
    """The track that a staff is the authority for: one line, from yard limit to yard limit."""

    def __init__(self, line: Line, plan: Plan) -> None:
        self.line, self.plan, self.road = line, plan, line.roads[plan.line]
        ends = (line.locations[plan.start], line.locations[plan.end])
        self.low, self.high = sorted(ends, key=lambda place: place.at)
        self.lo, self.hi = self.low.hi, self.high.lo
        self.ends = (plan.start, plan.end)
        self.direction = line.direction(plan.start, plan.end)

    @property
    def span(self) -> Span:
        return self.road.id, self.lo, self.hi

    @property
    def words(self) -> str:
        start, end = (self.line.name_of(place) for place in self.ends)
        return f"the {self.road.name} between {start} and {end}"

    @property
    def sections(self) -> list[str]:
        return [s.id for s in self.line.sections.values() if self.lo <= s.lo and s.hi <= self.hi]

    @property
    def within(self) -> list[Location]:
        return [place for place in self.line.locations.values() if self.has(place.at)]

    def has(self, at: Mm) -> bool:
        return self.lo <= at <= self.hi

    def entry_end(self, direction: Direction) -> Location:
        return self.low if direction == "down" else self.high

    def exit_end(self, direction: Direction) -> Location:
        return self.entry_end(opposite(direction))

    def inward(self, end: str) -> Direction:
        return "down" if end == self.low.id else "up"

    def is_wrong_way(self, direction: Direction) -> bool:
        return self.road.runs not in {None, direction}

    def gates(self, end: str) -> list[Signal]:
        """The last signals at an end, for trains that leave it towards the section."""
        way, centre = self.inward(end), self.line.locations[end].at
        return [
            signal
            for signal in self.line.signals_at(end)
            if signal.direction == way
            and signal.designation in {"home", "starting"}
            and (signal.at - centre) * sign(way) > 0
        ]

    def is_gate(self, signal: str) -> bool:
        return any(gate.id == signal for end in self.ends for gate in self.gates(end))

    def points_at(self, end: str) -> list[Points]:
        """The points in the line at an end, on the section's side, from the section outwards."""
        way, centre = sign(self.inward(end)), self.line.locations[end].at
        found = (p for p in self.line.points_at(end) if p.through == self.road.id)
        return sorted((p for p in found if (p.at - centre) * way > 0), key=lambda p: -p.at * way)

    def halves(self, equipment: Equipment) -> list[Issued]:
        sections = self.sections
        return [half for half in equipment.staffs(self.line).values() if half.section in sections]

    def withdrawn(self, equipment: Equipment) -> list[Issued]:
        """The half-staffs that must be out of their locks."""
        is_needed = self.plan.is_on_halves or len(self.sections) > 1
        return self.halves(equipment) if is_needed else []

    def staffs(self, equipment: Equipment) -> list[str]:
        """What the authority to occupy the section is made of."""
        if not self.plan.is_on_halves:
            return [self.plan.staff] if self.plan.staff else []
        halves = self.halves(equipment)
        return [h.id for h in halves if self.plan.staff == JOINED or h.home == self.plan.start]
