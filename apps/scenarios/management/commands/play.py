from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from apps.engine.errors import SpecError
from apps.scenarios import headless, library, logs
from apps.scenarios.management.base import RunCommand


class Command(RunCommand):
    help = "Have bots play scenarios, with no console."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("scenarios", nargs="+", metavar="SLUG_OR_FILE")
        parser.add_argument("--seed", type=int, action="append", help="Repeatable. Default: 1.")
        parser.add_argument(
            "--idle", action="append", default=[], metavar="SEAT", help="It does nothing."
        )
        parser.add_argument(
            "--random", action="append", default=[], metavar="SEAT", help="It does anything."
        )
        parser.add_argument("--log", type=Path, metavar="FILE", help="Save the run, for `replay`.")

    def rows(self, options: dict[str, Any]) -> list[dict[str, Any]]:
        packs = [(name, library.find(name)) for name in options["scenarios"]]
        seeds, idle, random = options["seed"] or [1], options["idle"], options["random"]
        if options["log"] and len(packs) * len(seeds) > 1:
            raise CommandError("--log saves one run: give one scenario and one seed.")
        if both := set(idle) & set(random):
            raise CommandError(f"The seat '{min(both)}' cannot be both idle and random.")
        for name, pack in packs:
            seats = [seat.id for seat in pack.outline.seats]
            if unknown := [seat for seat in (*idle, *random) if seat not in seats]:
                raise CommandError(
                    f"{name} has no seat '{unknown[0]}'. Its seats: {', '.join(seats)}."
                )
        rows = []
        for name, pack in packs:
            for seed in seeds:
                try:
                    outcome = headless.play(pack, seed, idle, random)
                except SpecError as error:
                    place = ".".join(map(str, library.within_scenario(error).path))
                    raise CommandError(
                        f"{name}, with seed {seed}, at {place}: {error.cause}"
                    ) from None
                rows.append(self.row(outcome, options))
                if options["log"]:
                    _save(options["log"], logs.dump(pack, seed, outcome.commands))
        return rows


def _save(path: Path, text: str) -> None:
    try:
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise CommandError(f"{path}: cannot be written ({error.strerror})") from None
