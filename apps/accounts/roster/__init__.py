"""The list of people as a spreadsheet: importing it, and exporting it."""

from apps.accounts.roster.exporting import HEADINGS, export_rows
from apps.accounts.roster.importing import IMPORTER

__all__ = ["HEADINGS", "IMPORTER", "export_rows"]
