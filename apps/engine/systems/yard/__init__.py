"""Yards: access, shunting, protection on trains, level crossings, and attending a facility."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.yard.base import system

load_modules(__name__)

__all__ = ["system"]
