"""When the next thing happens to a moving train, so that the clock can jump straight there."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from operator import attrgetter

from apps.engine.units import METRE, Mm, Ms
from apps.engine.world.motion import Motion, time_to_close
from apps.engine.world.track import Mark
from apps.engine.world.trains import Train
from apps.engine.world.world import World

_AT = attrgetter("at")
_PAST_ROUNDING: Mm = 3


def next_motion(world: World) -> Ms | None:
    since = world.state.settled
    times = (t for train in world.trains() if train.moving for t in _times(world, train, since))
    return min((time for time in times if time is not None), default=None)


def marks_between(world: World, train: Train, first: Mm, last: Mm) -> list[Mark]:
    """Marks from `first` to `last` inclusive, in the order that the train meets them."""
    if (last - first) * train.way < 0:
        return []
    marks = world.line.marks
    lo, hi = sorted((first, last))
    found = marks[bisect_left(marks, lo, key=_AT) : bisect_right(marks, hi, key=_AT)]
    return list(found[:: train.way])


def gaps(world: World, train: Train, now: Ms) -> Iterator[tuple[str, Mm, Train | None]]:
    """The distance to each train or obstruction that is wholly ahead, on whatever road."""
    extents: list[tuple[str, tuple[Mm, Mm], Train | None]] = [
        (other.number, other.extent(now), other) for other in world.trains() if other is not train
    ]
    extents += [
        (o.id, (o.at - METRE, o.at + METRE), None) for o in world.state.obstructions.values()
    ]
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
    for _, gap, other in gaps(world, train, since):
        motion = other.motion if other else Motion.standing(since)
        towards = 1 if other and other.direction != train.direction else -1
        by = gap - line.sighting if gap > line.sighting else gap
        yield time_to_close(train.motion, motion, towards, by + _PAST_ROUNDING, since)


def _to_next_mark(world: World, train: Train, beyond: Mm) -> Mm | None:
    marks = world.line.marks
    if train.direction == "down":
        index = bisect_right(marks, beyond, key=_AT)
        return marks[index].at - beyond if index < len(marks) else None
    index = bisect_left(marks, beyond, key=_AT)
    return beyond - marks[index - 1].at if index else None
