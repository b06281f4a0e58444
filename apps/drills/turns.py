"""A turn: one holding of a drill's lock. Every change to a drill is made in one."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import cached_property
from typing import Any, Final
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Person
from apps.drills import crews, locking
from apps.drills.models import ClockChange, Progress, Seat
from apps.drills.recorder import Recorder
from apps.drills.roster import LEASE, Roster
from apps.engine.crew import Crew
from apps.engine.errors import Refusal
from apps.engine.kit.actions import Command
from apps.engine.units import SECOND, Ms

HEARTBEAT: Final = timedelta(seconds=5)
"""An open socket takes a turn at least this often."""

Cause = ClockChange.Cause


class Turn:
    def __init__(self, progress: Progress, seats: dict[str, Seat], crew: Crew) -> None:
        self.progress = progress
        self.drill = progress.drill
        self.crew = crew
        self.run = crew.run
        self.wall = timezone.now()
        self.seats = seats
        self.vacated: set[str] = set()
        """Seats whose holder this turn has put out."""
        self.alerted: set[str] = set()
        """People's seats that this turn has alerted."""
        self.has_news = False
        self._moved = False
        self._stopped = False
        self.recorder = Recorder(progress, self.seats, crew)

    @property
    def people(self) -> set[str]:
        """The seats that people are working."""
        return {key for key, seat in self.seats.items() if seat.worker}

    @cached_property
    def roster(self) -> Roster:
        return Roster(self.drill, self.seats.values(), self.wall)

    def forget_roster(self) -> None:
        vars(self).pop("roster", None)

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
        alerted = self.recorder.note() & self.people
        self.alerted |= alerted
        if alerted and self.progress.rate > 1 and not self.run.over:
            self.set_rate(1, Cause.ALERT)
        return bool(alerted)

    def set_rate(self, rate: int, cause: Cause, person: Person | None = None) -> None:
        if cause == Cause.ASKED:
            self.progress.unattended = False
        if rate == self.progress.rate and cause != Cause.SKIP:
            return
        if rate and not self.drill.has_begun:
            self.drill.begun_at = self.wall
            self.drill.save(update_fields=["begun_at"])
        self.progress.unattended = cause == Cause.UNATTENDED
        if cause != Cause.SKIP:
            self.progress.paused_by = person.name if person and not rate else ""
        self.progress.rate, self.has_news = rate, True
        self.progress.clock_changes += 1
        self._stopped |= rate == 0 and cause != Cause.SKIP
        ClockChange.objects.create(
            drill=self.drill,
            at_ms=self.run.now,
            rate=rate,
            cause=cause,
            person=person,
            made_at=self.wall,
        )

    def save(self) -> None:
        progress, state = self.progress, self.run.state
        if self.run.over and self.drill.is_running:
            self.set_rate(0, Cause.ENDED)
            self.recorder.close(self.wall)
        # A drill may stand for months, and be taken up by an engine that would replay it otherwise.
        if self._stopped or progress.turn == 1:
            self.recorder.note_checkpoint()
        progress.clock_ms, progress.anchored_at = self.run.now, self.wall
        progress.revision += self._moved
        progress.digest, progress.events, progress.wakes = state.digest, state.seq, self.crew.wakes
        self.recorder.save(locking.saving(progress))

    def wake_in(self) -> float | None:
        """Wall seconds until the drill needs another turn, if it ever will."""
        if self.run.over:
            return None
        beat, rate = HEARTBEAT.total_seconds(), self.progress.rate
        return (
            min(beat, (self.crew.next_instant() - self.run.now) / SECOND / rate) if rate else beat
        )


@contextmanager
def take(drill_id: UUID, *, crew: Crew | None = None, catch_up: bool = True) -> Iterator[Turn]:
    """Lock a drill and bring it up to the present, then commit all that the turn did or none.

    A new drill has no checkpoint yet, so it brings its crew.
    """
    with transaction.atomic():
        progress, cached = locking.lock(drill_id), crews.borrow(drill_id)
        cast = locking.cast(drill_id, cached.cast if cached else None)
        progress.drill = cast.drill
        progress.turn += 1
        turn = Turn(progress, cast.seats, crew or crews.as_at(progress, cached))
        if catch_up:
            turn.catch_up()
        yield turn
        turn.save()
        transaction.on_commit(lambda: crews.give_back(progress, cast, turn.crew))
