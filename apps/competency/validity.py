"""How long a competency lasts. Every date here is by the organisation's own calendar."""

from datetime import date, timedelta

from django.conf import settings
from django.db import models


class Status(models.TextChoices):
    CURRENT = "current"
    EXPIRING = "expiring"
    EXPIRED = "expired"
    SUSPENDED = "suspended"
    WITHDRAWN = "withdrawn"

    @property
    def in_force(self) -> bool:
        return self in {Status.CURRENT, Status.EXPIRING}


def valid_through(assessed_on: date, years: int | None = None) -> date:
    """The day before the anniversary on which a competency lapses."""
    # Counting on from the first of the month gives 29 February an anniversary in any year.
    first = date(assessed_on.year + (years or settings.COMPETENCY_YEARS), assessed_on.month, 1)
    anniversary = first + timedelta(days=assessed_on.day - 1)
    return anniversary - timedelta(days=1)


def status_on(day: date, last_day: date | None, expiring_days: int | None = None) -> Status:
    """By the calendar alone. A national unit has no last day."""
    if last_day is None:
        return Status.CURRENT
    remaining = (last_day - day).days
    if remaining < 0:
        return Status.EXPIRED
    warning = expiring_days or settings.COMPETENCY_EXPIRING_DAYS
    return Status.EXPIRING if remaining <= warning else Status.CURRENT
