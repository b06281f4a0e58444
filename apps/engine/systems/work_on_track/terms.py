"""The kinds of protection, and what one grant of it covers."""

from dataclasses import dataclass
from typing import Final, Literal, TypeAlias

from apps.engine.kit.view import View
from apps.engine.spec.base import RoadKind
from apps.engine.units import METRE, MINUTE, Mm, Ms, km_words
from apps.engine.world.track import Berth, Line, Section
from apps.engine.world.world import World

Clock: TypeAlias = World | View
"""Rules tell the time by the world, and bots by their view."""
Information: TypeAlias = Literal["travel", "work", "adjacent"]
Occupancy: TypeAlias = Literal["toa", "twa", "possession"]
Protection: TypeAlias = Literal[
    "travel", "work", "adjacent", "toa", "twa", "possession", "train_authority"
]
Nature: TypeAlias = Literal["travel", "light_work", "breaking_track", "beside"]
Measure: TypeAlias = Literal["lookout", "handsignals", "stop_boards", "keep_clear"]

INFORMATION: Final = {
    "travel": "hi-rail travel",
    "work": "work on track",
    "adjacent": "work adjacent to the track",
}
OCCUPANCIES: Final = {
    "toa": "Track Occupancy Authority",
    "twa": "Track Work Authority",
    "possession": "Local Possession",
}
PROTECTIONS: Final = {
    **{kind: f"running information for {words}" for kind, words in INFORMATION.items()},
    **OCCUPANCIES,
    "train_authority": "Train Authority",
}
NATURES: Final = {
    "travel": "travelling",
    "light_work": "light work on the track",
    "breaking_track": "work that breaks the track",
    "beside": "work beside the line",
}
MEASURES: Final = {
    "lookout": "a lookout",
    "handsignals": "handsignallers",
    "stop_boards": "stop boards",
    "keep_clear": "a marked line 3 metres from the rail",
}
LEEWAY: Final[Mm] = 10 * METRE
"""Limits are spoken to the nearest few metres."""


@dataclass(frozen=True, slots=True)
class Stretch:
    lo: Mm
    hi: Mm

    @classmethod
    def between(cls, *ends: Mm) -> "Stretch":
        return cls(min(ends), max(ends))

    def meets(self, other: "Stretch") -> bool:
        return self.lo < other.hi and other.lo < self.hi

    def holds(self, other: "Stretch", leeway: Mm = LEEWAY) -> bool:
        return self.lo - leeway <= other.lo and other.hi <= self.hi + leeway

    def sections(self, line: Line) -> list[Section]:
        return [s for s in line.sections.values() if self.meets(Stretch(s.lo, s.hi))]

    def berth(self, line: Line, road: RoadKind | None) -> Berth | None:
        """The road of that kind at a crossing place, if this lies within its clearance points."""
        places = (place for place in line.locations.values() if place.is_crossing_place)
        berths = (place.berths[road] for place in places if road and road in place.berths)
        return next((b for b in berths if Stretch(b.lo, b.hi).holds(self, 0)), None)

    def __str__(self) -> str:
        return f"{km_words(self.lo)} to {km_words(self.hi)}"


@dataclass(frozen=True, slots=True)
class Terms:
    protection: Protection
    start: Mm
    """For travel, the point of origin."""
    end: Mm
    clear_by: Ms | None
    """None for a Train Authority, which lasts until it is fulfilled."""
    road: RoadKind | None = None
    """The one road at a crossing place that it is confined to."""
    vehicles: tuple[str, ...] = ()
    report_by: Ms | None = None
    behind: str | None = None
    next_train: str | None = None
    expected: Ms | None = None

    @property
    def limits(self) -> Stretch:
        return Stretch.between(self.start, self.end)

    @property
    def title(self) -> str:
        return PROTECTIONS[self.protection]

    @property
    def is_information(self) -> bool:
        return self.protection in INFORMATION

    @property
    def shuts_out_trains(self) -> bool:
        return self.protection not in {"adjacent", "twa"}

    def has_lapsed(self, now: Ms) -> bool:
        return self.clear_by is not None and now >= end_of_minute(self.clear_by)

    def berth(self, line: Line) -> Berth | None:
        """Set if trains may use the line next to it."""
        return self.limits.berth(line, self.road) if self.shuts_out_trains else None

    def reach(self, line: Line) -> Stretch:
        """Trains are kept out of the whole of every section that the limits touch."""
        ends = (end for section in self.limits.sections(line) for end in (section.lo, section.hi))
        return Stretch.between(self.start, self.end, *ends)


def end_of_minute(time: Ms) -> Ms:
    """Something due by 10:30 is not late until the clock shows 10:31."""
    return time + MINUTE
