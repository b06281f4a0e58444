"""What a seat can do, and what can go wrong by itself."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from random import Random
from typing import Any, ClassVar, Final, TypeAlias, get_args

from apps.engine.kit.fields import Form, options
from apps.engine.spec.base import Role
from apps.engine.units import MINUTE, Ms, to_km
from apps.engine.world.world import World

Roles: TypeAlias = tuple[Role, ...]

EVERYONE: Final[Roles] = get_args(Role)
DESK: Final = "desk"
"""The assessor's seat. It stands outside the railway, and owes no duties."""


class Action(Form, ABC):
    """`impossible` must not change anything; `apply` runs only if it found nothing."""

    roles: ClassVar[Roles] = ()
    """Who can do it. With none, it is the desk's."""
    is_talk: ClassVar[bool] = False
    """It moves nothing that anyone can see."""

    def impossible(self, world: World, seat: str) -> str | None:
        return None

    @abstractmethod
    def apply(self, world: World, seat: str) -> None: ...

    @classmethod
    def guess(cls, world: World, seat: str, dice: Random) -> dict[str, Any] | None:
        """Any values at all, for a seat that plays at random. None leaves the action out."""
        return guess_blanks(cls, world, dice)


class Happening(Form, ABC):
    """A fault, or anything else that a timer sets off."""

    title: ClassVar[str] = ""
    """What an assessor's desk calls it. With none, it is not offered there."""

    @abstractmethod
    def occur(self, world: World) -> None: ...


@dataclass(frozen=True, slots=True)
class Command:
    at: Ms
    seat: str
    do: str
    values: dict[str, Any]
    slip: str | None = None
    """The slip that a bot was making. It marks a breach as scripted, and never decides one."""


@dataclass(frozen=True, slots=True)
class SlipKind:
    name: str
    roles: Roles
    summary: str
    duties: tuple[str, ...]
    """The duties whose breach follows from this slip."""


def guess_blanks(form: type[Form], world: World, dice: Random) -> dict[str, Any]:
    main = world.line.roads["main"]
    values: dict[str, Any] = {}
    for blank in form.blanks():
        if not blank.required and dice.random() < 0.3:
            continue
        if blank.asks.kind == "km":
            values[blank.name] = round(dice.uniform(to_km(main.lo), to_km(main.hi)), 1)
        elif blank.asks.kind == "time":
            values[blank.name] = world.time_of_day(world.now + dice.randint(0, 20) * MINUTE)
        elif blank.asks.kind == "text":
            values[blank.name] = "Radio check"
        elif blank.asks.kind == "number":
            values[blank.name] = dice.choice([1, 5, 10, 20, 40, 100, 500])
        elif row := blank.asks.row:
            values[blank.name] = [guess_blanks(row, world, dice) for _ in range(dice.randint(1, 3))]
        elif choices := list(options(world, blank.asks)):
            choice = dice.choice(choices)
            values[blank.name] = [choice] if blank.asks.kind == "several" else choice
    return values
