"""Each points machine, what each person has done at it, and the events that rules judge."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from apps.engine.systems.self_restoring.base import system
from apps.engine.units import Ms
from apps.engine.world.events import Event
from apps.engine.world.track import Lie
from apps.engine.world.world import World

Indication: TypeAlias = Literal["green", "steady yellow", "flashing yellow", "red", "dark"]
Blades: TypeAlias = Literal["locked", "held_by_hand", "clamped", "unlocked", "debris"]
"""What an inspection finds."""
Outcome: TypeAlias = Literal["restored", "wrongly_lit", "will_not_lock"]
Means: TypeAlias = Literal["button", "radio", "hand"]

AT_STOP: tuple[Indication, ...] = ("red", "dark")


@dataclass(slots=True)
class Failure:
    """How far one crew has got since it found that the indicator would not clear."""

    since: Ms
    told: bool = False
    in_hand: bool = False
    inspected: bool = False
    back_in_motor: bool = False
    checked_again: bool = False
    reported: Outcome | None = None
    directed: Lie | None = None


@dataclass(frozen=True, slots=True)
class Operation:
    seat: str
    means: Means


@dataclass(slots=True)
class Machine:
    door_opened: tuple[str, Ms] | None = None
    in_hand_for: str | None = None
    """Who selected hand mode."""
    run_down_until: Ms | None = None
    motor_until: Ms | None = None
    restores_at: Ms | None = None
    called_by: str | None = None
    """Whose radio code is waiting for the run-down."""
    occupied: bool = False
    operated: Operation | None = None
    """Since the last movement over them."""
    passed_in_hand: bool = False
    """A movement has gone over them since hand mode was selected."""
    debris: bool = False
    will_not_lock: bool = False
    lamp: Literal["working", "red", "dark"] = "working"
    service_light: bool = False
    misses_a_code: bool = False
    tried_by: list[str] = field(default_factory=list)
    """Who has worked the motor, and has yet to see the indicator clear."""
    to_inspect: list[str] = field(default_factory=list)
    """Who has pressed a button, and not looked at the blades since."""
    seen: dict[str, Blades] = field(default_factory=dict)
    """What each person found, for as long as nothing has moved since."""
    failures: dict[str, Failure] = field(default_factory=dict)
    dropped_on: list[str] = field(default_factory=list)
    """Trains that were too close to stop when the indicator went to red."""
    to_check: list[str] = field(default_factory=list)
    """Trains that came in on a yellow at the other end, and have yet to look at these points."""
    went_out: list[str] = field(default_factory=list)
    """Trains that have drawn out over them, and are still in the yard."""


@dataclass(slots=True)
class Transmission:
    """A driver's radio codes for one set of points."""

    points: str
    time: Ms
    answered: bool
    count: int = 1
    approaching: bool = True


@system.state
@dataclass(slots=True)
class Machines:
    by_points: dict[str, Machine] = field(default_factory=dict)
    sent: dict[str, Transmission] = field(default_factory=dict)
    """By seat."""


def machine_of(world: World, points: str) -> Machine:
    return world.part(Machines).by_points[points]


@dataclass(frozen=True)
class MachineEvent(Event, happens=False):
    """Each is judged before the machine answers it."""

    seat: str
    points: str


@dataclass(frozen=True)
class EnclosureOpened(MachineEvent):
    pass


@dataclass(frozen=True)
class EnclosureLocked(MachineEvent):
    pass


@dataclass(frozen=True)
class ButtonPressed(MachineEvent):
    lie: Lie


@dataclass(frozen=True)
class PointsCodeSent(MachineEvent):
    pass


@dataclass(frozen=True)
class ModeSelected(MachineEvent):
    hand: bool


@dataclass(frozen=True)
class PointsInspected(MachineEvent):
    blades: Blades


@dataclass(frozen=True)
class DebrisRemoved(MachineEvent):
    pass


@dataclass(frozen=True)
class CircuitEntered(Event, happens=False):
    """By the head of a train. It is not logged."""

    train: str
    points: str
    facing: bool
