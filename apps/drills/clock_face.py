"""Stored times, as the drill showed them."""

from typing import Final

from apps.drills.models import Drill

_DAY_S: Final = 24 * 60 * 60


def time_of_day(drill: Drill, at_ms: int) -> str:
    """By the drill's own clock, which runs on through midnight."""
    minutes, seconds = divmod((drill.setting.get("clock_start", 0) + at_ms) // 1000 % _DAY_S, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
