"""What the engine's commands share: `--json`, plain errors, and a readable result."""

import json
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from apps.scenarios.documents import FileError
from apps.scenarios.headless import Outcome


class ListingCommand(BaseCommand):
    requires_system_checks: Any = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", help="Print one JSON value.")

    def rows(self, options: dict[str, Any]) -> list[dict[str, Any]]:
        raise NotImplementedError

    def lines(self, row: dict[str, Any]) -> Iterator[str]:
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            rows = self.rows(options)
        except FileError as error:
            raise CommandError(str(error)) from None
        if options["json"]:
            self.stdout.write(json.dumps(rows, indent=1))
            return
        for row in rows:
            for line in self.lines(row):
                self.stdout.write(line)


class RunCommand(ListingCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--events", action="store_true", help="Include every event.")

    def row(self, outcome: Outcome, options: dict[str, Any]) -> dict[str, Any]:
        events = [{"at": r.at / 1000, "kind": r.kind, "text": r.text} for r in outcome.records]
        return outcome.result() | ({"events": events} if options["events"] else {})

    def lines(self, row: dict[str, Any]) -> Iterator[str]:
        minutes, ending = row["sim_seconds"] / 60, row["ending"].replace("_", " ")
        yield f"{row['scenario']}, seed {row['seed']}: {ending} after {minutes:.0f} min"
        for event in row.get("events", ()):
            yield f"  {event['at']:9.3f}  {event['kind']:16} {event['text']}"
        yield f"  kept: {' '.join(row['kept']) or 'nothing'}"
        for breach in row["breaches"]:
            slip = " (scripted slip)" if breach["slip"] else ""
            yield f"  breach at {breach['at']:g} s, {breach['duty']}{slip}: {breach['message']}"
        for incident in row["incidents"]:
            yield f"  incident at {incident['at']:g} s: {incident['message']}"
        for refused in row["refused"]:
            yield "  refused at {at:g} s, {seat} {do}: {reason}".format(**refused)
        for seat, result in row["suggested"].items():
            yield f"  {seat}: {result.replace('_', ' ')}"
