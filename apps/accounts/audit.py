"""The audit trail: one append-only hash chain for each organisation."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, date
from typing import Final

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model, QuerySet
from django.utils import timezone
from django_scopes import scope

from apps.accounts.models import AuditEntry, AuditHead, Organisation, Person

_FORMAT: Final = 1
LIMITS: Final = (
    "The chain cannot expose someone who can write to the database and recomputes every later "
    "digest, nor a return to an older backup. To catch those, keep the anchor somewhere else and "
    "check against it later. It vouches for the trail alone, not for the records that it describes."
)


@dataclass(frozen=True)
class Change:
    action: str
    subject: Model | str
    facts: dict[str, object]


@dataclass(frozen=True)
class Verdict:
    entries: int
    anchor: str
    """The last entry's number and digest, as `verify` takes them. Blank for an empty trail."""
    problems: list[str]


def lock(organisation: Organisation) -> None:
    """Make the organisation's other audited writes wait until this transaction ends.

    SQLite needs nothing, since its transactions already begin by taking the one write lock.
    """
    Organisation.objects.select_for_update(no_key=True).filter(pk=organisation.pk).get()


@contextmanager
def writing(organisation: Organisation) -> Iterator[None]:
    """A transaction in the organisation's scope, in which what is checked stays true."""
    with scope(organisation=organisation), transaction.atomic():
        lock(organisation)
        yield


def record(
    organisation: Organisation,
    actor: Person | None,
    action: str,
    subject: Model | str,
    /,
    **facts: object,
) -> AuditEntry:
    """Add an entry, in the transaction that makes the change. A command or task has no actor."""
    return record_all(organisation, actor, [Change(action, subject, facts)])[0]


def record_all(
    organisation: Organisation, actor: Person | None, changes: Iterable[Change]
) -> list[AuditEntry]:
    with writing(organisation):
        head, _ = AuditHead.objects.get_or_create(organisation=organisation)
        now, entries = timezone.now(), []
        for change in changes:
            subject = change.subject
            entry = AuditEntry(
                organisation=organisation,
                number=head.number + 1,
                at=now,
                actor=actor,
                actor_name=actor.name if actor else "",
                action=change.action,
                subject_type=subject._meta.label_lower if isinstance(subject, Model) else "",
                subject_id=str(subject.pk) if isinstance(subject, Model) else "",
                subject_name=str(subject),
                facts_json=json.dumps(change.facts, default=_spell),
            )
            entry.digest = _digest(entry, head.digest)
            head.number, head.digest = entry.number, entry.digest
            entries.append(entry)
        AuditEntry.objects.bulk_create(entries, batch_size=1000)
        head.save()
    return entries


def entries() -> QuerySet[AuditEntry]:
    return AuditEntry.objects.order_by("-number")


def entries_about(subject: Model) -> QuerySet[AuditEntry]:
    return entries().filter(subject_type=subject._meta.label_lower, subject_id=str(subject.pk))


def read_anchor(text: str) -> tuple[int, str]:
    if parts := re.fullmatch(r"([0-9]{1,18}):([0-9a-f]{64})", "".join(text.lower().split())):
        return int(parts[1]), parts[2]
    raise ValidationError("An anchor is an entry’s number, a colon, and its 64-character digest.")


def verify(organisation: Organisation, anchors: Sequence[tuple[int, str]] = ()) -> Verdict:
    """Recompute the chain, and check that it still passes through each anchor."""
    with scope(organisation=organisation):
        # Both ends are read under the lock. Whatever is appended after that is for next time.
        with writing(organisation):
            head = AuditHead.objects.first() or AuditHead()
            last = entries().values_list("number", flat=True).first() or 0
        problems, count, number, digest = [], 0, 0, ""
        seen = {wanted: "" for wanted, _ in anchors}
        for entry in entries().filter(number__lte=last).reverse().iterator():
            if entry.number != number + 1:
                problems.append(_missing(number + 1, entry.number - 1))
            elif entry.digest != _digest(entry, digest):
                problems.append(f"Entry {entry.number} has been altered, or the one before it has.")
            count, number, digest = count + 1, entry.number, entry.digest
            if number in seen:
                seen[number] = digest
    if number < head.number:
        problems.append(_missing(number + 1, head.number))
    elif (number, digest) != (head.number, head.digest):
        problems.append(f"Entry {number} is not the last entry that Trainstaff wrote.")
    problems += [
        f"Entry {wanted} is not the one in the anchor: the trail has been rewritten or rolled back."
        for wanted, expected in anchors
        if seen[wanted] != expected
    ]
    return Verdict(count, f"{number}:{digest}" if count else "", problems)


def _missing(first: int, last: int) -> str:
    return (
        f"Entry {first} is missing." if first >= last else f"Entries {first} to {last} are missing."
    )


def _spell(value: object) -> str:
    return value.isoformat() if isinstance(value, date) else str(value)


def _digest(entry: AuditEntry, previous: str) -> str:
    sealed = [
        _FORMAT,
        previous,
        entry.organisation_id,
        entry.number,
        entry.at.astimezone(UTC).isoformat(timespec="microseconds"),
        entry.actor_id,
        entry.actor_name,
        entry.action,
        entry.subject_type,
        entry.subject_id,
        entry.subject_name,
        entry.facts_json,
    ]
    return hashlib.sha256(json.dumps(sealed).encode()).hexdigest()
