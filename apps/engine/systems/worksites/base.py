"""The system with which this package's modules register."""

from apps.engine.kit.system import System
from apps.engine.systems import ground

system = System(
    needs=(ground.system,), figures=["clear_track_s", "certify_s", "unfinished_work_kmh"]
)
