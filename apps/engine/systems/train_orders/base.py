"""The system with which this package's modules register."""

from typing import Final

from apps.engine.kit.system import System
from apps.engine.systems import general, paperwork

WORKING: Final = "train_orders"

system = System(needs=(general.system, paperwork.system), workings=(WORKING,))
