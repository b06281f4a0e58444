"""Passing signals at STOP (OTSG 608)."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.signals.base import system

load_modules(__name__)

__all__ = ["system"]
