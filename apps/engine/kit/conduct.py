"""What a good worker does next. A bot does it; guided mode suggests it to a person."""

from dataclasses import dataclass
from enum import IntEnum

from apps.engine.kit.actions import Action
from apps.engine.units import Mm, Ms


class Priority(IntEnum):
    """When several things want doing, the lowest goes first."""

    BRAKE = 0
    ANSWER = 10
    REPORT = 20
    FINISH = 30
    PREPARE = 40
    MOVE = 50
    ASK = 60
    IDLE = 70


@dataclass(frozen=True, slots=True)
class Step:
    action: Action
    why: str
    slip: str | None = None


@dataclass(frozen=True, slots=True)
class Wait:
    """Nothing to do on this matter yet. Other matters are still attended to."""

    why: str
    until: Ms | None = None


@dataclass(frozen=True, slots=True)
class Restraint:
    """A reason for a driver not to pass a spot, or not to exceed a speed."""

    cause: str
    why: str
    stop_at: Mm | None = None
    max_kmh: float | None = None
    train: str | None = None
    """In a signaller's view, the train for which a signal must not be cleared."""
    exact: bool = False
    """Draw right up to the spot, where a few metres short would otherwise do."""
