"""The system with which this package's modules register."""

from apps.engine.kit.system import System
from apps.engine.systems import general

system = System(needs=(general.system,))
