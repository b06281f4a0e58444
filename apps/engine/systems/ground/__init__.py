"""People on foot: getting about, and seeing trains go by."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.ground.base import system

load_modules(__name__)

__all__ = ["system"]
