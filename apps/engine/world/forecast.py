"""When the next thing happens to a moving train, so that the clock can jump straight there."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import chain
from operator import attrgetter
from typing import TypeAlias

from apps.engine.units import METRE, Mm, Ms
from apps.engine.world.motion import Motion, time_to_close
from apps.engine.world.occupants import Occupant
from apps.engine.world.track import Mark
from apps.engine.world.trains import Train
from apps.engine.world.world import World

Body: TypeAlias = Train | Occupant

_AT = attrgetter("at")
_PAST_ROUNDING: Mm = 3


def next_motion(world: World) -> Ms | None:
    since = world.state.settled
    times = (t for train in world.trains() if train.moving for t in _times(world, train, since))
    rolling = (o for o in world.state.occupants.values() if o.moving)
    others = (t for occupant in rolling for t in _rolling_times(world, occupant, since))
    return min((time for time in chain(times, others) if time is not None), default=None)


def marks_between(world: World, train: Body, first: Mm, last: Mm) -> list[Mark]:
    """Marks from `first` to `last` inclusive, in the order that the train meets them."""
    if (last - first) * train.way < 0:
        return []
    marks = world.marks
    lo, hi = sorted((first, last))
    found = marks[bisect_left(marks, lo, key=_AT) : bisect_right(marks, hi, key=_AT)]
    return list(found[:: train.way])


def gaps(world: World, train: Body, now: Ms) -> Iterator[tuple[str, Mm, Body | None]]:
    """The distance to everything on the track that is wholly ahead, on whatever road."""
    extents: list[tuple[str, tuple[Mm, Mm], Body | None]] = [
        (other.number, other.extent(now), other) for other in world.trains() if other is not train
    ]
    extents += [
        (o.id, (o.at - METRE, o.at + METRE), None) for o in world.state.obstructions.values()
    ]
    extents += [(o.id, o.extent(now), o) for o in world.state.occupants.values() if o is not train]
    for body, extent, other in extents:
        gap = train.distance_to(extent[train.direction == "up"], now)
        if gap >= 0:
            yield body, gap, other


def far_bound(train: Train) -> Mm:
    return train.bounds[train.direction == "down"]


def _times(world: World, train: Train, since: Ms) -> Iterator[Ms | None]:
    yield train.motion.next_change(since)
    line, way, head = world.line, train.way, train.worked_to
    run = (head - train.origin) * way
    # The head passes a mark a millimetre beyond it; the tail and the eye only have to reach it.
    for lead in (-1, -train.length, line.signal_sighting):
        distance = _to_next_mark(world, train, head + way * lead)
        if distance is not None:
            yield train.motion.time_to(run + distance)
    for lead in (-1, line.signal_sighting):
        if (distance := (far_bound(train) - head) * way - lead) > 0:
            yield train.motion.time_to(run + distance)
    yield from _closing_times(world, train, since)


def _rolling_times(world: World, occupant: Occupant, since: Ms) -> Iterator[Ms | None]:
    yield occupant.motion.next_change(since)
    way, head = occupant.way, occupant.worked_to
    for lead in (-1, world.line.sighting):
        if (distance := _to_next_mark(world, occupant, head + way * lead)) is not None:
            yield occupant.motion.time_to((head - occupant.origin) * way + distance)
    yield from _closing_times(world, occupant, since)


def _closing_times(world: World, train: Body, since: Ms) -> Iterator[Ms | None]:
    line = world.line
    for _, gap, other in gaps(world, train, since):
        motion = other.motion if other else Motion.standing(since)
        towards = 1 if other and other.direction != train.direction else -1
        by = gap - line.sighting if gap > line.sighting else gap
        yield time_to_close(train.motion, motion, towards, by + _PAST_ROUNDING, since)


def _to_next_mark(world: World, train: Body, beyond: Mm) -> Mm | None:
    marks = world.marks
    if train.direction == "down":
        index = bisect_right(marks, beyond, key=_AT)
        return marks[index].at - beyond if index < len(marks) else None
    index = bisect_left(marks, beyond, key=_AT)
    return beyond - marks[index - 1].at if index else None
