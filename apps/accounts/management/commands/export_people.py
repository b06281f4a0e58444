from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django_scopes import scope

from apps.accounts import queries, roster, tables
from apps.accounts.management.base import DataCommand


class Command(DataCommand):
    help = "Write an organisation's people to a file that import_people can read."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="ending in .csv or .xlsx")
        parser.add_argument("--org", required=True, metavar="SLUG")

    def handle(self, *args: Any, file: Path, org: str, **options: Any) -> None:
        write = {".csv": tables.to_csv, ".xlsx": tables.to_xlsx}.get(file.suffix.lower())
        if write is None:
            raise CommandError(f"{file} must end in .csv or .xlsx.")
        with scope(organisation=self.organisation(org)):
            rows = list(roster.export_rows(queries.people()))
        try:
            file.write_bytes(write(roster.HEADINGS, rows))
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from error
        self.stdout.write(f"Wrote {len(rows):,} to {file}.")
