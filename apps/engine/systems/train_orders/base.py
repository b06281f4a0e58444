"""The system with which this package's modules register."""

from typing import Final, TypeAlias

from apps.engine.kit.system import System
from apps.engine.kit.view import View
from apps.engine.systems import general, paperwork
from apps.engine.world.world import World

WORKING: Final = "train_orders"

Known: TypeAlias = World | View
"""For what needs only the line, the clock and the timetable, which rules and bots both have."""

system = System(
    needs=(general.system, paperwork.system),
    workings=(WORKING,),
    figures=[
        "crew_call_m",
        "crew_call_tolerance_m",
        "crew_answer_s",
        "slow_cross_kmh",
        "cross_low_speed_kmh",
        "cross_report_s",
        "cross_at_once_s",
        "roll_by_notice_s",
        "passing_time_tolerance_s",
        "walking_kmh",
    ],
)


def is_in_use(world: World) -> bool:
    return WORKING in world.scenario.setup or any(
        train.working == WORKING for train in world.scenario.trains
    )
