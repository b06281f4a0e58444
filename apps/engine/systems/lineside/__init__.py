"""Signs and speeds, the horn, gangs, rivers, locomotives, and reporting what is wrong."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.lineside.base import system

load_modules(__name__)

__all__ = ["system"]
