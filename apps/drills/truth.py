"""What the desk and observers are shown. None of it may reach a seat."""

from typing import Any
from uuid import UUID

from apps.drills.models import Event
from apps.drills.recorder import RADIO, as_heard
from apps.drills.roster import Place
from apps.drills.turns import Turn
from apps.engine import console
from apps.engine.run import Run
from apps.engine.world.events import Arranged
from apps.rules import catalogue


def view(turn: Turn) -> dict[str, Any]:
    """For every such socket at once. Each takes from `seats` only the one that it is watching."""
    run, state = turn.run, turn.run.state
    watched = {p.seat for p in turn.roster.presences if p.place in {Place.DESK, Place.GALLERY}}
    return {
        "now": run.now,
        "work_done": state.work_done_at is not None,
        "ending": state.ending,
        "picture": console.diagram(run, None),
        "goals": [
            {"text": goal.text, "met": index in state.goals_met}
            for index, goal in enumerate(run.world.scenario.goals)
        ],
        "seats": {key: console.view(run, key) for key in watched.intersection(turn.seats)},
        "trainees": {
            key: seat.person.name
            for key, seat in turn.seats.items()
            if seat.person_id != seat.holder_id and seat.person
        },
        "failed": {
            "signals": [key for key, signal in state.signals.items() if signal.failed],
            "points": [key for key, points in state.points.items() if points.failed],
            "radios": list(state.radio.dead),
        },
        "pending": _pending(run),
        "notes": [
            {
                "id": note.pk,
                "at": note.at_ms,
                "seat": note.seat.key if note.seat else None,
                "author": note.author.name,
                "text": note.text,
            }
            for note in turn.drill.notes.select_related("seat", "author")
        ],
    }


def shown(event: Event) -> dict[str, Any]:
    spoken = event.data if event.kind in RADIO else {}
    return {
        "n": event.seq,
        "at": event.at_ms,
        "kind": event.kind,
        "text": event.text,
        "audience": event.audience,
        **as_heard(event.kind, event.data),
        "phrase": spoken.get("phrase"),
        "typed": spoken.get("typed"),
        "finding": _finding(event.data) if event.kind in {"kept", "breach"} else None,
    }


def for_observer(events: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """What the assessor has arranged is blanked, and keeps its number so that there is no gap."""
    return [event | {"text": ""} if event["kind"] == Arranged.name else event for event in events]


def log_between(drill_id: UUID, after: int, last: int) -> list[dict[str, Any]]:
    events = Event.objects.filter(drill_id=drill_id, seq__gt=after, seq__lte=last)
    return [shown(event) for event in events]


def _finding(data: dict[str, Any]) -> dict[str, Any]:
    duty = catalogue.duties()[data["duty"]]
    found = {part: data[part] for part in ("seat", "holder", "duty", "critical", "slip")}
    return found | {"reference": duty.reference, "should": duty.text}


def _pending(run: Run) -> dict[str, Any]:
    state, kit = run.state, run.kit
    waiting = (run.world.scenario.faults[index] for index in state.waiting_faults)
    faults: list[tuple[str, dict[str, Any], int | None, str | None]] = [
        *((t.kind, t.values, t.at, None) for t in sorted(state.timers, key=lambda t: t.at)),
        *((fault.kind, fault.model_extra or {}, None, fault.after) for fault in waiting),
    ]
    return {
        "faults": [
            {"fault": kind, "title": title, "values": dict(values), "at": at, "after": after}
            for kind, values, at, after in faults
            if (title := kit.happenings[kind].title)
        ],
        "slips": [
            {"seat": key, "kind": kind, "summary": kit.slips[kind].summary}
            for key, seat in state.seats.items()
            for kind in seat.slips_due
        ],
    }
