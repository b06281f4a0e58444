"""What has passed between a driver and the people who answer for a signal."""

from dataclasses import dataclass, field
from typing import Literal

from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.block import BlockNews, Source
from apps.engine.units import Mm, Ms
from apps.engine.world.events import TrainEvent
from apps.engine.world.world import World


@dataclass(slots=True)
class Approach:
    """One train's dealings over one signal, until it passes it."""

    stood_since: Ms | None = None
    longest_stand: Ms = 0
    waiting_since: Ms | None = None
    """Since when it has stood there with everything else in order."""
    called_at: Ms | None = None
    answered: bool = False
    news: BlockNews | None = None
    authorised: bool = False
    handsignalled: bool = False


@dataclass(slots=True)
class Restriction:
    """Why a train that has passed a signal at STOP must hold its speed down."""

    signal: str
    kind: Literal["permissive", "second_signal", "absolute"]
    since: Ms
    from_at: Mm | None = None
    """Where it begins to bind, if not at once."""
    sign_kmh: int | None = None


@dataclass(slots=True)
class Inspection:
    """A train that is first through a block of unknown state."""

    block: str
    since: Ms
    left_at: Ms | None = None
    reported: bool = False


@dataclass(frozen=True, slots=True)
class Enquiry:
    seat: str
    block: str
    source: Source
    at: Ms
    answer: str


@system.state
@dataclass(slots=True)
class Signalling:
    approaches: dict[str, dict[str, Approach]] = field(default_factory=dict)
    """By train, then by signal."""
    restrictions: dict[str, Restriction] = field(default_factory=dict)
    inspections: dict[str, Inspection] = field(default_factory=dict)
    enquiries: list[Enquiry] = field(default_factory=list)
    warnings: dict[str, tuple[str, Mm]] = field(default_factory=dict)
    """For each train, the train that it was warned of and where that stands."""
    instructed: dict[str, str] = field(default_factory=dict)
    """Signals at which a handsignaller has been told to wave a train on, and that train."""

    def approach(self, train: str, signal: str) -> Approach:
        """Read only: an approach that has not begun is not stored."""
        return self.approaches.get(train, {}).get(signal) or Approach()

    def begin(self, train: str, signal: str) -> Approach:
        return self.approaches.setdefault(train, {}).setdefault(signal, Approach())

    def enquire(self, enquiry: Enquiry) -> None:
        key = (enquiry.seat, enquiry.block, enquiry.source)
        self.enquiries = [e for e in self.enquiries if (e.seat, e.block, e.source) != key]
        self.enquiries.append(enquiry)


def fresh_enquiries(world: World, seat: str) -> list[Enquiry]:
    since = world.now - world.period("enquiry_fresh_s")
    return [e for e in world.part(Signalling).enquiries if e.seat == seat and e.at >= since]


@dataclass(frozen=True)
class WaitBegan(TrainEvent):
    signal: str


@dataclass(frozen=True)
class WaitEnded(TrainEvent):
    signal: str
