from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import TypeVar

from django.db.models import Q, QuerySet

from apps.accounts.models import Person
from apps.competency.models import Record

T = TypeVar("T")


def records() -> QuerySet[Record]:
    """With all that `Record.status` reads."""
    return Record.objects.select_related(
        "organisation__periods", "person", "decision__seat"
    ).prefetch_related("person__record_changes")


def records_of(person: Person) -> QuerySet[Record]:
    """Newest first. `renewed` marks a record that a later one has taken over from."""
    held = records().filter(person=person).order_by("-assessed_on", "-made_at")
    return held.annotate(renewed=Q(governs=False, annulled_on=None))


def governing(held: Iterable[Record], day: date = date.max) -> list[Record]:
    """Of one person's records, the latest assessed by that day for each competency and route."""
    counted = (record for record in held if not record.annulled_on and record.assessed_on <= day)
    in_order = sorted(counted, key=lambda record: (record.assessed_on, record.made_at))
    return list({record.line: record for record in in_order}.values())


def batches(items: Sequence[T], size: int = 400) -> Iterator[Sequence[T]]:
    """Few enough to name in one query."""
    return (items[start : start + size] for start in range(0, len(items), size))
