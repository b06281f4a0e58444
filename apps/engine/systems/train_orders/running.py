"""When trains can be expected, going by the timetable and their last reports."""

from typing import Final

from apps.engine.systems.train_orders.base import Known
from apps.engine.systems.train_orders.register import Movement, OrderRegister
from apps.engine.units import Direction, Ms, from_kmh, heading, sign

_AVERAGE: Final = 0.85
"""Of its top speed, over a run with a start and a stop in it."""
_MACHINE_KMH: Final = 30


def expected_at(known: Known, movement: Movement, location: str) -> Ms:
    top = _MACHINE_KMH if movement.machines else known.timetable(movement.id).max_kmh
    speed = from_kmh(min(top, known.line.line_kmh)) * _AVERAGE
    distance = abs(known.line.locations[location].at - movement.reported_at(known.line))
    due = movement.stops[0][1] if movement.stops else 0
    return max(known.now, due) + round(distance / speed)


def journey_of(known: Known, movement: Movement) -> tuple[Direction, str] | None:
    """Which way it is bound, and its last stop before it turns back."""
    places, here = known.line.locations, movement.reported_at(known.line)
    if not movement.stops:
        return None
    last = movement.stops[0][0]
    direction = heading(here, places[last].at)
    for stop, _ in movement.stops[1:]:
        if known.line.direction(last, stop) != direction:
            break
        last = stop
    return direction, last


def passing_through(known: Known, register: OrderRegister, location: str) -> list[Movement]:
    """Trains that have yet to go through a place, or out from one of its running lines."""
    at, found = known.line.locations[location].at, []
    for movement in register.movements.values():
        bound, first = journey_of(known, movement), movement.held[0]
        if bound is None or movement.machines or (first.place, first.road) == (location, "siding"):
            continue
        way, last = sign(bound[0]), known.line.locations[bound[1]].at
        if (first.place == location or (at - movement.reported_at(known.line)) * way > 0) and (
            last - at
        ) * way > 0:
            found.append(movement)
    return found
