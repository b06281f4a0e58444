"""Calling the points by radio on the way in; and Train Control's answer to points that fail."""

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.conduct.driving import nearest_stop
from apps.engine.systems.general.panels import Cab, Heard, RadioPanel
from apps.engine.systems.self_restoring import machine as circuits
from apps.engine.systems.self_restoring.actions import SendPointsCode
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.conduct.crew import in_sight
from apps.engine.systems.self_restoring.panels import Dealings, PointsInMind
from apps.engine.systems.self_restoring.phrases import ClampPoints, ReportPoints, WarnOfPoints
from apps.engine.systems.self_restoring.state import AT_STOP
from apps.engine.world.track import Points


def _is_free_to_enter(view: View, points: Points) -> bool:
    """The loop is its road, and nothing but the points keeps it out."""
    cab = view[Cab]
    if cab.direction != points.facing or cab.route.get(points.id) != "reverse":
        return False
    stop = nearest_stop(view, besides="points")
    return stop is not None and cab.distance_to(stop.stop_at or 0) > cab.distance_to(points.at)


def _warn_then_send(view: View, points: Points, own: Dealings) -> Step | Wait | None:
    cab, warning = view[Cab], WarnOfPoints(points=points.id)
    seen = in_sight(cab, circuits.INDICATOR, points.id)
    if seen and seen.shows in {*AT_STOP, "flashing yellow"}:
        return None
    for other in (*view.in_role("driver"), *view.in_role("protection_officer")):
        call = view[Heard].last(view.seat, other, warning)
        if other != view.seat and not (call and call.delivered):
            why = f"Warn {view.call_sign(other)} on the local radio that you will work the points."
            step = tell(view, other, warning, why)
            return step and Step(step.action.model_copy(update={"channel": "secondary"}), why)
    if cab.distance_to(own.sign_at) > 0:
        return None
    send = SendPointsCode(code=own.code or "")
    if own.sent is None:
        return Step(send, f"You have reached the location ahead sign. Send the code, {own.code}.")
    if seen is None or own.sent.count > 1:
        return None
    again = own.sent.time + view.period("points_code_retry_s")
    if view.now < again:
        return Wait("The indicator has not answered. Let 30 seconds pass before you retry.", again)
    return Step(send, f"The indicator has not gone to red. Send {own.code} again.")


@system.conduct(Priority.REPORT, "driver")
def call_the_points(view: View) -> Step | Wait | None:
    cab = view[Cab]
    for name, own in view[PointsInMind].by_points.items() if cab.moving else ():
        points = view.line.points[name]
        is_near = cab.distance_to(own.sign_at) <= view.line.signal_sighting
        is_outside = cab.location != points.location and cab.distance_to(points.at) > 0
        can_call = own.code and view[RadioPanel].working and not own.shunting
        if can_call and is_near and is_outside and _is_free_to_enter(view, points):
            return _warn_then_send(view, points, own)
    return None


@system.conduct(Priority.REPORT, "controller")
def direct_the_clamping(view: View) -> Step | None:
    answered = set()
    for call, report in view[Heard].of(ReportPoints):
        if call.to != view.seat or view.roster[call.sender].role != "driver":
            continue
        if (call.sender, report.points) not in answered and report.state == "will_not_lock":
            order = ClampPoints(points=report.points, lie=report.lie or "normal")
            why = f"{report.points} points will not lock. Direct that they be set and clamped."
            last = view[Heard].last(view.seat, call.sender, order, call.at)
            is_due = last is None or last.status in {"lost", "unheard"}
            if is_due and (step := tell(view, call.sender, order, why, call.at)):
                return step
        answered.add((call.sender, report.points))
    return None
