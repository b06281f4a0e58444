"""Every write to a drill. Each returns only once its turn is committed."""

import secrets
from dataclasses import dataclass, field
from typing import Any, Final
from uuid import UUID

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction

from apps.accounts.models import Person
from apps.drills import editions, skipping, turns
from apps.drills.models import Drill, Presence, Progress, Receipt, Seat
from apps.drills.protocol import Act, Request, SetRate, Skip
from apps.drills.turns import Bulletin, Cause, Turn
from apps.engine import console
from apps.engine.crew import Crew
from apps.engine.errors import Refusal
from apps.engine.kit.actions import DESK
from apps.engine.pack import Pack
from apps.engine.run import Run

LARGEST_SEED: Final = 999_999
_SECRET_SEEDS: Final = 2**53
"""Too many to search through, yet exact as a JavaScript number."""


@dataclass(frozen=True, slots=True)
class Sitting:
    """One socket: a person at a seat of a drill."""

    drill_id: UUID
    seat: str
    person: Person
    channel: str


@dataclass(frozen=True, slots=True)
class Result:
    own: Bulletin
    news: dict[str, Bulletin]
    """For each person's seat, if the turn changed anything."""
    refusal: str | None = None
    setting: dict[str, Any] = field(default_factory=dict)


def start_drill(
    person: Person, pack: Pack, *, seat: str, mode: str, seed: int | None = None
) -> Drill:
    """Seat one person, with bots in the other seats. The drill starts paused."""
    if seat not in {spec.id for spec in pack.outline.seats if spec.playable}:
        raise ValidationError(f"This drill has no seat '{seat:.40}' for a person.")
    if seed is None:
        secret = mode == Drill.Mode.ASSESSMENT
        seed = secrets.randbelow(_SECRET_SEEDS if secret else LARGEST_SEED + 1)
    with transaction.atomic():
        edition = editions.pin(person.organisation, pack)
        run = Run.start(editions.pack_of(edition), seed)
        scenario = run.world.scenario
        drill = Drill.objects.create(
            organisation=person.organisation,
            edition=edition,
            scenario=scenario.slug,
            title=scenario.title,
            rulebook=scenario.rulebook,
            seed=seed,
            mode=mode,
            setting=console.setting(run, None),
        )
        Seat.objects.bulk_create(
            Seat(
                drill=drill,
                key=spec.id,
                role=spec.role,
                label=f"Driver of {spec.train}" if spec.train else run.world.call_sign(spec.id),
                person=person if spec.id == seat else None,
            )
            for spec in scenario.seats
        )
        Progress.objects.create(drill=drill)
        with turns.take(drill.pk, crew=Crew(run)) as turn:
            turn.submit(DESK, "occupy", {"place": seat})
    return drill


def join(sitting: Sitting) -> Result:
    with turns.take(sitting.drill_id, catch_up=False) as turn:
        # This person's earlier socket may have died with its process, so it vouches for nothing.
        turn.drill.presences.filter(person=sitting.person).delete()
        _pause_if_unattended(turn)
        turn.catch_up()
        _attend(turn, sitting)
        return _result(turn, sitting, setting=console.setting(turn.run, sitting.seat))


def wake(sitting: Sitting) -> Result:
    with turns.take(sitting.drill_id) as turn:
        _attend(turn, sitting)
        return _result(turn, sitting)


def request(sitting: Sitting, message: Request) -> Result:
    with turns.take(sitting.drill_id) as turn:
        _attend(turn, sitting)
        receipt = {"drill": turn.drill, "person": sitting.person, "client_id": message.id}
        if Receipt.objects.filter(**receipt).exists():
            return _result(turn, sitting)
        if refusal := _apply(turn, sitting, message):
            return _result(turn, sitting, refusal=refusal.reason)
        Receipt.objects.create(**receipt)
        return _result(turn, sitting)


def leave(sitting: Sitting) -> Result:
    with turns.take(sitting.drill_id) as turn:
        turn.drill.presences.filter(channel=sitting.channel).delete()
        _pause_if_unattended(turn)
        return _result(turn, sitting)


def _attend(turn: Turn, sitting: Sitting) -> None:
    held = Seat.objects.filter(person=sitting.person, person__user__is_active=True)
    if not held.filter(drill=turn.drill, key=sitting.seat).exists():
        raise PermissionDenied("You no longer hold this seat.")
    if not Presence.objects.filter(channel=sitting.channel).update(seen_at=turn.wall):
        turn.drill.presences.create(
            person=sitting.person, channel=sitting.channel, seen_at=turn.wall
        )


def _pause_if_unattended(turn: Turn) -> None:
    if not turn.drill.presences.filter(seen_at__gte=turn.wall - turns.LEASE).exists():
        turn.set_rate(0, Cause.UNATTENDED)


def _apply(turn: Turn, sitting: Sitting, message: Request) -> Refusal | None:
    if turn.run.over:
        return Refusal("The drill has ended.")
    # An alert raised while this message was on its way has not been seen, so is not hurried past.
    unseen_alert = sitting.seat in turn.alerted
    match message:
        case Act(do=do, values=values):
            if refusal := turn.submit(sitting.seat, do, values):
                return refusal
            if turn.progress.rate == 0 and len(turn.people) == 1 and not turn.run.over:
                turn.set_rate(1, Cause.COMMAND, sitting.person)
        case SetRate(rate=rate):
            turn.set_rate(min(rate, 1) if unseen_alert else rate, Cause.ASKED, sitting.person)
        case Skip() if not unseen_alert:
            turn.run_to(skipping.destination(turn.crew, sitting.seat), stop_at_alert=True)
            turn.set_rate(turn.progress.rate, Cause.SKIP, sitting.person)
    return None


def _result(turn: Turn, sitting: Sitting, **more: Any) -> Result:
    news = {seat: turn.bulletin(seat) for seat in turn.people} if turn.has_news else {}
    return Result(news.get(sitting.seat) or turn.bulletin(sitting.seat), news, **more)
