import hashlib
from collections.abc import Callable

from django.core.exceptions import ValidationError
from django.db import transaction

from apps.accounts import audit
from apps.accounts.models import Person
from apps.certificates import conditions, document, keys, queries
from apps.certificates.actions.settings import keyed_issuer, require_administrator
from apps.certificates.models import Certificate, Line, Revocation
from apps.competency.models import Record
from apps.competency.queries.records import records as all_records


def issue_certificate(record: Record, *, issued_by: Person, site: str = "") -> Certificate:
    """Issue a record's certificate or statement, or return the one that it already has.

    A statement also lists the holder's other units that are ready. `site` is where the request
    came in, which only the demo may use in place of a public address.
    """
    require_administrator(issued_by, record.organisation_id)

    def listed() -> list[Record]:
        fresh = all_records().get(pk=record.pk)
        conditions.check([fresh])
        return document.that_fit([fresh, *conditions.units_ready_with(fresh)])

    return _issue(lambda: queries.certificate_for(record), listed, issued_by, site)


def reissue(old: Certificate, reason: str, *, by: Person, site: str = "") -> Certificate:
    """Replace a certificate with one drawn from today's names and settings, once."""
    require_administrator(by, old.organisation_id)
    reason = _given(reason)

    def listed() -> list[Record]:
        was = list(all_records().filter(certificates=old.lineage[-1]).order_by("code"))
        # A statement is reissued without any unit that no longer stands.
        kept = [record for record in was if not conditions.of_record(record)] or was
        conditions.check(kept)
        return kept

    return _issue(queries.register().filter(replaces=old).first, listed, by, site, old, reason)


@transaction.atomic
def revoke(certificate: Certificate, reason: str, *, by: Person) -> Revocation:
    """Disown the document. The record behind it is untouched."""
    require_administrator(by, certificate.organisation_id)
    organisation = certificate.organisation
    audit.lock(organisation)
    if Revocation.objects.filter(certificate=certificate).exists():
        raise ValidationError(f"{certificate.number} is already revoked.")
    revocation = Revocation.objects.create(
        certificate=certificate,
        revoked_by=by,
        revoked_on=organisation.today(),
        reason=_given(reason),
    )
    audit.record(organisation, by, "certificate.revoked", certificate, reason=revocation.reason)
    return revocation


def _given(reason: str) -> str:
    if not reason.strip():
        raise ValidationError("Give the reason.")
    return reason.strip()


def _issue(
    existing: Callable[[], Certificate | None],
    listed: Callable[[], list[Record]],
    by: Person,
    site: str,
    replaces: Certificate | None = None,
    reason: str = "",
) -> Certificate:
    # Drawing a PDF is too slow to do under the write lock, which live drills need. So draw it for
    # the next serial, then take the lock, and go round again if anything has moved meanwhile.
    while True:
        serial = queries.last_serial(by.organisation) + 1
        if issued := existing():
            return issued
        records, issuer = listed(), keyed_issuer(by)
        draft = _draft(records, by, serial)
        draft.replaces, draft.reissue_reason = replaces, reason
        draft.key_fingerprint = keys.unseal(issuer.sealed_key).fingerprint
        draft.pdf = document.draw(draft, records, issuer, site)
        with transaction.atomic():
            audit.lock(by.organisation)
            if queries.last_serial(by.organisation) < serial and listed() == records:
                _keep(draft, records)
                return draft


def _draft(records: list[Record], by: Person, serial: int) -> Certificate:
    record, organisation = records[0], by.organisation
    today = organisation.today()
    return Certificate(
        organisation=organisation,
        kind=Certificate.Kind.STATEMENT if record.is_unit else Certificate.Kind.CERTIFICATE,
        holder=record.person,
        serial=serial,
        number=f"{organisation.slug.upper()}-{today.year}-{serial:05}",
        holder_name=record.person.name,
        issuer_name=organisation.name,
        issued_by=by,
        issued_on=today,
    )


def _keep(certificate: Certificate, records: list[Record]) -> None:
    certificate.save()
    old = certificate.replaces
    Line.objects.bulk_create(
        Line(certificate=certificate, record=record, original=old is None) for record in records
    )
    facts: dict[str, object] = {
        "holder": certificate.holder_name,
        "competencies": sorted(record.code for record in records),
        "sha256": hashlib.sha256(certificate.pdf).hexdigest(),
    }
    changes = [audit.Change("certificate.issued", certificate, facts)]
    if old:
        why: dict[str, object] = {"by": certificate.number, "reason": certificate.reissue_reason}
        changes.append(audit.Change("certificate.replaced", old, why))
    audit.record_all(certificate.organisation, certificate.issued_by, changes)
