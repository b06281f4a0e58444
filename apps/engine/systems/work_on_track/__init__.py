"""Work on track in train order territory: running information, occupancies, convoys and pilots."""

from apps.engine.kit.registry import load_modules
from apps.engine.systems.work_on_track.base import system

load_modules(__name__)

__all__ = ["system"]
