"""A turn: one holding of a drill's lock. Every change to a drill is made in one."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Final
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Person
from apps.drills import crews
from apps.drills.models import ClockChange, Drill, Progress, Seat
from apps.drills.recorder import Recorder
from apps.engine import console, snapshot
from apps.engine.crew import Crew
from apps.engine.errors import Refusal
from apps.engine.kit.actions import Command
from apps.engine.units import SECOND, Ms

HEARTBEAT: Final = timedelta(seconds=5)
"""An open socket takes a turn at least this often."""
LEASE: Final = 4 * HEARTBEAT
"""After this long with no turn, whoever was connected is taken to have gone."""

Cause = ClockChange.Cause


@dataclass(frozen=True)
class Bulletin:
    """How a turn left one seat. It is plain data, since it may cross to another process."""

    turn: int
    view: dict[str, Any]
    coach: dict[str, Any] | None
    rate: int
    clock_changes: int
    events: list[dict[str, Any]]
    """Only those that this turn added."""
    last_event: int
    wake_in: float | None
    """Wall seconds until the drill needs another turn, if it ever will. Never for a client."""


class Turn:
    def __init__(self, progress: Progress, crew: Crew) -> None:
        self.progress = progress
        self.drill = progress.drill
        self.crew = crew
        self.run = crew.run
        self.wall = timezone.now()
        self.seats: dict[str, Seat] = {seat.key: seat for seat in self.drill.seats.all()}
        self.alerted: set[str] = set()
        """People's seats that this turn has alerted."""
        self.has_news = False
        self._moved = False
        self._recorder = Recorder(progress, self.seats, crew)

    @property
    def people(self) -> set[str]:
        return {key for key, seat in self.seats.items() if seat.person_id}

    def catch_up(self) -> None:
        """Run on by the time since the last turn, unless nobody was there to see it."""
        rate, elapsed = self.progress.rate, max(self.wall - self.progress.anchored_at, timedelta())
        if elapsed > LEASE:
            self.set_rate(0, Cause.UNATTENDED)
        elif rate:
            until = self.progress.clock_ms + round(elapsed.total_seconds() * SECOND * rate)
            self.run_to(until, stop_at_alert=rate > 1)

    def run_to(self, until: Ms, *, stop_at_alert: bool) -> None:
        for now in self.crew.instants(until):
            if self.note() and stop_at_alert:
                # Finish the instant, but go no further.
                self.run_to(now, stop_at_alert=False)
                return

    def submit(self, seat: str, do: str, values: dict[str, Any]) -> Refusal | None:
        refusal = self.crew.submit(Command(self.run.now, seat, do, values))
        if refusal is None:
            self.note()
        return refusal

    def note(self) -> bool:
        """Record what the engine has just done. Says whether that alerted a person."""
        self._moved = self.has_news = True
        alerted = self._recorder.note() & self.people
        self.alerted |= alerted
        if alerted and self.progress.rate > 1 and not self.run.over:
            self.set_rate(1, Cause.ALERT)
        return bool(alerted)

    def set_rate(self, rate: int, cause: Cause, person: Person | None = None) -> None:
        if rate == self.progress.rate and cause != Cause.SKIP:
            return
        self.progress.rate, self.has_news = rate, True
        self.progress.clock_changes += 1
        ClockChange.objects.create(
            drill=self.drill,
            at_ms=self.run.now,
            rate=rate,
            cause=cause,
            person=person,
            made_at=self.wall,
        )

    def bulletin(self, seat: str) -> Bulletin:
        progress, guided = self.progress, self.drill.mode == Drill.Mode.GUIDED
        return Bulletin(
            turn=progress.turn,
            view=console.view(self.run, seat),
            coach=console.coaching(self.run, seat) if guided else None,
            rate=0 if self.run.over else progress.rate,
            clock_changes=progress.clock_changes,
            events=self._recorder.shown[seat],
            last_event=progress.entries.get(seat, 0),
            wake_in=self._wake_in(),
        )

    def save(self) -> None:
        progress = self.progress
        if self.run.over and self.drill.is_running:
            self.set_rate(0, Cause.ENDED)
            self._recorder.close(self.wall)
        self._recorder.save()
        progress.clock_ms, progress.anchored_at = self.run.now, self.wall
        changed = ["turn", "clock_ms", "anchored_at", "rate", "clock_changes"]
        if self._moved:
            progress.revision += 1
            progress.snapshot, progress.digest = snapshot.snapshot(self.crew), self.run.state.digest
            changed += ["revision", "snapshot", "digest", "commands", "entries", "pictures"]
        progress.save(update_fields=changed)

    def _wake_in(self) -> float | None:
        if self.run.over:
            return None
        beat, rate = HEARTBEAT.total_seconds(), self.progress.rate
        return (
            min(beat, (self.crew.next_instant() - self.run.now) / SECOND / rate) if rate else beat
        )


@contextmanager
def take(drill_id: UUID, *, crew: Crew | None = None, catch_up: bool = True) -> Iterator[Turn]:
    """Lock a drill and bring it up to the present, then commit all that the turn did or none.

    A new drill has no snapshot yet, so it brings its crew.
    """
    with transaction.atomic():
        progress = (
            Progress.objects.select_for_update(of=["self"])
            .select_related("drill")
            .defer("snapshot", "drill__setting")
            .get(pk=drill_id)
        )
        progress.turn += 1
        turn = Turn(progress, crew or crews.borrow(progress))
        if catch_up:
            turn.catch_up()
        yield turn
        turn.save()
        transaction.on_commit(lambda: crews.give_back(progress, turn.crew))
