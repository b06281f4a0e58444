"""Works out the next movement that brings a shunt nearer to where it is wanted."""

from dataclasses import dataclass
from math import ceil
from typing import Final

from apps.engine.systems.yard.plan import Plan, Thing
from apps.engine.systems.yard.routes import lies_to, way_out
from apps.engine.systems.yard.state import Aim, Crossing, Locomotive
from apps.engine.units import METRE, Direction, Mm, opposite, sign
from apps.engine.world.sight import Path
from apps.engine.world.track import Lie

THERE: Final[Mm] = 3 * METRE
CLEAR_OF_POINTS: Final[Mm] = 6 * METRE
SHORT: Final[Mm] = 12 * METRE
"""Where to stop before vehicles, a crossing or a dead end."""


@dataclass(frozen=True, slots=True)
class Leg:
    """One run in one direction."""

    direction: Direction
    distance: Mm
    lies: dict[str, Lie]
    aim: Aim


@dataclass(frozen=True, slots=True)
class Hop:
    """As much of a leg as is called at one time."""

    metres: int
    aim: Aim
    crossing: Crossing | None = None
    rake: Thing | None = None


def draw_ahead(plan: Plan, one: Locomotive, distance: Mm) -> Leg:
    ahead = opposite(one.side)
    lies = lies_to(plan.line, *plan.bodies[one.train].end(ahead), ahead, None)
    return Leg(ahead, distance, lies or {}, "clear")


def leg_to(plan: Plan, one: Locomotive, road: str, at: Mm, aim: Aim) -> Leg | None:
    """To bring the end that takes vehicles to a spot. None if there is no way to it."""
    line, way = plan.line, sign(one.side)
    on, here = plan.bodies[one.train].end(one.side)
    if (at - here) * way > 0 and (lies := lies_to(line, on, here, one.side, road)) is not None:
        return Leg(one.side, abs(at - here), lies, aim)
    behind = way_out(line, on, here, opposite(one.side))
    if behind.covers(road, at) and aim != "couple":
        return draw_ahead(plan, one, behind.distance(at))
    for points, is_trailing in behind.points:
        spot = points.at - way * CLEAR_OF_POINTS
        leads_there = lies_to(line, points.through, spot, one.side, road) is not None
        if is_trailing and leads_there and (at - spot) * way > 0:
            return draw_ahead(plan, one, behind.distance(spot))
    return None


def path_of(plan: Plan, one: Locomotive, leg: Leg) -> Path:
    beyond = METRE if leg.aim == "couple" else 0
    return plan.path(one.train, leg.direction, leg.distance + beyond, leg.lies)


def first_hop(plan: Plan, one: Locomotive, leg: Leg, path: Path) -> Hop:
    near, crossing = plan.length("stop_short_m"), None
    distance = min(leg.distance, min(plan.length("shunter_sight_m"), plan.line.sighting) - SHORT)
    if leg.aim == "dead_end" and leg.distance > near:
        distance = min(distance, leg.distance - SHORT)
    is_blind = leg.direction == one.side and bool(one.wagons)
    for thing in plan.along(one.train, path):
        gap = path.distance(thing.at)
        if thing.kind == "rake":
            if gap <= near - METRE:
                return Hop(max(1, ceil(gap / METRE)), "couple", crossing, thing)
            distance = min(distance, gap - SHORT)
            break
        found = plan.yard.crossings.get(thing.id) if thing.kind == "crossing" else None
        if found and (is_blind or found.has_warning):
            is_next = gap <= near - METRE and crossing is None
            crossing = found if is_next else crossing
            distance = min(distance, gap + SHORT if is_next else max(gap - SHORT, METRE))
    aim = leg.aim if distance == leg.distance else "stop_short"
    return Hop(max(1, distance // METRE), aim, crossing)
