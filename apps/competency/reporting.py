"""The competency report, and the documents that go to a network manager or a regulator."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Final

from django.template.loader import render_to_string

from apps.accounts.models import Organisation, Person
from apps.accounts.printing import render_pdf
from apps.competency.eligibility import Holding
from apps.competency.queries.reports import Worker

Governing = Sequence[tuple[Person, Holding]]

_WORKER: Final = ("Name", "Worker ID", "Employer")
REPORT_HEADINGS: Final = (
    *_WORKER,
    *(
        "Email",
        "Competency",
        "Title",
        "Route",
        "Assessed on",
        "Valid through",
        "Status",
        "Assessor",
    ),
)
STATEMENT_HEADINGS: Final = (
    *_WORKER,
    *(
        "Rail Industry Worker number",
        "Competency",
        "Title",
        "Route",
        "Standing",
        "Through",
        "Why not",
    ),
)


def report_json(governing: Governing) -> list[dict[str, object]]:
    return [
        {
            "email": person.email or None,
            "competency": record.code,
            "assessed_on": record.assessed_on,
            "valid_through": record.valid_through,
            "status": holding.status,
            "name": person.name,
            "worker_id": person.worker_id or None,
            "route": record.route or None,
        }
        for person, holding in governing
        if (record := holding.record)
    ]


def report_rows(governing: Governing) -> Iterator[tuple[object, ...]]:
    for person, holding in governing:
        if record := holding.record:
            what = (record.code, record.title, record.route)
            when = (record.assessed_on, record.valid_through, holding.status)
            yield *_worker(person), person.email, *what, *when, record.assessor_name


def statement_rows(workers: Sequence[Worker]) -> Iterator[tuple[object, ...]]:
    for worker in workers:
        who = (*_worker(worker.person), worker.person.riw_number)
        if not worker.jobs:
            yield *who, "", "", "", "Holds none", None, ""
        for job in worker.jobs:
            what = (job.own.competency.code, job.own.competency.title, job.route)
            through = job.through if job.allowed else None
            yield *who, *what, job.verdict.label, through, " ".join(job.reasons)


def report_pdf(organisation: Organisation, day: date, governing: Governing) -> bytes:
    return pdf("report", organisation, {"on": day, "governing": governing})


def pdf(name: str, organisation: Organisation, context: Mapping[str, object]) -> bytes:
    full = {"organisation": organisation, "today": organisation.today(), **context}
    return render_pdf(render_to_string(f"records/print/{name}.html", full))


def _worker(person: Person) -> tuple[str, ...]:
    return person.name, person.worker_id, str(person.employer or "")
