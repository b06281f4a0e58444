from dataclasses import dataclass

from django.db.models import Q, QuerySet

from apps.competency.models import Decision
from apps.drills.models import Drill, Finding, Note, Seat


@dataclass(frozen=True)
class Findings:
    broken: list[Finding]
    kept: list[list[Finding]]  # one list for each duty


def evidence() -> QuerySet[Seat]:
    """People's seats in assessment runs that have ended. Abandoning a run does not hide it."""
    return Seat.objects.filter(
        person__isnull=False,
        drill__mode=Drill.Mode.ASSESSMENT,
        drill__status__in=[Drill.Status.FINISHED, Drill.Status.ABANDONED],
    ).select_related("drill", "person")


def awaiting_decision() -> QuerySet[Seat]:
    return evidence().filter(decisions__isnull=True).order_by("drill__ended_at", "pk")


def other_attempts(seat: Seat) -> QuerySet[Seat]:
    return (
        evidence()
        .filter(person=seat.person)
        .exclude(pk=seat.pk)
        .prefetch_related("decisions")
        .order_by("-drill__ended_at")
    )


def findings_of(seat: Seat) -> Findings:
    """Only those made while its candidate held it."""
    broken: list[Finding] = []
    kept: dict[str, list[Finding]] = {}
    for finding in seat.findings.filter(person=seat.person).order_by("seq", "pk"):
        (kept.setdefault(finding.duty, []) if finding.kept else broken).append(finding)
    return Findings(broken, [kept[duty] for duty in sorted(kept)])


def notes_on(seat: Seat) -> QuerySet[Note]:
    notes = seat.drill.notes.filter(Q(seat=seat) | Q(seat=None))
    return notes.select_related("author", "seat")


def decisions() -> QuerySet[Decision]:
    return Decision.objects.select_related("seat__drill", "candidate", "assessor").order_by(
        "-decided_at"
    )


def decision_on(seat: Seat) -> Decision | None:
    return decisions().filter(seat=seat).first()
