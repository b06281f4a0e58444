from django.db.models import Exists, OuterRef, QuerySet

from apps.accounts.models import Person
from apps.competency.models import Record


def records() -> QuerySet[Record]:
    return Record.objects.select_related("organisation", "person", "decision__seat")


def records_of(person: Person) -> QuerySet[Record]:
    """Newest first. `renewed` marks a record that a later one has taken over from."""
    later = Record.objects.filter(
        person=person,
        code=OuterRef("code"),
        decision__decided_at__gt=OuterRef("decision__decided_at"),
    )
    held = records().filter(person=person).order_by("-decision__decided_at")
    return held.annotate(renewed=Exists(later))
