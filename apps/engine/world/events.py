"""What happens in the world. Rules and systems subscribe to these; the log stores records."""

import re
from dataclasses import dataclass, fields
from typing import Any, ClassVar, Literal, TypeAlias

from apps.engine.units import Ms
from apps.engine.world.lineside import Aspect
from apps.engine.world.track import Lie

IncidentKind: TypeAlias = Literal[
    "collision", "derailment", "run_through", "worksite_entered", "person_struck"
]


def snake_case(name: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()


@dataclass(frozen=True, slots=True)
class Record:
    """An event as it is stored. A seat may be shown `text` only if it is in the audience."""

    seq: int
    at: Ms
    kind: str
    text: str
    audience: tuple[str, ...]
    alerts: tuple[str, ...]
    """Those of the audience who may need to act on it."""
    data: dict[str, Any]


@dataclass(frozen=True)
class Event:
    name: ClassVar[str]
    names: ClassVar[set[str]] = set()
    """The kinds of event that a scenario's fault may wait for."""

    def __init_subclass__(cls, *, happens: bool = True) -> None:
        super().__init_subclass__()
        cls.name = snake_case(cls.__name__)
        if happens:
            Event.names.add(cls.name)

    def topics(self) -> tuple[object, ...]:
        """The keys under which listeners subscribe."""
        return (type(self),)

    def data(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}


@dataclass(frozen=True)
class Began(Event):
    """The world is laid out, and nobody has acted yet."""


@dataclass(frozen=True)
class Settled(Event):
    """An instant is over: everything that it set off has happened."""


@dataclass(frozen=True)
class Noted(Event):
    """Something for the log that no rule needs to hear of."""


@dataclass(frozen=True)
class Arranged(Event):
    """The assessor has set up a fault or a slip, which is still to come."""


@dataclass(frozen=True)
class TrainEvent(Event):
    train: str


@dataclass(frozen=True)
class Started(TrainEvent):
    pass


@dataclass(frozen=True)
class Stopped(TrainEvent):
    pass


@dataclass(frozen=True)
class Running(TrainEvent):
    """Speed is monotonic between these, so checking each one misses no excess."""

    kmh: float


@dataclass(frozen=True)
class Sighted(TrainEvent):
    thing: str


@dataclass(frozen=True)
class SignalPassed(TrainEvent):
    signal: str
    aspect: Aspect
    unavoidable: bool
    """It went back to STOP when the train could no longer stop."""


@dataclass(frozen=True)
class PointsPassed(TrainEvent):
    points: str
    lie: Lie
    facing: bool


@dataclass(frozen=True)
class BoundsPassed(TrainEvent):
    """The head has gone beyond the track that the driver's authority covers."""


@dataclass(frozen=True)
class YardEntered(TrainEvent):
    location: str


@dataclass(frozen=True)
class YardCleared(TrainEvent):
    location: str


@dataclass(frozen=True)
class SectionEntered(TrainEvent):
    section: str
    location: str


@dataclass(frozen=True)
class SectionCleared(TrainEvent):
    section: str
    location: str


@dataclass(frozen=True)
class Incident(TrainEvent):
    kind: IncidentKind
    struck: str | None
    """The other train, obstruction, occupant or points; None for a buffer stop."""


@dataclass(frozen=True)
class MarkerEvent(TrainEvent, happens=False):
    marker: str
    kind: str


@dataclass(frozen=True)
class MarkerSighted(MarkerEvent):
    pass


@dataclass(frozen=True)
class MarkerReached(MarkerEvent):
    """By the head. It is not logged: the marker's system says what came of it."""


@dataclass(frozen=True)
class MarkerCleared(MarkerEvent):
    """By the tail. It is not logged."""


@dataclass(frozen=True)
class Buffered(TrainEvent):
    """It met standing vehicles gently enough to do no harm, and is at a stand against them."""

    occupant: str
    kmh: float


@dataclass(frozen=True)
class OccupantEvent(Event, happens=False):
    occupant: str


@dataclass(frozen=True)
class OccupantStopped(OccupantEvent):
    pass


@dataclass(frozen=True)
class OccupantPassed(OccupantEvent):
    """Its head has passed a signal, points, a yard limit or a marker. It is not logged."""

    kind: str
    mark: str


@dataclass(frozen=True)
class OccupantIncident(OccupantEvent):
    """An accident that no train caused. It is logged as an incident like any other."""

    kind: IncidentKind
    struck: str | None
