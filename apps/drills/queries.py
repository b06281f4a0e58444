from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet

from apps.accounts.models import Person, Role
from apps.drills import editions
from apps.drills.models import Drill, Holding, LogEntry, Seat
from apps.engine.kit.actions import Command
from apps.scenarios import logs


def drill(drill_id: UUID) -> Drill | None:
    return Drill.objects.filter(pk=drill_id).defer("setting").first()


def has_seat(drill_id: UUID, key: str) -> bool:
    return key in Seat.objects.filter(drill_id=drill_id).values_list("key", flat=True)


def seats_of(person: Person) -> QuerySet[Seat]:
    """Those that are this person's evidence, or that they have held. Newest first."""
    held = Holding.objects.filter(person=person).values("seat")
    seats = Seat.objects.filter(Q(person=person) | Q(pk__in=held))
    seats = seats.select_related("drill").defer("drill__setting")
    return seats.order_by("-drill__started_at", "-pk")


def seat_in(drill_id: UUID, person: Person) -> Seat | None:
    return Seat.objects.filter(drill_id=drill_id, holder=person).first()


def has_held_a_seat(drill_id: UUID, person: Person) -> bool:
    return seats_of(person).filter(drill_id=drill_id).exists()


def holdings_in(drill: Drill) -> QuerySet[Holding]:
    """Seat by seat, in order."""
    holdings = Holding.objects.filter(seat__drill=drill).order_by("seat_id", "pk")
    return holdings.select_related("person", "seat__person")


def in_progress(person: Person) -> QuerySet[Seat]:
    return seats_of(person).filter(drill__status=Drill.Status.RUNNING, holder=person)


def unfinished_assessment(person: Person, scenario: str, seat: str) -> Seat | None:
    begun = in_progress(person).filter(drill__mode=Drill.Mode.ASSESSMENT, drill__code="")
    return begun.filter(drill__scenario=scenario, key=seat).first()


def past(person: Person) -> QuerySet[Seat]:
    return seats_of(person).exclude(drill__status=Drill.Status.RUNNING)


def completed_scenarios(person: Person) -> set[str]:
    done = past(person).filter(drill__ending=Drill.Ending.COMPLETED, drill__origin=None)
    return set(done.values_list("drill__scenario", flat=True))


def shared() -> QuerySet[Drill]:
    return Drill.objects.exclude(code="")


def hosted_by(person: Person) -> list[Drill]:
    """Running rooms, newest first. One room stands for the whole of its class."""
    running = shared().filter(host=person, status=Drill.Status.RUNNING).defer("setting")
    return list({d.classroom_id or d.pk: d for d in running.order_by("-started_at")}.values())


def ended() -> QuerySet[Drill]:
    return Drill.objects.exclude(status=Drill.Status.RUNNING)


def may_review(person: Person, drill: Drill) -> bool:
    """Whether someone may see the whole of a drill that has ended."""
    is_staff = person.holds_any([Role.ASSESSOR, Role.ADMINISTRATOR])
    was_there = drill.host_id == person.pk or drill.insights.filter(person=person).exists()
    return is_staff or was_there or has_held_a_seat(drill.pk, person)


def log_between(drill_id: UUID, seat: str, after: int, last: int) -> list[dict[str, Any]]:
    entries = LogEntry.objects.filter(seat__drill_id=drill_id, seat__key=seat)
    return list(entries.filter(n__gt=after, n__lte=last).values_list("shown", flat=True))


def log_file(drill: Drill) -> str:
    """The drill in the format that `replay` reads."""
    commands = (
        Command(row.at_ms, row.seat, row.do, row.values, row.slip or None)
        for row in drill.commands.all()
    )
    return logs.dump(editions.pack_of(drill.edition), drill.seed, commands)
