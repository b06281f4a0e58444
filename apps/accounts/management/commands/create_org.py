from typing import Any

from django.core.management.base import CommandParser

from apps.accounts import actions
from apps.accounts.management.base import DataCommand


class Command(DataCommand):
    help = "Make an organisation."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("slug", help="a short name, which also starts its certificate numbers")
        parser.add_argument("--name", required=True)
        parser.add_argument("--timezone", required=True, help="such as Australia/Sydney")
        parser.add_argument("--rto-code", default="")
        parser.add_argument("--signatory", default="", help="who authorises its certificates")
        parser.add_argument("--signatory-title", default="")

    def handle(self, *args: Any, **options: Any) -> None:
        organisation = actions.create_organisation(
            slug=options["slug"],
            name=options["name"],
            timezone=options["timezone"],
            rto_code=options["rto_code"],
            signatory_name=options["signatory"],
            signatory_title=options["signatory_title"],
        )
        self.stdout.write(
            f"Made {organisation.name}. Give it an administrator with the command:\n"
            f"  add_person --org {organisation.slug} --given-name NAME --family-name NAME "
            "--role administrator"
        )
