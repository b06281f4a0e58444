"""Granting a record, and everything that can happen to it afterwards."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, Final

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Model

from apps.accounts import audit
from apps.accounts.models import Organisation, Person, Role
from apps.competency.catalogue import Competency
from apps.competency.models import Record, RecordChange
from apps.competency.queries.competencies import last_day
from apps.competency.queries.records import batches, governing

KEEPERS: Final = (Role.ASSESSOR, Role.ADMINISTRATOR)
"""The roles that read everyone's records, and may stand someone down."""
EARLIEST: Final = date(1950, 1, 1)


def draft(
    person: Person, competency: Competency, *, assessed_on: date, route: str = "", **details: Any
) -> Record:
    """A checked record, not yet saved. `details` are any other fields of a Record."""
    organisation = person.organisation
    if assessed_on > organisation.today():
        raise ValidationError({"assessed_on": f"{assessed_on:%d/%m/%Y} is in the future."})
    if assessed_on < EARLIEST:
        raise ValidationError({"assessed_on": f"The year is before {EARLIEST.year}."})
    if route and not competency.by_route:
        raise ValidationError({"route": f"{competency.code} is not held route by route."})
    record = Record(
        organisation=organisation,
        person=person,
        kind=competency.kind,
        code=competency.code,
        title=competency.title,
        network=competency.network,
        level=competency.level,
        route=" ".join(route.split()),
        assessed_on=assessed_on,
        valid_through=last_day(organisation, competency, assessed_on),
        **details,
    )
    if record.decision_id and not record.provider:
        record.provider = organisation.name
    record.clean_fields(exclude=["organisation", "person", "decision"])
    return record


def grant(person: Person, competency: Competency, *, by: Person | None, **fields: Any) -> Record:
    """Make a record from the fields that `draft` takes. A renewal leaves the old one as it was."""
    record = draft(person, competency, **fields)
    grant_all(person.organisation, [record], by=by)
    record.refresh_from_db(fields=["governs", "hold"])
    return record


@transaction.atomic
def grant_all(organisation: Organisation, drafts: Sequence[Record], *, by: Person | None) -> None:
    audit.lock(organisation)
    Record.objects.bulk_create(drafts, batch_size=500)
    settle({record.person_id for record in drafts})
    entries = (audit.Change("record.granted", record, _facts(record)) for record in drafts)
    audit.record_all(organisation, by, entries)


@transaction.atomic
def enter(person: Person, competency: Competency, *, by: Person, **fields: Any) -> Record:
    """Copy in a record of an assessment that was made elsewhere."""
    authorise(by, person, Role.ADMINISTRATOR)
    audit.lock(person.organisation)
    record = draft(person, competency, **fields)
    same_day = person.records.filter(assessed_on=record.assessed_on, annulled_on=None)
    if any(held.line == record.line for held in same_day):
        raise ValidationError(f"{person.name} already has this record.")
    grant_all(person.organisation, [record], by=by)
    return record


@transaction.atomic
def annul(record: Record, *, by: Person, reason: str) -> None:
    """Set aside a record that should not have been made. Any earlier one governs again."""
    authorise(by, record.person, *KEEPERS)
    if not reason.strip():
        raise ValidationError({"reason": "Say why."})
    audit.lock(record.organisation)
    record.refresh_from_db()
    if record.annulled_on:
        return
    record.annulled_on, record.annulled_because = record.organisation.today(), reason.strip()
    record.save(update_fields=["annulled_on", "annulled_because"])
    settle([record.person_id])
    audit.record(record.organisation, by, "record.annulled", record, reason=reason.strip())


@transaction.atomic
def change_standing(
    record: Record, kind: RecordChange.Kind, *, by: Person, effective_on: date, reason: str
) -> RecordChange:
    """Suspend, withdraw or reinstate. An assessor may only suspend."""
    roles = KEEPERS if kind == RecordChange.Kind.SUSPENDED else (Role.ADMINISTRATOR,)
    authorise(by, record.person, *roles)
    if kind == RecordChange.Kind.REINSTATED and by == record.person:
        raise ValidationError("Nobody reinstates themselves. Ask another administrator.")
    audit.lock(record.organisation)
    record.refresh_from_db()
    change = RecordChange(
        organisation=record.organisation,
        record=record,
        person=record.person,
        code=record.code,
        route=record.route,
        kind=kind,
        effective_on=effective_on,
        reason=reason.strip(),
        made_by=by,
    )
    _check_change(change)
    change.save()
    settle([record.person_id])
    facts = {"effective_on": effective_on, "reason": change.reason}
    audit.record(record.organisation, by, f"record.{kind}", record, **facts)
    return change


def possible_changes(record: Record) -> list[RecordChange.Kind]:
    kinds = RecordChange.Kind
    after: dict[str, list[RecordChange.Kind]] = {
        "": [kinds.SUSPENDED, kinds.WITHDRAWN],
        kinds.SUSPENDED: [kinds.REINSTATED, kinds.WITHDRAWN],
        kinds.WITHDRAWN: [kinds.REINSTATED],
    }
    return after[record.hold] if record.governs else []


def settle(person_ids: Iterable[int]) -> None:
    """Work out these people's `governs` and `hold` again.

    Nothing is ever dated in the future, so both stay true until the next write.
    """
    for batch in batches(list(person_ids)):
        held: dict[int, list[Record]] = defaultdict(list)
        changes: dict[int, list[RecordChange]] = defaultdict(list)
        for record in Record.objects.filter(person__in=batch):
            held[record.person_id].append(record)
        for change in RecordChange.objects.filter(person__in=batch):
            changes[change.person_id].append(change)
        stale = defaultdict(list)
        for person_id, records in held.items():
            latest = governing(records)
            for record in records:
                hold = record.held_by(changes[person_id], date.max)
                derived = (record in latest, hold.kind if hold else "")
                if derived != (record.governs, record.hold):
                    stale[derived].append(record.pk)
        for (governs, kind), keys in stale.items():
            Record.objects.filter(pk__in=keys).update(governs=governs, hold=kind)


def authorise(by: Person, person: Person, *roles: Role) -> None:
    if by.organisation_id != person.organisation_id or not by.holds_any(roles):
        needed = " or ".join(role.label for role in roles)
        raise PermissionDenied(f"This needs the {needed} role in the worker’s organisation.")


def facts_of(row: Model, *fields: str) -> dict[str, object]:
    """The fields that are filled in, for the audit trail."""
    return {field: value for field in fields if (value := getattr(row, field))}


def _facts(record: Record) -> dict[str, object]:
    dates = ("assessed_on", "valid_through")
    people = ("person_id", "assessor_name", "assessor_qualifications", "provider")
    return facts_of(record, "code", "route", "basis", *dates, *people, "decision_id")


def _check_change(change: RecordChange) -> None:
    record = change.record
    if not record.governs:
        raise ValidationError("This record has been renewed or annulled. Change the latest one.")
    if change.kind not in possible_changes(record):
        raise ValidationError(f"This record is {record.status}, so it cannot be {change.kind}.")
    if not change.reason:
        raise ValidationError({"reason": "Say why."})
    if change.effective_on > record.organisation.today():
        raise ValidationError({"effective_on": "This cannot be in the future."})
    earlier = RecordChange.objects.filter(person=record.person)
    since = max([record.assessed_on, *(c.effective_on for c in earlier if c.line == record.line)])
    if change.effective_on < since:
        raise ValidationError(
            {"effective_on": f"This cannot be before {since:%d/%m/%Y}, the record’s last entry."}
        )
