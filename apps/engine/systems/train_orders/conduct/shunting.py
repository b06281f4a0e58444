"""A shunt on the way: draw past the siding points, and set back into the siding."""

from collections.abc import Iterator

from apps.engine.kit.conduct import Priority, Restraint, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.driving import ChangeEnds
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.panels import Cab
from apps.engine.systems.train_orders import calls
from apps.engine.systems.train_orders.base import WORKING, system
from apps.engine.systems.train_orders.conduct.journey import shunt_due
from apps.engine.systems.train_orders.panels import Journey
from apps.engine.units import METRE, Mm, sign
from apps.engine.world.track import Lie, Points

_SHUNTING_KMH = 10


def _siding_points(view: View, location: str) -> Points:
    siding = view.line.locations[location].berths["siding"]
    return next(p for p in view.line.points_at(location) if p.branch == siding.road)


def _is_free_to_shunt(view: View, location: str) -> bool:
    """It has permission, and has finished with the authority and the cross that brought it."""
    crew = view[Journey].crew
    is_busy = any(copy.course.to == location for copy in crew.live) or crew.query
    return crew.may_shunt(location) and not is_busy and location not in crew.shunted


def _is_beyond(view: View, points: Points) -> bool:
    cab = view[Cab]
    return all((points.at - end) * sign(points.facing) > 0 for end in (cab.head, cab.tail))


def _is_going_in(view: View, points: Points) -> bool:
    cab = view[Cab]
    return cab.direction == points.facing and (cab.on == points.branch or _is_beyond(view, points))


def _spot(view: View, location: str) -> Mm:
    cab, points = view[Cab], _siding_points(view, location)
    if _is_going_in(view, points):
        return points.clearance + cab.way * (cab.length + 10 * METRE)
    return (
        points.at + cab.way * (cab.length + 10 * METRE)
        if cab.direction != points.facing
        else cab.head
    )


def lies_for_shunt(view: View) -> dict[str, Lie]:
    cab = view[Cab]
    if cab.location is None or not _is_free_to_shunt(view, cab.location):
        return {}
    points = _siding_points(view, cab.location)
    if _is_going_in(view, points):
        return {points.id: "reverse"}
    return view.line.route(cab.location, cab.road, points.facing) or {} if cab.in_berth else {}


@system.restraint
def while_shunting(view: View) -> Iterator[Restraint]:
    if view.working != WORKING or (place := shunt_due(view)) is None:
        return
    cab = view[Cab]
    if _is_free_to_shunt(view, place):
        why = "Draw clear of the siding points, then set back into the siding."
        yield Restraint("shunt", why, _spot(view, place), exact=True)
        yield Restraint("speed", "Shunt slowly.", max_kmh=_SHUNTING_KMH)
        return
    is_drawing_in = cab.moving or cab.standing == "foul"
    end = view.line.locations[place].berths["main"].end(cab.direction)
    spot = end if is_drawing_in and cab.distance_to(end) >= 0 else cab.head
    yield Restraint("shunt", "You have a shunt to do here.", spot)


@system.conduct(Priority.PREPARE, "driver", under=WORKING)
def shunt(view: View) -> Step | Wait | None:
    cab, journey = view[Cab], view[Journey]
    crew, place = journey.crew, shunt_due(view)
    if cab.moving or not journey.shunts:
        return None
    permitted = {permit.location for permit in crew.permits}
    for planned in () if crew.has_set_out else (s for s in journey.shunts if s not in permitted):
        why = f"You are to shunt at {view.line.name_of(planned)}. Ask for permission now."
        return ask(view, view.controller, calls.AskToShunt(location=planned), why, 0)
    if place is None:
        return None
    if place in crew.shunted:
        done = calls.WaysideShuntDone(location=place)
        return tell(view, view.controller, done, "Report the shunt finished.", crew.shunted[place])
    if not crew.may_shunt(place) and cab.in_berth and not any(m.is_pending for m in crew.meetings):
        why = "A cross or pass is made here, so ask again before you start the shunt."
        return ask(view, view.controller, calls.AskToShunt(location=place), why, cab.since)
    if _is_free_to_shunt(view, place):
        points = _siding_points(view, place)
        is_wrong_way = (cab.direction == points.facing) != _is_beyond(view, points)
        if is_wrong_way and cab.on != points.branch and not crew.walking_until:
            return Step(ChangeEnds(), "Change ends for the next move of the shunt.")
    return None
