"""Workgroups and track vehicles, and putting them on and off the track. It has no rules."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.worksites.base import system

load_modules(__name__)

__all__ = ["system"]
