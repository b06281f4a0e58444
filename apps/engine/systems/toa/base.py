"""The system with which this package's modules register."""

from apps.engine.kit.system import System
from apps.engine.systems import paperwork, staff_ticket, worksites

system = System(
    needs=(staff_ticket.system, worksites.system, paperwork.system),
    figures=[
        "protection_distance_m",
        "detonators_on_each_line",
        "at_the_limit_m",
        "flag_beside_m",
        "staff_back_within_s",
    ],
)
