"""Tidies up after sockets that never said goodbye, as when their process is killed."""

from uuid import UUID

from django.utils import timezone
from django_scopes import scope, scopes_disabled

from apps.drills import turns
from apps.drills.models import Presence, Progress
from apps.drills.turns import Cause


def sweep() -> int:
    """Drop stale presences, and pause drills that have none left. Returns how many it paused."""
    cutoff = timezone.now() - turns.LEASE
    # Unscoped only to find the work, which is then done in each organisation's own scope.
    with scopes_disabled():
        Presence.objects.filter(seen_at__lt=cutoff).delete()
        running = Progress.objects.filter(rate__gt=0, drill__presences=None)
        deserted = list(running.values_list("pk", "drill__organisation"))
    paused = 0
    for drill_id, organisation in deserted:
        with scope(organisation=organisation):
            paused += _pause(drill_id)
    return paused


def _pause(drill_id: UUID) -> bool:
    # Nobody saw the time since the last turn, so the drill does not run on by it.
    with turns.take(drill_id, catch_up=False) as turn:
        # Someone may have come back before the lock was taken.
        if turn.drill.presences.exists():
            turn.catch_up()
        else:
            turn.set_rate(0, Cause.UNATTENDED)
        return turn.progress.rate == 0
