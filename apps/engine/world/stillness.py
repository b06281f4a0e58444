"""Talk moves nothing, so what can be seen need not be worked out again after every call."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from apps.engine.world.world import World

T = TypeVar("T")


def is_still(world: World) -> bool:
    state = world.state
    return not (
        any(train.moving for train in state.trains.values())
        or any(occupant.moving for occupant in state.occupants.values())
    )


def until_something_moves(look: Callable[[World, str], T]) -> Callable[[World, str], T]:
    """For views only, and only of physical things: the run forgets these between commands."""

    @wraps(look)
    def remembered(world: World, who: str) -> T:
        when = None if is_still(world) else world.now
        known = world.seen.get((look, who))
        if known is None or known[0] != when:
            known = world.seen[look, who] = when, look(world, who)
        seen: T = known[1]
        return seen

    return remembered
