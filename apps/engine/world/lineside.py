"""The state of points, signals and blocking facilities."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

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


@dataclass(slots=True)
class SignalState:
    pulled: bool = False
    failed: bool = False
    worked_by: str | None = None
    dropped_on: list[str] = field(default_factory=list)
    """Trains that were too close to stop when it last went back to STOP."""


@dataclass(slots=True)
class Blocking:
    """A blocking facility on a section's entry signals."""

    protects: list[str]
    """The trains and obstructions that were in the section when it went on."""
