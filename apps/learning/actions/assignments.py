"""Following a path, and setting one for others."""

from collections.abc import Iterable, Sequence
from datetime import date

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils import timezone

from apps.accounts import audit, mail
from apps.accounts.models import Person, Role
from apps.learning import syllabus
from apps.learning.models import Assignment, Enrolment
from apps.learning.syllabus import Path
from apps.rules.versions import duties_in_force


def follow(person: Person, path: Path) -> None:
    Enrolment.objects.update_or_create(
        person=person,
        rulebook=path.rulebook,
        role=path.role,
        defaults={"chosen_at": timezone.now()},
    )


def leave(person: Person, path: Path) -> None:
    """What they have done is kept, and counts again if they come back."""
    Enrolment.objects.filter(person=person, rulebook=path.rulebook, role=path.role).delete()


def assign(
    people: Iterable[Person],
    *,
    by: Person,
    due_on: date,
    rulebook: str,
    role: str = "",
    duties: Sequence[str] = (),
    reason: str = "",
) -> Assignment:
    """With `role`, that role's whole path. With `duties`, a refresher on them."""
    organisation, chosen = by.organisation, list(dict.fromkeys(people))
    _require_trainer(by)
    if any(person.organisation_id != organisation.pk for person in chosen):
        raise PermissionDenied("A trainer assigns work only within their own organisation.")
    if not chosen:
        raise ValidationError("Choose at least one person, or a class that has members.")
    if due_on < organisation.today():
        raise ValidationError({"due_on": "This date has passed."})
    if bool(role) == bool(duties):
        raise ValidationError("Choose either a path or some duties.")
    path = syllabus.paths(organisation).get((rulebook, role))
    if role and path is None:
        raise ValidationError(f"The rulebook “{rulebook}” has no path for “{role}”.")
    in_force = {duty.id for duty in duties_in_force(organisation, rulebook)}
    if unknown := [duty for duty in duties if duty not in in_force]:
        raise ValidationError(f"{unknown[0]} is not in force in that rulebook.")
    listed = list(dict.fromkeys(duties))
    with audit.writing(organisation):
        assignment = Assignment.objects.create(
            organisation=organisation,
            title=path.title if path else _refresher_on(listed),
            rulebook=rulebook,
            role=role,
            duties=listed,
            reason=reason,
            due_on=due_on,
            assigned_by=by,
            assigned_at=timezone.now(),
        )
        assignment.people.set(chosen)
        for person in chosen:
            if path:
                follow(person, path)
            _tell(person, assignment)
        facts = {"people": [person.name for person in chosen], "duties": listed, "due_on": due_on}
        audit.record(organisation, by, "learning.assigned", assignment, **facts)
    return assignment


def withdraw(assignment: Assignment, *, by: Person) -> None:
    _require_trainer(by)
    with audit.writing(assignment.organisation):
        standing = Assignment.objects.filter(pk=assignment.pk, withdrawn_at=None)
        if standing.update(withdrawn_at=timezone.now()):
            audit.record(assignment.organisation, by, "learning.withdrawn", assignment)


def _require_trainer(person: Person) -> None:
    if not person.holds_any([Role.ASSESSOR, Role.ADMINISTRATOR]):
        raise PermissionDenied("Only assessors and RTO administrators assign work.")


def _refresher_on(duties: list[str]) -> str:
    return f"Refresher on {', '.join(duties) if len(duties) <= 4 else f'{len(duties)} duties'}"


def _tell(person: Person, assignment: Assignment) -> None:
    if not person.email:
        return
    news = f"{assignment.title} is due by {assignment.due_on:%d/%m/%Y}"
    site = settings.PUBLIC_URL.rstrip("/")
    paragraphs = [
        f"Hello {person.name},",
        f"{assignment.assigned_by.name} has set you some learning. {news}.",
        assignment.reason,
        "Sign in to Trainstaff and open Learn.",
        f"{site}{reverse('learning:home')}" if site else "",
    ]
    mail.send(person.organisation, person.email, news, "\n\n".join(filter(None, paragraphs)))
