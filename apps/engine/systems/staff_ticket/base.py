"""The system with which this package's modules register."""

from apps.engine.kit.system import System
from apps.engine.systems import general, signals

system = System(
    needs=(general.system, signals.system),
    figures=["report_within_s", "register_within_s", "road_transfer_s"],
)
