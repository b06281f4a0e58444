import json
import sys
from datetime import date
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import CommandError, CommandParser
from django_scopes import scope

from apps.accounts.management.base import DataCommand
from apps.accounts.models import Organisation
from apps.accounts.tables import to_csv, to_xlsx
from apps.accounts.tables.dates import read_date
from apps.competency import reporting
from apps.competency.queries.reports import governing_on


class Command(DataCommand):
    help = "List the record that governs for each person and competency on a date."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--org", required=True, metavar="SLUG")
        parser.add_argument("--on", metavar="DATE", help="such as 2027-05-09; today by default")
        parser.add_argument("--format", required=True, choices=["json", "csv", "xlsx", "pdf"])
        parser.add_argument("--out", type=Path, metavar="FILE", help="standard output by default")

    def handle(
        self, *args: Any, org: str, on: str | None, out: Path | None, **options: Any
    ) -> None:
        organisation, kind = self.organisation(org), options["format"]
        try:
            day = organisation.today() if on is None else read_date(on)
        except ValidationError as fault:
            raise CommandError(f"--on: {fault.messages[0]}") from fault
        binary = kind in {"xlsx", "pdf"}
        if binary and not out and sys.stdout.isatty():
            raise CommandError(f"Give --out FILE: a terminal cannot show {kind.upper()}.")
        with scope(organisation=organisation):
            content = _report(organisation, day, kind)
        if out:
            try:
                out.write_bytes(content)
            except OSError as error:
                raise CommandError(f"{out} cannot be written: {error.strerror}.") from error
        elif binary:
            sys.stdout.buffer.write(content)
        else:
            self.stdout.write(content.decode("utf-8-sig"))


def _report(organisation: Organisation, day: date, kind: str) -> bytes:
    governing = governing_on(organisation, day)
    if kind == "json":
        return json.dumps(reporting.report_json(governing), default=str).encode()
    if kind == "pdf":
        return reporting.report_pdf(organisation, day, governing)
    write = to_csv if kind == "csv" else to_xlsx
    return write(reporting.REPORT_HEADINGS, reporting.report_rows(governing))
