"""A duty's worked examples, recorded as a drill is so that the debrief's replay can show them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Final

from apps.drills import debrief
from apps.drills.models import TRUTH
from apps.drills.steady import picture_fingerprint
from apps.engine import console
from apps.engine.kit.actions import Command
from apps.engine.run import Run
from apps.engine.units import SECOND, Ms
from apps.engine.world.events import Record
from apps.rules import shelf
from apps.scenarios import coverage, headless, logs

_LINGER: Final = 20 * SECOND
"""The replay stops this long after the last thing worth seeing, however long the drill ran on."""
_UNSHOWN: Final = frozenset({"kept", "ended"})


@dataclass(frozen=True, slots=True)
class Case:
    name: str
    title: str

    @property
    def is_kept(self) -> bool:
        return self.name.startswith("kept")


@dataclass(frozen=True, slots=True)
class Moment:
    at: Ms
    time: str
    kind: str
    """That of its mark on the scrubber."""
    duty: str
    seat: str
    label: str
    text: str


@dataclass(frozen=True, slots=True)
class Showing:
    seats: list[dict[str, str]]
    moments: list[Moment]
    """When the duty was kept, and every breach and incident."""
    setting: dict[str, Any]
    recording: dict[str, Any]


@cache
def cases(duty: str) -> dict[str, Case]:
    """The plain `kept` and `broken` come before their variations."""
    paths = sorted(coverage.example(duty, "kept").parent.glob("*.yaml"), key=lambda path: path.stem)
    return {path.stem: Case(path.stem, shelf.read(path).get("title", "")) for path in paths}


@lru_cache(maxsize=32)
def showing(duty: str, case: str) -> Showing:
    log = logs.read(coverage.example(duty, case))
    run = Run.start(log.pack, log.seed)
    world, setting = run.world, console.setting(run, None)
    labels = {
        seat.id: f"Driver of {seat.train}" if seat.train else world.call_sign(seat.id)
        for seat in world.scenario.seats
    }
    frames = list(_frames(run, headless.replay(log).commands))
    records = run.take_records()
    moments = [
        Moment(
            at=record.at,
            time=f"{world.time_of_day(record.at)}:{record.at // SECOND % 60:02}",
            kind=kind,
            duty=record.data.get("duty", ""),
            seat=record.data.get("seat", ""),
            label=labels.get(record.data.get("seat", ""), ""),
            text=record.text,
        )
        for record in records
        if (kind := _kind(record, duty))
    ]
    shown = [record for record in records if record.kind not in _UNSHOWN]
    last = max([shown[-1].at, *(moment.at for moment in moments)])
    recording = debrief.recording_from(
        setting,
        min(run.now, last + _LINGER),
        next((moment.seat for moment in moments if moment.duty == duty), None),
        frames,
        [(record.at, record.kind, record.text, list(record.audience)) for record in shown],
        [_mark(moment) for moment in moments if moment.duty],
    )
    seats = [{"key": key, "label": label} for key, label in labels.items()]
    return Showing(seats, moments, setting, recording | {"opens": 0})


def _frames(run: Run, commands: list[Command]) -> Iterator[tuple[str, dict[str, Any]]]:
    drawn: dict[str, str] = {}
    for _ in _steps(run, commands):
        for seat in (TRUTH, *run.world.seats):
            picture = console.diagram(run, seat or None)
            if (fingerprint := picture_fingerprint(picture)) != drawn.get(seat):
                drawn[seat] = fingerprint
                yield seat, picture


def _steps(run: Run, commands: list[Command]) -> Iterator[None]:
    """Plays to the end, stopping after each command and each event."""
    yield
    for command in commands:
        while not run.over and run.next_event() <= command.at:
            run.advance(run.next_event())
            yield
        run.submit(command)
        yield
    while not run.over:
        run.advance(run.next_event())
        yield


def _kind(record: Record, duty: str) -> str | None:
    if record.kind == "incident":
        return "incident"
    if record.kind == "breach":
        return "own" if record.data["duty"] == duty else "other"
    return "kept" if record.kind == "kept" and record.data["duty"] == duty else None


def _mark(moment: Moment) -> dict[str, Any]:
    what = "Kept" if moment.kind == "kept" else "Breach"
    title = f"{what}, {moment.duty} ({moment.label})"
    return {"at": moment.at, "kind": moment.kind, "title": title, "text": moment.text}
