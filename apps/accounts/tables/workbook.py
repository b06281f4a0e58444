"""XLSX. openpyxl parses it with defusedxml, and is given nothing that unpacks past the limit."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any, Final

from apps.accounts.tables.table import LAST_ROW, MAX_BYTES, TOO_LONG, Sheet, TableError

UNCALCULATED: Final = "#UNCALCULATED!"
_COLUMNS: Final = 200
_BARE_FORMULA: Final = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def sheets(content: bytes) -> list[Sheet]:
    import openpyxl  # noqa: PLC0415 - slow to load, and most processes never read a workbook

    with _reading():
        archive = zipfile.ZipFile(io.BytesIO(content))
        # zipfile reads no further than a member's stated size, so a false one does no harm.
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise TableError(
                "Unpacked, the workbook is over the limit of 20 MB. Save it as CSV, or split it."
            )
        with warnings.catch_warnings(action="ignore"):  # about features that it would not save
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
        return [_sheet(page, archive) for page in book.worksheets if page.sheet_state == "visible"]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except TableError:
        raise
    except Exception as error:  # A damaged workbook makes openpyxl raise almost anything.
        raise TableError(
            "This is not an XLSX workbook, or it is damaged. Save it again as XLSX or CSV."
        ) from error


def _sheet(page: Any, archive: zipfile.ZipFile) -> Sheet:
    xml = archive.read(page._worksheet_path)
    filled = sum(b"</v>" in row or b"</t>" in row for row in xml.split(b"</row>"))
    uncalculated = {place.decode() for place in _BARE_FORMULA.findall(xml)}
    return Sheet(page.title, _lines(page, uncalculated), filled)


def _lines(page: Any, uncalculated: set[str]) -> Iterator[tuple[int, list[str]]]:
    with _reading():
        page.reset_dimensions()  # Some programs state them wrongly.
        for number, row in enumerate(page.iter_rows(), 1):
            if number > LAST_ROW:
                raise TableError(TOO_LONG)
            cells = [_text(cell, uncalculated) for cell in row[:_COLUMNS]]
            if any(cells):
                yield number, cells


def _text(cell: Any, uncalculated: set[str]) -> str:
    value = cell.value
    if value is None:
        return (
            UNCALCULATED if uncalculated and getattr(cell, "coordinate", "") in uncalculated else ""
        )
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, int | float) and value == int(value):
        # An ID shown as 00123 is stored as 123, with its zeros in the format.
        padded = re.fullmatch("0+", cell.number_format or "")
        return str(int(value)).zfill(len(padded[0]) if padded else 0)
    return str(value).replace("_x000D_", "")
