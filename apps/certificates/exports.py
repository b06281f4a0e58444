"""The register and the assessment outcomes, as rows for a spreadsheet."""

from collections.abc import Iterator
from typing import Final

from apps.accounts.models import Person
from apps.certificates import queries, standing
from apps.competency.models import Record
from apps.competency.queries.assessments import standing_decisions

_CODES: Final[dict[str, str]] = {
    Record.Basis.ASSESSMENT: "20",
    Record.Basis.PRIOR_LEARNING: "51",
    Record.Basis.CREDIT_TRANSFER: "60",
}
_MEANINGS: Final = {
    "20": "Competent",
    "30": "Not competent",
    "51": "Prior learning granted",
    "52": "Prior learning not granted",
    "60": "Credit transfer",
}
_WHO: Final = ("Worker ID", "Employer", "USI")
_WHAT: Final = ("Code", "Title", "Kind", "Assessed on", "Assessor", "Outcome code", "Outcome")


def register() -> Iterator[list[object]]:
    """A row for each competency or unit on each document, oldest first."""
    issued = queries.register().reverse()
    for certificate, stands in standing.of_each(list(issued)):
        for record in certificate.records.all():
            yield [
                certificate.number,
                certificate.get_kind_display(),
                certificate.issued_on,
                stands.label,
                certificate.replacement.number if certificate.is_replaced else "",
                certificate.holder_name,
                *_who(record.person),
                *_of_record(record),
                record.route,
                record.valid_through,
            ]


def outcomes() -> Iterator[list[object]]:
    """Each decision that stands, then each record that was imported or entered."""
    decided = standing_decisions().exclude(record__annulled_on__isnull=False).reverse()
    for decision in decided.select_related("candidate__employer", "organisation").iterator():
        code, kind = decision.national_outcome, _kind(is_unit=decision.is_unit)
        day = decision.organisation.date_of(decision.decided_at)
        what = [decision.code, decision.title, kind, day, decision.assessor.name]
        yield [decision.candidate.name, *_who(decision.candidate), *what, code, _MEANINGS[code]]
    entered = Record.objects.filter(decision=None, annulled_on=None).order_by("assessed_on", "pk")
    for record in entered.select_related("person__employer").iterator():
        yield [record.person.name, *_who(record.person), *_of_record(record)]


def _who(person: Person) -> list[object]:
    return [person.worker_id, str(person.employer or ""), person.usi or person.usi_exemption]


def _of_record(record: Record) -> list[object]:
    code, kind = _CODES[record.basis], _kind(is_unit=record.is_unit)
    what = [record.code, record.title, kind, record.assessed_on, record.assessor_name]
    return [*what, code, _MEANINGS[code]]


def _kind(*, is_unit: bool) -> str:
    return "National unit" if is_unit else "Network competency"


_DOCUMENT: Final = ("Number", "Document", "Issued on", "Status", "Replaced by", "Holder")
TABLES: Final = {
    "register": ((*_DOCUMENT, *_WHO, *_WHAT, "Route", "Valid through"), register),
    "outcomes": (("Name", *_WHO, *_WHAT), outcomes),
}
