"""Signing a decision, and superseding one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts import audit
from apps.accounts.models import Person
from apps.competency import assessors, notices
from apps.competency.actions import appeals, records, rubrics
from apps.competency.catalogue import Competency
from apps.competency.marking import Assessment, Suggestion, key_of
from apps.competency.models import Decision, Hearing, Identity, Outcome, Record, SetAside
from apps.competency.queries import assessments as queries
from apps.competency.queries.competencies import catalogue_of
from apps.drills.models import Seat


@dataclass(frozen=True)
class Judgement:
    """What the assessor says."""

    outcome: Outcome
    feedback: str
    override_reason: str = ""
    identity: Identity = Identity.SIGN_IN
    adjustment: str = ""
    prior_learning: bool = False
    route: str = ""
    set_aside: Mapping[str, str] = field(default_factory=dict)
    """The reason for each breach or piece of evidence not counted, by `marking.key_of`."""


class AlreadyDecidedError(Exception):
    def __init__(self, standing: Decision) -> None:
        super().__init__(
            f"{standing.assessor.name} has already recorded {standing.get_outcome_display()} "
            "on this evidence. That decision stands, and this one was not saved."
        )
        self.standing = standing


@transaction.atomic
def decide(
    candidate: Person,
    competency: Competency,
    judgement: Judgement,
    *,
    assessor: Person,
    alone: Seat | None = None,
    basis: str = "",
) -> Decision:
    """Judge what is waiting, once. `basis` is that of the assessment which the assessor read."""
    assessors.enforce(assessors.bar(assessor, candidate))
    audit.lock(candidate.organisation)
    assessment = queries.gather(candidate, competency, alone)
    _check_undecided(assessment, alone, basis)
    decision = _sign(assessment, judgement, assessor, basis=assessment.basis)
    if decision.is_competent:
        _grant(decision)
    return decision


def record_decision(
    seat: Seat, *, assessor: Person, outcome: Outcome, feedback: str, override_reason: str = ""
) -> Decision:
    """Judge one run by itself."""
    if seat.person is None:
        raise ValidationError("Only a person’s seat is evidence.")
    competency = queries.competency_of(seat, catalogue_of(seat.person.organisation))
    judgement = Judgement(outcome, feedback, override_reason)
    return decide(seat.person, competency, judgement, assessor=assessor, alone=seat)


@transaction.atomic
def supersede(
    earlier: Decision, judgement: Judgement, *, assessor: Person, reason: str
) -> Decision:
    """Judge the same evidence again, on the same rubric. This upholds any appeal that is open."""
    earlier = appeals.locked(earlier)
    assessors.enforce(assessors.bar_to_review(assessor, earlier))
    if earlier.is_superseded:
        raise AlreadyDecidedError(earlier.successor)
    if not (reason := reason.strip()):
        raise ValidationError({"reason": "Say why the earlier decision is superseded."})
    record = queries.record_behind(earlier)
    assessment = queries.evidence_behind(earlier)
    decision = _sign(assessment, judgement, assessor, supersedes=earlier, supersede_reason=reason)
    # A record that is still right stays, and so does its certificate.
    if _entitlement(decision) != _entitlement(earlier):
        if record:
            records.annul(record, by=assessor, reason=f"Its decision was superseded: {reason}")
        if decision.is_competent:
            _grant(decision)
    if earlier.is_under_appeal:
        appeals.hear(earlier, by=assessor, result=Hearing.Result.UPHELD, reasons=reason)
    return decision


def _check_undecided(assessment: Assessment, alone: Seat | None, basis: str) -> None:
    if basis and (standing := queries.decisions().filter(basis=basis).first()):
        raise AlreadyDecidedError(standing)
    if alone and not assessment.seats:
        if standing := queries.decision_on(alone):
            raise AlreadyDecidedError(standing)
        raise ValidationError(
            "Only a person’s seat in an assessment run that has ended is evidence."
        )
    if not queries.has_anything_new(assessment):
        if assessment.earlier:
            raise AlreadyDecidedError(assessment.earlier[0])
        raise ValidationError("There is no evidence to decide on yet.")
    if basis and basis != assessment.basis:
        raise ValidationError(
            "The evidence or the rubric has changed since you opened this page, so nothing was "
            "saved. Read it as it is now, then record your decision."
        )


def _sign(
    assessment: Assessment, judgement: Judgement, assessor: Person, **more: object
) -> Decision:
    set_aside = {key: reason.strip() for key, reason in judgement.set_aside.items()}
    assessment = replace(assessment, set_aside=set_aside)
    _check_grounds(assessment, judgement)
    competency, (suggested, reasons) = assessment.competency, assessment.suggestion
    runs = [] if competency.is_unit else assessment.finished or assessment.seats
    decision = Decision.objects.create(
        organisation=assessor.organisation,
        candidate=assessment.candidate,
        assessor=assessor,
        credential=str(assessors.credential(assessor) or ""),
        code=competency.code,
        title=competency.title,
        is_unit=competency.is_unit,
        route=" ".join(judgement.route.split()),
        rubric=rubrics.pin(assessment.rubric) if assessment.rubric else None,
        seat=runs[-1] if runs else None,
        suggested=suggested,
        reasons=reasons,
        outcome=judgement.outcome,
        feedback=judgement.feedback.strip(),
        override_reason=judgement.override_reason.strip(),
        identity=judgement.identity,
        adjustment=judgement.adjustment.strip(),
        prior_learning=judgement.prior_learning,
        decided_at=timezone.now(),
        **more,
    )
    decision.seats.set(assessment.seats)
    decision.evidence.set(assessment.evidence)
    for breach in assessment.breaches:
        if reason := set_aside.get(key_of(breach)):
            SetAside.objects.create(decision=decision, finding=breach, reason=reason)
    for item in assessment.evidence:
        if reason := set_aside.get(key_of(item)):
            SetAside.objects.create(decision=decision, evidence=item, reason=reason)
    _audit(decision, assessment)
    notices.tell(decision.candidate, decision, f"There is a decision on {decision.title}")
    return decision


def _check_grounds(assessment: Assessment, judgement: Judgement) -> None:
    known = {*map(key_of, assessment.breaches), *map(key_of, assessment.evidence)}
    if not all(key in known and reason for key, reason in assessment.set_aside.items()):
        raise ValidationError("Only this assessment’s evidence is set aside, each with a reason.")
    if judgement.prior_learning and not assessment.has_uploads:
        raise ValidationError("Prior learning needs an uploaded document.")
    competent = judgement.outcome == Outcome.COMPETENT
    if competent:
        _check_sufficient(assessment, judgement)
    if not judgement.feedback.strip():
        raise ValidationError({"feedback": "Give the candidate some feedback."})
    # Not Yet Competent agrees with a suggestion that the evidence is insufficient.
    against_suggestion = competent != (assessment.suggestion[0] == Suggestion.COMPETENT)
    if against_suggestion and not judgement.override_reason.strip():
        raise ValidationError({"override_reason": "This goes against the suggestion. Say why."})


def _check_sufficient(assessment: Assessment, judgement: Judgement) -> None:
    """What no reason can make up for."""
    is_unit = assessment.competency.is_unit
    if is_unit and not assessment.supporting:
        raise ValidationError(
            {"outcome": "Drills alone never satisfy a national unit. Add other evidence first."}
        )
    if not assessment.finished and not assessment.supporting:
        raise ValidationError(
            {"outcome": "Abandoned runs and unsatisfactory results cannot show competence."}
        )
    if judgement.identity == Identity.SIGN_IN and (is_unit or not assessment.finished):
        raise ValidationError(
            {"identity": "A sign-in vouches only for drills. Say how you checked who they are."}
        )


def _entitlement(decision: Decision) -> tuple[str, bool] | None:
    return (decision.route, decision.prior_learning) if decision.is_competent else None


def _grant(decision: Decision) -> None:
    organisation = decision.organisation
    if competency := catalogue_of(organisation).get(decision.code):
        records.grant(
            decision.candidate,
            competency,
            by=decision.assessor,
            decision=decision,
            # The evidence is no newer for having been judged again.
            assessed_on=organisation.date_of(decision.lineage[-1].decided_at),
            assessor_name=decision.assessor.name,
            assessor_qualifications=decision.credential,
            route=decision.route,
            basis=Record.Basis.PRIOR_LEARNING
            if decision.prior_learning
            else Record.Basis.ASSESSMENT,
        )


def _audit(decision: Decision, assessment: Assessment) -> None:
    said = ("outcome", "suggested", "feedback", "override_reason", "identity", "adjustment")
    about = ("candidate_id", "code", "route", "credential", "rubric", "prior_learning")
    facts = records.facts_of(decision, *about, *said, "supersedes_id", "supersede_reason")
    rested_on = {
        "runs": [f"{seat.drill_id}/{seat.key}" for seat in assessment.seats],
        "evidence": [item.pk for item in assessment.evidence],
        "set_aside": assessment.set_aside,
    }
    facts |= {name: value for name, value in rested_on.items() if value}
    action = "decision.superseded" if decision.supersedes else "decision.signed"
    audit.record(decision.organisation, decision.assessor, action, decision, **facts)
