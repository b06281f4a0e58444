"""What is wrong with a movement, with vehicles as left, or with a worksite, in words.

Each function gives the first fault that it finds, or None.
"""

from typing import Final

from apps.engine.systems.yard.plan import Plan, Thing
from apps.engine.systems.yard.routes import turnouts_into
from apps.engine.systems.yard.scene import Body
from apps.engine.systems.yard.state import Aim, Locomotive, Rake
from apps.engine.units import METRE, Direction, Mm
from apps.engine.world.sight import Path
from apps.engine.world.track import overlaps

GEAR_FAULTS: Final = {"on": "still on the rail", "shut": "shut", "open": "not latched back"}


def way_of(plan: Plan, train: str, direction: Direction, distance: Mm, aim: Aim | None) -> Path:
    """A movement to couple goes as far as the first vehicles, and no further."""
    if aim != "couple":
        return plan.path(train, direction, distance)
    path = plan.path(train, direction, distance + METRE)
    rake = first_rake(plan, train, path)
    return plan.path(train, direction, path.distance(rake.at) + 1) if rake else path


def first_rake(plan: Plan, train: str, path: Path) -> Thing | None:
    return next((thing for thing in plan.along(train, path) if thing.kind == "rake"), None)


def air_fault(plan: Plan, one: Locomotive, *, without_exception: bool = False) -> str | None:
    for wagon in plan.yard.of(one.wagons):
        if (without_exception and not wagon.has_air) or (wagon.has_air and not wagon.hoses):
            return f"with no air through to {wagon.id}"
    return None


def consist_fault(plan: Plan, one: Locomotive) -> str | None:
    for wagon in plan.yard.of(one.wagons):
        if wagon.chocked:
            return f"with chocks under {wagon.id}"
        if wagon.handbrake:
            return f"with the handbrake of {wagon.id} on"
    at_work = any(plan.joint(place).locomotive is one for place in plan.yard.between.values())
    if at_work or any(tag != plan.source.driver(one.train) for tag in one.tags):
        return "with people still at work on the train"
    return air_fault(plan, one)


def line_fault(
    plan: Plan, one: Locomotive, path: Path, road: str | None, aim: Aim | None
) -> str | None:
    """All but trailing points, which have a duty of their own."""
    for points, is_trailing in plan.wrong_points(path, road):
        if not is_trailing:
            return f"with {points} points not set for {plan.name(road or 'main')}"
    if wrong := plan.wrong_gauge(one, path):
        return f"onto {plan.name(wrong)}, which is the wrong gauge"
    for thing in plan.along(one.train, path):
        if thing.kind == "gear" and not (gear := plan.yard.gear[thing.id]).is_clear:
            return f"with {gear.what} {GEAR_FAULTS[gear.state]}"
        if thing.kind == "blocked" or (thing.kind == "rake" and aim != "couple"):
            is_touching = thing.kind == "rake" and thing.at == path.start
            return f"with {thing.what} {'not coupled' if is_touching else 'in the way'}"
        if thing.kind == "buffer":
            return "right into the buffer stop"
    return None


def trailing_fault(plan: Plan, path: Path) -> str | None:
    against = next((points for points, _ in plan.wrong_points(path, None)), None)
    return against and f"through {against} points, which were set against it"


def route_fault(plan: Plan, one: Locomotive) -> str | None:
    """With what is left of a movement or an arrival that is already agreed."""
    if (move := one.move) and not move.stopped:
        left = plan.ahead(one)
        distance = max(left.distance(move.end), 0)
        path = way_of(plan, one.train, move.direction, distance, move.aim)
        return line_fault(plan, one, path, move.road, move.aim) or trailing_fault(plan, path)
    if (admission := one.admission) and admission.arrived_at is None:
        path = plan.way_in(one, admission.road)
        return line_fault(plan, one, path, admission.road, None) or trailing_fault(plan, path)
    return None


def stabling_fault(plan: Plan, rake: Rake) -> str | None:
    body, line = plan.bodies[rake.id], plan.line
    road = body.pieces[0][0]
    if insecurity := plan.insecurity(rake.id, plan.yard.of(rake.wagons)):
        return insecurity
    for points in line.points.values():
        lo, hi = sorted((points.at, points.clearance))
        if road in {points.through, points.branch} and overlaps(body.pieces, [(road, lo, hi)]):
            return f"foul of {points.id} points"
    for toe in (line.points[points].at for points in turnouts_into(line, road)):
        for gear in plan.yard.gear.values():
            is_derail = (gear.kind, gear.road) == ("derail", road)
            guards_it = abs(gear.at - toe) * 2 <= line.roads[road].hi - line.roads[road].lo
            if is_derail and guards_it and body.gap_to(toe) < abs(gear.at - toe):
                return f"outside {gear.what}"
    return None if rake.pipe_open else "with the brake pipe shut, and air bottled in it"


def points_fault(plan: Plan, road: str, *, locked: bool) -> str | None:
    """With the points that should keep movements out of a road."""
    if leading_in := plan.open_to_movements(road):
        return f"with {leading_in[0]} points set towards it"
    loose = [p for p in turnouts_into(plan.line, road) if locked and p not in plan.scene.locked]
    return f"with {loose[0]} points unlocked" if loose else None


def worksite_fault(plan: Plan, seat: str) -> str | None:
    """Points set away, and either flagged vehicles or a stop sign on each side that has room."""
    work = plan.yard.track_work[seat]
    if fault := points_fault(plan, work.road, locked=False):
        return fault
    guards = [stop.at for stop in plan.yard.signs.values() if stop.road == work.road]
    rakes = [r for r in plan.yard.rakes.values() if plan.bodies[r.id].pieces[0][0] == work.road]
    if rakes and all(len(rake.flags) == 2 for rake in rakes):
        return None
    road = plan.line.roads[work.road]
    for side, lo, hi in (("Up", road.lo, work.lo), ("Down", work.hi, road.hi)):
        if hi - lo > METRE and not any(lo <= at <= hi for at in guards):
            return f"with no stop sign on the {side} side, and no flagged vehicles"
    return None


def repair_fault(plan: Plan, rake: Rake) -> str | None:
    if len(rake.flags) < 2:
        return "without a red flag at each end"
    road = plan.bodies[rake.id].pieces[0][0]
    insecurity = plan.insecurity(rake.id, plan.yard.of(rake.wagons))
    return insecurity or points_fault(plan, road, locked=True)


def unsecured_safeguards(plan: Plan) -> dict[str, str]:
    """Running-line points and derails that are not normal and locked, and how."""
    found = {}
    for points in plan.running_line_points():
        if plan.scene.lies[points] != "normal":
            found[points] = f"{points} points reversed"
        elif points not in plan.scene.locked:
            found[points] = f"{points} points unlocked"
    for gear in plan.yard.gear.values():
        if gear.kind == "derail" and (gear.state == "off" or not gear.locked):
            found[gear.id] = f"{gear.what} {'off' if gear.state == 'off' else 'unlocked'}"
    return found


def last_hand_on(plan: Plan, lever: str) -> str | None:
    gear = plan.yard.gear.get(lever)
    return gear.worked_by if gear else plan.yard.locked_by.get(lever)


def left_open(plan: Plan, seat: str) -> dict[str, str]:
    """Points that a seat could set away from a road, and has a hand in: each with its road."""
    found = {}
    for road in plan.facility.roads:
        rakes = [r for r in plan.yard.rakes.values() if plan.bodies[r.id].pieces[0][0] == road]
        for name in plan.open_to_movements(road):
            points = plan.line.points[name]
            is_ours = last_hand_on(plan, name) == seat or any(r.left_by == seat for r in rakes)
            is_under = any(body.gap_to(points.at) == 0 for body in _trains(plan))
            is_inner = points.through in plan.facility.roads
            if is_inner and is_ours and not (is_under or plan.is_shunted(road)):
                found[name] = road
    return found


def _trains(plan: Plan) -> list[Body]:
    return [plan.bodies[train] for train in plan.yard.locomotives]
