"""This process's cache of engine states. Losing it costs only the time to restore a snapshot."""

from threading import Lock
from typing import Final
from uuid import UUID

from apps.drills import editions
from apps.drills.models import Progress
from apps.engine import snapshot
from apps.engine.crew import Crew

_MOST: Final = 256
_cached: dict[UUID, tuple[int, Crew]] = {}
_lock = Lock()


def borrow(progress: Progress) -> Crew:
    """It leaves the cache, so no other thread sees it, and a turn that fails takes it along."""
    with _lock:
        revision, crew = _cached.pop(progress.pk, (None, None))
    if crew is None or revision != progress.revision:
        crew = snapshot.restore(editions.pack_of(progress.drill.edition), progress.snapshot)
    # Time in which nothing happened is stored in the clock alone.
    crew.run.advance(progress.clock_ms)
    return crew


def give_back(progress: Progress, crew: Crew) -> None:
    with _lock:
        _cached[progress.pk] = (progress.revision, crew)
        if len(_cached) > _MOST:
            del _cached[next(iter(_cached))]


def forget_all() -> None:
    with _lock:
        _cached.clear()
