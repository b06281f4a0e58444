"""CSV and its relations."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import Final

from apps.accounts.tables.table import LAST_ROW, TOO_LONG, Sheet, TableError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS: Final = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_RESAVE: Final = "Save the file as “CSV UTF-8” or as XLSX."
_NOT_A_TABLE: Final = "This is not a CSV or XLSX file."
# What other code pages look like when they are read as Windows-1252.
_MISREAD: Final = re.compile(
    r"\ufffd|[ÂÃ]\u00a0|[a-z][À-ÖØ-ÞŠŒŽŸ]|[À-ÿ]{4}"
    r"|[\u00a1-\u00bf][\u00a1-\u00ff]|[\u00c0-\u00ff][\u00a1-\u00bf]"
    r"|[A-Za-z][‚ƒ„†‡ˆ‰‹˜›¡¢¤¥¦§¨¬¯±³¸¹¿]|[a-z]‘(?![A-Za-z])"  # noqa: RUF001
)
_END: Final = "\0"


def sheets(content: bytes) -> list[Sheet]:
    """The text split at each separator that it might use. The headings will tell which is right."""
    text = _decode(content).rstrip("\x1a")
    if _END in text:
        row = text.count("\n", 0, text.index(_END)) + 1
        raise TableError(f"It holds a NUL character, which no CSV does. {_RESAVE}", row)
    # Excel obeys this line and does not show it, so it is not counted as a row.
    if declared := re.match(r'"?sep=([,;\t|])"?[,;]*(\r\n|\r|\n)', text, re.IGNORECASE):
        return [Sheet(declared[1], _lines(text[declared.end() :], declared[1]))]
    return [Sheet(separator, _lines(text, separator)) for separator in ",;\t|"]


def _decode(content: bytes) -> str:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if not marked and b"\0" in content[:2]:
        marked = "utf-16-le" if content[0] else "utf-16-be"
    try:
        return content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked:
            row = content[: error.start].count(b"\n") + 1
            raise TableError(f"The text is damaged. {_RESAVE}", row) from None
    if b"\0" in content:
        raise TableError(_NOT_A_TABLE)
    text = content.decode("cp1252", errors="replace")
    if odd := _MISREAD.search(text):
        row = len(text[: odd.end()].splitlines())
        near = text[max(odd.start() - 8, 0) : odd.end()].splitlines()[-1]
        raise TableError(f"The encoding of the letters in “{near}” is unclear. {_RESAVE}", row)
    return text


def _lines(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    # A quote that is never closed swallows all that follows, and so the end marker too.
    source = chain(io.StringIO(text, newline=None), [_END])
    number = 0
    try:
        for number, cells in enumerate(
            csv.reader(source, delimiter=separator, skipinitialspace=True), 1
        ):
            if number > LAST_ROW + 1:
                raise TableError(TOO_LONG)
            if not any(cells) or cells == [_END]:
                continue
            if cells[-1].endswith(_END) or any(_holds_rows(cell, separator) for cell in cells):
                raise TableError('A quotation mark (") opens a cell and does not close it.', number)
            yield number, cells
    except csv.Error:
        message = 'A cell is far too long. Look for a quotation mark (") that is not closed.'
        raise TableError(message, number + 1) from None


def _holds_rows(cell: str, separator: str) -> bool:
    """Two stray quotes make one cell of everything between them, other people included."""
    return "\n" in cell and any(
        "@" in line and len(re.findall(rf"{re.escape(separator)}(?! )", line)) >= 2
        for line in cell.split("\n")[1:]
    )
