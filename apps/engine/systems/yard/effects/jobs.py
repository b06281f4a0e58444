"""When each job is done, and the goals that a yard drill can set."""

from typing import Final

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import SeatId
from apps.engine.spec.scenario import GoalSpec
from apps.engine.systems.yard.actions.base import in_the_yard
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.events import YardWorkStarted
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.spec import Job, YardSetup
from apps.engine.systems.yard.state import Shunting, YardCalls
from apps.engine.units import METRE, MINUTE, Mm, Ms, from_km
from apps.engine.world.events import Noted, Settled
from apps.engine.world.world import World

NEAR_ENOUGH: Final[Mm] = 20 * METRE


def takes(job: Job) -> Ms:
    return round(job.minutes * MINUTE)


def next_job(jobs: tuple[Job, ...] | list[Job], done: list[str], seat: str) -> Job | None:
    return next((job for job in jobs if job.seat == seat and job.id not in done), None)


def _is_placed(plan: Plan, job: Job, body: str) -> bool:
    side = next(one.side for one in plan.yard.locomotives.values() if one.shunter == job.seat)
    found = plan.bodies[body]
    is_on_road = {road for road, _, _ in found.pieces} == {job.road}
    is_there = abs(found.end(side)[1] - from_km(job.km or 0)) <= NEAR_ENOUGH
    return is_on_road and is_there and not found.moving


def _is_shunted(world: World, job: Job) -> bool:
    yard = world.part(Shunting)
    locomotive = next(one for one in yard.locomotives.values() if one.shunter == job.seat)
    if job.do == "attach":
        return job.vehicle in locomotive.wagons
    if locomotive.move or world.state.trains[locomotive.train].moving:
        return False
    rake = yard.rake_of(job.vehicle or "")
    body = locomotive.train if job.do == "stand" else (rake.id if rake else None)
    return body is not None and _is_placed(Plan.of(world), job, body)


def _is_done(world: World, job: Job) -> bool:
    yard = world.part(Shunting)
    match job.do:
        case "repair" | "look_out":
            return yard.wagons[job.vehicle or ""].defect is None
        case "admit":
            admission = yard.locomotives[job.train or ""].admission
            return admission is not None and admission.reported
        case "track_work":
            work, at = yard.track_work.get(job.seat), from_km(job.km or 0)
            if work is None or work.road != job.road or world.now < work.since + takes(job):
                return False
            return work.lo - NEAR_ENOUGH <= at <= work.hi + NEAR_ENOUGH
        case _:
            return _is_shunted(world, job)


@system.reaction
def tick_off(world: World, _event: Settled) -> None:
    jobs, done = world.setup(YardSetup).jobs, world.part(Shunting).jobs_done
    for seat in dict.fromkeys(job.seat for job in jobs):
        while (job := next_job(jobs, done, seat)) and job.after in {None, *done}:
            if not _is_done(world, job):
                break
            done.append(job.id)
            world.seen.clear()
            world.stirred.update(in_the_yard(world))


@system.reaction
def time_the_work(world: World, event: YardWorkStarted) -> None:
    job = next_job(world.setup(YardSetup).jobs, world.part(Shunting).jobs_done, event.seat)
    if job and job.do == "track_work":
        world.schedule(takes(job), YardWorkEnds.name, {"who": event.seat})


@system.happening
class YardWorkEnds(Happening):
    who: SeatId

    def occur(self, world: World) -> None:
        job = next_job(world.setup(YardSetup).jobs, world.part(Shunting).jobs_done, self.who)
        if job and job.do == "track_work" and _is_done(world, job):
            world.emit(Noted(), "The gang has finished its work.", alert=[self.who])


@system.goal
def yard_job(world: World, goal: GoalSpec) -> bool:
    return goal.of in world.part(Shunting).jobs_done


@system.goal
def yard_left(world: World, goal: GoalSpec) -> bool:
    """A seat's jobs are done, its access is fulfilled, and it is not still in charge."""
    yard, held = world.part(Shunting), world.part(YardCalls).access.get(goal.of or "")
    job = next_job(world.setup(YardSetup).jobs, yard.jobs_done, goal.of or "")
    return job is None and held is not None and held.ended and yard.attended_by != goal.of
