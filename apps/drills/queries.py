from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from apps.accounts.models import Person, Role
from apps.drills import editions
from apps.drills.models import Drill, LogEntry, Seat
from apps.engine.kit.actions import Command
from apps.scenarios import logs


def seats_of(person: Person) -> QuerySet[Seat]:
    """Newest first."""
    seats = Seat.objects.filter(person=person).select_related("drill").defer("drill__setting")
    return seats.order_by("-drill__started_at", "-pk")


def seat_in(drill_id: UUID, person: Person) -> Seat | None:
    return seats_of(person).filter(drill_id=drill_id).first()


def in_progress(person: Person) -> QuerySet[Seat]:
    return seats_of(person).filter(drill__status=Drill.Status.RUNNING)


def unfinished_assessment(person: Person, scenario: str, seat: str) -> Seat | None:
    begun = in_progress(person).filter(drill__mode=Drill.Mode.ASSESSMENT)
    return begun.filter(drill__scenario=scenario, key=seat).first()


def past(person: Person) -> QuerySet[Seat]:
    return seats_of(person).exclude(drill__status=Drill.Status.RUNNING)


def completed_scenarios(person: Person) -> set[str]:
    done = past(person).filter(drill__ending=Drill.Ending.COMPLETED)
    return set(done.values_list("drill__scenario", flat=True))


def ended() -> QuerySet[Drill]:
    return Drill.objects.exclude(status=Drill.Status.RUNNING)


def may_review(person: Person, drill: Drill) -> bool:
    """Whether someone may see the whole of a drill that has ended."""
    is_staff = person.holds_any([Role.ASSESSOR, Role.ADMINISTRATOR])
    return is_staff or drill.seats.filter(person=person).exists()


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
