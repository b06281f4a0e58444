import json
from dataclasses import asdict
from typing import Any

from django.core.management.base import CommandError, CommandParser

from apps.accounts import audit
from apps.accounts.management.base import DataCommand
from apps.accounts.models import Organisation


class Command(DataCommand):
    help = "Check that no entry in the audit trail has been altered or removed."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--org", metavar="SLUG", help="default: every organisation")
        parser.add_argument(
            "--anchor",
            action="append",
            default=[],
            metavar="NUMBER:DIGEST",
            help="as printed by an earlier check; needs --org, and may be repeated",
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, org: str | None, anchor: list[str], **options: Any) -> None:
        if anchor and not org:
            raise CommandError("An anchor belongs to one organisation. Name it with --org.")
        anchors = [audit.read_anchor(text) for text in anchor]
        organisations = [self.organisation(org)] if org else Organisation.objects.order_by("slug")
        verdicts = {each.slug: audit.verify(each, anchors) for each in organisations}
        if options["json"]:
            results = [{"org": slug, **asdict(verdict)} for slug, verdict in verdicts.items()]
            self.stdout.write(json.dumps(results))
        else:
            for slug, verdict in verdicts.items():
                state = "BROKEN" if verdict.problems else "intact"
                self.stdout.write(f"{slug}: {state}. Entries: {verdict.entries:,}.")
                for line in verdict.problems or [f"Anchor: {verdict.anchor or 'none yet'}"]:
                    self.stdout.write(f"  {line}")
            self.stdout.write(f"\n{audit.LIMITS}")
        if broken := [slug for slug, verdict in verdicts.items() if verdict.problems]:
            raise CommandError(f"The audit trail does not verify for: {', '.join(broken)}.")
