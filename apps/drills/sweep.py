"""Tidies up after sockets that never said goodbye, as when their process is killed."""

from collections.abc import Callable, Collection
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django_scopes import scope, scopes_disabled

from apps.drills import turns
from apps.drills.models import Presence, Progress, Seat
from apps.drills.roster import GRACE, LEASE, Place
from apps.drills.turns import Cause

# The queries here are unscoped only to find the work. Each turn is in its organisation's scope.


def sweep() -> int:
    """Drop stale presences, and pause drills that nobody is at. Returns how many it paused."""
    now = timezone.now()
    with scopes_disabled():
        # Until then, one still tells how long its seat has been empty.
        Presence.objects.filter(seen_at__lt=now - GRACE).delete()
    # A drill that has just been begun is given time for its consoles to open.
    return _pause_deserted(Q(anchored_at__lt=now - LEASE))


def forget_dead_sockets(still_open: Callable[[list[str]], Collection[str]]) -> None:
    """For a server that is starting, so that no drill runs on by the time that it was down."""
    with scopes_disabled():
        channels = list(_sockets().values_list("channel", flat=True))
        dead = Presence.objects.filter(channel__in=set(channels).difference(still_open(channels)))
        left = set(dead.values_list("drill", flat=True))
        # Their seats are kept for them, as if they had only now closed their consoles.
        theirs = dead.filter(drill=OuterRef("drill"), person=OuterRef("holder"))
        Seat.objects.filter(Exists(theirs)).update(seen_at=timezone.now())
        dead.delete()
    _pause_deserted(Q(pk__in=left))


def _sockets() -> QuerySet[Presence]:
    return Presence.objects.filter(seen_at__gte=timezone.now() - LEASE).exclude(place=Place.LOBBY)


def _pause_deserted(among: Q) -> int:
    with scopes_disabled():
        attended = Exists(_sockets().filter(drill=OuterRef("pk")))
        running = Progress.objects.filter(among, ~attended, rate__gt=0)
        deserted = list(running.values_list("pk", "drill__organisation"))
    paused = 0
    for drill_id, organisation in deserted:
        with scope(organisation=organisation):
            paused += _pause(drill_id)
    return paused


def _pause(drill_id: UUID) -> bool:
    # Nobody saw the time since the last turn, so the drill does not run on by it.
    with turns.take(drill_id, catch_up=False) as turn:
        if _sockets().filter(drill=drill_id).exists():
            # Someone came back before the lock was taken. Their own turns keep its clock.
            turn.wall = turn.progress.anchored_at
            return False
        turn.set_rate(0, Cause.UNATTENDED)
        return True
