"""What a scenario and a layout say of Track Occupancy Authorities."""

from typing import Final, Literal, TypeAlias

from pydantic import Field

from apps.engine.errors import SpecError
from apps.engine.spec.base import Name, RoadId, Slug, Spec, require_known, require_unique
from apps.engine.spec.extension import Features, Setup
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.limits import Limits, Stretch, landmarks
from apps.engine.units import from_km
from apps.engine.world.track import MAIN
from apps.engine.world.world import World

WorkKind: TypeAlias = Literal["sleepers", "rail", "ballast", "drainage", "trees", "patrol"]
WORK_WORDS: Final[dict[str, str]] = {
    "sleepers": "sleeper renewal",
    "rail": "rail repairs",
    "ballast": "ballasting",
    "drainage": "drainage work",
    "trees": "tree clearing",
    "patrol": "a track patrol",
}


class GrantedSpec(Spec):
    """A TOA that is in force, with its calls and forms done, when the drill starts."""

    start: Name
    end: Name
    track: RoadId | None = None
    number: int = Field(1, ge=1, le=9999)

    @property
    def limits(self) -> Limits:
        return Limits(self.start, self.end, self.track)


class JobSpec(Spec):
    officer: Slug
    work: WorkKind
    minutes: int = Field(90, ge=5, le=600, description="From the start of the drill.")
    takes_staff: bool = False
    granted: GrantedSpec | None = None


class TwaSpec(Spec):
    holder: Slug
    km: float = Field(ge=0, le=5000)
    to_km: float = Field(ge=0, le=5000)

    @property
    def stretch(self) -> Stretch:
        lo, hi = sorted((from_km(self.km), from_km(self.to_km)))
        return Stretch(MAIN, lo, hi)


@system.extension
class Jobs(Setup):
    key = "toa"

    jobs: tuple[JobSpec, ...] = Field((), max_length=20)
    twas: tuple[TwaSpec, ...] = Field((), max_length=20)
    unclippable: tuple[Name, ...] = Field((), description="Points that no clip will fit.")

    def job(self, seat: str) -> JobSpec | None:
        return next((job for job in self.jobs if job.officer == seat), None)

    def twas_over(self, stretch: Stretch) -> list[TwaSpec]:
        return [twa for twa in self.twas if twa.stretch.overlaps(stretch.lo, stretch.hi)]


@system.extension
class ControlAreas(Features):
    key = "toa"

    control_boundaries_km: tuple[float, ...] = Field((), max_length=50)

    def divide(self, stretch: Stretch) -> bool:
        return any(stretch.lo < from_km(km) < stretch.hi for km in self.control_boundaries_km)


def is_in_use(world: World) -> bool:
    return bool(world.setup(Jobs).jobs)


@system.check
def jobs_fit_the_line(world: World) -> None:
    setup, officers = world.setup(Jobs), world.in_role("protection_officer")
    try:
        require_unique((job.officer for job in setup.jobs), within="jobs", key="officer")
        for index, job in enumerate(setup.jobs):
            require_known(job.officer, officers, "Protection Officer", "jobs", index, "officer")
            if job.granted:
                _check_granted(world, job, job.granted, index)
        for index, twa in enumerate(setup.twas):
            free = [seat for seat in officers if setup.job(seat) is None]
            require_known(twa.holder, free, "officer without a job", "twas", index, "holder")
        for index, points in enumerate(setup.unclippable):
            require_known(points, world.line.points, "points", "unclippable", index)
        if setup.jobs and not (world.in_role("controller") and world.in_role("operations_manager")):
            raise SpecError("a TOA needs a controller's seat and an operations manager's", "jobs")
    except SpecError as error:
        raise error.under("setup", Jobs.key) from None
    for index, goal in enumerate(world.scenario.goals):
        if goal.until == "toa_fulfilled" and goal.of:
            holders = [job.officer for job in setup.jobs]
            require_known(goal.of, holders, "officer with a job", "goals", index, "of")


def _check_granted(world: World, job: JobSpec, granted: GrantedSpec, index: int) -> None:
    path, line = ("jobs", index, "granted"), world.line
    require_known(granted.start, landmarks(line), "limit", *path, "start")
    require_known(granted.end, landmarks(line), "limit", *path, "end")
    require_known(granted.track or MAIN, line.roads, "road", *path, "track")
    section = granted.limits.stretch(line).staff_section(line)
    staff = world.state.tokens.staff_of(section.id) if section else None
    if job.takes_staff and (staff is None or staff.keeping != "bracket"):
        raise SpecError("there is no one staff to be had for those limits", *path)
