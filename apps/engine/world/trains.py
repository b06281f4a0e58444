"""A train: where it is, how it is moving, and what its driver holds."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal, TypeAlias

from apps.engine.spec.scenario import BY_AUTHORITY
from apps.engine.units import Direction, Mm, Ms, Speed, opposite, sign
from apps.engine.world.authority import Authority
from apps.engine.world.motion import Motion
from apps.engine.world.track import Berth, Lie, Line, Location, Span

Standing: TypeAlias = Literal["in_clear", "at_far_clearance", "foul"]

AT_THE_MARK: Mm = 20_000
"""A train this close to a clearance point counts as standing at it."""


@dataclass(slots=True)
class Glimpse:
    """The moment when something came into a driver's sight."""

    at: Ms
    could_stop: bool


@dataclass(slots=True)
class Train:
    number: str
    length: Mm
    max_kmh: int
    power: float
    brake: float
    direction: Direction
    origin: Mm
    """Where the head was when the present motion began."""
    motion: Motion
    worked_to: Mm
    """Where the head was when its marks were last dealt with."""
    roads: list[str]
    """The roads under the train, tail first; `joints` are the points at which they change."""
    joints: list[Mm]
    bounds: tuple[Mm, Mm]
    """The track that the driver's authority covers."""
    set_kmh: float = 0
    stop_at: Mm | None = None
    moving: bool = False
    since: Ms = 0
    """When it last started or stopped."""
    trip: int = 0
    """How many times it has moved off."""
    leg: int = 0
    sections: list[str] = field(default_factory=list)
    cleared: list[str] = field(default_factory=list)
    """Sections that it has been through and has no fresh authority for."""
    authority: Authority | None = None
    held: bool = False
    """Told to stop and remain."""
    can_stop_by: Mm | None = None
    """Where it could have stopped by, when it was told to."""
    walked: str | None = None
    """The yard that the crew has walked into from outside."""
    in_sight: dict[str, Glimpse] = field(default_factory=dict)
    disabled: bool = False
    hauled_by: str | None = None
    working: str = BY_AUTHORITY
    """The method that says where it may go. Any other than the usual one keeps `bounds` itself."""
    route: dict[str, Lie] = field(default_factory=dict)
    """How such a method has agreed that facing points are to lie for it."""
    locomotive: str | None = None
    end_marker: bool = True
    propelling: bool = False
    """The locomotive is at the rear, so the driver cannot see what the head is coming to."""
    shunting: bool = False
    """It is called up to standing vehicles from the ground, so it need not keep well off them."""

    @property
    def way(self) -> int:
        return sign(self.direction)

    @property
    def road(self) -> str:
        return self.roads[-1]

    def head(self, now: Ms) -> Mm:
        return self.origin + self.way * self.motion.run(now) if self.moving else self.origin

    def tail(self, now: Ms) -> Mm:
        return self.head(now) - self.way * self.length

    def extent(self, now: Ms) -> tuple[Mm, Mm]:
        head = self.head(now)
        return (
            (head - self.length, head) if self.direction == "down" else (head, head + self.length)
        )

    def speed(self, now: Ms) -> Speed:
        return self.motion.speed(now)

    def distance_to(self, at: Mm, now: Ms) -> Mm:
        return (at - self.head(now)) * self.way

    def pieces(self, now: Ms) -> list[Span]:
        ends = pairwise([self.tail(now), *self.joints, self.head(now)])
        return [(road, min(pair), max(pair)) for road, pair in zip(self.roads, ends, strict=True)]

    def spans(self, line: Line, now: Ms) -> list[Span]:
        return [span for piece in self.pieces(now) for span in line.claim(*piece)]

    def yard(self, line: Line, now: Ms) -> Location | None:
        lo, hi = self.extent(now)
        return next((p for p in line.locations.values() if lo < p.hi and p.lo < hi), None)

    def berth(self, line: Line, now: Ms) -> Berth | None:
        """The road that the head is in, if it is between that road's clearance points."""
        head, place = self.head(now), self.yard(line, now)
        berths = place.all_berths if place else ()
        return next((b for b in berths if b.road == self.road and b.lo <= head <= b.hi), None)

    def standing(self, line: Line, now: Ms) -> Standing | None:
        """How it stands in a yard; None if it is moving, or in no yard."""
        if self.moving or self.yard(line, now) is None:
            return None
        berth = self.berth(line, now)
        if berth is None:
            return "foul"
        if berth.lo <= self.tail(now) <= berth.hi:
            return "in_clear"
        at_mark = self.distance_to(berth.end(self.direction), now) <= AT_THE_MARK
        return "at_far_clearance" if at_mark else "foul"

    def take(self, authority: Authority, line: Line, now: Ms) -> None:
        """Hold a new authority. It covers the track from where the train is to its limit."""
        self.authority = replace(authority)
        berth = self.berth(line, now)
        ends = [*self.extent(now), authority.limit(line), *((berth.lo, berth.hi) if berth else ())]
        self.bounds = (min(ends), max(ends))
        self.cleared = [section for section in self.cleared if section != authority.section]
        self.held, self.can_stop_by = False, None

    def follow(self, motion: Motion, now: Ms) -> None:
        self.origin, self.motion = self.head(now), motion

    def change_ends(self, now: Ms) -> None:
        self.origin = self.worked_to = self.tail(now)
        self.motion = Motion.standing(now)
        self.direction = opposite(self.direction)
        self.roads.reverse()
        self.joints.reverse()
        self.in_sight.clear()
        self.stop_at = self.can_stop_by = self.walked = None


@dataclass(frozen=True, slots=True)
class Obstruction:
    id: str
    what: str
    at: Mm
    since: Ms
