from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction
from django.utils import timezone

from apps.accounts.models import Person
from apps.competency import catalogue
from apps.competency.actions.records import grant
from apps.competency.models import Decision, Outcome
from apps.competency.queries import assessments as queries
from apps.drills.models import Drill, Seat


class AlreadyDecidedError(Exception):
    def __init__(self, standing: Decision) -> None:
        super().__init__(
            f"{standing.assessor.name} has already recorded {standing.get_outcome_display()} "
            "for this drill. That decision stands, and this one was not saved."
        )


def record_decision(
    seat: Seat, *, assessor: Person, outcome: Outcome, feedback: str, override_reason: str = ""
) -> Decision:
    """Judge a seat, once. Competent also makes a record of the seat's competency, if it has one."""
    if not assessor.is_assessor or assessor.organisation_id != seat.drill.organisation_id:
        raise PermissionDenied("Only this organisation’s assessors record its decisions.")
    if seat.person is None or not queries.evidence().filter(pk=seat.pk).exists():
        raise ValidationError(
            "Only a person’s seat in an assessment run that has ended is evidence."
        )
    if seat.person == assessor:
        raise PermissionDenied("Nobody assesses themselves. Ask another assessor.")
    decision = Decision(
        organisation=assessor.organisation,
        seat=seat,
        candidate=seat.person,
        assessor=assessor,
        suggested=seat.suggested,
        outcome=outcome,
        feedback=feedback.strip(),
        override_reason=override_reason.strip(),
        decided_at=timezone.now(),
    )
    _check_grounds(decision)
    try:
        with transaction.atomic():
            decision.save()
            if outcome == Outcome.COMPETENT:
                _make_record(decision)
    except IntegrityError as error:
        if standing := queries.decision_on(seat):
            raise AlreadyDecidedError(standing) from error
        raise
    return decision


def _check_grounds(decision: Decision) -> None:
    competent = decision.outcome == Outcome.COMPETENT
    if competent and decision.seat.drill.status == Drill.Status.ABANDONED:
        raise ValidationError({"outcome": "An abandoned run cannot show competence."})
    if not decision.feedback:
        raise ValidationError({"feedback": "Give the candidate some feedback."})
    # Not Yet Competent agrees with a suggestion that the evidence is insufficient.
    against_suggestion = competent != (decision.suggested == Seat.Suggestion.COMPETENT)
    if against_suggestion and not decision.override_reason:
        raise ValidationError({"override_reason": "This goes against the suggestion. Say why."})


def _make_record(decision: Decision) -> None:
    competency = catalogue.competency_for(decision.seat.drill.rulebook, decision.seat.role)
    if competency is None:
        return
    grant(
        decision.candidate,
        competency,
        by=decision.assessor,
        decision=decision,
        assessor_name=decision.assessor.name,
        assessed_on=decision.organisation.date_of(decision.decided_at),
    )
