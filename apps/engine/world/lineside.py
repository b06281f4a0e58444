"""The state of points, signals and blocking facilities, and whatever else stands by the line."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from apps.engine.units import Direction, Mm, Ms
from apps.engine.world.track import Lie

Aspect: TypeAlias = Literal["stop", "caution", "proceed"]


@dataclass(slots=True)
class PointsState:
    lie: Lie = "normal"
    clipped: bool = False
    failed: bool = False
    jammed: bool = False
    """Someone has found out that they have failed."""
    worked_by: str | None = None
    sprung_on: list[str] = field(default_factory=list)
    """Trains that were too close to stop when the points last moved."""
    padlock: str | None = None
    """The Protection Officer who locked the clip on, and has the only key."""


@dataclass(slots=True)
class SignalState:
    pulled: bool = False
    failed: bool = False
    worked_by: str | None = None
    dropped_on: list[str] = field(default_factory=list)
    """Trains that were too close to stop when it last went back to STOP."""
    held: bool = False
    """Kept at STOP by its own circuits, whatever its lever says."""


@dataclass(slots=True)
class Blocking:
    """A blocking facility on a section's entry signals."""

    protects: list[str]
    """The trains and obstructions that were in the section when it went on."""


@dataclass(slots=True)
class Marker:
    """Something on or beside the line that a train passes: a sign, a detonator, a crossing."""

    id: str
    kind: str
    what: str
    at: Mm
    road: str | None = None
    """None if it is met on every road."""
    facing: Direction | None = None
    """The direction of the trains that it is for. None for both."""
    shows: str = ""
    """A figure or an indication, in the words that a driver would use."""
    visible: bool = True
    """From a cab."""
    charted: bool = False
    """A fixture, on everyone's diagram. What it shows is still known only by sight."""
    since: Ms = 0

    def is_for(self, direction: Direction, road: str) -> bool:
        return self.facing in {None, direction} and self.road in {None, road}
