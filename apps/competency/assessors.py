"""Who may assess whom. Each `bar` is the reason why not, or None."""

from django.core.exceptions import PermissionDenied

from apps.accounts.models import Credential, Person
from apps.accounts.queries import credential_on
from apps.competency.models import Decision


def credential(assessor: Person) -> Credential | None:
    return credential_on(assessor, assessor.organisation.today())


def bar(assessor: Person, candidate: Person) -> str | None:
    is_assessor = assessor.is_assessor and assessor.is_active
    if not is_assessor or assessor.organisation_id != candidate.organisation_id:
        return "Only this organisation’s assessors assess its people."
    if assessor == candidate:
        return "Nobody assesses themselves. Ask another assessor."
    # An organisation that has entered no credential at all has not begun to keep them here.
    if credential(assessor) or not Credential.objects.exists():
        return None
    remedy = "An RTO administrator can enter a current one on your page under People."
    today = assessor.organisation.today()
    if (
        lapsed := assessor.credentials.filter(valid_through__lt=today)
        .order_by("valid_through")
        .last()
    ):
        return (
            f"Your credential {lapsed.code} lapsed after {lapsed.valid_through:%d/%m/%Y}. {remedy}"
        )
    return f"You have no current assessor’s credential on record. {remedy}"


def bar_to_review(assessor: Person, decision: Decision) -> str | None:
    """To hearing an appeal against a decision, or superseding it."""
    if any(d.assessor == assessor and hasattr(d, "appeal") for d in decision.lineage):
        return "Your decision was appealed, so only another assessor may review it."
    return bar(assessor, decision.candidate)


def enforce(reason: str | None) -> None:
    if reason:
        raise PermissionDenied(reason)
