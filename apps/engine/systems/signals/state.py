"""What has passed between a driver and the people who answer for a signal."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.block import BlockNews, Source
from apps.engine.units import Mm, Ms
from apps.engine.world.events import TrainEvent
from apps.engine.world.world import World

RestrictionKind: TypeAlias = Literal["permissive", "second_signal", "absolute"]


@dataclass(slots=True)
class Approach:
    """One train's dealings over one signal, until it passes it or the signal clears."""

    found_at_stop: bool = False
    """It has stood at the signal, whether or not it was otherwise free to go."""
    stood_since: Ms | None = None
    """When its present stand began, with authority and token to go on."""
    drawing_up_since: Ms | None = None
    longest_stand: Ms = 0
    """Its wait up to when it last moved off. Drawing up does not start the wait again."""
    waiting_since: Ms | None = None
    """Since when the signal has been all that holds it, and so is expected to clear."""
    call_due: Ms | None = None
    called_at: Ms | None = None
    answered: bool = False
    news: BlockNews | None = None
    authorised: bool = False
    handsignalled: bool = False
    route_vouched_at: Ms | None = None
    """When a signaller or controller last gave the word, to the driver or to a handsignaller."""

    def is_late_to_call(self, now: Ms) -> bool:
        return self.call_due is not None and now > self.call_due

    def hear(self, news: BlockNews) -> None:
        self.answered, self.call_due, self.news = True, None, news.added_to(self.news)


@dataclass(slots=True)
class Restriction:
    """Why a train that has passed a signal at STOP must hold its speed down."""

    signal: str
    kind: RestrictionKind
    since: Ms
    between: tuple[Mm, Mm] | None = None
    """The stretch around a located hazard. None if it binds all the way."""
    sign_kmh: int | None = None


@dataclass(slots=True)
class Inspection:
    """A train that is first through a block of unknown state."""

    block: str
    since: Ms
    left_at: Ms | None = None
    met_something: bool = False
    reported: bool = False
    exit_reported: bool = False


@dataclass(frozen=True, slots=True)
class Enquiry:
    seat: str
    block: str
    source: Source
    at: Ms
    answer: str
    asked: str | None = None
    """The signaller, where the source is a person."""

    @property
    def subject(self) -> tuple[str, str, Source, str | None]:
        return self.seat, self.block, self.source, self.asked


@system.state
@dataclass(slots=True)
class Signalling:
    approaches: dict[str, dict[str, Approach]] = field(default_factory=dict)
    """By train, then by signal."""
    restrictions: dict[str, Restriction] = field(default_factory=dict)
    set_aside: dict[str, Restriction] = field(default_factory=dict)
    """Restrictions on trains that are going back the way they came."""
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
        self.enquiries = [e for e in self.enquiries if e.subject != enquiry.subject]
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
