"""What each crew holds, and has said, heard and seen. A driver is shown all of it."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from apps.engine.spec.base import RoadKind
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.course import MeetKind
from apps.engine.systems.train_orders.crew_calls import DefectKind
from apps.engine.systems.train_orders.register import Issue
from apps.engine.units import Direction, Mm, Ms
from apps.engine.world.world import World

MarkerState: TypeAlias = Literal["unchecked", "in_place", "missing"]


@dataclass(frozen=True, slots=True)
class Word:
    """One crew's side of the call before a cross."""

    at: Ms
    road: RoadKind | None
    first: str | None
    admits_itself: bool


@dataclass(slots=True)
class Meeting:
    """One crew's part in a cross or pass, until its train has left the place."""

    kind: MeetKind
    location: str
    train: str
    """The other one."""
    approach: Direction
    """The way that it runs."""
    loco: str | None = None
    """As an authority names it. None if no authority sets the meeting out."""
    serial: int | None = None
    since: Ms = 0
    has_time_to_call: bool = False
    is_sprung: bool = False
    """It was set out when the train could no longer stop at the yard limit."""
    called_at: Ms | None = None
    called_in_range: bool = False
    said: Word | None = None
    """The last that got through."""
    heard: Word | None = None
    first: str | None = None
    admits_itself: bool = False
    retried_at: Ms | None = None
    """When the call was made again, from a stand at the yard limit."""
    went_without: bool = False
    """The train moved on from there with no contact."""
    admitted: bool = False
    waved: bool = False
    """This crew has handsignalled the other train in."""
    loco_seen: str | None = None
    met_at: Ms | None = None
    """When the other train was seen to be in clear, or to have passed."""
    owes_checks: bool = False
    watching: bool = False
    rolled_by: bool = False
    defect: DefectKind | None = None
    marker: MarkerState = "unchecked"
    marker_at: Ms = 0
    marker_reported: bool = False
    proved: bool = False
    """The section that the other train came from has been confirmed clear."""

    @property
    def has_contact(self) -> bool:
        return self.said is not None and self.heard is not None

    @property
    def is_without_radio(self) -> bool:
        return self.went_without or not self.has_contact

    @property
    def is_pending(self) -> bool:
        """An authority sets it out, and it has not been carried out."""
        return self.loco is not None and (self.met_at is None or self.loco_seen != self.loco)

    @property
    def leaves_doubt(self) -> bool:
        is_sure = self.marker == "in_place" or self.proved
        return self.kind == "cross" and self.owes_checks and not is_sure


@dataclass(slots=True)
class Query:
    """Another crew has found fault with this train, which is to go no further than a spot."""

    since: Ms
    stop_by: Mm
    direction: Direction
    marker: bool = False
    defect: bool = False


@dataclass(frozen=True, slots=True)
class Permit:
    location: str
    at_start: bool
    """Given before the journey began, for a place on the way."""


@dataclass(frozen=True, slots=True)
class Silence:
    """A cross or pass at which the other crew could not be raised."""

    location: str
    train: str
    at: Ms


@dataclass(slots=True)
class Crew:
    copies: list[Issue] = field(default_factory=list)
    draft: str | None = None
    """The form on which an authority is being taken down."""
    free_to: Mm | None = None
    """The yard limit at which train order territory begins, for a train that is outside it."""
    meetings: list[Meeting] = field(default_factory=list)
    silences: list[Silence] = field(default_factory=list)
    query: Query | None = None
    walking_until: Ms | None = None
    walked_at: Ms | None = None
    last_vehicle_seen: str | None = None
    has_set_out: bool = False
    came: Direction | None = None
    """The way that the train last ran into a yard."""
    points_in_sight: list[str] = field(default_factory=list)
    permits: list[Permit] = field(default_factory=list)
    shunted: dict[str, Ms] = field(default_factory=dict)

    @property
    def live(self) -> list[Issue]:
        return [copy for copy in self.copies if copy.status == "live"]

    @property
    def in_effect(self) -> list[Issue]:
        fulfilled = {None, *(copy.number for copy in self.copies if copy.status == "fulfilled")}
        return [copy for copy in self.live if copy.course.after in fulfilled]

    def meeting(self, location: str | None, train: str) -> Meeting | None:
        return next((m for m in self.meetings if (m.location, m.train) == (location, train)), None)

    def meetings_at(self, location: str | None) -> list[Meeting]:
        return [meeting for meeting in self.meetings if meeting.location == location]

    def road_at(self, location: str) -> RoadKind | None:
        """As its authorities give it."""
        named = (copy.course.roads.get(location) for copy in reversed(self.live))
        return next(filter(None, named), None)

    def may_shunt(self, location: str) -> bool:
        """At a cross or pass, leave that was given before the journey is not enough."""
        is_meeting = any(m.loco or m.owes_checks for m in self.meetings_at(location))
        return any(p.location == location and not (is_meeting and p.at_start) for p in self.permits)


@system.state
@dataclass(slots=True)
class OrderCrews:
    by_movement: dict[str, Crew] = field(default_factory=dict)


@system.state
@dataclass(slots=True)
class Consists:
    """The truth about each train, which nobody knows without looking."""

    last_vehicles: dict[str, str] = field(default_factory=dict)
    defects: dict[str, DefectKind] = field(default_factory=dict)


def crew_of(world: World, movement: str | None) -> Crew | None:
    return world.part(OrderCrews).by_movement.get(movement or "")


def crew_in(world: World, seat: str) -> Crew | None:
    """Of a driver's train, if that is under train orders."""
    return crew_of(world, world.seats[seat].train)
