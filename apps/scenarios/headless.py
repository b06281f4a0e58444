"""Runs a drill with no console: played by bots, or replayed from a log."""

from collections.abc import Collection
from dataclasses import dataclass, field
from time import perf_counter
from typing import Any, Final

from apps.engine.crew import Crew
from apps.engine.kit.actions import Command
from apps.engine.pack import Pack
from apps.engine.run import Run
from apps.engine.units import SECOND, Ms, from_seconds
from apps.engine.world.events import Record
from apps.scenarios.logs import Log

_THE_END: Final[Ms] = 10**12


@dataclass(slots=True)
class Outcome:
    run: Run
    records: list[Record]
    commands: list[Command]
    wall_seconds: float
    refused: list[tuple[Command, str]] = field(default_factory=list)

    def of_kind(self, kind: str) -> list[Record]:
        return [record for record in self.records if record.kind == kind]

    def result(self) -> dict[str, Any]:
        run = self.run
        return {
            "scenario": run.world.scenario.slug,
            "seed": run.world.seed,
            "completed": run.state.ending == "completed",
            "ending": run.state.ending,
            "sim_seconds": run.now / SECOND,
            "wall_seconds": round(self.wall_seconds, 6),
            "digest": run.state.digest,
            "breaches": [
                r.data | {"at": r.at / SECOND, "message": r.text} for r in self.of_kind("breach")
            ],
            "kept": sorted({record.data["duty"] for record in self.of_kind("kept")}),
            "incidents": [
                {"kind": r.data["kind"], "at": r.at / SECOND, "message": r.text}
                for r in self.of_kind("incident")
            ],
            "stalemates": [
                {"trains": r.data["trains"], "at": r.at / SECOND} for r in self.of_kind("stalemate")
            ],
            "suggested": {
                seat: suggestion.result for seat, suggestion in run.suggestions().items()
            },
            "refused": [
                {
                    "at": command.at / SECOND,
                    "seat": command.seat,
                    "do": command.do,
                    "reason": reason,
                }
                for command, reason in self.refused
            ],
        }


def play(
    pack: Pack, seed: int, idle: Collection[str] = (), random: Collection[str] = ()
) -> Outcome:
    started = perf_counter()
    crew = Crew(Run.start(pack, seed), idle=idle, random=random)
    crew.advance(_THE_END)
    refused = [(command, refusal.reason) for command, refusal in crew.refused]
    return Outcome(
        crew.run, crew.run.take_records(), crew.take_commands(), perf_counter() - started, refused
    )


def replay(log: Log) -> Outcome:
    """No bot decides anything. After the last command, the drill runs on to its end."""
    started = perf_counter()
    run, applied, refused = Run.start(log.pack, log.seed), [], []
    for entry in log.entries:
        if entry.at is not None:
            at = from_seconds(entry.at)
        elif entry.after == "stand":
            while not run.over and any(train.moving for train in run.world.trains()):
                run.advance(run.next_event())
            at = run.now
        else:
            at = run.now + from_seconds(entry.after)
        command = Command(at, entry.seat, entry.do, entry.model_extra or {}, entry.slip)
        if refusal := run.submit(command):
            refused.append((command, refusal.reason))
        else:
            applied.append(command)
    run.advance(_THE_END)
    return Outcome(run, run.take_records(), applied, perf_counter() - started, refused)
