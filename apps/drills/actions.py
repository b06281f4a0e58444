"""Starting a drill alone, and all that a socket does. Each returns once its turn is committed."""

from dataclasses import dataclass, field
from typing import Any, Final

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Person
from apps.drills import (
    admission,
    bulletins,
    editions,
    founding,
    presences,
    requests,
    seating,
    sql,
    turns,
)
from apps.drills.bulletins import Bulletin
from apps.drills.models import TRUTH, Drill, Receipt
from apps.drills.protocol import Request
from apps.drills.requests import Sitting, Unsure
from apps.drills.roster import LEASE, Place
from apps.drills.turns import Cause, Turn
from apps.engine import console
from apps.engine.crew import Crew
from apps.engine.pack import Pack
from apps.engine.run import Run

_CLAIM: Final = """
    INSERT INTO drills_receipt (drill_id, person_id, client_id) VALUES (%s, %s, %s)
    ON CONFLICT DO NOTHING
"""


@dataclass(frozen=True, slots=True)
class Result:
    own: Bulletin
    news: dict[str, Bulletin]
    """For each audience, if the turn changed anything."""
    refusal: str | None = None
    unsure: dict[str, Any] | None = None
    greeting: dict[str, Any] = field(default_factory=dict)


def start_drill(
    person: Person, pack: Pack, *, seat: str, mode: str, seed: int | None = None
) -> Drill:
    """Seat one person, with bots in the other seats. The drill starts paused."""
    if seat not in {spec.id for spec in pack.outline.seats if spec.playable}:
        raise ValidationError(f"This drill has no seat '{seat:.40}' for a person.")
    with transaction.atomic():
        edition = editions.pin(person.organisation, pack)
        run = Run.start(
            editions.pack_of(edition), founding.draw_seed(mode) if seed is None else seed
        )
        drill = founding.found(edition, run, mode)
        with turns.take(drill.pk, crew=Crew(run)) as turn:
            turn.note()
            seating.hand(turn, turn.seats[seat], person)
    return drill


def join(sitting: Sitting) -> Result:
    with turns.take(sitting.drill_id, catch_up=False) as turn:
        drill, run = turn.drill, turn.run
        admission.lock_class(drill)
        if sitting.place == Place.SEAT:
            # Their earlier socket may have died with its process, so it vouches for nothing.
            drill.presences.filter(person=sitting.person, place=Place.SEAT).delete()
        _pause_if_unattended(turn)
        turn.catch_up()
        _attend(turn, sitting)
        if drill.is_shared:
            admission.note_insight(drill, sitting.person, sitting.audience)
            turn.has_news = True
        greeting = {"setting": console.setting(run, sitting.audience or None)}
        if sitting.audience == TRUTH:
            greeting["settings"] = {seat: console.setting(run, seat) for seat in turn.seats}
            greeting["mischief"] = console.mischief(run)
        return _result(turn, sitting, greeting=greeting)


def wake(sitting: Sitting) -> Result:
    with turns.take(sitting.drill_id) as turn:
        _attend(turn, sitting)
        return _result(turn, sitting)


def request(sitting: Sitting, message: Request) -> Result:
    with turns.take(sitting.drill_id) as turn:
        _attend(turn, sitting, renew=not turn.roster.has_seen(sitting.channel, turns.HEARTBEAT))
        if not sql.write((_CLAIM, [sitting.drill_id, sitting.person.pk, message.id])):
            return _result(turn, sitting)
        hitch = requests.apply(turn, sitting, message)
        if hitch is None:
            return _result(turn, sitting)
        Receipt.objects.filter(
            drill=turn.drill, person=sitting.person, client_id=message.id
        ).delete()
        if isinstance(hitch, Unsure):
            return _result(turn, sitting, unsure=hitch.heard)
        return _result(turn, sitting, refusal=hitch.reason)


def pulse(sitting: Sitting) -> bool:
    """Show that a socket is alive, without the drill's lock. False if it needs a turn to do so."""
    return presences.renew(sitting.channel, sitting.seat, timezone.now())


def leave(sitting: Sitting) -> Result:
    with turns.take(sitting.drill_id) as turn:
        turn.drill.presences.filter(channel=sitting.channel).delete()
        if turn.drill.is_shared:
            turn.has_news = True
            if sitting.place == Place.SEAT and _holds_seat(turn, sitting):
                turn.seats[sitting.seat].seen_at = turn.wall
                turn.seats[sitting.seat].save(update_fields=["seen_at"])
        _pause_if_unattended(turn)
        return _result(turn, sitting)


def _attend(turn: Turn, sitting: Sitting, *, renew: bool = True) -> None:
    if bar := _bar(turn, sitting):
        raise PermissionDenied(bar)
    if renew:
        _renew_presence(turn, sitting)
    # Its people may have no right to the clock, so it must not stay stopped by accident.
    if turn.progress.unattended and turn.drill.is_shared and sitting.place == Place.SEAT:
        turn.set_rate(1, Cause.RETURNED, sitting.person)


def _renew_presence(turn: Turn, sitting: Sitting) -> None:
    if not presences.renew(sitting.channel, sitting.seat, turn.wall):
        turn.drill.presences.create(
            person=sitting.person,
            channel=sitting.channel,
            place=sitting.place,
            seat=sitting.seat,
            seen_at=turn.wall,
        )
    turn.forget_roster()


def _bar(turn: Turn, sitting: Sitting) -> str | None:
    if sitting.place == Place.SEAT:
        return None if _holds_seat(turn, sitting) else "You no longer hold this seat."
    person = Person.objects.filter(pk=sitting.person.pk, user__is_active=True).first()
    if person is None:
        return "Your sign-in has been switched off."
    return admission.bar_to_truth(turn.drill, person, at_desk=sitting.place == Place.DESK)


def _holds_seat(turn: Turn, sitting: Sitting) -> bool:
    seat = turn.seats[sitting.seat]
    return seat.holder_id == sitting.person.pk and seat.is_held


def _pause_if_unattended(turn: Turn) -> None:
    sockets = turn.drill.presences.exclude(place=Place.LOBBY)
    if not sockets.filter(seen_at__gte=turn.wall - LEASE).exists():
        turn.set_rate(0, Cause.UNATTENDED)


def _result(turn: Turn, sitting: Sitting, **more: Any) -> Result:
    news = bulletins.news(turn)
    own = news.get(sitting.audience) or bulletins.bulletin(turn, sitting.audience)
    return Result(own, news, **more)
