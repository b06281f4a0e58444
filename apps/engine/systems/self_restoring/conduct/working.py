"""Getting a set of points to lie one way: by the buttons, by hand, or through a failure."""

from dataclasses import dataclass
from typing import Final

from apps.engine.kit.conduct import Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.levers import ClipPoints, SetPoints
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.self_restoring import actions
from apps.engine.systems.self_restoring.machine import is_secure
from apps.engine.systems.self_restoring.panels import Dealings, Enclosure, Enclosures, PointsInMind
from apps.engine.systems.self_restoring.phrases import ReportPoints
from apps.engine.systems.self_restoring.state import AT_STOP, Failure, Outcome
from apps.engine.units import MINUTE, Ms
from apps.engine.world.track import Lie

OTHERS_AT_WORK: Final[Ms] = 15 * MINUTE
"""A job that someone else began longer ago than this has been abandoned."""


@dataclass(frozen=True, slots=True)
class Job:
    view: View
    points: str
    box: Enclosure
    own: Dealings
    lie: Lie

    def inspect(self, why: str) -> Step:
        return Step(actions.InspectPoints(points=self.points), why)

    def take_in_hand(self, why: str) -> Step:
        return Step(actions.SelectMode(points=self.points, mode="hand"), why)

    def give_to_the_motor(self, why: str) -> Step:
        return self.unclamp() or Step(actions.SelectMode(points=self.points, mode="motor"), why)

    def unclamp(self) -> Step | None:
        why = f"Take the clamp off {self.points} points."
        return Step(ClipPoints(points=self.points, on=False), why) if self.box.clamped else None

    def throw(self) -> Step | None:
        if self.box.lie == self.lie:
            return None
        lever = SetPoints(points=self.points, lie=self.lie, by_hand=True)
        return self.unclamp() or Step(lever, f"Throw {self.points} points {self.lie} by hand.")


def job_at(view: View, points: str, lie: Lie | None = None) -> Job | None:
    """With no lie, they are wanted as they are. None unless the machine is within reach."""
    boxes, own = view.get(Enclosures), view[PointsInMind].by_points.get(points)
    if boxes is None or own is None or points not in boxes.by_points:
        return None
    box = boxes.by_points[points]
    return Job(view, points, box, own, lie or box.lie)


def is_settled(own: Dealings) -> bool:
    """Nothing that this seat has begun at a machine is left to finish."""
    if own.opened or own.to_inspect or own.blades == "debris":
        return False
    if own.failure is None:
        return True
    failure = own.failure
    is_clamped = failure.directed is not None and own.blades in {"clamped", None}
    return (
        failure.told
        and failure.reported is not None
        and (failure.reported != "will_not_lock" or is_clamped)
    )


def leave_to_others(job: Job) -> Wait | None:
    since = job.own.other_at_work_since
    if since is not None and job.view.now < since + OTHERS_AT_WORK and not job.own.opened:
        return Wait(f"Someone else is working {job.points} points.", since + OTHERS_AT_WORK)
    return None


def finish(job: Job) -> Step | Wait | None:
    """Whatever is left of a job that has been begun."""
    box, own, name = job.box, job.own, job.points
    if box.motor_running and (own.opened or own.to_inspect):
        return Wait("Leave the door open until the motor has stopped.")
    if own.opened:
        return Step(actions.LockEnclosure(points=name), "Close and lock the enclosure door.")
    if own.failure and (advice := _through_a_failure(job, own.failure)):
        return advice
    if own.blades == "debris":
        return _remove_debris(job)
    if own.to_inspect:
        return job.inspect(f"Inspect {name} points, and check their target, for the road you want.")
    return None


def work(job: Job) -> Step | Wait | None:
    """The next step towards having the points lie as the job says."""
    box, own = job.box, job.own
    if own.occupied:
        return Wait(f"Nothing can be done at {job.points} while its track circuit is occupied.")
    if waiting := leave_to_others(job):
        return waiting
    if own.shunting:
        why = "A shunt or a track vehicle uses these points in hand mode only. Select it."
        return job.throw() if box.hand else finish(job) or job.take_in_hand(why)
    if own.failure and (advice := None if own.opened else _through_a_failure(job, own.failure)):
        return advice
    if own.opened and own.tried:
        return finish(job)
    if box.hand:
        return job.give_to_the_motor("A train uses the push buttons. Put the points in motor mode.")
    return job.unclamp() or _by_the_buttons(job)


def _by_the_buttons(job: Job) -> Step | Wait:
    box, name = job.box, job.points
    if box.motor_running:
        return Wait(f"Wait for the motor of {name} points to stop.")
    if not box.door_open:
        if box.run_down_light:
            return Wait(f"Let the run-down at {name} finish: opening the door would restart it.")
        why = f"With the train clear of the track circuit, open the {name} push button enclosure."
        return Step(actions.OpenEnclosure(points=name), why)
    if not box.lamps.get("POINTS RELEASED", True):
        return Wait("Leave the door open, and wait for POINTS RELEASED to light.")
    return Step(actions.PressButton(points=name, lie=job.lie), f"Press {job.lie.upper()}.")


def _remove_debris(job: Job) -> Step:
    if not job.box.hand:
        return job.take_in_hand("Select hand mode, so that the motor cannot move the blades.")
    return Step(actions.RemoveDebris(points=job.points), "Rake the debris out of the blades.")


def _through_a_failure(job: Job, failure: Failure) -> Step | Wait | None:
    view, box, own, name = job.view, job.box, job.own, job.points
    is_over = failure.reported in {"restored", "wrongly_lit"} and failure.checked_again
    if is_over and failure.inspected and (own.blades is None or box.hand):
        return None
    if not failure.told:
        why = f"The {name} indicator will not clear. Stay off the points, and tell Train Control."
        call = ReportPoints(points=name, state="failed")
        return tell(view, view.controller, call, why, failure.since) or Wait(why)
    if box.motor_running:
        return Wait(f"Wait for the motor of {name} points to stop.")
    if own.blades == "debris":
        return _remove_debris(job)
    if failure.reported == "will_not_lock" and own.blades != "locked":
        return _clamp_as_directed(job, failure)
    if not (failure.back_in_motor and failure.inspected):
        if not box.hand:
            return job.take_in_hand(f"Put {name} points in hand mode.")
        if own.blades is None or not failure.inspected or box.lie != job.lie:
            return job.throw() or job.inspect("Look along the blades for anything in their way.")
    if box.hand:
        return job.give_to_the_motor("Put the points back in motor mode, and see if they lock.")
    return _report_the_outcome(job, failure)


def _report_the_outcome(job: Job, failure: Failure) -> Step | Wait | None:
    view, box, own, name = job.view, job.box, job.own, job.points
    if own.blades is None:
        return job.inspect("Check that the blades have locked, and what the target shows.")
    outcome: Outcome = "wrongly_lit" if box.indicator in AT_STOP else "restored"
    if not is_secure(own.blades):
        outcome = "will_not_lock"
    elif failure.reported and (box.door_open or box.run_down_light or own.occupied):
        return None
    if failure.reported == outcome:
        return None
    why = "Tell Train Control what you did, and how the points now stand."
    call = ReportPoints(points=name, state=outcome, lie=job.lie)
    return tell(view, view.controller, call, why, view.now) or Wait(why)


def _clamp_as_directed(job: Job, failure: Failure) -> Step | Wait | None:
    view, name = job.view, job.points
    if failure.directed != job.lie:
        why = "The points will not lock. Ask Train Control how they are to be set and clamped."
        call = ReportPoints(points=name, state="will_not_lock", lie=job.lie)
        return ask(view, view.controller, call, why, failure.since) or Wait(
            "Wait for Train Control to direct how the points are to be set and clamped."
        )
    if not job.box.hand:
        return job.take_in_hand("Put the points in hand mode, to set them as directed.")
    if step := job.throw():
        return step
    if not job.box.clamped:
        return Step(ClipPoints(points=name), f"Clamp {name} points as they now lie.")
    return None if job.own.blades else job.inspect("Inspect the clamped points before you move.")
