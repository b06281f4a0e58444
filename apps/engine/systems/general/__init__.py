"""General practice, under every rulebook: driving, levers, the radio, and the assumed duties."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.general.base import system

load_modules(__name__)

__all__ = ["system"]
