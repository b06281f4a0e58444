"""Seats changing hands within a turn. The railway's state stays with the seat, staff and all."""

from typing import Any

from apps.accounts.models import Person
from apps.drills import evidence
from apps.drills.models import Command, Holding, Seat
from apps.drills.turns import Turn
from apps.engine.kit.actions import DESK


def hand(turn: Turn, seat: Seat, person: Person | None, *, from_desk: bool = False) -> None:
    """Give a seat to a person or, with none, to a bot."""
    # What follows reads the log, which must include this turn so far.
    turn.recorder.save()
    if seat.holder_id:
        turn.vacated.add(seat.key)
    if not turn.drill.has_begun:
        seat.person = None
    if person and not from_desk and not _has_been_worked(seat):
        seat.person = person
    seat.holder, seat.from_desk, seat.seen_at = person, from_desk, turn.wall
    _change_worker(turn, seat)


def sign_off(turn: Turn, seat: Seat) -> None:
    """Leave a shared drill to the others. Once the work is done, the leaver may stay and look."""
    if turn.run.state.work_done_at is None:
        return hand(turn, seat, None)
    _from_the_desk(turn, "stand_down", place=seat.key)
    seat.signed_off_ms = turn.run.now
    return _change_worker(turn, seat)


def close(turn: Turn) -> None:
    _from_the_desk(turn, "close_drill")


def _change_worker(turn: Turn, seat: Seat) -> None:
    now, worker = turn.run.now, seat.worker
    ongoing = seat.holdings.filter(until_ms=None)
    (ongoing.filter(from_ms=now, person=None) if turn.drill.has_begun else ongoing).delete()
    ongoing.update(until_ms=now)
    Holding.objects.create(
        seat=seat, person=worker, from_desk=seat.from_desk and bool(worker), from_ms=now
    )
    if turn.drill.is_shared:
        seat.inherited = evidence.inheritance(turn.run.world, seat)
    seat.save()
    _from_the_desk(turn, "occupy", place=seat.key, person=worker is not None)
    if not turn.people and any(other.signed_off_ms is not None for other in turn.seats.values()):
        close(turn)


def _has_been_worked(seat: Seat) -> bool:
    if seat.person_id is None:
        return False
    commands = Command.objects.filter(drill=seat.drill_id, seat=seat.key, person=seat.person_id)
    return commands.exists() or seat.findings.filter(person=seat.person_id).exists()


def _from_the_desk(turn: Turn, do: str, **values: Any) -> None:
    if not turn.run.over and (refusal := turn.submit(DESK, do, values)):
        raise RuntimeError(f"The engine refused '{do}': {refusal.reason}")
