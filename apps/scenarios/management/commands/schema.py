import json
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from apps.scenarios.schema import KINDS, schema


class Command(BaseCommand):
    help = "Print the JSON Schema of a scenario file, or of a layout file."
    requires_system_checks: Any = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", nargs="?", choices=KINDS, default="scenario")

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(json.dumps(schema(options["kind"]), indent=1))
