import json
from typing import Any

from django.core.management.base import CommandParser

from apps.accounts import actions
from apps.accounts.management.base import DataCommand
from apps.accounts.models import Role


class Command(DataCommand):
    help = "Add a person to an organisation, and print their username and generated password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--org", required=True, metavar="SLUG")
        parser.add_argument("--given-name", default="")
        parser.add_argument("--family-name", default="")
        parser.add_argument("--email", default="")
        parser.add_argument(
            "--role", action="append", required=True, choices=Role.values, help="may be repeated"
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        added = actions.add_person(
            self.organisation(options["org"]),
            given_name=options["given_name"],
            family_name=options["family_name"],
            email=options["email"],
            roles=options["role"],
        )
        if options["json"]:
            self.stdout.write(json.dumps({"username": added.username, "password": added.password}))
        else:
            self.stdout.write(
                f"Added {added.person.name}. The password is not shown again.\n"
                f"  Username  {added.username}\n"
                f"  Password  {added.password}"
            )
