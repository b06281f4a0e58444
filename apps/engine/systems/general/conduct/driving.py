"""Driving: as fast as every restraint allows, to the nearest spot that any of them names."""

from collections.abc import Iterator
from typing import Final

from apps.engine.kit.conduct import Priority, Restraint, Step, Wait
from apps.engine.kit.view import View
from apps.engine.spec.scenario import BY_AUTHORITY
from apps.engine.systems.general.actions import driving
from apps.engine.systems.general.base import system
from apps.engine.systems.general.panels import Cab, RadioPanel, Sight
from apps.engine.units import METRE, Mm, from_kmh, km_words, to_km
from apps.engine.world.motion import braking_distance
from apps.engine.world.trains import AT_THE_MARK

YARD_KMH: Final = 25
STAND_OFF: Final[Mm] = 20 * METRE


def speed_to_stop_in(view: View, distance: Mm) -> int:
    """The highest round speed from which this train can stop in a distance."""
    cab, reaction = view[Cab], view.period("reaction_s")
    for kmh in range(cab.max_kmh // 5 * 5, 5, -5):
        speed = from_kmh(kmh)
        if speed * reaction + braking_distance(speed, cab.braking / 1000) <= distance:
            return kmh
    return 5


def cautious_speed(view: View) -> int:
    return min(YARD_KMH, speed_to_stop_in(view, view.line.sighting))


def nearest_stop(view: View, besides: str = "") -> Restraint | None:
    cab = view[Cab]
    stops = [r for r in view.restraints if r.stop_at is not None and r.cause != besides]
    return min(stops, key=lambda r: cab.distance_to(r.stop_at or 0), default=None)


def is_misrouted(view: View, thing: Sight) -> bool:
    cab = view[Cab]
    if thing.leads_to and thing.id in cab.route:
        return (cab.route[thing.id] == "normal") != (thing.leads_to == "main")
    if thing.leads_to is None or cab.authority is None:
        return thing.against
    if thing.kind == "signal":
        return cab.authority.named_road not in {None, thing.leads_to}
    needed = cab.authority.lies(view.line, None).get(thing.id)
    return (
        thing.leads_to == "siding"
        if needed is None
        else (needed == "normal") != (thing.leads_to == "main")
    )


@system.restraint
def limits(view: View) -> Iterator[Restraint]:
    if (cab := view.get(Cab)) is None:
        return
    held, line = cab.authority, view.line
    if cab.held:
        yield Restraint("held", "You have been told to stop and remain.", cab.head)
    elif not cab.moving and any(call.to == view.seat for call in view[RadioPanel].open_calls):
        yield Restraint("radio", "Finish the call before you move.", cab.head)
    elif cab.working != BY_AUTHORITY:
        yield Restraint("authority", "That is as far as you may go.", cab.limit)
    elif held and held.not_before and view.now < held.not_before and not cab.moving:
        yield Restraint("time", "Your authority names a time, which has not come.", cab.head)
    elif held is None:
        yield Restraint("authority", "You hold no authority to move.", cab.head)
    elif held.kind == "assist" and cab.hauling:
        yield Restraint("held", "You are coupled. Wait for authority to return.", cab.head)
    elif held.to is None:
        yield Restraint("authority", f"Your authority ends at {km_words(cab.limit)}.", cab.limit)
    else:
        where = (
            "yard limit" if not held.admitted else f"end of your road at {line.name_of(held.to)}"
        )
        yield Restraint("authority", f"Your authority ends at the {where}.", cab.limit)
    if (in_clear := _set_back_to(view)) is not None:
        yield Restraint("authority", "Set back until you stand in clear.", in_clear)
    top = min(line.line_kmh, speed_to_stop_in(view, line.signal_sighting))
    yield Restraint("speed", f"Line speed is {line.line_kmh} km/h.", max_kmh=top)
    to = line.locations[held.to] if held and held.to else None
    in_yard = cab.location and line.locations[cab.location].is_station and not cab.sections
    is_near = to and cab.distance_to(to.entry(cab.direction)) <= line.signal_sighting
    if cab.working == BY_AUTHORITY and (in_yard or is_near):
        yield Restraint("speed", "Run slowly in and near a yard.", max_kmh=cautious_speed(view))
    diverging = any(thing.diverges for thing in cab.ahead)
    if diverging or cab.road != "main" or cab.limit_kmh == line.turnout_kmh:
        yield Restraint(
            "speed", f"Turnout speed is {line.turnout_kmh} km/h.", max_kmh=line.turnout_kmh
        )


@system.restraint
def dangers(view: View) -> Iterator[Restraint]:
    if (cab := view.get(Cab)) is None:
        return
    for thing in cab.ahead:
        is_body = thing.kind in {"train", "obstruction", "occupant"}
        if cab.shunting and thing.sort == "vehicles":
            continue
        if is_body and cab.distance_to(thing.at) < cab.distance_to(cab.limit):
            yield Restraint(
                "danger",
                f"The line ahead is blocked by {thing.what}.",
                thing.at - cab.way * STAND_OFF,
            )
        elif thing.kind == "signal" and is_misrouted(view, thing):
            yield Restraint("points", "The home signal is cleared for the wrong road.", thing.at)
        elif thing.kind == "points" and is_misrouted(view, thing):
            points = view.line.points[thing.id]
            short = points.clearance if thing.against else points.at - cab.way * STAND_OFF
            yield Restraint("points", f"{thing.what} are not set for you.", short)


@system.conduct(Priority.BRAKE, "driver")
def adjust_running(view: View) -> Step | Wait | None:
    cab, stop = view[Cab], nearest_stop(view)
    if not cab.moving or cab.disabled or cab.hauled_by or stop is None:
        return None
    room = cab.distance_to(stop.stop_at or 0)
    wrong_way = cab.authority is not None and cab.authority.direction != cab.direction
    wrong_way = wrong_way and _set_back_to(view) is None
    needed = braking_distance(from_kmh(cab.kmh), cab.braking / 1000)
    if stop.cause in {"danger", "points", "signal"} and room + STAND_OFF < needed:
        if cab.acceleration >= -cab.braking * 1.01:
            return Step(driving.EmergencyBrake(), f"Brake hard. {stop.why}")
        return Wait("Hold the brake on until you stop.")
    if wrong_way or (room <= 0 and cab.stop_at != stop.stop_at):
        return Step(driving.Drive(kmh=0), f"Stop. {stop.why}") if cab.set_kmh else Wait(stop.why)
    step = _drive(view, stop)
    if (cab.set_kmh, cab.stop_at) == (_speed(view).max_kmh, stop.stop_at) or (
        not cab.set_kmh and room < needed + METRE
    ):
        return Wait(f"Keep a lookout, and let the train run. {stop.why}")
    return step


@system.conduct(Priority.MOVE, "driver")
def move_off(view: View) -> Step | Wait | None:
    cab, stop = view[Cab], nearest_stop(view)
    held = cab.authority
    if cab.moving or cab.disabled or cab.hauled_by or stop is None:
        return None
    if cab.working == BY_AUTHORITY and held is None:
        return None
    if held and held.to == cab.location and cab.standing == "in_clear":
        return None
    if held and held.direction != cab.direction and _set_back_to(view) is None:
        return Step(driving.ChangeEnds(), "Your authority is for the other direction. Change ends.")
    if held and held.direction == cab.direction and _has_overrun(view):
        return Step(
            driving.ChangeEnds(), "You have overrun, and stand foul. Change ends to set back."
        )
    room = cab.distance_to(stop.stop_at or 0)
    if room <= (AT_THE_MARK if cab.standing in {None, "in_clear"} and not stop.exact else 0):
        return None if stop.cause == "authority" else Wait(stop.why)
    return _drive(view, stop)


def _has_overrun(view: View) -> bool:
    """Past the end of its road, by so little that the rear is still in it."""
    cab = view[Cab]
    held = cab.authority
    berth = view.line.locations[held.to].berths.get(cab.road) if held and held.to else None
    if berth is None or cab.in_berth or cab.length > berth.length:
        return False
    return cab.distance_to(berth.end(cab.direction)) < 0 and berth.lo < cab.tail < berth.hi


def _set_back_to(view: View) -> Mm | None:
    """Where a train that has turned round at its destination will stand just in clear."""
    cab = view[Cab]
    held = cab.authority
    if not held or held.to != cab.location or held.direction == cab.direction or not cab.in_berth:
        return None
    berth = view.line.locations[cab.location or ""].berths[cab.road]
    spare = berth.length - cab.length
    return (
        berth.end(held.direction) + cab.way * (cab.length + min(spare, STAND_OFF))
        if spare >= 0
        else None
    )


def _speed(view: View) -> Restraint:
    return min((r for r in view.restraints if r.max_kmh), key=lambda r: r.max_kmh or 0)


def _drive(view: View, stop: Restraint) -> Step:
    speed, at = _speed(view), stop.stop_at or 0
    why = f"Set {speed.max_kmh:g} km/h, to stop at {km_words(at)}. {speed.why} {stop.why}"
    return Step(driving.Drive(kmh=speed.max_kmh or 0, stop_at=to_km(at)), why)
