"""Train Order Working: Train Authorities, and the crosses and passes that they set out."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.train_orders.base import system

load_modules(__name__)

__all__ = ["system"]
