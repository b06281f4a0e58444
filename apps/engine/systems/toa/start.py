"""What is in force when a drill begins, and the goal that ends one."""

from apps.engine.spec.scenario import GoalSpec
from apps.engine.systems.paperwork.papers import write
from apps.engine.systems.staff_ticket.handling import move_staff
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.effects import bring_into_force, hold
from apps.engine.systems.toa.fields import values_of
from apps.engine.systems.toa.sheets import ToaForm
from apps.engine.systems.toa.spec import GrantedSpec, Jobs, JobSpec
from apps.engine.systems.toa.staff import holds_staff, staff_for
from apps.engine.systems.toa.state import Terms, ToaBook
from apps.engine.units import MINUTE
from apps.engine.world.board import Area
from apps.engine.world.events import Began
from apps.engine.world.lineside import Blocking
from apps.engine.world.world import World


@system.reaction
def take_over(world: World, _event: Began) -> None:
    setup = world.setup(Jobs)
    for index, twa in enumerate(setup.twas, start=1):
        name, stretch = f"twa-{index}", twa.stretch
        world.state.board.areas[name] = Area(
            name, "twa", "TWA", stretch.lo, stretch.hi, 0, excludes_trains=False
        )
    for job in setup.jobs:
        if job.granted:
            _grant(world, job, job.granted)


def _grant(world: World, job: JobSpec, granted: GrantedSpec) -> None:
    toa, line = world.part(ToaBook).open(job.officer), world.line
    terms = Terms(granted.limits, world.time_of_day(0), world.time_of_day(job.minutes * MINUTE))
    bring_into_force(world, toa, granted.number, terms)
    hold(world, toa, granted.number, terms)
    toa.desk.permits, toa.desk.manager_told, toa.officer.handed_over = [terms], True, True
    toa.desk.asked = toa.desk.one_area = toa.desk.handed_over = True
    toa.desk.blocking_said = toa.officer.blocking_said = True
    for block in terms.limits.stretch(line).blocks(line):
        if block in line.sections:
            world.state.blocking[block] = Blocking([])
        elif block not in world.state.blocked_roads:
            world.state.blocked_roads.append(block)
    written = {"number": granted.number, "officer": world.seats[job.officer].name}
    if job.takes_staff and (staff := staff_for(world, toa)):
        toa.desk.staff_from = toa.officer.staff_from = staff.at
        move_staff(world, staff, "hand", job.officer, job.officer)
        staff.read_by = [job.officer]
        record = world.part(StaffWorking).records[staff.section]
        record.at, record.held_by = None, job.officer
        written |= {"staff": staff.section, "protection": "staff"}
    write(world, job.officer, ToaForm.read(values_of(terms) | written))


@system.goal
def toa_fulfilled(world: World, goal: GoalSpec) -> bool:
    """Handed back, its form fulfilled and its staff given up: one officer's, or everyone's."""
    holders = [goal.of] if goal.of else [job.officer for job in world.setup(Jobs).jobs]
    toas = [world.part(ToaBook).latest(holder) for holder in holders]
    return all(
        toa is not None
        and toa.officer.ended_at is not None
        and toa.officer.fulfilled
        and not holds_staff(world, toa)
        for toa in toas
    )
