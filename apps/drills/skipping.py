"""How far a skip goes. It never looks at what a seat owes, so it gives no hint."""

from collections.abc import Collection
from typing import Final

from apps.engine import snapshot
from apps.engine.crew import Crew
from apps.engine.run import Run
from apps.engine.units import MINUTE, Ms

HORIZON: Final[Ms] = 20 * MINUTE
STEP: Final[Ms] = MINUTE


def destination(crew: Crew, seats: Collection[str]) -> Ms:
    """The next alert to any of these seats, found on a copy of the drill.

    With none in sight it is one step on. Nor does a skip cross more than one step of a railway at
    rest, which may well be waiting for one of these very seats.
    """
    ahead = snapshot.restore(crew.run.pack, snapshot.snapshot(crew))
    run, start = ahead.run, crew.run.now
    busy, last_busy = _is_busy(run), start
    for now in ahead.instants(start + HORIZON):
        acted = bool(ahead.take_commands())
        was_busy, busy = busy, _is_busy(run)
        if was_busy or ((acted or busy) and now <= last_busy + STEP):
            last_busy = now
        elif now > last_busy + STEP:
            # Whatever stirs after a lull is beyond this skip's reach.
            return last_busy + STEP if _alerts(ahead, seats, start + HORIZON) else start + STEP
        if _alerted(run, seats):
            return now
    return start + STEP


def _is_busy(run: Run) -> bool:
    return bool(run.state.timers) or any(train.moving for train in run.world.trains())


def _alerted(run: Run, seats: Collection[str]) -> bool:
    return any(seat in seats for record in run.take_records() for seat in record.alerts)


def _alerts(crew: Crew, seats: Collection[str], until: Ms) -> bool:
    return _alerted(crew.run, seats) or any(_alerted(crew.run, seats) for _ in crew.instants(until))
