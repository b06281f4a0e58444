"""What a scenario says of each work party, beyond the gangs and vehicles that `worksites` has."""

from typing import Annotated, Final

from pydantic import Field, StringConstraints

from apps.engine.errors import SpecError
from apps.engine.kit.fields import Form
from apps.engine.spec.base import Name, Slug, Spec, require_known, require_unique
from apps.engine.spec.extension import Setup
from apps.engine.systems.train_orders.plan import Plan
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.terms import Occupancy
from apps.engine.systems.worksites.spec import Worksites
from apps.engine.world.world import World

Phone = Annotated[str, StringConstraints(pattern=r"^[0-9(][0-9() ]{5,18}[0-9]$")]

# Every default number is from the ranges that the ACMA keeps for fiction.
CONTROL_EMERGENCY: Final = "(08) 5550 0100"
CONTROL_OFFICE: Final = "(08) 5550 0177"


class Job(Spec):
    officer: Slug
    company: Name = "Example Track Services"
    mobile: Phone = "0491 570 156"
    office: Phone = Field("(08) 7010 4400", description="Answered in office hours only.")
    all_hours: Phone = Field("1800 160 401", description="The organisation's emergency contact.")
    contact_answers: bool = True
    booked: Occupancy | None = Field(None, description="Default: the least that the job needs.")
    breaks_track: tuple[Slug, ...] = Field((), description="Worksites whose work does.")
    beside: tuple[Slug, ...] = Field((), description="Worksites 3 m or more from the line.")
    machines: tuple[Slug, ...] = Field((), description="Vehicles that are not light equipment.")
    pilots: bool = Field(False, description="The officer is to pilot trains over slow track.")

    @property
    def phones(self) -> tuple[str, str, str]:
        return self.mobile, self.office, self.all_hours


@system.extension
class TrackWork(Setup):
    key = "work_on_track"

    jobs: tuple[Job, ...] = Field((), max_length=20)

    def job(self, officer: str) -> Job | None:
        return next((job for job in self.jobs if job.officer == officer), None)


def is_in_use(world: World) -> bool:
    return TrackWork.key in world.scenario.setup


def job_of(world: World, officer: str) -> Job:
    return world.setup(TrackWork).job(officer) or Job(officer=officer)


def officers(world: World) -> list[str]:
    return world.in_role("protection_officer") if is_in_use(world) else []


class OnTrackOnly(Form):
    """Kept off the console in a drill that has no work on track."""

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return is_in_use(world)

    def unknown(self, world: World) -> str | None:
        return super().unknown(world) if is_in_use(world) else "This drill has no track force."


@system.check
def jobs_name_their_own_people(world: World) -> None:
    jobs, charges = world.setup(TrackWork).jobs, world.setup(Worksites)
    try:
        require_unique((job.officer for job in jobs), within="jobs", key="officer")
        for index, job in enumerate(jobs):
            where = "jobs", index
            require_known(job.officer, officers(world), "Protection Officer", *where, "officer")
            sites = [site.id for site in charges.sites if site.officer == job.officer]
            vehicles = [one.id for one in charges.vehicles if one.officer == job.officer]
            for key, known in (("breaks_track", sites), ("beside", sites), ("machines", vehicles)):
                for name in getattr(job, key):
                    require_known(name, known, "charge of that officer called", *where, key)
            for convoy in (c for c in world.setup(Plan).convoys if c.seat == job.officer):
                for name in convoy.machines:
                    require_known(name.lower(), job.machines, "machine called", *where, "machines")
            if len(set(job.phones)) < len(job.phones):
                raise SpecError("the three phone numbers must differ", *where)
    except SpecError as error:
        raise error.under("setup", TrackWork.key) from None
    for index, goal in enumerate(world.scenario.goals):
        if goal.until == "track_handed_back" and goal.of:
            require_known(goal.of, officers(world), "Protection Officer", "goals", index, "of")
