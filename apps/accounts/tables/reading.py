"""Find a file's headings, wherever they are and however they are spelt, and read its rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Final

from apps.accounts.tables import delimited, workbook
from apps.accounts.tables.table import (
    MAX_BYTES,
    MAX_ROWS,
    TOO_LARGE,
    TOO_LONG,
    Column,
    Row,
    RowError,
    Sheet,
    Table,
    TableError,
)
from apps.accounts.text import tidy

_ROWS_SEARCHED: Final = 50
_OLD_EXCEL: Final = b"\xd0\xcf\x11\xe0"
_NOTE_IN_HEADING: Final = re.compile(r"\((?:optional|required|if [^()]*|[dmy/ .-]{6,})\)")
_SPREADSHEET_ERROR: Final = re.compile(r"#(N/A|NAME\?|[A-Z/0]+!|#+)")
# The two ways in which a CSV tells a spreadsheet that a cell is text.
_KEPT_AS_TEXT: Final = re.compile(r"""'([=+\-@\d].*)|="([^"]*)\"""")


@dataclass(frozen=True)
class _Headings:
    sheet: Sheet
    number: int
    cells: list[str]
    places: list[tuple[int, Column]]
    lines_above: int
    below: Iterator[tuple[int, list[str]]]


def read(content: bytes, name: str, columns: Sequence[Column]) -> Table:
    """Raises TableError. The content says what kind of file it is: names are often wrong."""
    if len(content) > MAX_BYTES:
        raise TableError(TOO_LARGE)
    if content.startswith(_OLD_EXCEL):
        raise TableError(
            f"{name} is an old XLS workbook, or has a password. Save it as plain XLSX or CSV."
        )
    is_workbook = content.startswith(b"PK\x03\x04")
    sheets = workbook.sheets(content) if is_workbook else delimited.sheets(content)
    headings = _choose(sheets, columns, is_workbook)
    if headings.sheet.filled - headings.lines_above - 1 > MAX_ROWS:
        raise TableError(TOO_LONG)
    lines = list(islice(headings.below, MAX_ROWS + 1))
    if len(lines) > MAX_ROWS:
        raise TableError(TOO_LONG)

    used = {place for place, _ in headings.places}
    table = Table(
        keys=frozenset(column.key for _, column in headings.places),
        ignored=[
            tidy(c) for place, c in enumerate(headings.cells) if place not in used and tidy(c)
        ],
    )
    for number, cells in lines:
        if not is_workbook and any(map(tidy, cells[len(headings.cells) :])):
            message = "It has more cells than there are headings. Look for a stray separator."
            table.errors.append(RowError(number, message))
        elif cells != headings.cells and any(map(tidy, cells)):  # Long lists repeat their headings.
            _add_row(table, number, cells, headings)
    return table


def _add_row(table: Table, number: int, cells: list[str], headings: _Headings) -> None:
    found = {}
    for place, column in headings.places:
        text = tidy(cells[place]) if place < len(cells) else ""
        if fault := _fault_in(text):
            table.errors.append(RowError(number, f"{column.label}: {fault}"))
            return
        kept = _KEPT_AS_TEXT.fullmatch(text)
        found[column.key] = (kept[1] or kept[2]) if kept else text
    table.rows.append(Row(number, found))


def _fault_in(text: str) -> str:
    if text == workbook.UNCALCULATED:
        return "Its formula has never been calculated. Open the workbook and save it again."
    if _SPREADSHEET_ERROR.fullmatch(text):
        return f"It holds the spreadsheet error {text}."
    if "\ufffd" in text or re.search("Ã[\u00a1-\u00bf]|â€", text):
        return f"A letter in “{text[:60]}” was garbled when the file was saved. Type it again."
    return ""


def _choose(sheets: list[Sheet], columns: Sequence[Column], is_workbook: bool) -> _Headings:
    known = {_plain(name): c for c in columns for name in (c.key, c.label, *c.aliases)}
    found, faults = [], []
    for sheet in sheets:
        try:
            found += _headings_in(sheet, known)
        except TableError as fault:
            if is_workbook:
                raise
            faults.append(fault)  # It may only be that this is the wrong separator.
    found.sort(key=lambda headings: -len(headings.places))
    complete = [headings for headings in found if not _lacking(headings, columns)]
    if is_workbook and len(complete) > 1:
        names = " and ".join(f"“{headings.sheet.name}”" for headings in complete)
        raise TableError(f"The sheets {names} each hold a list. Save one to a file of its own.")
    if complete:
        _check_repeats(complete[0])
        return complete[0]
    if faults:
        raise faults[0]
    if not found:
        raise TableError("The file is empty.")
    seen = ", ".join(f"“{tidy(cell)[:30]}”" for cell in found[0].cells[:12] if tidy(cell))
    lacking = "; ".join(_lacking(found[0], columns))
    raise TableError(f"No column is headed {lacking}. This row has {seen}.", found[0].number)


def _headings_in(sheet: Sheet, known: dict[str, Column]) -> list[_Headings]:
    """The first of the rows near the top that name the most columns, unless the sheet is empty."""
    top = list(islice(sheet.lines, _ROWS_SEARCHED))
    candidates = [
        _Headings(
            sheet,
            number,
            cells,
            [
                (at, known[name])
                for at, name in enumerate(map(_plain, cells[:500]))
                if name in known
            ],
            above,
            chain(top[above + 1 :], sheet.lines),
        )
        for above, (number, cells) in enumerate(top)
    ]
    return sorted(candidates, key=lambda headings: -len(headings.places))[:1]


def _lacking(headings: _Headings, columns: Sequence[Column]) -> list[str]:
    needs: dict[str, list[Column]] = {}
    for column in columns:
        if column.required or column.group:
            needs.setdefault(column.group or column.key, []).append(column)
    present = {column for _, column in headings.places}
    return [
        " or ".join(f"“{column.label}”" for column in choices)
        for choices in needs.values()
        if present.isdisjoint(choices)
    ]


def _check_repeats(headings: _Headings) -> None:
    first: dict[Column, int] = {}
    for place, column in headings.places:
        if first.setdefault(column, place) != place:
            one, other = (tidy(headings.cells[at]) for at in (first[column], place))
            raise TableError(
                f"The columns “{one}” and “{other}” both mean {column.label}. Rename one of them.",
                headings.number,
            )


def _plain(heading: str) -> str:
    words = _NOTE_IN_HEADING.sub("", heading[:200].casefold()).replace("#", " no")
    return re.sub(r"[\W_]", "", re.sub(r"\b(number|num)\b", "no", words))
