"""The system with which this package's modules register."""

from apps.engine.kit.system import System

system = System(
    figures=[
        "reaction_s",
        "call_reaction_s",
        "reasonable_time_s",
        "emergency_hold_s",
        "sign_off_s",
        "speed_tolerance_kmh",
    ],
)
