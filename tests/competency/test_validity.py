from datetime import date

import pytest

from apps.competency.validity import status_on, valid_through


@pytest.mark.parametrize(
    ("assessed", "last_day"),
    [
        (date(2024, 5, 10), date(2027, 5, 9)),
        (date(2024, 2, 29), date(2027, 2, 28)),
        (date(2025, 3, 1), date(2028, 2, 29)),
        (date(2025, 1, 1), date(2027, 12, 31)),
    ],
)
def test_a_record_runs_through_the_day_before_its_third_anniversary(assessed, last_day):
    assert valid_through(assessed) == last_day


@pytest.mark.parametrize(
    ("day", "status"),
    [
        (date(2027, 2, 7), "current"),
        (date(2027, 2, 8), "expiring"),
        (date(2027, 5, 9), "expiring"),
        (date(2027, 5, 10), "expired"),
    ],
)
def test_status_turns_at_ninety_days_and_after_the_last_day(day, status):
    assert status_on(day, date(2027, 5, 9)) == status


def test_both_periods_are_settings(settings):
    settings.COMPETENCY_YEARS, settings.COMPETENCY_EXPIRING_DAYS = 1, 7
    assert valid_through(date(2024, 5, 10)) == date(2025, 5, 9)
    assert status_on(date(2025, 5, 1), date(2025, 5, 9)) == "current"
