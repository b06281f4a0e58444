"""Turns what the engine did into rows: commands, events, seats' logs, findings and frames."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime
from typing import Any, Final

from django.db.models import Model

from apps.drills.models import Command, Drill, Event, Finding, Frame, LogEntry, Progress, Seat
from apps.drills.steady import fingerprint
from apps.engine import console
from apps.engine.crew import Crew
from apps.engine.world.events import Record
from apps.rules import catalogue

TRUTH: Final = ""
_RADIO: Final = frozenset({"said", "read_back", "confirm", "correct", "refuse", "withdraw"})
_OUTCOMES: Final = {
    "completed": "The trains finished their work.",
    "incident": "The drill ended in an incident.",
    "time_limit": "Time ran out before the trains had finished their work.",
    "abandoned": "The drill was signed off before the trains had finished their work.",
}


class Recorder:
    def __init__(self, progress: Progress, seats: Mapping[str, Seat], crew: Crew) -> None:
        self.progress = progress
        self.drill = progress.drill
        self.seats = seats
        self.crew = crew
        self.shown: dict[str, list[dict[str, Any]]] = defaultdict(list)
        """What has been added to each seat's log."""
        self._rows: dict[type[Model], list[Model]] = defaultdict(list)
        self._incident = ""

    def note(self) -> set[str]:
        """Take down all that has happened since the last note. Returns the seats alerted."""
        for command in self.crew.take_commands():
            self.progress.commands += 1
            self._add(
                Command(
                    drill=self.drill,
                    seq=self.progress.commands,
                    at_ms=command.at,
                    seat=command.seat,
                    do=command.do,
                    values=command.values,
                    slip=command.slip or "",
                )
            )
        records = self.crew.run.take_records()
        for record in records:
            self._note_record(record)
        for seat in (TRUTH, *self.seats):
            self._note_picture(seat)
        return {seat for record in records for seat in record.alerts}

    def save(self) -> None:
        for model, rows in self._rows.items():
            model._base_manager.bulk_create(rows)
        self._rows.clear()

    def close(self, ended_at: datetime) -> None:
        """Store how the drill ended, and what the evidence suggests of each seat."""
        run, drill = self.crew.run, self.drill
        scenario, suggestions = run.world.scenario, run.suggestions()
        for key, seat in self.seats.items():
            seat.suggested, seat.reasons = suggestions[key].result, list(suggestions[key].reasons)
            seat.goals = [
                {"text": scenario.goals[goal].text, "met": goal in run.state.goals_met}
                for goal in scenario.goals_of(run.world.seats[key])
            ]
        Seat.objects.bulk_update(self.seats.values(), ["suggested", "reasons", "goals"])
        drill.ending = run.state.ending or ""
        abandoned = drill.ending == Drill.Ending.ABANDONED
        drill.status = Drill.Status.ABANDONED if abandoned else Drill.Status.FINISHED
        drill.outcome = self._incident or _OUTCOMES[drill.ending]
        drill.duration_ms, drill.ended_at = run.now, ended_at
        drill.save(update_fields=["ending", "status", "outcome", "duration_ms", "ended_at"])

    def _add(self, row: Model) -> None:
        self._rows[type(row)].append(row)

    def _note_record(self, record: Record) -> None:
        self._add(
            Event(
                drill=self.drill,
                seq=record.seq,
                at_ms=record.at,
                kind=record.kind,
                text=record.text,
                audience=list(record.audience),
                data=record.data,
            )
        )
        for seat in record.audience:
            self._show(seat, record)
        if record.kind in {"kept", "breach"}:
            self._note_finding(record)
        elif record.kind == "incident" and self.crew.run.state.ending == "incident":
            self._incident = record.text

    def _note_finding(self, record: Record) -> None:
        duty = catalogue.duties()[record.data["duty"]]
        finding = Finding(
            drill=self.drill,
            seat=self.seats[record.data["seat"]],
            seq=record.seq,
            at_ms=record.at,
            duty=duty.id,
            kept=record.kind == "kept",
            critical=record.data["critical"],
            slip=record.data["slip"],
            message=record.text,
            duty_text=duty.text,
            reference=duty.reference,
            interpretation=duty.interpretation,
        )
        self._add(finding)
        if not finding.kept and self.drill.mode == Drill.Mode.GUIDED:
            self._show(
                finding.seat.key,
                record,
                duty=duty.id,
                critical=finding.critical,
                reference=duty.reference,
                should=duty.text,
                interpretation=duty.interpretation,
            )

    def _show(self, seat: str, record: Record, **more: object) -> None:
        # An allow-list: a record's data may hold what this seat cannot know.
        spoken = record.data if record.kind in _RADIO else {}
        n = self.progress.entries[seat] = self.progress.entries.get(seat, 0) + 1
        shown = {
            "n": n,
            "at": record.at,
            "kind": record.kind,
            "text": record.text,
            "alert": seat in record.alerts,
            "sender": spoken.get("sender"),
            "to": spoken.get("to"),
            **more,
        }
        self.shown[seat].append(shown)
        self._add(LogEntry(seat=self.seats[seat], n=n, shown=shown))

    def _note_picture(self, seat: str) -> None:
        picture = console.diagram(self.crew.run, seat or None)
        if (drawn := fingerprint(picture)) != self.progress.pictures.get(seat):
            self.progress.pictures[seat] = drawn
            self._add(Frame(drill=self.drill, seat=seat, at_ms=picture["at"], picture=picture))
