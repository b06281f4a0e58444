"""What a layout and a scenario may say about pilot staff working."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from pydantic import Field

from apps.engine.spec.base import Name, RoadId, Slug, Spec
from apps.engine.spec.extension import Features, Setup
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.terms import Job, Side, SignKind
from apps.engine.units import Direction
from apps.engine.world.track import MAIN, Line
from apps.engine.world.world import World


class LargeStaffSpec(Spec):
    number: int = Field(ge=1, le=9999)
    aperture: Literal["diamond", "circle"]
    kept_at: Slug


class ShuntingLimitSpec(Spec):
    road: RoadId = MAIN
    km: float = Field(ge=0, le=5000)
    facing: Direction


@dataclass(frozen=True, slots=True)
class Issued:
    """A staff as the railway lists it."""

    id: str
    name: str
    home: str
    aperture: str | None = None
    section: str | None = None
    """A half-staff's. A large staff has none, until it is marked for one."""


@system.extension
class Equipment(Features):
    key: ClassVar[str] = "pilot_staff"

    large_staffs: tuple[LargeStaffSpec, ...] = Field((), max_length=50)
    half_staffs: tuple[Slug, ...] = Field((), max_length=50, description="Sections with a pair.")
    shunting_limits: tuple[ShuntingLimitSpec, ...] = Field((), max_length=50)

    def staffs(self, line: Line) -> dict[str, Issued]:
        found = [
            Issued(f"large-{s.number}", f"large pilot staff No. {s.number}", s.kept_at, s.aperture)
            for s in self.large_staffs
        ]
        locks = [(name, end) for name in self.half_staffs for end in line.sections[name].ends]
        found += [
            Issued(f"half-{number}", f"half-staff No. {number}", end, section=name)
            for number, (name, end) in enumerate(locks, start=1)
        ]
        return {staff.id: staff for staff in found}


class StretchSpec(Spec):
    line: RoadId = MAIN
    start: Slug
    end: Slug


class TaskSpec(StretchSpec):
    """What the controller is asked to bring about. Signallers know of it, and hold their trains."""

    staff: Literal["large", "joined_halves", "entry_half"] = "large"
    block_post: bool = False


class AdjoiningSpec(StretchSpec):
    """A pilot staff section that someone else is working."""

    staff: Slug


class PostSpec(Spec):
    """The worker is at it when the drill starts."""

    worker: Slug
    job: Job
    facing: Direction | None = None


class SignSpec(Spec):
    worker: Slug
    kind: SignKind
    line: RoadId = MAIN
    km: float = Field(ge=0, le=5000)
    facing: Direction
    side: Side = "right"


class InForceSpec(StretchSpec):
    """Pilot staff working that the last shift introduced."""

    entry: Name
    exit: Name
    staff: Slug
    staff_at: Slug | None = Field(None, description="Default: at the start.")
    posts: tuple[PostSpec, ...] = Field((), max_length=50)
    signs: tuple[SignSpec, ...] = Field((), max_length=50)
    drivers_warned: bool = False


class WorksiteSpec(Spec):
    holder: Slug
    road: RoadId = MAIN
    km: float = Field(ge=0, le=5000)
    protected: bool = False


class PossessionSpec(Spec):
    holder: Slug
    location: Slug
    traffic: tuple[str, ...] = Field((), max_length=50, description="The trains that belong to it.")


@system.extension
class Situation(Setup):
    key: ClassVar[str] = "pilot_staff"

    task: TaskSpec | None = None
    in_force: InForceSpec | None = None
    adjoining: tuple[AdjoiningSpec, ...] = Field((), max_length=10)
    worksites: tuple[WorksiteSpec, ...] = Field((), max_length=20)
    possessions: tuple[PossessionSpec, ...] = Field((), max_length=20)


def issued(world: World) -> dict[str, Issued]:
    return world.features(Equipment).staffs(world.line)
