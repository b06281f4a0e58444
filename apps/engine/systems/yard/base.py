"""The system with which this package's modules register."""

from collections.abc import Callable
from typing import Final, Protocol

from apps.engine.kit.system import System
from apps.engine.systems import general, ground, paperwork
from apps.engine.units import Mm, from_metres

WORKING: Final = "yard"

system = System(
    needs=(general.system, ground.system, paperwork.system),
    workings=(WORKING,),
    figures=[
        "facility_kmh",
        "yard_access_hours",
        "vehicle_gap_m",
        "crossing_warning_s",
        "arms_reach_m",
        "shunter_sight_m",
        "last_call_m",
        "call_tolerance_m",
        "half_way_stop_m",
        "stop_short_m",
        "dead_end_m",
        "coupling_kmh",
        "coupling_wreck_kmh",
        "wagons_per_handbrake",
        "wagons_per_handbrake_on_grade",
        "bottled_air_s",
        "air_brake_holds_s",
        "traffic_stops_s",
        "wagon_repair_s",
        "air_brake_work_s",
        "distance_call_s",
        "crossing_block_s",
        "yard_answer_s",
        "yard_promptly_s",
    ],
)


class HasFigures(Protocol):
    @property
    def figure(self) -> Callable[[str], float]: ...


def length(figure_of: HasFigures, name: str) -> Mm:
    """A figure in metres, from a world or a view."""
    return from_metres(figure_of.figure(name))
