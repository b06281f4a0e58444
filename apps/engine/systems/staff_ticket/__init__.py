"""The Staff and Ticket system (OTSY 506)."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.staff_ticket.base import system

load_modules(__name__)

__all__ = ["system"]
