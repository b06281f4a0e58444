"""What is asked of a file, and what comes out of it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Final

from django.core.exceptions import ValidationError

from apps.accounts.tables.dates import read_date

MAX_BYTES: Final = 20 * 1024 * 1024
MAX_ROWS: Final = 100_000
# A spreadsheet has no more than this, so neither has anything that one saved.
LAST_ROW: Final = 1_048_576
TOO_LARGE: Final = "The file is over the limit of 20 MB. Split it into smaller files."
TOO_LONG: Final = f"The file is over the limit of {MAX_ROWS:,} rows. Split it into smaller files."

_NOTHING: Final = frozenset(
    {"-", "--", "–", "—", ".", "?", "n/a", "na", "nil", "none", "null", "tba", "tbc", "unknown"}
)


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    aliases: tuple[str, ...] = ()
    """Other headings for it. Case, spaces and punctuation are ignored."""
    required: bool = False
    group: str = ""
    """A file needs at least one of the columns that share a group."""
    example: str = ""


@dataclass(frozen=True)
class RowError:
    row: int | None
    """Counted as a spreadsheet does. None for a fault of the whole file."""
    message: str

    def __str__(self) -> str:
        return f"Row {self.row}: {self.message}" if self.row else self.message


class TableError(ValidationError):
    """The file cannot be read at all."""

    def __init__(self, message: str, row: int | None = None) -> None:
        self.error = RowError(row, message)
        super().__init__(str(self.error))


@dataclass(frozen=True)
class Row:
    number: int
    cells: dict[str, str]

    def text(self, key: str) -> str:
        """Tidied, and blank if the file has no such column."""
        return self.cells.get(key, "")

    def value(self, key: str) -> str:
        """As `text`, but “n/a” and its like are blank. Not for names: Na and Nil are people."""
        text = self.text(key)
        return "" if text.lower() in _NOTHING else text

    def date(self, key: str, today: datetime.date | None = None) -> datetime.date | None:
        """Day first, or a ValidationError.

        A two-digit year is the latest that is not after `today`; without `today`, it is 20xx.
        """
        text = self.value(key)
        return read_date(text, today) if text else None


@dataclass(frozen=True)
class Table:
    keys: frozenset[str]
    """The columns that the file has."""
    ignored: list[str]
    """Its other headings."""
    rows: list[Row] = field(default_factory=list)
    errors: list[RowError] = field(default_factory=list)
    """Rows that could not be read, and are not among `rows`."""


@dataclass(frozen=True)
class Sheet:
    """One way to see a file as a grid: a worksheet, or its text split at one separator."""

    name: str
    lines: Iterator[tuple[int, list[str]]]
    """Each row that is not empty, with its number."""
    filled: int = 0
    """How many of those there are, where that is quick to tell."""
