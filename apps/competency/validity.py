"""How long a competency lasts. Every date here is by the organisation's own calendar."""

from datetime import date, timedelta

from django.conf import settings
from django.db import models


class Status(models.TextChoices):
    CURRENT = "current"
    EXPIRING = "expiring"
    EXPIRED = "expired"


def valid_through(assessed_on: date) -> date:
    """The day before the anniversary on which a competency lapses."""
    # Counting on from the first of the month gives 29 February an anniversary in any year.
    first = date(assessed_on.year + settings.COMPETENCY_YEARS, assessed_on.month, 1)
    anniversary = first + timedelta(days=assessed_on.day - 1)
    return anniversary - timedelta(days=1)


def status_on(day: date, last_day: date) -> Status:
    remaining = (last_day - day).days
    if remaining < 0:
        return Status.EXPIRED
    return Status.EXPIRING if remaining <= settings.COMPETENCY_EXPIRING_DAYS else Status.CURRENT
