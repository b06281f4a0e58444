"""This process's cache of drills. Losing it costs only the time to rebuild one from its log."""

import logging
from dataclasses import dataclass
from threading import Lock
from typing import Final
from uuid import UUID

from pydantic_core import from_json

from apps.drills import editions, sql
from apps.drills.locking import Cast
from apps.drills.models import Progress
from apps.drills.recorder import CHECKPOINT_EVERY
from apps.engine import snapshot
from apps.engine.crew import Crew
from apps.engine.kit.actions import Command

logger = logging.getLogger(__name__)

_MOST: Final = 256
_SINCE: Final = """
    SELECT at_ms, seat, "do", "values", slip FROM drills_command
    WHERE drill_id = %s AND seq > %s ORDER BY seq
"""


@dataclass(frozen=True, slots=True)
class Cached:
    """A drill as this process's last turn left it."""

    cast: Cast
    crew: Crew
    revision: int
    commands: int


_cached: dict[UUID, Cached] = {}
_lock = Lock()


def borrow(drill_id: UUID) -> Cached | None:
    """It leaves the cache, so no other thread sees it, and a turn that fails takes it along."""
    with _lock:
        return _cached.pop(drill_id, None)


def give_back(progress: Progress, cast: Cast, crew: Crew) -> None:
    with _lock:
        _cached[progress.pk] = Cached(cast, crew, progress.revision, progress.commands)
        if len(_cached) > _MOST:
            del _cached[next(iter(_cached))]


def forget_all() -> None:
    with _lock:
        _cached.clear()


def as_at(progress: Progress, cached: Cached | None) -> Crew:
    """The engine as the last turn left it, whichever process took that turn."""
    if cached and cached.revision == progress.revision:
        # Time in which nothing happened is stored in the clock alone.
        cached.crew.run.advance(progress.clock_ms)
        return cached.crew
    if cached and progress.commands - cached.commands < CHECKPOINT_EVERY:
        return _replay(cached.crew, cached.commands, progress)
    latest = progress.drill.checkpoints.latest("commands", "pk")
    crew = snapshot.restore(editions.pack_of(progress.drill.edition), latest.snapshot)
    return _replay(crew, latest.commands, progress)


def _replay(crew: Crew, after: int, progress: Progress) -> Crew:
    """No bot decides anything again, and nothing is recorded again."""
    run = crew.run
    for at_ms, seat, do, values, slip in sql.select(_SINCE, progress.pk, after):
        run.submit(Command(at_ms, seat, do, from_json(values), slip or None))
    run.advance(progress.clock_ms)
    run.take_records()
    run.world.stirred.clear()
    # Bots act in this order, which a JSON column does not keep.
    crew.wakes = {seat: progress.wakes[seat] for seat in crew.wakes}
    if run.state.digest != progress.digest:
        logger.warning("Drill %s was rebuilt by an engine that has since changed", progress.pk)
        # What is stored stands, and the log goes on from there.
        run.state.seq, run.state.digest = progress.events, progress.digest
    return crew
