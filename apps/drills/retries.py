"""Starts a practice drill from a moment of one that has ended."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model

from apps.accounts.models import Person
from apps.drills import editions, founding, seating, turns
from apps.drills.models import Drill, LogEntry
from apps.drills.turns import Turn
from apps.engine import snapshot
from apps.engine.crew import REACTION, Crew
from apps.engine.kit.actions import DESK, Command
from apps.engine.run import Run
from apps.engine.units import Ms

M = TypeVar("M", bound=Model)


def retry(origin: Drill, person: Person, *, seat: str, at_ms: Ms) -> Drill:
    """The railway as it stood at that moment, before anything that anyone did at it."""
    if origin.is_running:
        raise ValidationError("A drill can be tried again only once it has ended.")
    if not origin.seats.filter(key=seat, playable=True).exists():
        raise ValidationError(f"This drill has no seat '{seat:.40}' for a person.")
    if not 0 <= at_ms <= origin.duration_ms:
        raise ValidationError("That moment is not within the drill.")
    # At its very last instant, the drill was already over.
    at_ms = max(0, min(at_ms, origin.duration_ms - 1))
    run = _rewind(origin, at_ms)
    crew = Crew(run, dict.fromkeys(run.world.seats, at_ms + REACTION))
    with transaction.atomic():
        drill = founding.found(
            origin.edition, run, Drill.Mode.PRACTICE, origin=origin, origin_ms=at_ms
        )
        with turns.take(drill.pk, crew=crew) as turn:
            _copy_history(origin, turn)
            for key, state in run.state.seats.items():
                if state.person and key != seat:
                    turn.submit(DESK, "occupy", {"place": key, "person": False})
            seating.hand(turn, turn.seats[seat], person)
    return drill


def _rewind(origin: Drill, at_ms: Ms) -> Run:
    pack = editions.pack_of(origin.edition)
    checkpoint = origin.checkpoints.filter(at_ms__lt=at_ms).last()
    if checkpoint:
        run = snapshot.restore(pack, checkpoint.snapshot).run
    else:
        run = Run.start(pack, origin.seed)
    since = checkpoint.commands if checkpoint else 0
    for row in origin.commands.filter(seq__gt=since, at_ms__lt=at_ms):
        if run.submit(Command(row.at_ms, row.seat, row.do, row.values, row.slip or None)):
            raise ValidationError(
                "Trainstaff has changed since this drill, and cannot rebuild that moment. "
                "Try another moment."
            )
    run.advance(at_ms)
    run.take_records()
    return run


def _copy_history(origin: Drill, turn: Turn) -> None:
    """Findings stay behind: they belong to whoever worked the earlier drill."""
    drill, now, last = turn.drill, turn.run.now, turn.run.state.seq
    commands = _copy(origin.commands.filter(at_ms__lt=now), drill=drill, person=None)
    _copy(origin.events.filter(seq__lte=last), drill=drill)
    _copy(origin.frames.filter(at_ms__lt=now), drill=drill)
    logs: dict[str, list[LogEntry]] = defaultdict(list)
    for key, seq, shown in LogEntry.objects.filter(seat__drill=origin, seq__lte=last).values_list(
        "seat__key", "seq", "shown"
    ):
        # Only guided mode tells a seat of its breaches.
        if shown["kind"] != "breach":
            n = len(logs[key]) + 1
            logs[key].append(LogEntry(seat=turn.seats[key], n=n, seq=seq, shown=shown | {"n": n}))
    LogEntry.objects.bulk_create(entry for log in logs.values() for entry in log)
    turn.progress.commands = len(commands)
    turn.progress.entries = {key: len(log) for key, log in logs.items()}


def _copy(rows: Iterable[M], **changes: object) -> list[M]:
    copies = list(rows)
    for row in copies:
        row.pk = None
        for name, value in changes.items():
            setattr(row, name, value)
    return type(copies[0])._base_manager.bulk_create(copies) if copies else []
