import signal
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from apps.scenarios.management.base import ListingCommand
from config.benchmark.measures import MEASURES, Plan


class Command(ListingCommand):
    help = "Measure speed, on a temporary installation. It never touches your data."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--quick", action="store_true", help="Use the embedded default, and skip room_load."
        )

    def run_from_argv(self, argv: list[str]) -> None:
        # Being told to stop must still remove the temporary installation.
        signal.signal(signal.SIGTERM, lambda *_: sys.exit("Stopped before it had finished."))
        super().run_from_argv(argv)

    def rows(self, options: dict[str, Any]) -> list[dict[str, Any]]:
        plan = Plan(quick=options["quick"])
        return [figure.row() for measure in MEASURES for figure in measure(plan)]

    def lines(self, row: dict[str, Any]) -> Iterator[str]:
        line = "{name:16} {value:10.2f} against {baseline:6.2f}, ratio {ratio:.2f} ({unit})"
        yield line.format(**row) + (f"; {row['lost']} lost" if "lost" in row else "")
