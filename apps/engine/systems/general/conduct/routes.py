"""Setting points: for a signaller, and for a crew where there is none."""

from collections.abc import Iterator
from typing import Final

from apps.engine.kit.conduct import Priority, Restraint, Step, Wait
from apps.engine.kit.view import View
from apps.engine.spec.scenario import BY_AUTHORITY
from apps.engine.systems.general import phrases
from apps.engine.systems.general.actions.driving import WalkIn
from apps.engine.systems.general.actions.levers import ClipPoints, SetPoints, WorkSignal
from apps.engine.systems.general.base import system
from apps.engine.systems.general.conduct.calling import ask
from apps.engine.systems.general.conduct.driving import nearest_stop
from apps.engine.systems.general.panels import Cab, Yard
from apps.engine.units import METRE, MINUTE, Mm, sign
from apps.engine.world.authority import Authority
from apps.engine.world.track import Lie, Line

CLEAR_BY: Final[Mm] = 5 * METRE


def lies_ahead(line: Line, location: str, held: Authority, road: str, head: Mm) -> dict[str, Lie]:
    """How the points that a train has yet to reach at a location must lie."""
    way = sign(held.direction)
    leaving = next((kind for kind in line.locations[location].berths if kind == road), None)
    lies = held.lies(line, leaving if held.origin == location else None)
    if held.to == location and held.road is None:
        sidings = (p for p in line.points_at(location) if line.roads[p.branch].kind == "siding")
        lies |= {points.id: "normal" for points in sidings if points.facing == held.direction}
    ahead = (p for p in line.points_at(location) if (p.at - head) * way >= 0 and p.id in lies)
    return {points.id: lies[points.id] for points in ahead}


def set_route(yard: Yard, lies: dict[str, Lie], why: str) -> Step | Wait | None:
    for points, lie in lies.items():
        lever = yard.points[points]
        if lever.lie == lie:
            continue
        if lever.in_use:
            return Wait(
                f"{points} points must not be moved while a train is on them or running to them."
            )
        if lever.padlocked:
            return Wait(f"{points} points are clipped and locked to protect work on the track.")
        if lever.clipped:
            return Step(ClipPoints(points=points, on=False), f"Take the clip off {points} points.")
        if lever.jammed:
            by_hand = SetPoints(points=points, lie=lie, by_hand=True)
            return Step(by_hand, f"{points} points have failed. Set them {lie} by hand, {why}.")
        return Step(SetPoints(points=points, lie=lie), f"Set {points} points {lie}, {why}.")
    return None


def can_work_points(view: View, yard: Yard) -> bool:
    return not yard.attended and yard.frame_unlocked


@system.conduct(Priority.PREPARE, "driver", under=BY_AUTHORITY)
def set_own_route(view: View) -> Step | Wait | None:
    cab, yard = view[Cab], view.get(Yard)
    held = cab.authority
    if held is None or cab.moving or cab.held or cab.hauled_by or held.direction != cab.direction:
        return None
    if yard is None:
        if (
            cab.outside
            and cab.outside == held.to
            and held.admitted
            and not view.signaller(cab.outside)
        ):
            return Step(WalkIn(), "Nobody is on duty here. Walk in, and look over the yard.")
        return None
    if any(r.cause == "token" for r in view.restraints):
        return None
    if can_work_points(view, yard):
        return set_route(
            yard, lies_ahead(view.line, yard.location, held, cab.road, cab.head), "for your train"
        )
    return None


@system.conduct(Priority.ASK, "driver", under=BY_AUTHORITY)
def query_wrong_road(view: View) -> Step | None:
    cab, stop = view[Cab], nearest_stop(view)
    held = cab.authority
    place = cab.location or cab.outside
    if cab.moving or not held or not held.named_road or place != held.to or not place:
        return None
    if stop and stop.cause == "points" and view.now - cab.since < 30 * MINUTE:
        why = "The road set is not the one in your authority. Do not take it: tell the signaller."
        return ask(
            view, view.signaller(place), phrases.WrongRoad(road=held.named_road), why, cab.since
        )
    return None


def pause_on_leaving(view: View) -> Mm | None:
    """Where a leaving train has its rear just past the last points, and still in the yard."""
    cab = view[Cab]
    if cab.location is None or cab.authority is None or cab.authority.origin != cab.location:
        return None
    place = view.line.locations[cab.location]
    spots = [points.at for points in view.line.points_at(place.id)] + [place.at]
    return max(spots, key=lambda at: at * cab.way) + cab.way * (cab.length + CLEAR_BY)


def _chore(view: View) -> Step | Wait | None:
    cab, yard = view[Cab], view.get(Yard)
    if yard is None or not can_work_points(view, yard):
        return None
    if not view.line.locations[yard.location].is_station:
        return set_route(yard, dict.fromkeys(yard.points, "normal"), "to leave the main line safe")
    told = cab.leave_as
    if told is None or told.location != yard.location:
        return None
    if step := set_route(yard, {told.points: told.lie}, "as Train Control directed"):
        return step
    for signal, lever in yard.signals.items():
        if lever.pulled and lever.worked_by == view.seat and signal != told.home:
            return Step(WorkSignal(signal=signal, pull=False), f"Put {signal} back to STOP.")
    alone = len(yard.trains) == 1
    if told.home and alone and not yard.signals[told.home].pulled:
        return Step(WorkSignal(signal=told.home), f"Clear {told.home}, as Train Control directed.")
    return None


@system.restraint
def pause_to_restore(view: View) -> Iterator[Restraint]:
    cab = view.get(Cab)
    pause = pause_on_leaving(view) if cab else None
    if cab is None or pause is None or view.signaller(cab.location or ""):
        return
    directed = cab.leave_as and cab.leave_as.location == cab.location
    if directed or not view.line.locations[cab.location or ""].is_station:
        why = "Stop with your rear just past the points, to leave them as they should be."
        if cab.distance_to(pause) > 0 or (cab.moving and cab.stop_at == pause):
            yield Restraint("chore", why, pause)
        elif _chore(view):
            yield Restraint("chore", why, cab.head)


@system.conduct(Priority.FINISH, "driver", under=BY_AUTHORITY)
def restore_behind(view: View) -> Step | Wait | None:
    cab, pause = view[Cab], pause_on_leaving(view)
    stabled = cab.road == "siding" and cab.standing == "in_clear" and not cab.departing
    in_lone_siding = stabled and not view.line.locations[cab.location or ""].is_station
    return (
        _chore(view)
        if in_lone_siding or (pause is not None and cab.distance_to(pause) <= 0)
        else None
    )
