"""Classes and employers."""

from collections.abc import Iterable

from django.core.exceptions import ValidationError

from apps.accounts import audit
from apps.accounts.models import ClassGroup, Employer, Organisation, Person
from apps.accounts.text import tidy


def employer_called(organisation: Organisation, name: str) -> Employer:
    """Made on first mention."""
    employer = Employer(organisation=organisation, name=tidy(name))
    if existing := _namesake(employer):
        return Employer.objects.get(pk=existing)
    _save(employer)
    return employer


def start_class(organisation: Organisation, name: str, *, by: Person | None) -> ClassGroup:
    group = ClassGroup(organisation=organisation, name=tidy(name))
    with audit.writing(organisation):
        _save(group)
        audit.record(organisation, by, "class.started", group)
    return group


def rename(group: ClassGroup | Employer, name: str, *, by: Person | None) -> None:
    with audit.writing(group.organisation):
        stored = type(group).objects.get(pk=group.pk)
        was, stored.name = stored.name, tidy(name)
        _save(stored)
        if stored.name != was:
            action = f"{group._meta.verbose_name}.renamed"
            audit.record(group.organisation, by, action, stored, was=was)
    group.refresh_from_db()


def remove_class(group: ClassGroup, *, by: Person | None) -> None:
    """Its members and their records stay."""
    with audit.writing(group.organisation):
        audit.record(group.organisation, by, "class.removed", group)
        group.delete()


def add_to_class(group: ClassGroup, people: Iterable[Person], *, by: Person | None) -> int:
    """Returns how many were not in it already."""
    with audit.writing(group.organisation):
        members = set(group.members.values_list("pk", flat=True))
        joining = [person for person in people if person.pk not in members]
        group.members.add(*joining)
        changes = [audit.Change("person.joined_class", one, {"class": group}) for one in joining]
        audit.record_all(group.organisation, by, changes)
    return len(joining)


def remove_from_class(group: ClassGroup, person: Person, *, by: Person | None) -> None:
    with audit.writing(group.organisation):
        if group.members.contains(person):
            group.members.remove(person)
            audit.record(group.organisation, by, "person.left_class", person, **{"class": group})


def _namesake(group: ClassGroup | Employer) -> int | None:
    names = type(group).objects.exclude(pk=group.pk).values_list("pk", "name")
    return next((pk for pk, name in names if name.casefold() == group.name.casefold()), None)


def _save(group: ClassGroup | Employer) -> None:
    group.clean_fields()
    if _namesake(group):
        raise ValidationError(f"Another {group._meta.verbose_name} is already called {group.name}.")
    group.save()
