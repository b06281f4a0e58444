from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction

from apps.accounts.models import Person
from apps.certificates import document, queries
from apps.certificates.models import Certificate
from apps.competency.models import Record
from apps.competency.validity import Status


def issue_certificate(record: Record, *, issued_by: Person) -> Certificate:
    """Issue a record's certificate, or return the one that it already has."""
    if not issued_by.is_administrator or issued_by.organisation_id != record.organisation_id:
        raise PermissionDenied(
            "Only this organisation’s RTO administrators issue its certificates."
        )
    # Drawing a PDF is too slow to do under the write lock, which live drills need. So draw it for
    # the next serial, let the unique constraints settle any race, and go round again if we lost.
    while True:
        if issued := queries.certificate_for(record):
            return issued
        draft = _draft(record, issued_by, serial=queries.last_serial(record.organisation) + 1)
        try:
            with transaction.atomic():
                draft.save()
        except IntegrityError:
            lost = queries.last_serial(record.organisation) >= draft.serial
            if not lost and not queries.certificate_for(record):
                raise
        else:
            return draft


def _draft(record: Record, issued_by: Person, serial: int) -> Certificate:
    if record.status == Status.EXPIRED:
        raise ValidationError("This record has expired. Its holder must be assessed again.")
    organisation = record.organisation
    today = organisation.today()
    certificate = Certificate(
        organisation=organisation,
        record=record,
        serial=serial,
        number=f"{organisation.slug.upper()}-{today.year}-{serial:05}",
        holder_name=record.person.name,
        issued_by=issued_by,
        issued_on=today,
    )
    certificate.pdf = document.draw(certificate)
    return certificate
