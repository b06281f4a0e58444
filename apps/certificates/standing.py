"""Whether a certificate can be relied on today. No reason for a suspension is ever given here."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

from apps.certificates.models import Certificate
from apps.competency.eligibility import Roster
from apps.competency.models import Record
from apps.competency.queries.records import batches
from apps.competency.validity import Status

_BEST_FIRST: Final = list(Status)


@dataclass(frozen=True)
class Standing:
    label: str
    tone: str
    explanation: str


def of(certificate: Certificate) -> Standing:
    return of_each([certificate])[0][1]


def of_each(certificates: Sequence[Certificate]) -> list[tuple[Certificate, Standing]]:
    """For rows of `queries.register`, in a few queries for each few hundred."""
    found = []
    for some in batches(certificates):
        organisation = some[0].organisation
        holders = [record.person for each in some for record in each.records.all()]
        roster = Roster(organisation, holders, organisation.today())
        found += [(each, _of_document(each) or _of_records(each, roster)) for each in some]
    return found


def _of_document(certificate: Certificate) -> Standing | None:
    if certificate.is_revoked:
        day = certificate.revocation.revoked_on
        return Standing("Revoked", "danger", f"The issuer revoked this on {day:%d/%m/%Y}.")
    if certificate.is_replaced:
        day = certificate.replacement.issued_on
        news = f"The issuer replaced this on {day:%d/%m/%Y}. Ask the holder for the new one."
        return Standing("Replaced", "danger", news)
    return None


def _of_records(certificate: Certificate, roster: Roster) -> Standing:
    """A statement stands only as well as the worst of its units."""
    record = max(certificate.records.all(), key=lambda each: _BEST_FIRST.index(each.status))
    status = record.status
    if status == Status.EXPIRED:
        news = f"Its last day was {record.valid_through:%d/%m/%Y}."
        return Standing("Expired", "danger", news)
    if not status.in_force:
        return Standing(status.label, "danger", f"The holder’s {record.code} is {status}.")
    if not all(_is_certified(each, roster) for each in certificate.records.all()):
        news = "It is in date, but something that it rests on is not."
        return Standing("Not in force", "danger", news)
    if status == Status.EXPIRING:
        news = f"It is genuine and in force, through {record.valid_through:%d/%m/%Y}."
        return Standing("Current, expiring soon", "caution", news)
    return Standing("Current", "good", "It is genuine and in force.")


def _is_certified(record: Record, roster: Roster) -> bool:
    return roster.answer(record.person, record.code, record.route).certified
