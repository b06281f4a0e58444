"""Every write that the lobby and class pages make. A refusal is a ValidationError."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Final

from asgiref.sync import async_to_sync
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Person
from apps.drills import admission, broadcast, bulletins, codes, editions, founding, seating, turns
from apps.drills.models import TRUTH, Classroom, Drill, Insight, Presence, Seat
from apps.drills.roster import EVERY_RIGHT, Place, Rights, Roster
from apps.drills.turns import Cause, Turn
from apps.engine.crew import Crew
from apps.engine.pack import Pack
from apps.engine.run import Run

MOST_ROOMS: Final = 12


def open_room(
    host: Person, pack: Pack, *, mode: str, seed: int | None = None, **more: Any
) -> Drill:
    """A shared drill with a bot in every seat, waiting in its lobby."""
    if mode == Drill.Mode.ASSESSMENT and not host.is_assessor:
        raise PermissionDenied("Only an assessor opens a room for an assessment.")
    with transaction.atomic():
        edition = editions.pin(host.organisation, pack)
        run = Run.start(
            editions.pack_of(edition), founding.draw_seed(mode) if seed is None else seed
        )
        while Drill.objects.filter(code=(code := codes.draw())).exists():
            pass
        drill = founding.found(edition, run, mode, host=host, code=code, **more)
        if drill.is_assessment:
            admission.note_insight(drill, host, TRUTH)
        with turns.take(drill.pk, crew=Crew(run)) as turn:
            turn.note()
    return drill


def open_class(
    host: Person, pack: Pack, *, rooms: int, mode: str, seed: int | None = None
) -> Classroom:
    """With no seed, each room draws its own."""
    if not host.is_assessor:
        raise PermissionDenied("Only an assessor opens a class.")
    with transaction.atomic():
        classroom = Classroom.objects.create(organisation=host.organisation)
        for number in range(1, rooms + 1):
            open_room(host, pack, mode=mode, seed=seed, classroom=classroom, room_number=number)
    return classroom


def take_seat(drill: Drill, person: Person, key: str) -> None:
    with _turn(drill) as turn:
        seat = _seat(turn, key)
        if seat.holder_id == person.pk:
            return
        admission.lock_class(turn.drill)
        if bar := bar_to_taking(turn.roster, seat, person):
            raise ValidationError(bar)
        seating.hand(turn, seat, person)


def bar_to_taking(roster: Roster, seat: Seat, person: Person) -> str | None:
    if not seat.playable:
        return "Only a bot works that seat."
    if seat.holder and (roster.drill.is_assessment or not roster.is_offered(seat)):
        return f"{seat.holder.name} has that seat. Choose another."
    return admission.bar_to_seat(roster.drill, person, seat.key)


def leave_seat(drill: Drill, person: Person) -> None:
    with _turn(drill) as turn:
        for seat in turn.seats.values():
            if seat.worker == person:
                seating.sign_off(turn, seat)


def hand_to_bot(drill: Drill, person: Person, key: str) -> None:
    with _turn(drill) as turn:
        seat, rights = _seat(turn, key), _rights(turn, person)
        if seat.worker is None:
            return
        if not may_unseat(turn.roster, rights, seat):
            raise ValidationError("That seat is not yours to give to a bot.")
        seating.hand(turn, seat, None)


def may_unseat(roster: Roster, rights: Rights, seat: Seat) -> bool:
    """Until the drill begins, whoever runs it may rearrange the seats."""
    settled = roster.drill.has_begun and not roster.is_offered(seat)
    return rights.hand_over and seat.worker is not None and not settled


def set_clock(drill: Drill, person: Person, rate: int) -> None:
    with _turn(drill) as turn:
        if not _rights(turn, person).clock:
            raise ValidationError("The clock of this drill is not yours to set.")
        turn.set_rate(rate, Cause.ASKED, person)


def end(drill: Drill, person: Person) -> None:
    with _turn(drill) as turn:
        if not _rights(turn, person).end:
            raise ValidationError("This drill is not yours to end.")
        seating.close(turn)


def rights_of(roster: Roster, person: Person) -> Rights:
    """An assessor who has been to the desk has its rights on a page too."""
    insights = roster.drill.insights.filter(person=person, seat=TRUTH)
    return EVERY_RIGHT if person.is_assessor and insights.exists() else roster.rights(person)


def oversee(rooms: list[Drill], assessor: Person) -> None:
    """The class page shows breaches, so to open it is to have seen the truth of every room."""
    if Insight.objects.filter(drill__in=rooms, person=assessor, seat=TRUTH).count() == len(rooms):
        return
    with transaction.atomic():
        admission.lock_class(rooms[0])
        if bar := admission.bar_to_truth(rooms[0], assessor, at_desk=True):
            raise PermissionDenied(bar)
        for room in rooms:
            admission.note_insight(room, assessor, TRUTH)


def look_in(drills: Iterable[Drill], person: Person) -> None:
    """Note that a person has these lobbies open."""
    now = timezone.now()
    Presence.objects.bulk_create(
        [
            Presence(
                drill=drill,
                person=person,
                channel=f"lobby.{drill.pk}.{person.pk}",
                place=Place.LOBBY,
                seen_at=now,
            )
            for drill in drills
            if drill.is_running
        ],
        update_conflicts=True,
        unique_fields=["channel"],
        update_fields=["seen_at"],
    )


@contextmanager
def _turn(drill: Drill) -> Iterator[Turn]:
    if not drill.is_shared:
        raise ValidationError("This drill is played alone.")
    with turns.take(drill.pk) as turn:
        if turn.run.over:
            raise ValidationError("The drill has ended.")
        yield turn
        news = bulletins.news(turn)
    async_to_sync(broadcast.publish)(drill.pk, news)


def _seat(turn: Turn, key: str) -> Seat:
    if key not in turn.seats:
        raise ValidationError(f"There is no seat '{key:.40}' in this drill.")
    return turn.seats[key]


def _rights(turn: Turn, person: Person) -> Rights:
    return rights_of(turn.roster, person)
