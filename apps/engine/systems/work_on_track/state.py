"""What has been asked for, given, said and seen about work on track."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from apps.engine.spec.base import RoadKind
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.terms import Measure, Nature, Protection, Stretch, Terms
from apps.engine.units import Mm, Ms
from apps.engine.world.events import Event
from apps.engine.world.world import World

Handsignal: TypeAlias = Literal["stop", "proceed"]
Escalation: TypeAlias = Literal["call", "calling", "phone", "respond", "done"]
"""What is next to be done about an overdue party."""


@dataclass(frozen=True, slots=True)
class Request:
    nature: Nature
    terms: Terms
    at: Ms


@dataclass(frozen=True, slots=True)
class Briefing:
    protection: Protection
    limits: Stretch
    road: RoadKind | None
    clear_by: Ms | None
    measure: Measure | None
    measure_at: Mm | None
    next_train: str | None
    emergency_number: str | None


@dataclass(frozen=True, slots=True)
class Passing:
    """An officer's report of a train going by."""

    locomotive: str
    at: Mm
    end_marker: bool
    time: Ms


@dataclass(slots=True)
class Access:
    id: str
    officer: str
    terms: Terms
    """As Train Control gave it."""
    held: Terms
    """As the officer read it back."""
    nature: Nature | None
    since: Ms
    date: str = ""
    """The day on which it was given."""
    worked: bool = False
    """Something has gone on the track under it."""
    reported: bool = False
    """The report that was due before clearing has been made."""
    overdue: Escalation | None = None
    overdue_since: Ms = 0
    ended: Ms | None = None
    cleared_at: Mm | None = None
    delayed: list[str] = field(default_factory=list)
    """Trains that it has held up."""
    told: list[str] = field(default_factory=list)
    """Crews that have been told of it."""
    advices: dict[str, int] = field(default_factory=dict)
    """The number of the Track Work Advice that each train was issued."""

    def due(self, terms: Terms) -> Ms | None:
        """When the officer must next be heard from."""
        times = (terms.clear_by, None if self.reported else terms.report_by)
        return min((time for time in times if time is not None), default=None)


@dataclass(slots=True)
class Party:
    """A Protection Officer, and the people in their charge."""

    mobile: str | None = None
    emergency_contact: str | None = None
    """Both as given to Train Control."""
    emergency_number: str | None = None
    """Train Control's, as the officer was told it."""
    request: Request | None = None
    more_time: Ms | None = None
    accesses: list[Access] = field(default_factory=list)
    briefing: Briefing | None = None
    passings: dict[str, Passing] = field(default_factory=dict)
    handsignal: Handsignal | None = None
    sprung_on: list[str] = field(default_factory=list)
    """Trains that were too close to stop when the handsignal went to stop."""
    let_in: list[str] = field(default_factory=list)
    """Trains that are inside the handsignals, or were too close to stop at them."""
    beside: dict[str, Ms] = field(default_factory=dict)
    """Gangs at work beside the line, and since when."""
    called_by: list[str] = field(default_factory=list)
    """Approaching trains whose crews are waiting on the all clear."""
    all_clear: list[str] = field(default_factory=list)
    """Trains that have had it, and have yet to go by."""

    @property
    def access(self) -> Access | None:
        return self.accesses[-1] if self.accesses and self.accesses[-1].ended is None else None


@dataclass(slots=True)
class Emergency:
    """A section in which one has been reported, or that has been closed without a report."""

    section: str
    at: Mm | None
    since: Ms
    ink: str | None = None
    """None until the graph is endorsed."""
    reopened: bool = False
    made_safe: bool = False
    """A party has had the site, and has reported the line clear."""


@system.state
@dataclass(slots=True)
class TrackForce:
    parties: dict[str, Party] = field(default_factory=dict)
    emergencies: dict[str, Emergency] = field(default_factory=dict)
    last_seen: dict[str, tuple[Ms, Mm]] = field(default_factory=dict)
    """When and where trains were last reported on the run."""
    broken_down: dict[str, Ms] = field(default_factory=dict)
    """Machines that will not move, and since when."""

    @property
    def live(self) -> list[Access]:
        return [party.access for party in self.parties.values() if party.access]


def party_of(world: World, officer: str) -> Party:
    return world.part(TrackForce).parties.get(officer) or Party()


@dataclass(frozen=True)
class PartyEvent(Event, happens=False):
    seat: str


@dataclass(frozen=True)
class WorkBegun(PartyEvent, happens=False):
    """Something has gone on the track or set off along it, or work has begun beside it."""

    charge: str
    what: str
    where: Stretch
    road: str | None
    """None beside the line."""
    bound_for: Mm | None = None
    unconfirmed: bool = False
    """It was done on a grant whose read-back was not finished."""


@dataclass(frozen=True)
class GroupBriefed(PartyEvent):
    pass


@dataclass(frozen=True)
class HandsignalShown(PartyEvent):
    show: Handsignal


@dataclass(frozen=True)
class AccessEvent(Event, happens=False):
    access: Access

    @property
    def officer(self) -> str:
        return self.access.officer


@dataclass(frozen=True)
class AccessBegan(AccessEvent, happens=False):
    pass


@dataclass(frozen=True)
class AccessExtended(AccessEvent, happens=False):
    pass


@dataclass(frozen=True)
class AccessEnded(AccessEvent, happens=False):
    """Given back, or replaced by another."""


@dataclass(frozen=True)
class TimeRanOut(AccessEvent, happens=False):
    """The clearance time that the officer holds."""


@dataclass(frozen=True)
class Escalated(AccessEvent, happens=False):
    """`access.overdue` has moved on."""

    did: str | None = None
    """The step of Train Control's that moved it, if one did."""


@dataclass(frozen=True)
class TrainDelayed(AccessEvent, happens=False):
    train: str
