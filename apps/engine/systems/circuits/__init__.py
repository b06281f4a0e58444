"""Track circuits and the signalling built on them: blocks, panels, and trains that obey signals."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.circuits.base import system

load_modules(__name__)

__all__ = ["system"]
