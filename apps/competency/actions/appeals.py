"""A candidate's answer to a decision, and the hearing of an appeal."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts import audit
from apps.accounts.models import Person
from apps.accounts.queries import administrators
from apps.competency import assessors, notices
from apps.competency.models import Acknowledgement, Appeal, Decision, Hearing
from apps.competency.queries import assessments


@transaction.atomic
def acknowledge(decision: Decision, *, by: Person) -> None:
    """Saying that it has been read does not give up the right to appeal."""
    decision = _own(decision, by)
    if not hasattr(decision, "acknowledgement"):
        Acknowledgement.objects.create(decision=decision, made_at=timezone.now())
        audit.record(decision.organisation, by, "decision.acknowledged", decision)


@transaction.atomic
def lodge(decision: Decision, *, by: Person, grounds: str) -> Appeal:
    decision = _own(decision, by)
    if hasattr(decision, "appeal"):
        raise ValidationError("You have already appealed against this decision.")
    if not grounds.strip():
        raise ValidationError({"grounds": "Say why you think that the decision is wrong."})
    appeal = Appeal.objects.create(decision=decision, grounds=grounds, lodged_at=timezone.now())
    audit.record(decision.organisation, by, "appeal.lodged", decision, grounds=grounds)
    for administrator in administrators():
        notices.tell(administrator, decision, f"{by.name} has appealed against an assessment")
    return appeal


@transaction.atomic
def hear(decision: Decision, *, by: Person, result: Hearing.Result, reasons: str) -> Hearing:
    """An appeal is upheld only by superseding the decision, which calls this."""
    decision = locked(decision)
    assessors.enforce(assessors.bar_to_review(by, decision))
    if not hasattr(decision, "appeal"):
        raise ValidationError("There is no appeal against this decision.")
    if not decision.is_under_appeal:
        raise ValidationError(
            f"{decision.appeal.hearing.heard_by.name} has already heard this appeal. "
            "That result stands, and this one was not saved."
        )
    if result == Hearing.Result.UPHELD and not decision.is_superseded:
        raise ValidationError("To uphold an appeal, make the new decision.")
    if not reasons.strip():
        raise ValidationError({"reasons": "Give the candidate your reasons."})
    hearing = Hearing.objects.create(
        appeal=decision.appeal, heard_by=by, result=result, reasons=reasons, heard_at=timezone.now()
    )
    audit.record(
        decision.organisation, by, "appeal.heard", decision, result=result, reasons=reasons
    )
    notices.tell(decision.candidate, decision, "Your appeal has been heard")
    return hearing


def locked(decision: Decision) -> Decision:
    """The decision as it stands once nobody else can act on it."""
    audit.lock(decision.organisation)
    return assessments.decisions().get(pk=decision.pk)


def _own(decision: Decision, by: Person) -> Decision:
    if by != decision.candidate:
        raise PermissionDenied("Only the candidate acknowledges a decision or appeals against it.")
    decision = locked(decision)
    if decision.is_superseded:
        raise ValidationError("This decision has been superseded. Answer the new one instead.")
    return decision
