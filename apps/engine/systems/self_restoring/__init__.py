"""Motorised self-restoring points, their indicators, and what a crew does when they fail."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.self_restoring.base import system

load_modules(__name__)

__all__ = ["system"]
