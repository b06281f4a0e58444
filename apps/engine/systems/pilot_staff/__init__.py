"""Pilot Staff Working (NSY 516)."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.pilot_staff.base import system

load_modules(__name__)

__all__ = ["system"]
