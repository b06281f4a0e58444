"""The demo roster's records. They are dated from today, so that every standing is on show."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Final

from apps.accounts.models import Organisation, Person
from apps.competency.actions import records, training
from apps.competency.catalogue import Catalogue, prerequisites
from apps.competency.models import RecordChange
from apps.competency.queries.competencies import catalogue_of

_ROUTE: Final = "Sample Plains line"
_TERM: Final = 1095
# Each job, and roughly how many days it has left. Its prerequisites were assessed with it.
_JOBS: Final = {
    "EH-101": {"OTHR-SIGNALLER": 58, "OTHR-PROTECTION-OFFICER": 700},
    "EH-102": {"OTHR-DRIVER": 820, "OTHR-SIGNALLER": 410, "OTHR-CONTROLLER": 230},
    "EH-103": {"OTHR-DRIVER": 22},
    "EH-104": {"OTHR-DRIVER": -45, "OTHR-SIGNALLER": 160},
    "EH-105": {"OTHR-DRIVER": 505},
    "EH-106": {"OTHR-SIGNALLER": 940},
    "EH-107": {"OTHR-CONTROLLER": 75, "OTHR-OPERATIONS-MANAGER": 300, "OTHR-DRIVER": 165},
    "EH-108": {"OTHR-PROTECTION-OFFICER": 5, "OTHR-DRIVER": 615},
    "EH-109": {"OTHR-CONTROLLER": 1000, "OTHR-OPERATIONS-MANAGER": 1000},
    "SF-201": {"ORA-DRIVER": 760, "ORA-SHUNTER": 760, "NSW-DRIVER": 270},
    "SF-202": {"ORA-DRIVER": 540, "ORA-SHUNTER": 540},
    "SF-203": {"ORA-CONTROLLER": 655},
    "SF-204": {"ORA-DRIVER": 430, "NSW-DRIVER": 110},
    "SF-205": {"ORA-SHUNTER": 195},
    "SF-206": {"NSW-CONTROLLER": 880, "NSW-SIGNALLER": 335},
    "SF-207": {"NSW-DRIVER": 350},
    "SF-208": {"NSW-SIGNALLER": 84, "NSW-DRIVER": 720},
    "MT-301": {"OTHR-PROTECTION-OFFICER": 590, "ORA-PROTECTION-OFFICER": 910},
    "MT-302": {"ORA-PROTECTION-OFFICER": 128, "NSW-HANDSIGNALLER": 470},
    "MT-303": {"OTHR-PROTECTION-OFFICER": -200, "NSW-HANDSIGNALLER": 44},
    "MT-304": {"NSW-HANDSIGNALLER": 250},
    "MT-305": {"OTHR-PROTECTION-OFFICER": 1040},
}
_OUT_OF_STEP: Final = {("SF-202", "ORA-ROUTE-KNOWLEDGE"): -19, ("SF-203", "ORA-EMERGENCY"): 66}
_RENEWED: Final = {"EH-102", "EH-109", "SF-206"}
_UNITS: Final = {
    "EH-101": ("TLIF0020", "TLIF0008"),
    "SF-201": ("TLIF3058", "TLIC3017"),
    "MT-301": ("TLIF0020", "TLIL0010"),
    "MT-302": ("TLIF0020", "TLIF2082"),
}
_STOOD_DOWN: Final = (
    ("SF-204", "ORA-DRIVER", RecordChange.Kind.SUSPENDED, 9, "While an overrun is looked into."),
    ("SF-207", "NSW-DRIVER", RecordChange.Kind.WITHDRAWN, 70, "At the network manager’s request."),
)


def load(organisation: Organisation) -> None:
    today, catalogue = organisation.today(), catalogue_of(organisation)
    people = {person.worker_id: person for person in organisation.people.all()}
    office = Person.objects.get(user__username="demo-admin")
    drafts = [
        records.draft(
            people[worker_id],
            catalogue[code],
            assessed_on=today - timedelta(age),
            route=_ROUTE if catalogue[code].by_route else "",
            assessor_name="Sam Sample" if age < _TERM else "Lee Likeness",
            assessor_qualifications="TAE40122" if age < _TERM else "TAE40110",
            provider=organisation.name,
        )
        for worker_id, jobs in _JOBS.items()
        for code, age in _assessments(worker_id, jobs, catalogue)
    ]
    records.grant_all(organisation, drafts, by=office)
    for worker_id, code, kind, age, reason in _STOOD_DOWN:
        record = people[worker_id].records.get(code=code)
        since = today - timedelta(age)
        records.change_standing(record, kind, by=office, effective_on=since, reason=reason)
    training.supervise(
        people["EH-106"],
        "OTHR-DRIVER",
        by=office,
        supervisor=people["EH-102"],
        starts_on=today - timedelta(20),
        ends_on=today + timedelta(160),
    )
    for worker_id in _UNITS:
        training.add_training(
            people[worker_id],
            by=office,
            title="Safeworking refresher",
            provider=organisation.name,
            started_on=today - timedelta(201),
            finished_on=today - timedelta(200),
            hours=14,
            retraining_due=today + timedelta(165),
        )


def _assessments(
    worker_id: str, jobs: dict[str, int], catalogue: Catalogue
) -> Iterator[tuple[str, int]]:
    """Each code, and how many days ago it was assessed."""
    left = {part.code: jobs[job] for job in jobs for part in prerequisites(catalogue, job)} | jobs
    for code, days in left.items():
        age = _TERM - _OUT_OF_STEP.get((worker_id, code), days)
        yield code, age
        if worker_id in _RENEWED:
            yield code, age + _TERM - 20
    for number, code in enumerate(_UNITS.get(worker_id, ())):
        yield code, 1100 + 30 * number
