"""How well a duty is known, from each time that it was tried. FSRS models the forgetting."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Final

from django.db import models
from fsrs import Card, Rating, Scheduler

STRONG_DAYS: Final = 7
"""A duty is strong once it should be remembered this long, which takes more than one day's work."""

_SCHEDULER: Final = Scheduler(learning_steps=(), relearning_steps=(), enable_fuzzing=False)


class Level(models.TextChoices):
    STRONG = "strong"
    LEARNING = "learning"
    FADING = "fading"
    WEAK = "weak"
    NEW = "new", "Not started"


@dataclass(frozen=True, slots=True)
class Try:
    """An answer, or one drill's whole showing of a duty."""

    at: datetime
    is_right: bool
    in_drill: bool = False
    coached: bool = False

    @property
    def rating(self) -> Rating:
        if not self.is_right:
            return Rating.Again
        return Rating.Hard if self.coached else Rating.Good


@dataclass(frozen=True, slots=True)
class Mastery:
    level: Level = Level.NEW
    recall: float = 0
    """The chance of getting it right now."""
    due: datetime | None = None


def judge(tries: Iterable[Try], now: datetime) -> Mastery:
    ordered = sorted(tries, key=lambda each: each.at)
    if not ordered:
        return Mastery()
    card = Card(card_id=0)
    for each in ordered:
        card, _ = _SCHEDULER.review_card(card, each.rating, each.at.astimezone(UTC))
    if not ordered[-1].is_right:
        level = Level.WEAK
    elif card.due <= now:
        level = Level.FADING
    else:
        level = Level.STRONG if (card.stability or 0) >= STRONG_DAYS else Level.LEARNING
    return Mastery(level, _SCHEDULER.get_card_retrievability(card, now), card.due)
