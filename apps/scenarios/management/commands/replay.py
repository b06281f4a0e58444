from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from apps.scenarios import headless, logs
from apps.scenarios.management.base import RunCommand


class Command(RunCommand):
    help = "Run saved commands through the engine, with no bots deciding."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")

    def rows(self, options: dict[str, Any]) -> list[dict[str, Any]]:
        read = [logs.read(path) for path in options["files"]]
        return [self.row(headless.replay(log), options) for log in read]
