from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from itertools import takewhile

from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet

from apps.accounts.models import Person
from apps.competency import catalogue
from apps.competency.catalogue import Competency, Kind
from apps.competency.marking import Assessment, Standing, key_of
from apps.competency.models import Appeal, Decision, Evidence, Outcome, Record, Rubric
from apps.competency.queries import competencies, rubrics
from apps.drills.models import Drill, Finding, Note, Seat


@dataclass
class Waiting:
    """A row of the queue: all that one candidate has offered for one competency."""

    candidate: Person
    competency: Competency
    since: datetime
    seats: list[Seat] = field(default_factory=list)
    evidence: list[Evidence] = field(default_factory=list)
    is_reassessment: bool = False


def evidence() -> QuerySet[Seat]:
    """People's seats in assessment runs that have ended. Abandoning a run does not hide it."""
    seats = Seat.objects.filter(
        person__isnull=False,
        drill__mode=Drill.Mode.ASSESSMENT,
        drill__status__in=[Drill.Status.FINISHED, Drill.Status.ABANDONED],
    )
    return seats.select_related("drill", "person").order_by("drill__ended_at", "pk")


def awaiting_decision() -> QuerySet[Seat]:
    """A run that counted towards a unit still awaits the decision on its own role."""
    return evidence().filter(~Exists(Decision.objects.filter(seats=OuterRef("pk"), is_unit=False)))


def unjudged_evidence() -> QuerySet[Evidence]:
    return Evidence.objects.filter(decisions=None).select_related("candidate")


def queue(viewer: Person, *, only_own: bool = False) -> list[Waiting]:
    """Whatever has waited longest comes first."""
    seats, items = awaiting_decision().defer("drill__setting"), unjudged_evidence()
    if only_own:
        seats, items = seats.filter(person=viewer), items.filter(candidate=viewer)
    known = competencies.catalogue_of(viewer.organisation)
    rows: dict[tuple[int, str], Waiting] = {}

    def row(candidate: Person, competency: Competency, at: datetime) -> Waiting:
        found = rows.setdefault((candidate.pk, competency.code), Waiting(candidate, competency, at))
        found.since = min(found.since, at)
        return found

    for seat in seats:
        if seat.person:
            ended = seat.drill.ended_at or seat.drill.started_at
            row(seat.person, competency_of(seat, known), ended).seats.append(seat)
    for item in items:
        if item.code in known:
            row(item.candidate, known[item.code], item.recorded_at).evidence.append(item)
    decided = Decision.objects.filter(successor=None).filter(
        Q(candidate__in=seats.values("person")) | Q(candidate__in=items.values("candidate"))
    )
    for candidate, code, outcome in decided.order_by("decided_at").values_list(
        "candidate", "code", "outcome"
    ):
        if waiting := rows.get((candidate, code)):
            waiting.is_reassessment = outcome == Outcome.NOT_YET_COMPETENT
    return sorted(rows.values(), key=lambda waiting: waiting.since)


def competency_of(seat: Seat, known: catalogue.Catalogue) -> Competency:
    """A seat for which none is defined gets a stand-in, whose code is in no catalogue."""
    rulebook, role = seat.drill.rulebook, seat.role
    if shipped := catalogue.competency_for(rulebook, role):
        return known[shipped.code]
    title = role.replace("_", " ").capitalize()
    return Competency(code=f"{rulebook}.{role}", title=title, rulebook=rulebook, role=role)


def gather(candidate: Person, competency: Competency, alone: Seat | None = None) -> Assessment:
    """The assessment as it would be decided now. With `alone`, other runs are left waiting."""
    rubric = rubrics.current(candidate.organisation, competency)
    earlier = list(standing_decisions().filter(candidate=candidate, code=competency.code))
    runs = _runs_for(candidate, competency, rubric)
    seats = list(runs.filter(pk=alone.pk) if alone else runs)
    wanted = Q(decisions=None)
    if earlier and not earlier[0].is_competent:
        # A reassessment need not repeat what was satisfactory last time.
        aside = earlier[0].set_aside.exclude(evidence=None).values("evidence")
        carried = earlier[0].evidence.filter(satisfactory=True).exclude(pk__in=aside)
        wanted |= Q(pk__in=carried.values("pk"))
    items = Evidence.objects.filter(wanted, candidate=candidate, code=competency.code).distinct()
    return Assessment(
        candidate,
        competency,
        rubric,
        seats,
        findings_in(seats),
        list(items.select_related("recorded_by")),
        earlier,
        to_show_again=_left_unmet(earlier),
    )


def has_anything_new(assessment: Assessment) -> bool:
    judged = Decision.objects.filter(code=assessment.competency.code)
    seats = Seat.objects.filter(pk__in=[seat.pk for seat in assessment.seats])
    if assessment.competency.is_unit:
        seats = seats.exclude(judgements__in=judged)
    items = unjudged_evidence().filter(pk__in=[item.pk for item in assessment.evidence])
    return seats.exists() or items.exists()


def evidence_behind(decision: Decision) -> Assessment:
    """The rubric as it was marked, with the runs and other evidence that filled it."""
    seats = list(evidence().filter(judgements=decision))
    defined = competencies.catalogue_of(decision.organisation).get(decision.code)
    competency = Competency(
        code=decision.code,
        title=decision.title,
        kind=Kind.UNIT if decision.is_unit else Kind.NETWORK,
        role=defined.role if defined else "",
    )
    set_aside = {
        key_of(thing): row.reason
        for row in decision.set_aside.select_related("finding", "evidence")
        if (thing := row.finding or row.evidence)
    }
    return Assessment(
        decision.candidate,
        competency,
        decision.rubric,
        seats,
        findings_in(seats),
        list(decision.evidence.select_related("recorded_by")),
        set_aside=set_aside,
    )


def findings_in(seats: Iterable[Seat]) -> list[Finding]:
    """Seat by seat, and only those made while its candidate held it."""
    return [
        finding
        for seat in seats
        for finding in seat.findings.filter(person=seat.person_id).order_by("seq", "pk")
    ]


def other_attempts(assessment: Assessment) -> QuerySet[Seat]:
    others = evidence().filter(person=assessment.candidate).reverse()
    others = others.exclude(pk__in=[seat.pk for seat in assessment.seats])
    standing = Prefetch("judgements", standing_decisions().filter(is_unit=False), "standing")
    return others.prefetch_related(standing)


def notes_on(seat: Seat) -> QuerySet[Note]:
    notes = seat.drill.notes.filter(Q(seat=seat) | Q(seat=None))
    return notes.select_related("author", "seat")


def decisions() -> QuerySet[Decision]:
    related = ["seat__drill", "candidate", "assessor", "successor", "acknowledgement"]
    return Decision.objects.select_related(*related, "appeal__hearing").order_by("-decided_at")


def standing_decisions() -> QuerySet[Decision]:
    """Those that have not been superseded."""
    return decisions().filter(successor=None)


def decision_on(seat: Seat) -> Decision | None:
    return standing_decisions().filter(seats=seat, is_unit=False).first()


def record_behind(decision: Decision) -> Record | None:
    """The record that it made, or that it left standing when it superseded another."""
    return Record.objects.filter(decision__in=decision.lineage, annulled_on=None).first()


def open_appeals() -> QuerySet[Appeal]:
    appeals = Appeal.objects.filter(hearing=None).order_by("lodged_at")
    return appeals.select_related("decision__candidate", "decision__assessor")


def may_read(viewer: Person, candidate: Person) -> bool:
    return viewer == candidate or viewer.is_assessor or viewer.is_administrator


def _left_unmet(earlier: list[Decision]) -> set[str]:
    unmet: set[str] = set()
    for decision in reversed(list(takewhile(lambda made: not made.is_competent, earlier))):
        lines = evidence_behind(decision).lines
        unmet -= {line.criterion.key for line in lines if line.standing == Standing.MET}
        unmet |= {line.criterion.key for line in lines if line.unmet_by}
    return unmet


def _runs_for(candidate: Person, competency: Competency, rubric: Rubric) -> QuerySet[Seat]:
    if competency.role:
        own = awaiting_decision().filter(person=candidate, role=competency.role)
        return own.filter(drill__rulebook=competency.rulebook)
    if not competency.is_unit:
        return evidence().none()
    mapped = Q(pk__in=[])
    for rulebook, role in {(d.rulebook, d.role) for c in rubric.criteria for d in c.duties}:
        mapped |= Q(drill__rulebook=rulebook, role=role)
    failed = standing_decisions().filter(is_unit=False, outcome=Outcome.NOT_YET_COMPETENT)
    return evidence().filter(mapped, person=candidate).exclude(judgements__in=failed)
