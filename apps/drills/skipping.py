"""How far a skip goes. It never looks at what a seat owes, so it gives no hint."""

from typing import Final

from apps.engine import snapshot
from apps.engine.crew import Crew
from apps.engine.run import Run
from apps.engine.units import MINUTE, Ms

HORIZON: Final[Ms] = 20 * MINUTE
STEP: Final[Ms] = MINUTE


def destination(crew: Crew, seat: str) -> Ms:
    """The seat's next alert, found on a copy of the drill.

    With none in sight it is one step on. Nor does a skip cross more than one step of a railway at
    rest, which may well be waiting for this very seat.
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
            return last_busy + STEP if _alerts(ahead, seat, start + HORIZON) else start + STEP
        if _alerted(run, seat):
            return now
    return start + STEP


def _is_busy(run: Run) -> bool:
    return bool(run.state.timers) or any(train.moving for train in run.world.trains())


def _alerted(run: Run, seat: str) -> bool:
    return any(seat in record.alerts for record in run.take_records())


def _alerts(crew: Crew, seat: str, until: Ms) -> bool:
    return _alerted(crew.run, seat) or any(_alerted(crew.run, seat) for _ in crew.instants(until))
