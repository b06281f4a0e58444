"""Where other systems add to train orders. A hook gives nothing in a drill that it has no part in.

To read the record: `OrderRegister.movements` holds each train's `held` track, from where it was
last reported to the end of its authorities. A controller's view has it in `OrderDesk`, and a
holder's own copies are in `Journey`. A rule on `Given[TrainAuthority]` gets a `Proposal` from
`rules.issuing.proposed`.
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from apps.engine.kit.view import View
from apps.engine.spec.base import RoadKind
from apps.engine.systems.train_orders.clauses import Clause
from apps.engine.systems.train_orders.course import Block
from apps.engine.systems.train_orders.crews import crew_of
from apps.engine.world.world import World

Notes: TypeAlias = Callable[[View, str, list[Block]], Iterable[Clause]]
HeldTo: TypeAlias = Callable[[View, str, str], RoadKind | None]
Embargo: TypeAlias = Callable[[View, str, list[Block]], str | None]

notes: list[Notes] = []
"""For a movement and the track to be given it: supporting information that the bot must add."""
held_to: list[HeldTo] = []
"""For a movement and a location: the one line that the bot must name for it there."""
embargoes: list[Embargo] = []
"""For a movement and the track to be given it: why the bot must not give that yet."""


def may_shunt(world: World, train: str, location: str) -> bool:
    """Whether Train Control has let a train shunt on the running lines of a location."""
    crew = crew_of(world, train)
    return crew is not None and crew.may_shunt(location)
