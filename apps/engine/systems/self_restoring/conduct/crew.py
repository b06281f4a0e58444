"""When a crew turns to the points, and what holds its train until it has."""

from collections.abc import Iterator

from apps.engine.kit.conduct import Priority, Restraint, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.levers import SetPoints
from apps.engine.systems.general.conduct.driving import STAND_OFF
from apps.engine.systems.general.conduct.routes import CLEAR_BY
from apps.engine.systems.general.panels import Cab, Sight
from apps.engine.systems.lineside.reports import ON_THE_GROUND
from apps.engine.systems.self_restoring import machine as circuits
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.conduct.working import (
    finish,
    is_settled,
    job_at,
    leave_to_others,
    work,
)
from apps.engine.systems.self_restoring.panels import Dealings, Enclosures, PointsInMind
from apps.engine.systems.self_restoring.phrases import ClampPoints
from apps.engine.systems.self_restoring.state import AT_STOP
from apps.engine.systems.train_orders.conduct.routes import wanted
from apps.engine.systems.train_orders.panels import Journey
from apps.engine.world.track import Lie


def in_sight(cab: Cab, kind: str, points: str) -> Sight | None:
    return next((thing for thing in cab.ahead if thing.id == f"{kind}:{points}"), None)


def lie_wanted(view: View, points: str) -> Lie | None:
    """For this seat's own train, or for the one that it is to admit."""
    if (cab := view.get(Cab)) is None:
        return None
    want = wanted(view) if view.get(Journey) else None
    lever = view.line.points[points]
    if lie := want and want.lies.get(points):
        return lie
    if cab.direction == lever.facing:
        return cab.route.get(points) if cab.distance_to(lever.at) >= 0 else None
    return ("reverse" if cab.on == lever.branch else "normal") if cab.in_berth else None


def _is_barred(cab: Cab, points: str, own: Dealings) -> Sight | None:
    """An indicator at red or dark, with nothing yet done that lets the train pass it."""
    seen = in_sight(cab, circuits.INDICATOR, points)
    is_safe = circuits.is_secure(own.blades) and not own.tried
    return seen if seen and seen.shows in AT_STOP and not is_safe else None


def _shows_the_other_road(cab: Cab, points: str) -> bool:
    seen = in_sight(cab, circuits.INDICATOR, points)
    if seen is None or seen.shows in AT_STOP or points not in cab.route:
        return False
    return (seen.shows == "flashing yellow") != (cab.route[points] == "reverse")


@system.restraint
def at_the_points(view: View) -> Iterator[Restraint]:
    if (cab := view.get(Cab)) is None:
        return
    for name, own in view[PointsInMind].by_points.items():
        points = view.line.points[name]
        short = points.at - cab.way * STAND_OFF
        spot = short if cab.direction == points.facing else points.clearance
        if not is_settled(own) and cab.location in {None, points.location}:
            is_coming = cab.moving and cab.distance_to(spot) >= 0
            if is_coming or not cab.moving:
                why = f"Finish at {name} points before you move."
                yield Restraint("points", why, spot if is_coming else cab.head)
        if own.shunting or cab.distance_to(spot) < -CLEAR_BY:
            continue
        if seen := _is_barred(cab, name, own):
            why = f"The {name} indicator is {seen.shows}. Stop short of the track circuit."
            yield Restraint("points", why, spot)
        if cab.direction == points.facing:
            if _shows_the_other_road(cab, name):
                yield Restraint("points", f"The {name} indicator is not for your line.", spot)
            continue
        light = in_sight(cab, circuits.RUN_DOWN_LIGHT, name)
        if own.to_check:
            why = f"You had no green, so stop at the far clearance point and check {name} points."
            yield Restraint("points", why, spot)
        elif light and light.shows == "lit":
            yield Restraint("points", f"The run-down light is lit: {name} may move.", spot)


@system.detour
def use_the_machine(view: View, action: SetPoints) -> Step | Wait | None:
    job = job_at(view, action.points, action.lie)
    return work(job) if job else None


@system.conduct(Priority.FINISH, *ON_THE_GROUND)
def attend_to_the_points(view: View) -> Step | Wait | None:
    boxes, cab = view.get(Enclosures), view.get(Cab)
    for name, box in boxes.by_points.items() if boxes else ():
        own, points = view[PointsInMind].by_points.get(name), view.line.points[name]
        if own is None:
            continue
        is_up_to_it = cab is not None and cab.distance_to(points.at) <= 3 * STAND_OFF
        is_barred = bool(cab and is_up_to_it and not own.shunting and _is_barred(cab, name, own))
        if is_settled(own) and not (is_barred or own.to_check or own.failure):
            continue
        if (job := job_at(view, name, lie_wanted(view, name))) is None:
            continue
        if waiting := leave_to_others(job):
            return waiting
        is_wanted = job.lie != box.lie or is_barred
        if own.opened and is_wanted and not own.tried and not own.shunting:
            return work(job)
        if advice := finish(job):
            return advice
        if own.to_check and not (box.motor_running or own.occupied):
            return job.inspect(f"Inspect the trailing points, {name}, before you run over them.")
        if is_barred and (box.hand or own.failure) and job.lie == box.lie and own.blades is None:
            if not (box.motor_running or own.occupied):
                return job.inspect("The indicator is not clear. Inspect the points.")
        elif is_barred:
            return work(job)
    return None


@system.conduct(Priority.PREPARE, "driver")
def foul_of_the_points(view: View) -> Wait | None:
    cab = view[Cab]
    for thing in () if cab.moving else cab.ahead:
        own = view[PointsInMind].by_points.get(thing.id) if thing.against else None
        if own and own.occupied and cab.distance_to(view.line.points[thing.id].clearance) < 0:
            return Wait(
                f"Your train is locking {thing.id} points. Change ends, and set back clear."
            )
    return None


@system.objection
def not_the_road_needed(view: View, order: ClampPoints) -> str | None:
    own = view[PointsInMind].by_points.get(order.points)
    if own is None or own.failure is None:
        return "You have found nothing wrong with those points."
    needed = lie_wanted(view, order.points)
    return None if needed in {None, order.lie} else "That is not the line in your authority."
