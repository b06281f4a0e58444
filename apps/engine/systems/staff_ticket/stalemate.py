"""Names a stalemate: trains at a stand, each of which needs another to move first."""

from dataclasses import dataclass

from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.systems.staff_ticket.working import hops_from
from apps.engine.world import sight
from apps.engine.world.events import Event, Stopped
from apps.engine.world.trains import Train
from apps.engine.world.world import World


@dataclass(frozen=True)
class Stalemate(Event):
    trains: list[str]


@system.reaction
def name_a_stalemate(world: World, _event: Stopped) -> None:
    stuck = [train for train in world.trains() if not train.moving and not train.disabled]
    # Whatever could move might clear the way for the rest, so drop those until none can.
    while free := [train for train in stuck if not _is_blocked(world, train, stuck)]:
        stuck = [train for train in stuck if train not in free]
    names, working = [train.number for train in stuck], world.part(StaffWorking)
    if names and names != working.stalemate:
        text = f"Stalemate: {' and '.join(names)} are each waiting for another to move."
        world.emit(Stalemate(names), text)
    working.stalemate = names


def _is_blocked(world: World, train: Train, stuck: list[Train]) -> bool:
    line, now = world.line, world.now
    others = [other for other in stuck if other is not train]
    berth, held = train.berth(line, now), train.authority
    if berth is None:
        hazard = sight.hazard_in_sight(world, train)
        if hazard and any(o.number == hazard.id and o.direction != train.direction for o in others):
            return not (held and held.kind == "assist")
        return held is not None and held.to is not None and _is_full(world, held.to, train, others)
    work = world.timetable(train.number).work[train.leg :]
    hop = next(iter(hops_from(line, berth.location, work)), None)
    if hop is None:
        return False
    opposing = [other for other in others if other.direction != hop.direction]
    fouls_exit = any(
        other.yard(line, now) is line.locations[hop.origin]
        and other.standing(line, now) != "in_clear"
        for other in opposing
    )
    in_the_way = fouls_exit or any(hop.section.id in other.sections for other in opposing)
    return in_the_way or (hop.to != hop.origin and _is_full(world, hop.to, train, others))


def _is_full(world: World, location: str, train: Train, others: list[Train]) -> bool:
    place = world.line.locations[location]
    there = [other for other in others if other.yard(world.line, world.now) is place]
    room = max(berth.length for berth in place.berths.values())
    neither_fits = any(min(other.length, train.length) > room for other in there)
    return neither_fits or len(there) >= place.room_for
