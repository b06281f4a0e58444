"""Dates as Australians write them. A date that could mean two things is day first."""

import re
from datetime import date, timedelta
from typing import Final

from django.core.exceptions import ValidationError

_MONTHS: Final = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_WEEKDAY: Final = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* ")
_TIME: Final = re.compile(
    r"(?:t|,? )(?P<clock>\d\d?:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:[ap]m)?"
    r" ?(?P<zone>z|utc|[+-]\d\d:?\d\d)?$"
)
_GAP: Final = r"[ ,./\-–]+"
_DAY: Final = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR: Final = r"['’]?(?P<year>\d{4}|\d\d)"
_SPELLINGS: Final = [
    re.compile(spelling, re.ASCII)
    for spelling in (
        rf"{_DAY}{_GAP}(?P<month>\d\d?){_GAP}{_YEAR}\.?",
        rf"(?P<year>\d{{4}}){_GAP}(?P<month>\d\d?|[a-z]+){_GAP}{_DAY}",
        rf"{_DAY}(?: of)?(?:{_GAP})?(?P<month>[a-z]+)(?:{_GAP})?{_YEAR}",
        rf"(?P<month>[a-z]+){_GAP}{_DAY}{_GAP}{_YEAR}",
        # These two never both fit, since no month is 19 or 20.
        r"(?P<day>\d\d)(?P<month>0\d|1[0-2])(?P<year>(?:19|20)\d\d)",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
    )
]
_SERIAL_ZERO: Final = date(1899, 12, 30)


def read_date(text: str, today: date | None = None) -> date:
    shown = f"“{text[:40]}”"
    bare = _without_time(_WEEKDAY.sub("", text[:80].lower()), shown)
    if re.fullmatch(r"[0-9]{5}(\.0+)?", bare):
        # Workbooks count days from 1900 or from 1904, and a bare number does not say which.
        likely = _SERIAL_ZERO + timedelta(int(bare[:5]))
        raise ValidationError(
            f"{shown} is a spreadsheet’s day number, perhaps {likely:%d/%m/%Y}. "
            "Format the column as dates and save it again."
        )
    parts = next(filter(None, (spelling.fullmatch(bare) for spelling in _SPELLINGS)), None)
    if parts is None:
        raise ValidationError(f"{shown} is not a date. Write it like 25/12/1979.")
    day, month, year = int(parts["day"]), _month(parts["month"]), int(parts["year"])
    if len(parts["year"]) == 2:
        year += 2000
        if today and (year, month, day) > (today.year, today.month, today.day):
            year -= 100
    if not 1900 <= year < 2200:
        raise ValidationError(f"{shown} has an unlikely year.")
    try:
        return date(year, month, day)
    except ValueError:
        hint = " Dates are read day first." if month > 12 else ""
        raise ValidationError(f"{shown} is not a day in the calendar.{hint}") from None


def _without_time(text: str, shown: str) -> str:
    time = _TIME.search(text)
    if time is None:
        return text
    if time["zone"] in {"z", "utc", "+00:00", "+0000"} and time["clock"].strip("0:."):
        raise ValidationError(f"{shown} is in UTC, so its day here is unclear. Give just the date.")
    return text[: time.start()]


def _month(word: str) -> int:
    if word.isdecimal():
        return int(word)
    named = (n for n, name in enumerate(_MONTHS, 1) if len(word) >= 3 and name.startswith(word))
    return next(named, 0)
