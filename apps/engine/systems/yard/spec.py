"""What a layout says of its facilities, and a scenario of the vehicles, people and work in one."""

from typing import Annotated, Final, Literal, Self, TypeAlias

from pydantic import Field, StringConstraints, model_validator

from apps.engine.errors import SpecError
from apps.engine.spec.base import Name, RoadId, Slug, Spec
from apps.engine.spec.extension import Features, Setup
from apps.engine.spec.scenario import TrainNumber
from apps.engine.spec.trackwork import Plate
from apps.engine.systems.yard.base import system
from apps.engine.units import Direction
from apps.engine.world.world import World

Km: TypeAlias = Annotated[float, Field(ge=0, le=5000)]
Phone: TypeAlias = Annotated[str, StringConstraints(pattern=r"^[0-9][0-9 ]{2,19}$")]
Gauge: TypeAlias = Literal["narrow", "standard", "broad"]
Defect: TypeAlias = Literal["repair", "air_brake"]
Purpose: TypeAlias = Literal["shunting", "rollingstock", "track", "other"]
Task: TypeAlias = Literal["attach", "detach", "stand", "repair", "track_work", "look_out", "admit"]

NEEDS: Final[dict[Task, tuple[str, ...]]] = {
    "attach": ("vehicle",),
    "detach": ("vehicle", "road", "km"),
    "stand": ("road", "km"),
    "repair": ("vehicle",),
    "track_work": ("road", "km"),
    "look_out": ("vehicle",),
    "admit": ("train", "road"),
}


class GearSpec(Spec):
    """A derail or a gate."""

    id: Plate
    name: Name
    road: RoadId
    km: Km


class CrossingSpec(Spec):
    id: Slug
    name: Name
    km: Km
    roads: tuple[RoadId, ...] = Field(min_length=1, max_length=20)
    warning: bool = Field(False, description="Flashing lights, started from a push button.")


class GradeSpec(Spec):
    between: tuple[Km, Km]
    falls: Direction
    one_in: int = Field(ge=20, le=1000)


class Facility(Spec):
    location: Slug
    name: Name
    roads: tuple[RoadId, ...] = Field(min_length=1, max_length=40)
    emergency_phone: Phone = Field(description="Transport Control's.")
    access_to_attend: bool = Field(True, description="Opening it needs a Yard Access Authority.")
    gauges: dict[RoadId, Gauge] = Field({}, description="A road that is not listed takes any.")
    derails: tuple[GearSpec, ...] = Field((), max_length=40)
    gates: tuple[GearSpec, ...] = Field((), max_length=40)
    crossings: tuple[CrossingSpec, ...] = Field((), max_length=20)
    grades: tuple[GradeSpec, ...] = Field((), max_length=20)


@system.extension
class YardFeatures(Features):
    key = "yard"

    facilities: tuple[Facility, ...] = Field((), max_length=50)


class WagonSpec(Spec):
    id: Plate
    length_m: int = Field(15, ge=5, le=40)
    air: bool = Field(True, description="False if its brake pipe cannot be connected.")
    weak_handbrake: bool = Field(False, description="Found out only by testing it.")
    coupler_askew: bool = False
    defect: Defect | None = None


class RakeSpec(Spec):
    road: RoadId
    km: Km = Field(description="Of its end with the lower kilometre.")
    vehicles: tuple[WagonSpec, ...] = Field(min_length=1, max_length=60)
    secured: bool = True
    chocked: bool = False


class LocomotiveSpec(Spec):
    """A train under yard working. Its `length_m` is its own, without `vehicles`."""

    train: TrainNumber
    shunter: Slug | None = Field(None, description="With none, it only arrives.")
    road: RoadId | None = None
    km: Km | None = Field(None, description="Of the end away from its vehicles.")
    couples: Direction | None = Field(None, description="The side on which it takes vehicles.")
    vehicles: tuple[WagonSpec, ...] = Field((), max_length=60, description="From it outwards.")
    gauge: Gauge = "standard"
    in_service: bool = False
    end_marker: bool = True

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        if (self.road is None) != (self.km is None) or (self.vehicles and self.road is None):
            raise SpecError("give both 'road' and 'km', to place a locomotive and its vehicles")
        return self


class PartySpec(Spec):
    """Someone who may hold a Yard Access Authority."""

    seat: Slug
    operator: Name
    phone: Phone
    emergency_phone: Phone
    purpose: Purpose = "shunting"
    hours: int = Field(4, ge=1, le=500, description="How long they mean to ask for.")
    approved_hours: int | None = Field(None, ge=1, le=500)
    holds_access: bool = False
    network: bool = Field(False, description="The network's own worker, and its representative.")
    lookout: Slug | None = Field(None, description="Someone who is free to keep a lookout.")


class Job(Spec):
    id: Slug
    seat: Slug
    do: Task
    vehicle: Plate | None = None
    road: RoadId | None = None
    km: Km | None = None
    train: TrainNumber | None = None
    minutes: float = Field(5, gt=0, le=600)
    after: Slug | None = Field(None, description="Someone else's job, which comes first.")

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if missing := [name for name in NEEDS[self.do] if getattr(self, name) is None]:
            raise SpecError(f"a job to {self.do.replace('_', ' ')} needs '{missing[0]}'")
        return self


@system.extension
class YardSetup(Setup):
    key = "yard"

    location: Slug | None = None
    locomotives: tuple[LocomotiveSpec, ...] = Field((), max_length=10)
    rakes: tuple[RakeSpec, ...] = Field((), max_length=40)
    parties: tuple[PartySpec, ...] = Field((), max_length=20)
    jobs: tuple[Job, ...] = Field((), max_length=60)
    keep_off: RoadId | None = Field(None, description="A restriction that control is to pass on.")
    points_reversed: tuple[Plate, ...] = Field((), max_length=40)
    report_after_min: int | None = Field(None, ge=1, le=600)
    busy_crossings: bool = Field(False, description="Traffic that is not stopped is hit.")
    traffic_stops_s: float | None = Field(None, ge=0, le=240)

    def wagons(self) -> list[WagonSpec]:
        return [
            *(wagon for locomotive in self.locomotives for wagon in locomotive.vehicles),
            *(wagon for rake in self.rakes for wagon in rake.vehicles),
        ]

    def party(self, seat: str) -> PartySpec | None:
        return next((party for party in self.parties if party.seat == seat), None)


def in_use(world: World) -> bool:
    return world.setup(YardSetup).location is not None


def facility_of(world: World) -> Facility:
    location = world.setup(YardSetup).location
    return next(f for f in world.features(YardFeatures).facilities if f.location == location)
