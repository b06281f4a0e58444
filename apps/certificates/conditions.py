"""What must be so before a certificate or statement is issued, and by when."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Final

from django.core.exceptions import ValidationError
from django.db.models import QuerySet

from apps.accounts.models import Organisation
from apps.certificates import queries
from apps.certificates.models import Issuer
from apps.competency.catalogue import Kind
from apps.competency.eligibility import may_work
from apps.competency.models import Record

STATEMENT_DAYS: Final = 30
_WARNING_DAYS: Final = 10


def check(records: list[Record]) -> None:
    """Refuse with every reason at once, so that mending them all is enough."""
    first = records[0]
    reasons = [reason for record in records for reason in of_record(record)]
    reasons += of_issuer(queries.issuer(first.organisation), statement=first.is_unit)
    if reasons:
        raise ValidationError(list(dict.fromkeys(reasons)))


def of_issuer(issuer: Issuer, *, statement: bool) -> list[str]:
    organisation, reasons = issuer.organisation, []
    if not (issuer.public_address or organisation.is_demo):
        reasons.append("The public address is not set, and each QR code holds it for good.")
    needs = {
        "the RTO code": organisation.rto_code,
        "the RTO’s logo": issuer.logo,
        "the NRT logo": issuer.nrt_logo,
        "an authorised signatory": organisation.signatory_name,
        "the prescribed wording": issuer.statement_wording,
    }
    if statement and (missing := [need for need, given in needs.items() if not given]):
        reasons.append(f"A Statement of Attainment needs {', '.join(missing)}.")
    return reasons


def of_record(record: Record) -> list[str]:
    person, organisation = record.person, record.organisation
    if record.annulled_on:
        return [f"This record was annulled on {record.annulled_on:%d/%m/%Y}."]
    if not record.governs:
        return [f"A later {record.code} record has taken over from this one."]
    answer = may_work(person, record.code, organisation.today(), record.route)
    # A certificate speaks of competence, so neither health nor having left stands in its way.
    reasons = replace(answer, bars=[], supervision_faults=[]).reasons
    if record.basis == Record.Basis.CREDIT_TRANSFER:
        reasons.append("This is a credit transfer, which whoever assessed it certifies.")
    elif not record.decision_id and record.provider.casefold() not in {
        "",
        organisation.name.casefold(),
    }:
        reasons.append(f"{record.provider} assessed this, so it is theirs to certify.")
    if record.is_unit and not person.usi_is_settled:
        fault = "’s USI has not been verified" if person.usi else " has no USI"
        reasons.append(f"{person.name}{fault}, and there is no exemption.")
    return reasons


def units_ready_with(record: Record) -> list[Record]:
    """The holder's other units that can go on the same statement."""
    if not record.is_unit:
        return []
    waiting = queries.awaiting_certificate(record.organisation, entered=not record.decision_id)
    others = waiting.filter(person=record.person_id, kind=Kind.UNIT).exclude(pk=record.pk)
    return [other for other in others if not of_record(other)]


@dataclass(frozen=True)
class Deadline:
    """A statement that is late is flagged, and can still be issued."""

    due: date
    days_left: int

    def __str__(self) -> str:
        if self.days_left < 0:
            return f"Overdue since {self.due:%d/%m/%Y}"
        return {0: "Due today", 1: "Due tomorrow"}.get(
            self.days_left, f"Due in {self.days_left} days"
        )

    @property
    def badge(self) -> str:
        if self.days_left < 0:
            return "badge-danger"
        return "badge-caution" if self.days_left <= _WARNING_DAYS else ""


def deadline(record: Record) -> Deadline | None:
    if not (record.is_unit and record.decision_id):
        return None
    due = record.assessed_on + timedelta(STATEMENT_DAYS)
    return Deadline(due, (due - record.organisation.today()).days)


def pressing(organisation: Organisation) -> QuerySet[Record]:
    """Units whose statements are nearly due, or overdue."""
    since = organisation.today() - timedelta(STATEMENT_DAYS - _WARNING_DAYS)
    return queries.awaiting_certificate(organisation).filter(kind=Kind.UNIT, assessed_on__lte=since)
