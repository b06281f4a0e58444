"""CSV and XLSX files: reading them as offices save them, and writing them safely."""

from apps.accounts.tables.importing import Importer, Outcome
from apps.accounts.tables.pages import import_page
from apps.accounts.tables.reading import read
from apps.accounts.tables.table import MAX_BYTES, MAX_ROWS, Column, Row, RowError, Table, TableError
from apps.accounts.tables.writing import download, to_csv, to_xlsx

__all__ = [
    "MAX_BYTES",
    "MAX_ROWS",
    "Column",
    "Importer",
    "Outcome",
    "Row",
    "RowError",
    "Table",
    "TableError",
    "download",
    "import_page",
    "read",
    "to_csv",
    "to_xlsx",
]
