"""Printed forms: filling them in, altering them, handing them over and endorsing them."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.paperwork.base import system

load_modules(__name__)

__all__ = ["system"]
