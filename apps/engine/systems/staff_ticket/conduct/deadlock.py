"""Whether every train can still finish its work from a given arrangement."""

from dataclasses import dataclass
from typing import Final

from apps.engine.systems.staff_ticket.working import Hop
from apps.engine.units import Direction, Mm
from apps.engine.world.track import Line

_SEARCH_LIMIT: Final = 2000


@dataclass(frozen=True, slots=True)
class Journey:
    length: Mm
    start: str
    direction: Direction
    hops: list[Hop]

    def after(self, done: int) -> tuple[str, Direction]:
        return (
            (self.hops[done - 1].to, self.hops[done - 1].direction)
            if done
            else (self.start, self.direction)
        )


def can_move(line: Line, journeys: list[Journey], done: tuple[int, ...], index: int) -> bool:
    own = journeys[index]
    hop = own.hops[done[index]]
    others = [(j, *j.after(done[n])) for n, j in enumerate(journeys) if n != index]

    def overhangs(journey: Journey, place: str) -> bool:
        return journey.length > max(berth.length for berth in line.locations[place].berths.values())

    if any(at == hop.origin and way != hop.direction and overhangs(j, at) for j, at, way in others):
        return False
    if hop.to == hop.origin:
        return True
    there = [(j, way) for j, at, way in others if at == hop.to]
    roads = line.locations[hop.to].room_for
    blocked = any(
        overhangs(j, hop.to) and (way == hop.direction or overhangs(own, hop.to))
        for j, way in there
    )
    return len(there) < roads and not blocked


def can_finish(line: Line, journeys: list[Journey], done: tuple[int, ...]) -> bool:
    """A search too large to finish is taken as a yes: the controller must do something."""
    seen, waiting = {done}, [done]
    while waiting and len(seen) < _SEARCH_LIMIT:
        state = waiting.pop()
        unfinished = [n for n, journey in enumerate(journeys) if state[n] < len(journey.hops)]
        if not unfinished:
            return True
        for index in unfinished:
            after = (*state[:index], state[index] + 1, *state[index + 1 :])
            if after not in seen and can_move(line, journeys, state, index):
                seen.add(after)
                waiting.append(after)
    return bool(waiting)
