"""The system with which this package's modules register."""

from apps.engine.kit.system import System
from apps.engine.systems import circuits, paperwork

system = System(
    needs=(circuits.system, paperwork.system),
    figures=[
        "entry_signal_within_m",
        "stop_sign_m",
        "distant_warning_m",
        "block_post_warning_m",
        "speed_sign_within_m",
        "put_right_s",
        "paperwork_s",
        "news_grace_s",
    ],
)
