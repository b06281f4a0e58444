"""What every call about a TOA shares."""

from typing import Final

from apps.engine.kit.actions import Roles
from apps.engine.kit.phrases import Phrase
from apps.engine.systems.toa.spec import is_in_use
from apps.engine.world.world import World

OFFICER: Final[Roles] = ("protection_officer",)
MANAGER: Final[Roles] = ("operations_manager",)
CONTROLLER: Final[Roles] = ("controller",)


class ToaCall(Phrase):
    group = "Obtaining"

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return is_in_use(world)


def misheard_time(time_of_day: str) -> str:
    """An hour later."""
    return f"{(int(time_of_day[:2]) + 1) % 24:02}{time_of_day[2:]}"
