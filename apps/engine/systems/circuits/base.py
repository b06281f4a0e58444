"""The system with which this package's modules register."""

from typing import Final

from apps.engine.kit.system import System
from apps.engine.systems import general, ground

SIGNALLED: Final = "signalled"
"""The working of a train that runs on signal indications."""

system = System(
    needs=(general.system, ground.system),
    figures=["signal_expected_s", "at_post_m"],
    workings=(SIGNALLED,),
)
