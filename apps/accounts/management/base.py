from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from apps.accounts.models import Organisation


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


def _describe(refusal: ValidationError) -> str:
    if not hasattr(refusal, "error_dict"):
        return " ".join(refusal.messages)
    return "\n".join(
        message if field == NON_FIELD_ERRORS else f"{field.replace('_', ' ')}: {message}"
        for field, messages in refusal.message_dict.items()
        for message in messages
    )
