"""The system with which this package's modules register."""

from apps.engine.kit.system import System
from apps.engine.systems import general, ground, paperwork

system = System(
    needs=(general.system, ground.system, paperwork.system),
    figures=[
        "restriction_warning_m",
        "gang_whistle_m",
        "stream_indicator_m",
        "long_end_narrow_kmh",
        "long_end_wide_kmh",
        "gang_low_speed_kmh",
        "handsignal_wait_s",
        "bridge_view_m",
        "horn_before_moving_s",
        "horn_nearby_m",
        "defect_report_s",
        "defect_position_m",
    ],
)
