from collections.abc import Iterator
from typing import Final

from django.db.models import QuerySet

from apps.accounts import details
from apps.accounts.models import Person
from apps.accounts.roster.entries import COLUMNS

_LABELS: Final = {column.key: column.label for column in COLUMNS}
# The importer's own headings come first, so that an export can be edited and imported again.
HEADINGS: Final = [
    *(_LABELS[key] for key in (*details.FIELDS, "classes")),
    *("USI verified on", "USI verified by", "Roles", "Username", "Status"),
]


def export_rows(people: QuerySet[Person]) -> Iterator[list[object]]:
    for person in (
        people.select_related("usi_verified_by").prefetch_related("classes").iterator(500)
    ):
        yield [
            *(getattr(person, key) for key in details.FIELDS),
            "; ".join(group.name for group in person.classes.all()),
            person.usi_verified_on,
            person.usi_verified_by,
            ", ".join(role.label for role in person.roles),
            person.user,
            "Active" if person.is_active else "Deactivated",
        ]
