import hashlib
from collections.abc import Mapping
from typing import Final

from django.core.exceptions import PermissionDenied
from django.db import transaction

from apps.accounts import audit
from apps.accounts.models import Organisation, Person
from apps.certificates import keys, queries
from apps.certificates.keys import Key
from apps.certificates.models import Issuer

ON_ORGANISATION: Final = ("name", "rto_code", "signatory_name", "signatory_title")


def require_administrator(person: Person, organisation_id: int) -> None:
    if not (
        person.is_administrator and person.is_active and person.organisation_id == organisation_id
    ):
        raise PermissionDenied("Only this organisation’s RTO administrators can do that.")


@transaction.atomic
def change_settings(values: Mapping[str, str | bytes], *, by: Person) -> None:
    """Set fields of the Organisation or its Issuer. What is already issued does not change."""
    require_administrator(by, by.organisation_id)
    audit.lock(by.organisation)
    issuer, changed = queries.issuer(by.organisation), {}
    organisation = Organisation.objects.get(pk=by.organisation_id)
    for name, value in values.items():
        owner = organisation if name in ON_ORGANISATION else issuer
        before, after = _noted(getattr(owner, name)), _noted(value)
        if before != after:
            changed[name] = {"from": before, "to": after}
            setattr(owner, name, value)
    if changed:
        for owner in (organisation, issuer):
            owner.full_clean()
            owner.save()
        audit.record(organisation, by, "rto_settings.changed", issuer, **changed)
        by.organisation.refresh_from_db()


@transaction.atomic
def change_key(key: Key, *, by: Person) -> None:
    require_administrator(by, by.organisation_id)
    key.check_dates()
    audit.lock(by.organisation)
    issuer = queries.issuer(by.organisation)
    issuer.sealed_key = keys.seal(key)
    issuer.save()
    facts = {"subject": key.subject, "fingerprint": key.fingerprint}
    audit.record(by.organisation, by, "signing_key.changed", issuer, **facts)


def keyed_issuer(by: Person) -> Issuer:
    """The organisation's settings, with a key generated if it has never had one."""
    if (issuer := queries.issuer(by.organisation)).sealed_key:
        return issuer
    with transaction.atomic():
        audit.lock(by.organisation)
        if not queries.issuer(by.organisation).sealed_key:
            change_key(keys.generate(by.organisation.name), by=by)
    return queries.issuer(by.organisation)


def _noted(value: str | bytes | memoryview) -> str:
    if isinstance(value, str):
        return value
    return f"SHA-256 {hashlib.sha256(value).hexdigest()}" if value else ""
