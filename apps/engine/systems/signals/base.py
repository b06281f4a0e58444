"""The system with which this package's modules register."""

from apps.engine.kit.system import System
from apps.engine.systems import general

system = System(
    needs=(general.system,),
    figures=[
        "signal_expected_s",
        "permissive_extra_s",
        "call_within_s",
        "enquiry_fresh_s",
        "position_tolerance_m",
        "warning_distance_m",
    ],
)
