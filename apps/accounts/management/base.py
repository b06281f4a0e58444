import json
from dataclasses import asdict
from pathlib import Path
from typing import Any, ClassVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from apps.accounts.models import Organisation
from apps.accounts.tables import MAX_BYTES, Importer, Outcome, RowError

_ERRORS_SHOWN = 50


class DataCommand(BaseCommand):
    """A command that works on stored data, and reports a refusal without a traceback."""

    def execute(self, *args: Any, **options: Any) -> str | None:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise CommandError("The database is not up to date. Run the migrate command first.")
        try:
            return super().execute(*args, **options)
        except ValidationError as refusal:
            raise CommandError(_describe(refusal)) from refusal

    def organisation(self, slug: str) -> Organisation:
        if organisation := Organisation.objects.filter(slug=slug.lower()).first():
            return organisation
        raise CommandError(f"No organisation has the slug “{slug}”. create_org makes one.")


class ImportCommand(DataCommand):
    """`NAME FILE --org SLUG [--dry-run] [--json]`, for whichever importer a subclass names."""

    importer: ClassVar[Importer]

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="CSV or XLSX")
        parser.add_argument("--org", required=True, metavar="SLUG")
        parser.add_argument("--dry-run", action="store_true", help="check it, and save nothing")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, file: Path, org: str, dry_run: bool, **options: Any) -> None:
        organisation = self.organisation(org)
        try:
            with file.open("rb") as opened:
                content = opened.read(MAX_BYTES + 1)
        except OSError as error:
            outcome = Outcome(errors=[RowError(None, f"It cannot be read: {error.strerror}.")])
        else:
            outcome = self.importer.apply(organisation, content, file.name, save=not dry_run)
        if options["json"]:
            errors = [asdict(error) for error in outcome.errors]
            result = {self.importer.noun: outcome.items, "errors": errors}
            self.stdout.write(json.dumps(result, default=str))
        elif not outcome.errors:
            self.stdout.write(f"{'Would import' if dry_run else 'Imported'}: {outcome.summary}.")
            if outcome.ignored:
                self.stdout.write(f"Columns left out: {', '.join(outcome.ignored)}.")
        if outcome.errors:
            lines = [f"  {error}" for error in outcome.errors[:_ERRORS_SHOWN]]
            if more := len(outcome.errors) - len(lines):
                lines.append(f"  and {more:,} more, which --json lists.")
            raise CommandError("\n".join([f"Nothing was imported from {file}.", *lines]))


def _describe(refusal: ValidationError) -> str:
    if not hasattr(refusal, "error_dict"):
        return " ".join(refusal.messages)
    return "\n".join(
        message if field == NON_FIELD_ERRORS else f"{field.replace('_', ' ')}: {message}"
        for field, messages in refusal.message_dict.items()
        for message in messages
    )
