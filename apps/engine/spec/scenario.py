"""A scenario, once its seed has settled everything that varies."""

from typing import Annotated, Final, Literal, Self, TypeAlias

from pydantic import ConfigDict, Field, JsonValue, StringConstraints, model_validator

from apps.engine.errors import SpecError
from apps.engine.spec.base import Name, Prose, RoadId, Role, Slug, Spec, require_unique
from apps.engine.units import MINUTE, Direction, Ms, since_midnight

TrainNumber: TypeAlias = Annotated[str, StringConstraints(pattern=r"^[A-Z0-9]{2,8}$")]
Token: TypeAlias = Literal["staff", "ticket", "spa", "manual_block", "none"]
Entry: TypeAlias = Literal["main", "loop", "siding", "yard_limit"]

BY_AUTHORITY: Final = "authority"
"""The usual working: Train Control authorises a train over one section at a time."""
ON_FOOT: Final[tuple[Role, ...]] = ("handsignaller", "protection_officer", "shunter")


class StopSpec(Spec):
    """One leg of a train's work: to a location, or to a spot within a section."""

    to: Slug | None = None
    km: float | None = Field(None, ge=0, le=5000)
    depart_min: float = Field(0, ge=0, le=2880, description="Minutes after the drill starts.")

    @property
    def due(self) -> Ms:
        return round(self.depart_min * MINUTE)

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if (self.to is None) == (self.km is None):
            raise SpecError("a leg needs either 'to' or 'km'")
        return self


class HeldAuthoritySpec(Spec):
    """An authority agreed before the drill starts."""

    origin: Slug
    to: Slug
    token: Literal["staff", "ticket", "spa"]
    road: Entry | None = "main"


class TrainSpec(Spec):
    number: TrainNumber
    name: Name = "train"
    locomotive: TrainNumber | None = Field(None, description="The number of the lead unit.")
    working: Slug = Field(BY_AUTHORITY, description="The method that says where it may go.")
    length_m: int = Field(ge=5, le=3000)
    max_kmh: int = Field(60, ge=5, le=160)
    acceleration: float = Field(0.3, ge=0.05, le=2, description="m/s²")
    braking: float = Field(0.4, ge=0.05, le=2, description="m/s², a service application")
    direction: Direction
    at: Slug | None = Field(None, description="Starts at the far end of a road here.")
    road: RoadId = "main"
    km: float | None = Field(None, ge=0, le=5000, description="Or with its head here.")
    authority: HeldAuthoritySpec | None = None
    work: tuple[StopSpec, ...] = Field((), max_length=40)

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if (self.at is None) == (self.km is None):
            raise SpecError(f"train {self.number} needs either 'at' or 'km'")
        if self.km is not None and self.authority is None and self.working == BY_AUTHORITY:
            raise SpecError(f"train {self.number} starts in a section, so it needs 'authority'")
        return self


class SeatSpec(Spec):
    id: Slug
    role: Role
    train: TrainNumber | None = None
    location: Slug | None = None
    km: float | None = Field(None, ge=0, le=5000, description="Where someone on foot starts.")
    call_sign: Name | None = Field(None, description="Default: from the role and the post.")
    name: Name | None = Field(None, description="The person's own, for forms.")
    playable: bool = True
    briefing: Prose = ""
    requires: tuple[str, ...] = Field((), description="Duties that must be observed kept.")
    minor_allowed: int = Field(1, ge=0, le=50)

    @property
    def is_on_the_ground(self) -> bool:
        """On a train or by the line, rather than at a desk."""
        return bool(self.train or self.location) or self.km is not None

    @model_validator(mode="after")
    def _has_a_post(self) -> Self:
        if (self.role == "driver") != (self.train is not None):
            raise SpecError("a driver needs a 'train', and no other seat has one")
        if self.role in ON_FOOT:
            if (self.location is None) == (self.km is None):
                raise SpecError(f"a {self.role.replace('_', ' ')} needs a 'location' or a 'km'")
        elif (self.role == "signaller") != (self.location is not None) or self.km is not None:
            raise SpecError("a signaller needs a 'location'; a driver or a desk has no post")
        if self.id == "desk":
            raise SpecError("the id 'desk' is kept for the assessor", "id")
        return self


class ReportSpec(Spec):
    """What the last shift handed over about a section, where it is not simply clear."""

    section: Slug
    last_train: Literal["left_complete", "unknown"] = "left_complete"
    condition: Literal["clear", "obstructed", "unknown"] = "clear"
    km: float | None = Field(None, ge=0, le=5000)
    when: bool = True


class FaultSpec(Spec):
    """Keys beyond these belong to the kind of fault."""

    model_config = ConfigDict(extra="allow")

    kind: Slug
    after: Slug | None = Field(None, description="A kind of event to wait for.")
    of_train: TrainNumber | None = Field(None, description="Only an event of this train counts.")
    delay_s: float = Field(0, ge=0, le=172_800)
    when: bool = True


class SlipSpec(Spec):
    seat: Slug
    kind: Slug
    when: bool = True


class GoalSpec(Spec):
    text: Name
    train: TrainNumber | None = None
    until: Slug = "work_done"
    of: Name | None = Field(None, description="What it is about, if that is not a train.")
    seats: tuple[Slug, ...] = Field((), description="Default: its driver and every non-driver.")


class ScenarioSpec(Spec):
    format: Literal[1]
    slug: Slug
    title: Name
    topic: Name = "General"
    order: int = 100
    summary: Prose = ""
    briefing: Prose = ""
    patterned_on: Name | None = None
    exercises: tuple[str, ...] = Field((), description="Duties that a run of it can show kept.")
    rulebook: Slug
    layout: Slug
    starts: Annotated[str, StringConstraints(pattern=r"^([01]\d|2[0-3]):[0-5]\d$")] = "09:00"
    time_limit_min: float = Field(90, gt=0, le=2880)
    sighting_m: int | None = Field(None, ge=20, le=2000, description="For fog or darkness.")
    seats: tuple[SeatSpec, ...] = Field(min_length=1, max_length=320)
    trains: tuple[TrainSpec, ...] = Field(max_length=100)
    setup: dict[Slug, JsonValue] = Field({}, description="What each system starts with.")
    staffs: dict[Slug, Slug] = Field({}, description="Section: location. Default: its up end.")
    reports: tuple[ReportSpec, ...] = ()
    faults: tuple[FaultSpec, ...] = Field((), max_length=200)
    slips: tuple[SlipSpec, ...] = Field((), max_length=200)
    goals: tuple[GoalSpec, ...] = Field((), max_length=200)

    @property
    def time_limit(self) -> Ms:
        return round(self.time_limit_min * MINUTE)

    @property
    def clock_start(self) -> Ms:
        """The time of day at which the drill starts."""
        return since_midnight(self.starts)

    def goals_of(self, seat: SeatSpec) -> list[int]:
        return [
            index
            for index, goal in enumerate(self.goals)
            if (seat.id in goal.seats if goal.seats else seat.train in {None, goal.train})
        ]

    @model_validator(mode="after")
    def _names_are_unique(self) -> Self:
        require_unique((seat.id for seat in self.seats), within="seats", key="id")
        require_unique((train.number for train in self.trains), within="trains", key="number")
        return self
