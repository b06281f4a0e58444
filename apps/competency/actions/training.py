"""What a worker does on the way to a record: training, and work under supervision."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from apps.accounts import audit
from apps.accounts.models import Person, Role
from apps.competency.actions.records import EARLIEST, KEEPERS, authorise, facts_of
from apps.competency.eligibility import may_work
from apps.competency.models import Supervision, Training

_TRAINING = ("title", "provider", "started_on", "finished_on", "hours", "retraining_due")


@transaction.atomic
def add_training(person: Person, *, by: Person, **fields: Any) -> Training:
    authorise(by, person, *KEEPERS)
    entry = Training(organisation=person.organisation, person=person, **fields)
    entry.clean_fields(exclude=["organisation", "person"])
    if entry.started_on < EARLIEST:
        raise ValidationError({"started_on": f"The year is before {EARLIEST.year}."})
    if entry.finished_on < entry.started_on:
        raise ValidationError({"finished_on": "This is before the training started."})
    if entry.finished_on > person.organisation.today():
        raise ValidationError({"finished_on": "Enter training once it has finished."})
    if entry.hours > 24 * ((entry.finished_on - entry.started_on).days + 1):
        raise ValidationError({"hours": "There are not that many hours between those dates."})
    if entry.retraining_due and entry.retraining_due <= entry.finished_on:
        raise ValidationError({"retraining_due": "This must be after the training finished."})
    audit.lock(person.organisation)
    entry.save()
    audit.record(person.organisation, by, "training.added", entry, **facts_of(entry, *_TRAINING))
    return entry


@transaction.atomic
def remove_training(entry: Training, *, by: Person) -> None:
    """For one entered by mistake. The audit trail keeps what it said."""
    authorise(by, entry.person, Role.ADMINISTRATOR)
    audit.record(entry.organisation, by, "training.removed", entry, **facts_of(entry, *_TRAINING))
    entry.delete()


@transaction.atomic
def supervise(
    person: Person, code: str, *, by: Person, supervisor: Person, starts_on: date, ends_on: date
) -> Supervision:
    """The supervisor is checked again on each day that is asked about."""
    authorise(by, person, *KEEPERS)
    if by == person:
        raise ValidationError("Nobody arranges their own supervision. Ask a colleague.")
    if supervisor == person or supervisor.organisation_id != person.organisation_id:
        raise ValidationError({"supervisor": "Choose someone else in this organisation."})
    if ends_on < starts_on:
        raise ValidationError({"ends_on": "This is before the first day."})
    audit.lock(person.organisation)
    answer = may_work(supervisor, code, starts_on)
    if not answer.allowed:
        why = " ".join(answer.reasons)
        raise ValidationError({"supervisor": f"{supervisor.name} may not do this job. {why}"})
    supervision, new = Supervision.objects.get_or_create(
        organisation=person.organisation,
        person=person,
        code=code,
        supervisor=supervisor,
        starts_on=starts_on,
        ends_on=ends_on,
        stopped_on=None,
    )
    if new:
        facts = facts_of(supervision, "code", "supervisor", "starts_on", "ends_on")
        audit.record(person.organisation, by, "supervision.arranged", supervision, **facts)
    return supervision


@transaction.atomic
def stop_supervision(supervision: Supervision, *, by: Person) -> None:
    """From today. Earlier days stay as they were."""
    authorise(by, supervision.person, *KEEPERS)
    organisation = supervision.organisation
    audit.lock(organisation)
    running = Supervision.objects.filter(pk=supervision.pk, stopped_on=None)
    if running.update(stopped_on=organisation.today()):
        audit.record(organisation, by, "supervision.stopped", supervision)
