import csv
import io
import zipfile
from datetime import date

import openpyxl
import pytest
from django.core.exceptions import ValidationError

from apps.accounts import tables
from apps.accounts.tables import Column, Row, TableError

COLUMNS = [Column("name", "Name", ("Surname",), required=True), Column("born", "Born", ("DOB",))]
CLEAN = "Name,Born\nZoë,3/4/1985\nRené,\n"
CELLS = [{"name": "Zoë", "born": "3/4/1985"}, {"name": "René", "born": ""}]


def read(content):
    return tables.read(content.encode() if isinstance(content, str) else content, "a.xls", COLUMNS)


def workbook(*sheets, alter=lambda book: None):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"List {number}")
        for row in rows:
            sheet.append(row)
    alter(book)
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_sheet(xml):
    """A workbook whose list is this XML."""
    source, file = zipfile.ZipFile(io.BytesIO(workbook([["Name"]]))), io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name in source.namelist():
            content = source.read(name)
            if name.endswith("sheet2.xml"):
                content = content.replace(b"</sheetData>", xml + b"</sheetData>")
            packed.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")),
        *(CLEAN.replace(",", separator) for separator in ";\t|"),
        *(CLEAN.replace("\n", ending) for ending in ("\r", "\r\n", "\r\r\n", ",,\n")),
        "sep=;\n" + CLEAN.replace(",", ";"),
        'Roster, 2026;\n\nD.O.B. (dd/mm/yyyy);Notes; SURNAME* \n3/4/1985;"a\nb"; Zoe\u0308\n;;René',
        'Name,Born\n\u00a0Zoë\u200b, "3/4/1985"\n,\nName,Born\nRené\n\x1a',
    ],
)
def test_every_way_of_saving_a_list_reads_the_same(content):
    table = read(content)
    assert ([row.cells for row in table.rows], table.errors) == (CELLS, [])


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    table = read('sep=,\nTitle\n\nName,Notes\nAl,"two\nlines"\n\nBo,\n')
    assert ([row.number for row in table.rows], table.ignored) == ([4, 6], ["Notes"])


def test_a_workbook_gives_what_its_cells_show():
    def pad(book):
        book["List 1"]["A5"].number_format = "00000"
        book["List 2"].sheet_state = "hidden"

    rows = [["Roster"], [], ["Name", "Born"], [12.0, date(1985, 4, 3)], [123], ["Al", "=A1"]]
    table = read(workbook([["Read me"]], rows, [["Name"], ["Old"]], alter=pad))
    assert table.rows == [
        Row(4, {"name": "12", "born": "1985-04-03"}),
        Row(5, {"name": "00123", "born": ""}),
    ]
    assert [(e.row, "never been calculated" in e.message) for e in table.errors] == [(6, True)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Smith, Jr,3/4/1985", "more cells than there are headings"),
        ("#REF!,", "Name: It holds the spreadsheet error #REF!"),
        ("ZoÃ«,", "garbled"),
        ("Zo\ufffd,", "garbled"),
    ],
)
def test_an_unreadable_row_is_named_and_the_rest_are_read(line, cause):
    table = read(f"Name,Born\n{line}\nAl,\n")
    assert [(error.row, cause in error.message) for error in table.errors] == [(2, True)]
    assert [row.number for row in table.rows] == [3]


REFUSED = {
    "The file is empty": lambda: "\n",
    "Row 1: No column is headed “Name”. This row has “Who”, “Born”": lambda: "Who,Born\nAl,",
    "“Name” and “Surname” both mean Name": lambda: "Name,Surname\nAl,Bo",
    "Row 2: A quotation mark": lambda: 'Name,Notes\nAl,"six foot\nBo,\n',
    "Row 3: A quotation mark": lambda: 'Name,E,N\nX,,\nAl,,"tall\nBo,b@example.org,\nCy,,short"',
    "Row 2: The encoding of the letters in “Zo‰”": lambda: CLEAN.encode("cp850"),
    "Row 2: The encoding of the letters in “Zo\u2018”": lambda: CLEAN.encode("mac_roman"),
    "Row 2: The encoding of the letters in “ZoÃ": lambda: CLEAN.encode() + b"Ren\xe9",
    "Row 2: The encoding of the letters": lambda: "Name\n王小明".encode("gbk"),
    "a.xls is an old XLS workbook": lambda: b"\xd0\xcf\x11\xe0" + bytes(50),
    "not a CSV or XLSX file": lambda: b"\x89PNG\r\n\x1a\n\0\0",
    "it is damaged": lambda: workbook([["Name"]])[:-40],
    "not an XLSX workbook": lambda: with_sheet(b"<row>"),
    "“List 0” and “List 1” each hold a list": lambda: workbook([["Name"]], [["Name"]]),
    "The file is over the limit of 20 MB": lambda: bytes(tables.MAX_BYTES + 1),
    "Unpacked, the workbook is over": lambda: with_sheet(b" " * tables.MAX_BYTES),
    "limit of 100,000 rows": lambda: "Name\n" + "Al\n" * 100_001,
    # Its later rows would not parse, which shows that they are only counted.
    "over the limit of 100,000": lambda: with_sheet(
        b"<row><c><v>1</v></c></row>" * 5000 + b"<row><c><v>x</v></c></row>" * 95_001
    ),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_is_refused_with_the_cause(cause):
    with pytest.raises(TableError) as refusal:
        read(REFUSED[cause]())
    assert cause in refusal.value.messages[0]


def test_the_last_row_within_the_limit_is_read():
    assert read("Title\nName\n" + "Al\n" * 100_000 + ",\n").rows[-1].number == 100_002


def day(text, today=date(2026, 6, 15)):
    return Row(1, {"born": text}).date("born", today)


@pytest.mark.parametrize(
    "text",
    [
        *("3/4/1985", "03-04-85", "3.4.1985", "1985-04-03", "1985/4/3", "19850403", "03041985"),
        *("3 Apr 1985", "3-APR-85", "3rd of April, 1985", "April 3, 1985", "03Apr1985"),
        *("Wednesday, 3 April 1985", "3/04/1985 12:00:00 AM", "1985-04-03T00:00:00Z"),
    ],
)
def test_dates_are_day_first(text):
    assert day(text) == date(1985, 4, 3)


def test_a_two_digit_year_is_the_latest_in_the_past_unless_it_may_be_ahead():
    assert [day("14/6/26"), day("16/6/26"), day("16/6/26", None), day("N/A")] == [
        date(2026, 6, 14),
        date(1926, 6, 16),
        date(2026, 6, 16),
        None,
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("12/25/1979", "day first"),
        ("29/2/2023", "not a day in the calendar"),
        ("3 Ma 1985", "not a day in the calendar"),
        ("April 1985", "not a date"),
        ("3/4/0985", "unlikely year"),
        ("31140", "day number, perhaps 03/04/1985"),
        ("1985-04-02T14:00:00Z", "in UTC"),
    ],
)
def test_a_doubtful_date_is_refused(text, cause):
    with pytest.raises(ValidationError, match=cause):
        day(text)


def test_exports_keep_formulas_as_text_and_read_back_unchanged():
    names = ["=1+1", "+61 2", "-x", "@SUM(A1)", "Zoë"]
    rows = [[name, date(1985, 4, 3)] for name in names]
    as_csv, as_xlsx = (write(["Name", "Born"], rows) for write in (tables.to_csv, tables.to_xlsx))

    cells = [row[0] for row in csv.reader(as_csv.decode("utf-8-sig").splitlines())]
    assert cells == ["Name", "'=1+1", "'+61 2", "'-x", "'@SUM(A1)", "Zoë"]
    assert {cell.data_type for cell in openpyxl.load_workbook(io.BytesIO(as_xlsx)).active["A"]} == {
        "s"
    }
    for content in (as_csv, as_xlsx):
        assert [[row.text("name"), row.date("born")] for row in read(content).rows] == rows
