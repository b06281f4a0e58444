"""Train Control's record. It holds what was reported and authorised, true or not."""

from dataclasses import dataclass, field, replace
from typing import Final, Literal, TypeAlias

from apps.engine.spec.base import RoadKind
from apps.engine.units import Direction, Mm, Ms
from apps.engine.world.authority import Authority
from apps.engine.world.track import Line
from apps.engine.world.trains import Standing

Condition: TypeAlias = Literal["clear", "obstructed", "unknown"]
PlotKind: TypeAlias = Literal["standing", "authorised", "departed", "arrived", "position"]

PLOTS_KEPT: Final = 120


@dataclass(frozen=True, slots=True)
class Plot:
    """A point on the train graph."""

    time: Ms
    at: Mm
    kind: PlotKind


@dataclass(slots=True)
class TrainRecord:
    number: str
    length: Mm
    direction: Direction
    at: str | None
    """The location at which it was last reported; None once it has left."""
    road: RoadKind | None
    standing: Standing | None
    reported_at: Ms = 0
    authority: Authority | None = None
    """Given and not yet ended by an arrival."""
    heard_by: list[str] | None = None
    """Who heard that authority given. None for one that was handed over with the shift."""
    occupying: dict[str, Direction] = field(default_factory=dict)
    """Sections authorised to it and not yet reported clear."""
    overhangs: dict[str, str] = field(default_factory=dict)
    """Section, and the unattended yard too short for it that it must be reported out of."""
    position: Mm | None = None
    leg: int = 0
    asked_at: Ms | None = None
    held: bool = False
    disabled: bool = False
    hauled_by: str | None = None
    plots: list[Plot] = field(default_factory=list)

    def authorise(self, authority: Authority, line: Line, now: Ms) -> None:
        self.authority, self.direction = replace(authority), authority.direction
        self.occupying[authority.section] = authority.direction
        self.asked_at, self.held = None, False
        if self.at:
            self.plot(now, line.locations[self.at].at, "authorised")

    def was_heard_by(self, seat: str) -> bool:
        return self.heard_by is None or seat in self.heard_by

    def plot(self, time: Ms, at: Mm, kind: PlotKind) -> None:
        self.plots = [*self.plots[1 - PLOTS_KEPT :], Plot(time, at, kind)]


@dataclass(slots=True)
class SectionRecord:
    last_train_unknown: bool = False
    condition: Condition = "clear"
    obstruction_at: Mm | None = None
    last_train: str | None = None


@dataclass(slots=True)
class Area:
    """Track given over to something other than a train: work, a closure, special working."""

    id: str
    kind: str
    label: str
    lo: Mm
    hi: Mm
    since: Ms
    until: Ms | None = None
    """When it is due to end."""
    ended: Ms | None = None
    road: str | None = None
    """None for every road."""
    excludes_trains: bool = True

    def covers(self, lo: Mm, hi: Mm) -> bool:
        return self.ended is None and self.lo < hi and lo < self.hi


@dataclass(slots=True)
class Board:
    trains: dict[str, TrainRecord] = field(default_factory=dict)
    sections: dict[str, SectionRecord] = field(default_factory=dict)
    areas: dict[str, Area] = field(default_factory=dict)
    reserved: dict[str, str] = field(default_factory=dict)
    """Sections, and roads as `<location>.<road>`, that no train is to be given, and what for."""

    def areas_over(self, lo: Mm, hi: Mm) -> list[Area]:
        return [area for area in self.areas.values() if area.covers(lo, hi)]

    def others(self, train: str) -> list[TrainRecord]:
        return [r for r in self.trains.values() if r.number != train and r.hauled_by is None]

    def in_section(self, section: str, besides: str) -> list[TrainRecord]:
        return [record for record in self.others(besides) if section in record.occupying]

    def standing_at(self, location: str, besides: str) -> list[TrainRecord]:
        return [record for record in self.others(besides) if record.at == location]

    def bound_for(self, location: str, besides: str) -> list[tuple[TrainRecord, Authority]]:
        return [
            (record, record.authority)
            for record in self.others(besides)
            if record.authority and record.authority.to == location
        ]
