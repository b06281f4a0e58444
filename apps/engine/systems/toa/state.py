"""Each TOA as the two desks know it and as its officer does, and the protection that is out."""

from dataclasses import dataclass, field
from typing import Any

from apps.engine.systems.toa.approach import Item
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.limits import Limits
from apps.engine.units import Mm, Ms
from apps.engine.world.events import Event, TrainEvent


@dataclass(frozen=True, slots=True)
class Terms:
    limits: Limits
    starts: str
    until: str
    behind: str | None = None


@dataclass(slots=True)
class Repeat:
    """The officer's record as it was repeated to the manager, and the answer."""

    values: dict[str, Any]
    at: Ms
    correct: bool | None = None


@dataclass(frozen=True, slots=True)
class Extension:
    until: str
    manager: str
    at: Ms


@dataclass(slots=True)
class DeskSide:
    """What the manager and the controller have been told, and have done. They share one record."""

    holder: str
    request: dict[str, Any] | None = None
    requested_at: Ms = 0
    passed: dict[str, Ms] = field(default_factory=dict)
    """Trains whose lead unit the officer has given."""
    staying_put: list[str] = field(default_factory=list)
    told_to_consult: list[str] = field(default_factory=list)
    twa_agrees: list[str] = field(default_factory=list)
    joint_confirmed_at: Ms | None = None
    asked: bool = False
    one_area: bool = False
    permits: list[Terms] = field(default_factory=list)
    """Everything that the manager has authorised, the latest last."""
    number: int | None = None
    terms: Terms | None = None
    issued_at: Ms = 0
    expires: Ms = 0
    handed_over: bool = False
    manager_told: bool = False
    staff_from: str | None = None
    staff_to: str | None = None
    repeat: Repeat | None = None
    blocking_asked_at: Ms | None = None
    """Until it is answered."""
    blocking_said: bool | None = None
    working_since: Ms | None = None
    extension_asked: str | None = None
    """Until it is answered."""
    extension: Extension | None = None
    expiry_passed_on: bool = True
    ended_at: Ms | None = None


@dataclass(slots=True)
class OfficerSide:
    asked_for: Limits | None = None
    requested_at: Ms = 0
    watch_for: str | None = None
    passed: list[str] = field(default_factory=list)
    """Trains that the officer saw go by, and whose lead unit they gave."""
    consult: list[str] = field(default_factory=list)
    joint_confirmed: dict[str, Any] | None = None
    number: int | None = None
    terms: Terms | None = None
    """As the officer read them back."""
    issued_at: Ms = 0
    starts: Ms = 0
    expires: Ms = 0
    handed_over: bool = False
    """It was in force before the drill began, so its obtaining is not judged."""
    staff_from: str | None = None
    staff_absent: bool = False
    staff_taken: bool = False
    staff_left_at: str | None = None
    """Until that is reported."""
    staff_to: str | None = None
    repeat: Repeat | None = None
    blocking_said: bool | None = None
    extension_asked_at: Ms | None = None
    extension: Extension | None = None
    intruded: bool = False
    """A train has come on to the protection."""
    restrictions: list[tuple[int, Mm, Mm]] = field(default_factory=list)
    ended_at: Ms | None = None
    fulfilled: bool = False


@dataclass(slots=True)
class Toa:
    id: str
    desk: DeskSide
    officer: OfficerSide = field(default_factory=OfficerSide)
    heard_by: list[str] = field(default_factory=list)
    """Who heard it issued."""

    @property
    def holder(self) -> str:
        return self.desk.holder

    @property
    def in_force(self) -> Terms | None:
        return self.officer.terms if self.officer.ended_at is None else None


@dataclass(slots=True)
class Consultation:
    """What was put to the holder of a TWA, and their answer."""

    officer: str
    values: dict[str, Any]
    at: Ms
    agreed: bool | None = None


@system.state
@dataclass(slots=True)
class ToaBook:
    toas: list[Toa] = field(default_factory=list)
    consultations: dict[str, Consultation] = field(default_factory=dict)
    items: dict[str, list[Item]] = field(default_factory=dict)
    """By the officer who put them down. One that has exploded is gone."""
    items_placed: dict[str, int] = field(default_factory=dict)
    warned: dict[str, Ms] = field(default_factory=dict)
    """Trains that have run on to protection, and have not been told to go on."""
    reported_stopped: dict[str, Ms] = field(default_factory=dict)

    def latest(self, holder: str) -> Toa | None:
        return next((toa for toa in reversed(self.toas) if toa.holder == holder), None)

    def current(self, holder: str) -> Toa:
        """The one under way, or a blank one that is not yet in the book."""
        toa = self.latest(holder)
        if toa and toa.desk.ended_at is None:
            return toa
        serial = 1 + sum(toa.holder == holder for toa in self.toas)
        return Toa(f"toa-{holder}-{serial}", DeskSide(holder))

    def open(self, holder: str) -> Toa:
        toa = self.current(holder)
        if toa is not self.latest(holder):
            self.toas.append(toa)
        return toa


@dataclass(frozen=True)
class ProtectionPlaced(Event):
    seat: str
    kind: str
    spot: Mm


@dataclass(frozen=True)
class ProtectionLifted(Event):
    seat: str
    kind: str
    spot: Mm


@dataclass(frozen=True)
class DetonatorExploded(TrainEvent):
    spot: Mm


@dataclass(frozen=True)
class RoadBlockingLifted(Event):
    seat: str
    road: str


@dataclass(frozen=True)
class ToaExpired(Event):
    seat: str
