"""Whatever occupies track and is not a train: workgroups, track vehicles, standing wagons."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from apps.engine.units import Direction, Mm, Ms, sign
from apps.engine.world.motion import Motion
from apps.engine.world.track import MAIN, Line, Span
from apps.engine.world.trains import Train

OccupantKind: TypeAlias = Literal["workgroup", "track_vehicle", "vehicles", "obstruction"]


@dataclass(slots=True)
class Occupant:
    """It is on the track for as long as it is in the state. It lies on one road at a time."""

    id: str
    kind: OccupantKind
    what: str
    origin: Mm
    """Where the head was when the present motion began."""
    length: Mm
    road: str = MAIN
    direction: Direction = "down"
    """The head is the end that faces this way."""
    motion: Motion = field(default_factory=lambda: Motion.standing(0))
    moving: bool = False
    since: Ms = 0
    """When it went on the track, or last started or stopped."""
    worked_to: Mm = 0
    bound_for: Mm | None = None
    kmh: float = 0
    driven: bool = True
    """Someone aboard stops it short of what they see. A runaway has nobody."""
    buffers_kmh: float = 0
    """A train that meets it end on, no faster than this, does no harm."""

    @property
    def way(self) -> int:
        return sign(self.direction)

    def head(self, now: Ms) -> Mm:
        return self.origin + self.way * self.motion.run(now) if self.moving else self.origin

    def extent(self, now: Ms) -> tuple[Mm, Mm]:
        head = self.head(now)
        tail = head - self.way * self.length
        return min(head, tail), max(head, tail)

    def distance_to(self, at: Mm, now: Ms) -> Mm:
        return (at - self.head(now)) * self.way

    def spans(self, line: Line, now: Ms) -> list[Span]:
        return line.claim(self.road, *self.extent(now))

    def is_met_gently(self, train: Train, kmh: float) -> bool:
        is_end_on = train.road == self.road and not self.moving
        return is_end_on and self.buffers_kmh > 0 and kmh <= self.buffers_kmh
