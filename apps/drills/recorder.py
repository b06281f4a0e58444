"""Turns what the engine did into rows: commands, events, seats' logs, findings and frames."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any, Final

from django.db.models import Model

from apps.drills import evidence, sql
from apps.drills.models import (
    TRUTH,
    Checkpoint,
    Command,
    Drill,
    Event,
    Finding,
    Frame,
    Holding,
    LogEntry,
    Progress,
    Seat,
)
from apps.drills.steady import picture_fingerprint
from apps.engine import console, snapshot
from apps.engine.crew import Crew
from apps.engine.world.events import Record
from apps.rules import catalogue

CHECKPOINT_EVERY: Final = 40
RADIO: Final = frozenset({"said", "read_back", "confirm", "correct", "refuse", "withdraw"})
_OUTCOMES: Final = {
    "completed": "The work was finished.",
    "incident": "The drill ended in an incident.",
    "time_limit": "Time ran out before the work was finished.",
    "abandoned": "The drill was ended before the work was finished.",
}


def as_heard(kind: str, data: Mapping[str, Any]) -> dict[str, Any]:
    """What anyone listening can tell of a radio call."""
    spoken = data if kind in RADIO else {}
    parts = {part: spoken.get(part) for part in ("sender", "to", "channel")}
    return parts | {"emergency": spoken.get("emergency", False)}


class Recorder:
    def __init__(self, progress: Progress, seats: Mapping[str, Seat], crew: Crew) -> None:
        self.progress = progress
        self.drill = progress.drill
        self.seats = seats
        self.crew = crew
        self.shown: dict[str, list[dict[str, Any]]] = defaultdict(list)
        """What has been added to each seat's log."""
        self.events: list[Event] = []
        self._rows: dict[type[Model], list[Model]] = defaultdict(list)
        self._pictures: dict[str, dict[str, Any]] = {}
        self._incident = ""

    def note(self) -> set[str]:
        """Take down all that has happened since the last note. Returns the seats alerted."""
        before = self.progress.commands
        for command in self.crew.take_commands():
            self.progress.commands += 1
            seat = self.seats.get(command.seat)
            self._add(
                Command(
                    drill=self.drill,
                    seq=self.progress.commands,
                    at_ms=command.at,
                    seat=command.seat,
                    person=seat.worker if seat else None,
                    do=command.do,
                    values=command.values,
                    slip=command.slip or "",
                )
            )
        records = [self._addressed(record) for record in self.crew.run.take_records()]
        for record in records:
            self._note_record(record)
        for key in (TRUTH, *self.seats):
            self._note_picture(key)
        if self.progress.commands // CHECKPOINT_EVERY > before // CHECKPOINT_EVERY:
            self.note_checkpoint()
        return {key for record in records for key in record.alerts}

    def note_checkpoint(self) -> None:
        state = snapshot.snapshot(self.crew)
        at_ms, commands = self.crew.run.now, self.progress.commands
        self._add(Checkpoint(drill=self.drill, at_ms=at_ms, commands=commands, snapshot=state))

    def save(self, *then: sql.Statement) -> None:
        """Write the rows taken down so far, and any other statements, all in one go."""
        inserts = [each for model, rows in self._rows.items() for each in sql.inserts(model, rows)]
        sql.write(*inserts, *then)
        self._rows.clear()

    def picture(self, seat: str) -> dict[str, Any]:
        """As it is now. The last note drew it, unless the clock has moved since."""
        drawn = self._pictures.get(seat)
        run = self.crew.run
        return drawn if drawn and drawn["at"] == run.now else console.diagram(run, seat or None)

    def close(self, ended_at: datetime) -> None:
        """Store how the drill ended, and what the evidence suggests of each seat."""
        run, drill = self.crew.run, self.drill
        scenario = run.world.scenario
        # The suggestions are drawn from stored rows.
        self.save()
        for key, seat in self.seats.items():
            suggestion = evidence.suggest(run.world, seat)
            seat.suggested, seat.reasons = suggestion.result, list(suggestion.reasons)
            seat.goals = [
                {"text": scenario.goals[goal].text, "met": goal in run.state.goals_met}
                for goal in scenario.goals_of(run.world.seats[key])
            ]
        Seat.objects.bulk_update(self.seats.values(), ["suggested", "reasons", "goals"])
        Holding.objects.filter(seat__drill=drill, until_ms=None).update(until_ms=run.now)
        drill.ending = run.state.ending or ""
        abandoned = drill.ending == Drill.Ending.ABANDONED
        drill.status = Drill.Status.ABANDONED if abandoned else Drill.Status.FINISHED
        drill.outcome = self._incident or _OUTCOMES[drill.ending]
        drill.duration_ms, drill.ended_at = run.now, ended_at
        drill.save(update_fields=["ending", "status", "outcome", "duration_ms", "ended_at"])

    def _add(self, row: Model) -> None:
        self._rows[type(row)].append(row)

    def _addressed(self, record: Record) -> Record:
        """Adds what the engine leaves to a drill: who hears of a stalemate, and what is urgent."""
        if record.kind == "stalemate" and not self.drill.is_assessment:
            return replace(record, audience=tuple(self.seats), alerts=tuple(self.seats))
        if record.kind == "said" and self.crew.run.kit.phrases[record.data["phrase"]].to_everyone:
            return replace(record, data=record.data | {"emergency": True})
        return record

    def _note_record(self, record: Record) -> None:
        event = Event(
            drill=self.drill,
            seq=record.seq,
            at_ms=record.at,
            kind=record.kind,
            text=record.text,
            audience=list(record.audience),
            data=record.data,
        )
        self._add(event)
        self.events.append(event)
        for seat in record.audience:
            self._show(seat, record)
        if record.kind in {"kept", "breach"}:
            person = self._note_finding(record).person
            event.data = record.data | {"holder": person.name if person else None}
        elif record.kind == "incident" and self.crew.run.state.ending == "incident":
            self._incident = record.text

    def _note_finding(self, record: Record) -> Finding:
        duty, seat = catalogue.duties()[record.data["duty"]], self.seats[record.data["seat"]]
        reference = duty.reference_under(self.crew.run.world.rulebook.slug)
        finding = Finding(
            drill=self.drill,
            seat=seat,
            person=evidence.answerable(seat, record),
            seq=record.seq,
            at_ms=record.at,
            duty=duty.id,
            kept=record.kind == "kept",
            critical=record.data["critical"],
            slip=record.data["slip"],
            message=record.text,
            duty_text=duty.text,
            reference=reference,
            interpretation=duty.interpretation,
        )
        self._add(finding)
        if not finding.kept and self.drill.mode == Drill.Mode.GUIDED:
            self._show(
                finding.seat.key,
                record,
                duty=duty.id,
                critical=finding.critical,
                reference=reference,
                should=duty.text,
                interpretation=duty.interpretation,
            )
        return finding

    def _show(self, seat: str, record: Record, **more: object) -> None:
        # An allow-list: a record's data may hold what this seat cannot know.
        n = self.progress.entries[seat] = self.progress.entries.get(seat, 0) + 1
        shown = {
            "n": n,
            "at": record.at,
            "kind": record.kind,
            "text": record.text,
            "alert": seat in record.alerts,
            **as_heard(record.kind, record.data),
            **more,
        }
        self.shown[seat].append(shown)
        self._add(LogEntry(seat=self.seats[seat], n=n, seq=record.seq, shown=shown))

    def _note_picture(self, seat: str) -> None:
        picture = self._pictures[seat] = console.diagram(self.crew.run, seat or None)
        if (drawn := picture_fingerprint(picture)) != self.progress.pictures.get(seat):
            self.progress.pictures[seat] = drawn
            self._add(Frame(drill=self.drill, seat=seat, at_ms=picture["at"], picture=picture))
