"""Exports. Whatever a cell holds, a spreadsheet shows it and never runs it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from itertools import chain
from typing import Any, Final

from django.http import Http404, HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

Rows = Iterable[Sequence[object]]

_FORMULA: Final = re.compile(r"\s*[=+\-@]|[\t\r]")
_NOT_IN_XML: Final = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def to_csv(headings: Sequence[str], rows: Rows) -> bytes:
    """With a byte order mark, without which Excel misreads accents. Dates are ISO."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_for_csv, row) for row in chain([headings], rows))
    return text.getvalue().encode("utf-8-sig")


def _for_csv(value: object) -> object:
    if isinstance(value, datetime):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M:%S}"
    if value is None or isinstance(value, int | float | date):
        return value
    return f"'{value}" if _FORMULA.match(str(value)) else str(value)


def to_xlsx(headings: Sequence[str], rows: Rows) -> bytes:
    # Slow to load, and most processes never write a workbook.
    from openpyxl import Workbook, styles, utils  # noqa: PLC0415
    from openpyxl.cell import WriteOnlyCell  # noqa: PLC0415

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Trainstaff")
    sheet.freeze_panes = "A2"
    body = list(rows)
    for place, column in enumerate(zip(headings, *body[:200], strict=False), 1):
        width = min(max(len(str(value or "")) for value in column) + 3, 50)
        sheet.column_dimensions[utils.get_column_letter(place)].width = width
    for row in chain([headings], body):
        cells = [WriteOnlyCell(sheet, _for_xlsx(value)) for value in row]
        for cell in cells:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # or one that starts with = would be a formula
            elif isinstance(cell.value, date):
                has_time = isinstance(cell.value, datetime)
                cell.number_format = "dd/mm/yyyy hh:mm" if has_time else "dd/mm/yyyy"
            if row is headings:
                cell.font = styles.Font(bold=True)
        sheet.append(cells)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _for_xlsx(value: object) -> Any:
    if isinstance(value, datetime):
        return timezone.localtime(value).replace(tzinfo=None)
    if value is None or isinstance(value, int | float | date):
        return value
    return _NOT_IN_XML.sub("", str(value)) or None


_KINDS: Final = {
    "csv": (to_csv, "text/csv; charset=utf-8"),
    "xlsx": (to_xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
}


def download(stem: str, kind: str, headings: Sequence[str], rows: Rows) -> HttpResponse:
    """`kind` is csv or xlsx. It may come straight from the address: any other is Not found."""
    if kind not in _KINDS:
        raise Http404
    write, content_type = _KINDS[kind]
    response = HttpResponse(write(headings, rows), content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(True, f"{stem}.{kind}") or ""
    return response
