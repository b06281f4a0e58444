"""The drill log: a scenario, a seed and timed commands, in one YAML file."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Final, Literal, Self

import yaml
from pydantic import ConfigDict, Field, JsonValue, model_validator

from apps.engine.errors import SpecError
from apps.engine.kit.actions import DESK, Command
from apps.engine.pack import Pack
from apps.engine.spec.base import Prose, Spec, require_known
from apps.engine.units import SECOND
from apps.scenarios import documents, library

FORMAT: Final = 1
LARGEST_MB: Final = 8
_LATEST_S: Final = 200_000


class Entry(Spec):
    """One command. Its other keys are the action's own."""

    model_config = ConfigDict(extra="allow")

    at: float | None = Field(None, ge=0, le=_LATEST_S, description="Seconds from the start.")
    after: float | Literal["stand"] = Field(1, description="Seconds, or until no train is moving.")
    seat: str
    do: str
    slip: str | None = None

    @model_validator(mode="after")
    def _one_time(self) -> Self:
        if {"at", "after"} <= self.model_fields_set:
            raise SpecError("give 'at' or 'after', not both", "after")
        if self.after != "stand" and not 0 <= self.after <= _LATEST_S:
            raise SpecError(f"'after' should be 0 to {_LATEST_S:,} seconds, or 'stand'", "after")
        return self


class _LogSpec(Spec):
    format: Literal[1]
    title: Prose = ""
    scenario: JsonValue
    seed: int = 1
    commands: tuple[Entry, ...]


@dataclass(frozen=True, slots=True)
class Log:
    title: str
    pack: Pack
    seed: int
    entries: tuple[Entry, ...]


def read(path: Path) -> Log:
    document = documents.read(path, LARGEST_MB)
    try:
        spec = _LogSpec.read(document.data)
        packed = _pack(spec)
        _check_entries(spec, packed)
    except SpecError as error:
        raise document.error(error) from None
    return Log(spec.title, packed, spec.seed, spec.commands)


def _pack(spec: _LogSpec) -> Pack:
    if isinstance(spec.scenario, str):
        require_known(spec.scenario, library.slugs(), "shipped scenario", "scenario")
        return library.shipped(spec.scenario)
    if not isinstance(spec.scenario, dict):
        raise SpecError("'scenario' should name a shipped scenario, or write one out", "scenario")
    try:
        return library.pack(spec.scenario)
    except SpecError as error:
        raise error.under("scenario") from None


def _check_entries(spec: _LogSpec, packed: Pack) -> None:
    try:
        seats = [DESK, *(seat.id for seat in packed.scenario(spec.seed).seats)]
    except SpecError as error:
        raise library.within_scenario(error).under("scenario") from None
    latest = 0.0
    for index, entry in enumerate(spec.commands):
        require_known(entry.seat, seats, "seat", "commands", index, "seat")
        require_known(entry.do, packed.kit.actions, "action", "commands", index, "do")
        try:
            packed.kit.actions[entry.do].read(entry.model_extra)
        except SpecError as error:
            raise error.under("commands", index) from None
        if entry.at is not None and entry.at < latest:
            raise SpecError(
                f"{entry.at:g} s is earlier than the command before it", "commands", index, "at"
            )
        latest = max(latest, entry.at or 0)


def dump(packed: Pack, seed: int, commands: Iterable[Command]) -> str:
    head = {"format": FORMAT, "seed": seed, "scenario": library.written_out(packed)}
    text = documents.dump(head)
    lines = [
        "  - "
        + yaml.dump(
            _entry(command),
            Dumper=documents.Dumper,
            sort_keys=False,
            default_flow_style=True,
            width=10_000,
        )
        for command in commands
    ]
    return text + ("commands:\n" + "".join(lines) if lines else "commands: []\n")


def _entry(command: Command) -> dict[str, Any]:
    slip = {"slip": command.slip} if command.slip else {}
    return {
        "at": command.at / SECOND,
        "seat": command.seat,
        "do": command.do,
        **command.values,
        **slip,
    }
