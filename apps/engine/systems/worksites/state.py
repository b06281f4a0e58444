"""How each workgroup and track vehicle stands, and the events that a rulebook's rules judge."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from apps.engine.systems.worksites.base import system
from apps.engine.units import Mm, Ms
from apps.engine.world.events import Event

GangStatus: TypeAlias = Literal["clear", "working", "leaving"]


@dataclass(slots=True)
class Gang:
    status: GangStatus = "clear"
    since: Ms = 0
    started: bool = False
    worked: Ms = 0
    """Before its present spell on the track."""
    running_late: bool = False
    finished: bool = False
    forgets: str | None = None
    """What it will leave on the line when it next comes off."""
    inspected: bool = False
    """Its officer has been at the site since it last came off."""
    certified: bool = False
    restriction_kmh: int | None = None


@dataclass(slots=True)
class Vehicle:
    at: Mm
    """Where it was last put on or taken off."""
    road: str
    arrived: bool = False


@system.state
@dataclass(slots=True)
class Work:
    gangs: dict[str, Gang] = field(default_factory=dict)
    vehicles: dict[str, Vehicle] = field(default_factory=dict)


def equipment_of(site: str) -> str:
    """The id of the occupant that a gang's forgotten equipment is. The gang's is its site's."""
    return f"{site}:equipment"


@dataclass(frozen=True)
class SiteEvent(Event, happens=False):
    seat: str
    site: str


@dataclass(frozen=True)
class SentOn(SiteEvent):
    pass


@dataclass(frozen=True)
class CalledOff(SiteEvent):
    """They are still on the track, until `CameOff`."""


@dataclass(frozen=True)
class CameOff(SiteEvent):
    pass


@dataclass(frozen=True)
class WorkFinished(SiteEvent):
    pass


@dataclass(frozen=True)
class LineCertified(SiteEvent):
    restriction_kmh: int | None


@dataclass(frozen=True)
class VehicleEvent(Event, happens=False):
    seat: str
    vehicle: str


@dataclass(frozen=True)
class VehiclePutOn(VehicleEvent):
    pass


@dataclass(frozen=True)
class VehicleSent(VehicleEvent):
    to: Mm
    kmh: int


@dataclass(frozen=True)
class VehicleTakenOff(VehicleEvent):
    pass
