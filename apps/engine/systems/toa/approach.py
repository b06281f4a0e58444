"""One side of a worksite: its protecting signal, and what a train would meet on the way in.

Rules and bots both work from this, so it knows nothing of the world beyond what it is given.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Final, Literal, TypeAlias

from apps.engine.systems.toa.limits import Stretch
from apps.engine.units import DIRECTIONS, METRE, Direction, Mm, from_metres, sign
from apps.engine.world.track import Lie, Line, Points, Signal

ItemKind: TypeAlias = Literal["detonator", "flag", "light"]
Position: TypeAlias = Literal["four_foot", "cess"]
Figure: TypeAlias = Callable[[str], float]

SPACING: Final[Mm] = 20 * METRE
"""Between the detonators that a bot lays. No rule judges it."""


@dataclass(frozen=True, slots=True)
class Item:
    """A piece of protection on the ground."""

    id: str
    kind: ItemKind
    road: str
    at: Mm
    position: Position = "four_foot"


@dataclass(frozen=True, slots=True)
class Cover:
    """What is on the worst of the routes that lead from one road to the site."""

    detonators: int = 0
    flagged: bool = False


@dataclass(frozen=True)
class Approach:
    line: Line
    figure: Figure
    limits: Stretch
    site: Stretch
    direction: Direction
    """Of the trains that come this way."""

    @property
    def words(self) -> str:
        return f"the {'Up' if self.direction == 'down' else 'Down'} side"

    @cached_property
    def required(self) -> Mm:
        return from_metres(self.figure("protection_distance_m"))

    @cached_property
    def tolerance(self) -> Mm:
        return from_metres(self.figure("at_the_limit_m"))

    @property
    def edge(self) -> Mm:
        return self.site.lo if self.direction == "down" else self.site.hi

    @property
    def limit(self) -> Mm:
        """How far out the TOA's limit is."""
        return self.out(self.limits.lo if self.direction == "down" else self.limits.hi)

    def out(self, at: Mm) -> Mm:
        return (self.edge - at) * sign(self.direction)

    def spot(self, out: Mm) -> Mm:
        return self.edge - out * sign(self.direction)

    @property
    def trunk(self) -> str:
        """The running line by which trains come."""
        road = self.line.roads[self.site.road]
        return road.id if road.is_running_line else road.joins[self.direction == "up"]

    @cached_property
    def signals(self) -> list[Signal]:
        """The controlled signals that face trains coming this way, nearest first."""
        road = self.line.roads[self.site.road]
        if road.berth and not any(self._leads_in(p) for p in self.line.points.values()):
            return []
        found = (
            signal
            for signal in self.line.signals.values()
            if (signal.direction, signal.road) == (self.direction, self.trunk)
            and signal.designation not in {"distant", "automatic"}
            and self.out(signal.at) >= 0
        )
        return sorted(found, key=lambda signal: self.out(signal.at))

    def _leads_in(self, points: Points) -> bool:
        return (points.facing, points.branch) == (self.direction, self.site.road)

    @property
    def signal(self) -> Signal | None:
        """The protecting signal: the first at or outside the limit."""
        return next((s for s in self.signals if self.out(s.at) >= self.limit), None)

    def is_close(self, signal: Signal | None) -> bool:
        return signal is not None and self.out(signal.at) < self.required

    def diversions(self, signal: Signal, unclippable: Collection[str]) -> dict[str, Lie]:
        """Points beyond a signal that can turn a train away, and how; nearest the site first."""
        facing = (
            points
            for points in self.line.points.values()
            if (points.facing, points.through) == (self.direction, self.trunk)
            and 0 <= self.out(points.at) <= self.out(signal.at)
        )
        found: dict[str, Lie] = {}
        for points in sorted(facing, key=lambda p: -self.out(p.at)):
            if self._leads_in(points):
                found[points.id] = "normal"
                break
            if self._leads_past(points):
                found[points.id] = "reverse"
        return {name: lie for name, lie in reversed(found.items()) if name not in unclippable}

    def _leads_past(self, points: Points) -> bool:
        """The branch does not come back on to the line short of the site's far end."""
        far = self.out(self.site.hi if self.direction == "down" else self.site.lo)
        return not any(
            other is not points
            and (other.branch, other.through) == (points.branch, self.trunk)
            and self.out(other.at) > far
            for other in self.line.points.values()
        )

    def counts(self, at: Mm) -> bool:
        out = self.out(at)
        return out >= self.required or (out >= 0 and abs(out - self.limit) <= self.tolerance)

    def cover(self, items: Collection[Item], as_far_as: Mm | None = None) -> dict[str, Cover]:
        """Follows every route out from the site. Dead ends within the limits are left out."""
        detonators = [i for i in items if i.kind == "detonator" and self.out(i.at) >= 0]
        if as_far_as is None:
            as_far_as = max([self.limit + self.tolerance, *(self.out(i.at) for i in detonators)])
        met: list[Item | Points] = [*detonators, *self.line.points.values()]
        roads = {self.site.road: Cover()}
        for thing in sorted(met, key=lambda thing: self.out(thing.at)):
            if not 0 <= self.out(thing.at) <= as_far_as:
                continue
            if isinstance(thing, Points):
                self._fan_out(roads, thing)
            elif cover := roads.get(thing.road):
                flags = cover.flagged or (not cover.detonators and self._is_flagged(thing, items))
                roads[thing.road] = Cover(cover.detonators + self.counts(thing.at), flags)
        return {road: cover for road, cover in roads.items() if not self._is_dead_end(road)}

    def _fan_out(self, roads: dict[str, Cover], points: Points) -> None:
        if points.facing != self.direction:
            onward, cover = points.branch, roads.get(points.through)
        else:
            onward, cover = points.through, roads.pop(points.branch, None)
        if cover:
            other = roads.get(onward, cover)
            fewest = min(cover.detonators, other.detonators)
            roads[onward] = Cover(fewest, cover.flagged and other.flagged)

    def _is_dead_end(self, road: str) -> bool:
        track = self.line.roads[road]
        end = track.lo if self.direction == "down" else track.hi
        joins = any((p.branch, p.at) == (road, end) for p in self.line.points.values())
        return not joins and self.out(end) <= self.limit

    def _is_flagged(self, detonator: Item, items: Iterable[Item]) -> bool:
        beside = from_metres(self.figure("flag_beside_m"))
        return any(
            item.kind != "detonator"
            and (item.road, item.position) == (detonator.road, "four_foot")
            and abs(item.at - detonator.at) <= beside
            for item in items
        )

    def own_ground(self, sites: Iterable[Stretch]) -> Mm | None:
        """How far out the next worksite is, if there is room for detonators short of it."""
        gaps = (self.out(site.hi if self.direction == "down" else site.lo) for site in sites)
        return min((gap for gap in gaps if gap >= self.required + self.tolerance), default=None)

    def is_protected(self, items: Collection[Item], sites: Iterable[Stretch]) -> bool:
        wanted = self.figure("detonators_on_each_line")
        covers = self.cover(items, self.own_ground(sites)).values()
        return all(cover.detonators >= wanted and cover.flagged for cover in covers)

    def by_the_book(self) -> Iterator[Item]:
        """Where a careful officer lays each piece, outermost first."""
        count = round(self.figure("detonators_on_each_line"))
        nearest = max(METRE, min(self.required, self.limit - (count - 1) * SPACING))
        for out in (nearest + n * SPACING for n in reversed(range(count))):
            for road in self.cover((), out):
                yield (item := Item("", "detonator", road, self.spot(out)))
                if out == nearest:
                    yield replace(item, kind="flag")


def approaches(line: Line, figure: Figure, limits: Stretch, site: Stretch) -> list[Approach]:
    return [Approach(line, figure, limits, site, direction) for direction in DIRECTIONS]
