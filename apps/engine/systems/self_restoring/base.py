"""The system with which this package's modules register."""

from apps.engine.kit.system import System
from apps.engine.systems import lineside, train_orders

system = System(
    needs=(lineside.system, train_orders.system),
    figures=[
        "points_code_retry_s",
        "points_run_down_s",
        "points_motor_s",
        "points_restore_s",
        "points_code_range_m",
        "points_code_early_m",
        "points_vicinity_m",
    ],
)
