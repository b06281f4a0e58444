"""What can go wrong with a points machine."""

from typing import Annotated, Final, Literal

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import one_of
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.spec import MotorId, has_motors, indicator_at
from apps.engine.systems.self_restoring.state import machine_of
from apps.engine.units import MINUTE
from apps.engine.world import sight
from apps.engine.world.events import Noted
from apps.engine.world.world import World

FAULTS: Final = {
    "debris": "debris in the blades",
    "will_not_lock": "will not lock in motor mode",
    "stuck_at_red": "indicator stuck at red",
    "dark": "indicator dark",
    "service_light": "service light lit",
    "misses_a_code": "misses the next radio code",
}


@system.happening
class PointsMachineFails(Happening):
    """It waits while a train is committed to the points, or is relying on an inspection."""

    title = "Self-restoring points fault"

    points: MotorId
    fault: Annotated[
        Literal[
            "debris", "will_not_lock", "stuck_at_red", "dark", "service_light", "misses_a_code"
        ],
        one_of(**FAULTS),
    ]

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return has_motors(world)

    def occur(self, world: World) -> None:
        machine, at = machine_of(world, self.points), indicator_at(world.line.points[self.points])
        if machine.seen or machine.occupied or sight.too_close_to_stop(world, at):
            world.schedule(MINUTE, self.name, self.filled())
            return
        match self.fault:
            case "stuck_at_red":
                machine.lamp = "red"
            case "dark":
                machine.lamp = "dark"
            case flag:
                setattr(machine, flag, True)
        world.emit(Noted(), f"{self.points} points have a fault: {FAULTS[self.fault]}.")
