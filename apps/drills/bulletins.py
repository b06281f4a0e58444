"""How a turn left a drill, as each audience is told it."""

from dataclasses import dataclass
from typing import Any

from apps.drills import truth
from apps.drills.models import TRUTH, Drill
from apps.drills.roster import Place, Rights
from apps.drills.turns import Turn
from apps.engine import console


@dataclass(frozen=True)
class Bulletin:
    """For one seat, or for all who see the truth. It is plain data, to cross between processes."""

    turn: int
    view: dict[str, Any]
    coach: dict[str, Any] | None
    room: dict[str, Any]
    holders: dict[str, str]
    """Each held seat's person, by which a socket knows that it is no longer wanted."""
    rate: int
    clock_changes: int
    events: list[dict[str, Any]]
    """Only those that this turn added."""
    last_event: int
    wake_in: float | None
    """Wall seconds until the drill needs another turn, if it ever will. Never for a client."""


def news(turn: Turn) -> dict[str, Bulletin]:
    """For each audience that there is, if the turn changed anything."""
    if not turn.has_news:
        return {}
    audiences = {key for key, seat in turn.seats.items() if seat.holder_id} | turn.vacated
    if turn.roster.at(Place.DESK, Place.GALLERY):
        audiences.add(TRUTH)
    room = _room(turn)
    return {audience: _bulletin(turn, audience, room) for audience in audiences}


def bulletin(turn: Turn, audience: str) -> Bulletin:
    return _bulletin(turn, audience, _room(turn))


def _room(turn: Turn) -> dict[str, Any]:
    paused_by = turn.progress.paused_by if turn.drill.is_shared else ""
    return turn.roster.shown() | {"paused_by": paused_by or None}


def _bulletin(turn: Turn, audience: str, room: dict[str, Any]) -> Bulletin:
    run, progress = turn.run, turn.progress
    coach, rights = None, Rights()
    if audience == TRUTH:
        view = truth.view(turn)
        events, last = [truth.shown(event) for event in turn.recorder.events], run.state.seq
    else:
        seat, view = (
            turn.seats[audience],
            console.view(run, audience, turn.recorder.picture(audience)),
        )
        events, last = turn.recorder.shown[audience], progress.entries.get(audience, 0)
        if seat.holder:
            rights = turn.roster.rights(seat.holder)
        if seat.worker and turn.drill.mode == Drill.Mode.GUIDED:
            coach = console.coaching(run, audience)
    return Bulletin(
        turn=progress.turn,
        view=view,
        coach=coach,
        room=room | {"may": vars(rights)},
        holders={key: str(seat.holder_id) for key, seat in turn.seats.items() if seat.is_held},
        rate=0 if run.over else progress.rate,
        clock_changes=progress.clock_changes,
        events=events,
        last_event=last,
        wake_in=turn.wake_in(),
    )
