"""Track Occupancy Authority, from OTPR 701."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.toa.base import system

load_modules(__name__)

__all__ = ["system"]
