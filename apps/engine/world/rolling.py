"""Moves track vehicles and runaways. They follow the points, and no signal knows of them."""

from typing import Final

from apps.engine.units import METRE, Mm, from_kmh, heading, km_words
from apps.engine.world import events, sight
from apps.engine.world.forecast import marks_between
from apps.engine.world.motion import Motion
from apps.engine.world.occupants import Occupant
from apps.engine.world.track import Points, overlaps
from apps.engine.world.world import World

POWER: Final = 0.6 / 1000
BRAKE: Final = 1.2 / 1000
STAND_OFF: Final[Mm] = 10 * METRE


def put_on(world: World, occupant: Occupant) -> None:
    """The caller sees to it that nothing else is on that spot."""
    occupant.since, occupant.worked_to = world.now, occupant.origin
    world.state.occupants[occupant.id] = occupant
    world.seen.clear()


def take_off(world: World, occupant: str) -> None:
    """Whoever is riding on it is left standing there."""
    for seat, state in world.state.seats.items():
        if state.riding == occupant:
            state.at, state.riding = world.spot_of(seat), None
    del world.state.occupants[occupant]
    world.seen.clear()


def send(world: World, occupant: Occupant, to: Mm, kmh: float) -> None:
    """Run it until its leading end is at a spot. One that is moving cannot be sent back."""
    now, (lo, hi) = world.now, occupant.extent(world.now)
    if not occupant.moving:
        occupant.direction = heading((lo + hi) // 2, to)
        occupant.origin = occupant.worked_to = hi if occupant.direction == "down" else lo
        occupant.motion, occupant.since = Motion.standing(now), now
    occupant.kmh = kmh
    _plan(world, occupant, to)
    occupant.moving = True


def move_occupants(world: World) -> None:
    for occupant in [one for one in world.state.occupants.values() if one.moving]:
        if world.state.ending is None and occupant.id in world.state.occupants:
            _advance(world, occupant)


def _plan(world: World, occupant: Occupant, to: Mm) -> None:
    now = world.now
    room, speed = max(0, occupant.distance_to(to, now)), occupant.motion.speed(now)
    occupant.origin, occupant.bound_for = occupant.head(now), to
    occupant.motion = Motion.plan(now, speed, from_kmh(occupant.kmh), room, POWER, BRAKE)


def _advance(world: World, occupant: Occupant) -> None:
    before, head, way = occupant.worked_to, occupant.head(world.now), occupant.way
    occupant.worked_to = head
    for mark in marks_between(world, occupant, before, head - way):
        if mark.kind == "points":
            if not _pass_points(world, occupant, world.line.points[mark.id]):
                continue
        elif (mark.kind, mark.id) == ("buffer", occupant.road):
            incident(world, occupant, "collision", None, "hits the buffer stop")
        world.listener(events.OccupantPassed(occupant.id, mark.kind, mark.id))
    spans = occupant.spans(world.line, world.now)
    for body, what, others in sight.bodies(world, spans, occupant.id):
        if overlaps(spans, others):
            incident(world, occupant, "collision", body, f"collides with {what}")
    if world.state.ending:
        return
    if occupant.driven:
        _look_out(world, occupant)
    if occupant.motion.has_stopped(world.now):
        _stop(world, occupant)


def _pass_points(world: World, occupant: Occupant, points: Points) -> bool:
    if occupant.road not in {points.through, points.branch}:
        return False
    is_reverse = world.state.points[points.id].lie == "reverse"
    if points.facing == occupant.direction:
        occupant.road = points.branch if is_reverse else points.through
    elif is_reverse == (occupant.road == points.branch):
        occupant.road = points.through
    else:
        incident(world, occupant, "run_through", points.id, f"runs through {points.id} points")
    return True


def _look_out(world: World, occupant: Occupant) -> None:
    head, way = occupant.head(world.now), occupant.way
    path = sight.trace(world, occupant.road, head, occupant.direction, world.line.sighting + 1)
    stops = [points.clearance - way * METRE for points in sight.set_against(world, path)]
    for hazard in sight.hazards_on(world, path, occupant.id):
        other = world.state.occupants.get(hazard.id)
        keeps_ahead = other and other.moving and other.way == way and other.kmh >= occupant.kmh
        if not keeps_ahead:
            stops.append(hazard.at - way * STAND_OFF)
        elif other and other.bound_for is not None:
            stops.append(other.bound_for - way * (other.length + STAND_OFF))
    nearest = min(stops, key=path.distance, default=None)
    if nearest is not None and path.distance(nearest) < path.distance(occupant.bound_for or 0):
        _plan(world, occupant, nearest)


def _stop(world: World, occupant: Occupant) -> None:
    occupant.origin, occupant.motion = occupant.head(world.now), Motion.standing(world.now)
    occupant.moving, occupant.since, occupant.bound_for = False, world.now, None
    where = km_words(occupant.origin // METRE * METRE)
    text = f"{sight.words_for(world, occupant.id)} comes to a stand at {where}."
    aboard = [seat for seat, state in world.state.seats.items() if state.riding == occupant.id]
    world.emit(events.OccupantStopped(occupant.id), text, alert=aboard)


def incident(
    world: World, occupant: Occupant, kind: events.IncidentKind, struck: str | None, does: str
) -> None:
    if world.state.ending is None:
        world.state.ending = "incident"
        event = events.OccupantIncident(occupant.id, kind, struck)
        text = f"{sight.words_for(world, occupant.id)} {does}."
        world.record(events.Incident.name, text, event.data() | {"train": None}, alert=world.seats)
        world.listener(event)
