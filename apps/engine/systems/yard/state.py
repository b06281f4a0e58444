"""The yard as it changes. Nothing here is hidden from someone standing in it."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.spec import Defect, Gauge, Purpose
from apps.engine.units import Direction, Mm, Ms, opposite
from apps.engine.world.world import World

Reverser: TypeAlias = Literal["forward", "centre", "reverse", "out"]
Signalling: TypeAlias = Literal["radio", "hand"]
Aim: TypeAlias = Literal["stop_short", "couple", "place", "dead_end", "clear"]
Way: TypeAlias = Literal["push", "pull"]
GearState: TypeAlias = Literal["on", "off", "shut", "open", "latched"]


@dataclass(slots=True)
class Wagon:
    id: str
    length: Mm
    has_air: bool = True
    hoses: bool = True
    """Joined to the next vehicle on the locomotive's side."""
    handbrake: bool = False
    holds: bool | None = None
    """What a test of its handbrake showed."""
    chocked: bool = False
    askew: bool = False
    damaged: bool = False
    defect: Defect | None = None


@dataclass(slots=True)
class Rake:
    """Vehicles with no locomotive. The occupant with the same id says where they are."""

    id: str
    wagons: list[str]
    """Lowest kilometre first."""
    pipe_open: bool = True
    air_until: Ms = 0
    """When what is left of the air brake stops holding them."""
    left_by: str | None = None
    flags: list[Direction] = field(default_factory=list)
    changes: int = 0
    """Counts whatever alters how they are secured, so that each state is judged once."""


@dataclass(slots=True)
class Move:
    """A shunt movement as the driver has been given it."""

    by: str
    direction: Direction
    aim: Aim | None
    road: str | None
    end: Mm = 0
    overrun: Mm = 0
    called: Mm = 0
    called_at: Ms = 0
    half: Mm | None = None
    """None once the distance is too short to be halved again."""
    due: bool = False
    """It is nearly half way, or past it: time for the next call."""
    lapsed: bool = False
    """It has passed half way with no new call."""
    stopped: bool = False
    """It has been called to a stop, and is pulling up."""


@dataclass(slots=True)
class Protection:
    since: Ms
    work: Defect | None = None
    given: bool = False


@dataclass(slots=True)
class Admission:
    by: str
    road: str | None
    kmh: int | None
    arrived_at: Ms | None = None
    reported: bool = False


@dataclass(slots=True)
class Locomotive:
    train: str
    length: Mm
    side: Direction
    """Where its vehicles are. Running that way is setting back."""
    shunter: str | None
    gauge: Gauge
    in_service: bool
    wagons: list[str] = field(default_factory=list)
    """From the locomotive outwards."""
    brake: bool = False
    field_closed: bool = True
    reverser: Reverser = "forward"
    tags: list[str] = field(default_factory=list)
    protecting: dict[str, Protection] = field(default_factory=dict)
    move: Move | None = None
    last_move: Move | None = None
    idle_since: Ms = 0
    started_from: Mm = 0
    signalling: Signalling = "radio"
    signalling_since: Ms = 0
    signal_confirmed: str | None = None
    on_running_lines: bool = False
    """Its crew has authority to shunt on them."""
    both_ends_told: list[str] = field(default_factory=list)
    admission: Admission | None = None

    def direction(self, way: Way) -> Direction:
        return self.side if way == "push" else opposite(self.side)

    def steps_missing(self) -> list[str]:
        """What stands between the controls and three-step protection."""
        steps = {
            "the independent brake off": self.brake,
            "the generator field closed": not self.field_closed,
            "the reverser not centred": self.reverser in {"centre", "out"},
        }
        return [words for words, done in steps.items() if not done]


@dataclass(slots=True)
class Gear:
    id: str
    kind: Literal["derail", "gate"]
    what: str
    road: str
    at: Mm
    state: GearState
    locked: bool = False
    worked_by: str | None = None
    moved_at: Ms = 0

    @property
    def is_clear(self) -> bool:
        return self.state in {"off", "latched"}


@dataclass(slots=True)
class Crossing:
    id: str
    name: str
    at: Mm
    roads: list[str]
    has_warning: bool
    warning_since: Ms | None = None
    held_by: str | None = None
    traffic: Literal["flowing", "slowing", "stopped"] = "flowing"
    asked_at: Ms = 0
    """When the traffic was last called on to stop."""


@dataclass(slots=True)
class Between:
    """Someone at the end of a vehicle, inside the rails."""

    vehicle: str
    end: Direction
    repair_ends: Ms | None = None


@dataclass(slots=True)
class StopSign:
    id: str
    by: str
    road: str
    at: Mm


@dataclass(slots=True)
class TrackWork:
    road: str
    lo: Mm
    hi: Mm
    since: Ms


@dataclass(slots=True)
class Access:
    """A Yard Access Authority, as its holder took it down."""

    values: dict[str, Any]
    purpose: Purpose
    since: Ms
    expires: Ms
    others: list[str]
    keep_off: str | None = None
    report_at: Ms | None = None
    cancelled: bool = False
    ended: bool = False

    def in_force(self, now: Ms) -> bool:
        return not (self.cancelled or self.ended) and now <= self.expires


@dataclass(slots=True)
class Intention:
    roads: list[str]
    at: Ms


@system.state
@dataclass(slots=True)
class Shunting:
    wagons: dict[str, Wagon] = field(default_factory=dict)
    rakes: dict[str, Rake] = field(default_factory=dict)
    rakes_made: int = 0
    locomotives: dict[str, Locomotive] = field(default_factory=dict)
    gear: dict[str, Gear] = field(default_factory=dict)
    crossings: dict[str, Crossing] = field(default_factory=dict)
    between: dict[str, Between] = field(default_factory=dict)
    signs: dict[str, StopSign] = field(default_factory=dict)
    track_work: dict[str, TrackWork] = field(default_factory=dict)
    walks: dict[str, tuple[Mm, Ms]] = field(default_factory=dict)
    """Where and when each person last set off."""
    locked_by: dict[str, str] = field(default_factory=dict)
    """Who last had a hand on each set of points, or their lock."""
    attended_by: str | None = None
    closed: bool = False
    jobs_done: list[str] = field(default_factory=list)

    def rake_of(self, wagon: str) -> Rake | None:
        return next((rake for rake in self.rakes.values() if wagon in rake.wagons), None)

    def hauler_of(self, wagon: str) -> Locomotive | None:
        return next((one for one in self.locomotives.values() if wagon in one.wagons), None)

    def of(self, wagons: list[str]) -> list[Wagon]:
        return [self.wagons[wagon] for wagon in wagons]


@system.state
@dataclass(slots=True)
class YardCalls:
    """What has passed by radio. Each seat is shown only its own part."""

    access: dict[str, Access] = field(default_factory=dict)
    requests: dict[str, dict[str, Any]] = field(default_factory=dict)
    """All that each worker has asked for and told of, answered or not."""
    unanswered: list[str] = field(default_factory=list)
    intentions: dict[str, dict[str, Intention]] = field(default_factory=dict)
    """By who was told, then by whose they are."""
    said: dict[str, list[str]] = field(default_factory=dict)
    """Matters that each seat has told of, or been told of, such as `opening`."""

    def holders(self, now: Ms, besides: str) -> list[str]:
        """Those who have yet to report clear."""
        held = self.access.items()
        return sorted(s for s, one in held if s != besides and not one.ended and now <= one.expires)

    def covers(self, seat: str | None, now: Ms) -> bool:
        return seat in self.access and self.access[seat].in_force(now)

    def has_contacted(self, seat: str, other: str) -> bool:
        return seat in self.intentions.get(other, {})

    def note(self, seat: str, matter: str) -> None:
        if not self.has(seat, matter):
            self.said.setdefault(seat, []).append(matter)

    def has(self, seat: str, matter: str) -> bool:
        return matter in self.said.get(seat, ())


def locomotive_of(world: World, seat: str) -> Locomotive | None:
    """The one that a driver drives."""
    return world.part(Shunting).locomotives.get(world.seats[seat].train or "")
