"""Beginning, saving, publishing and withdrawing a drill."""

import uuid

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from apps.accounts import audit
from apps.accounts.models import Person, Role
from apps.scenarios import queries
from apps.scenarios.authoring import drafts
from apps.scenarios.authoring.drafts import Data
from apps.scenarios.models import Check, Draft, Publication

TRAINERS = (Role.ASSESSOR, Role.ADMINISTRATOR)


class OvertakenError(Exception):
    """The draft has been saved from somewhere else since this copy of it was taken."""


def require_trainer(person: Person, draft: Draft | None = None) -> None:
    is_own = draft is None or draft.organisation_id == person.organisation_id
    if not (is_own and person.holds_any(TRAINERS)):
        raise PermissionDenied("Only the organisation's assessors and administrators write drills.")


def begin(data: Data, *, by: Person) -> Draft:
    require_trainer(by)
    key = uuid.uuid4()
    return Draft.objects.create(
        id=key,
        organisation=by.organisation,
        slug=f"own-{key.hex[:12]}",
        title=_title(data),
        text=drafts.as_text(drafts.tamed(data)),
        saved_by=by,
    )


def save(draft: Draft, data: Data, *, revision: int, by: Person) -> None:
    """`revision` is the one that was edited, so that two editors cannot undo each other unseen."""
    require_trainer(by, draft)
    text = drafts.as_text(drafts.tamed(data))
    # The same text again is a save whose reply was lost, or no change at all.
    is_saved = text == draft.text or Draft.objects.filter(pk=draft.pk, revision=revision).update(
        text=text, title=_title(data), revision=revision + 1, saved_by=by, saved_at=timezone.now()
    )
    if not is_saved:
        draft.refresh_from_db()
        raise OvertakenError
    if text != draft.text:
        draft.text, draft.title, draft.revision = text, _title(data), revision + 1


def require_what_the_bots_kept(draft: Draft, *, by: Person) -> None:
    """Each seat that asks for no duties comes to ask for those that its bot kept in every run."""
    check, data = _passed(draft), draft.data
    for seat in data["seats"]:
        if isinstance(seat, dict) and seat["id"] in check.report["no_duties"]:
            seat["requires"] = check.report["always_kept"][seat["id"]]
    save(draft, data, revision=draft.revision, by=by)


def publish(draft: Draft, *, for_assessment: bool = False, by: Person) -> Publication:
    require_trainer(by, draft)
    with audit.writing(by.organisation):
        draft.refresh_from_db()
        check = _passed(draft)
        if for_assessment and not by.is_assessor:
            raise ValidationError("Only an assessor approves a drill for assessment.")
        if for_assessment and not check.is_fit_to_assess:
            raise ValidationError("For assessment, every seat must have duties that it can show.")
        last = draft.publications.order_by("number").last()
        if last and (last.text, last.for_assessment) == (draft.text, for_assessment):
            raise ValidationError(f"Nothing has changed since version {last.number}.")
        publication = Publication.objects.create(
            draft=draft,
            number=last.number + 1 if last else 1,
            text=check.text,
            exercises=check.report["duties"],
            for_assessment=for_assessment,
            published_by=by,
        )
        Draft.objects.filter(pk=draft.pk).update(withdrawn=False)
        audit.record(
            by.organisation, by, "own_drill.published", publication, for_assessment=for_assessment
        )
    return publication


def set_withdrawn(draft: Draft, withdrawn: bool, *, by: Person) -> None:
    """Runs that have begun carry on, and their debriefs stay."""
    require_trainer(by, draft)
    with audit.writing(by.organisation):
        if Draft.objects.filter(pk=draft.pk, withdrawn=not withdrawn).update(withdrawn=withdrawn):
            action = "own_drill.withdrawn" if withdrawn else "own_drill.offered_again"
            audit.record(by.organisation, by, action, draft)


def discard(draft: Draft, *, by: Person) -> None:
    require_trainer(by, draft)
    with audit.writing(by.organisation):
        if draft.publications.exists():
            raise ValidationError("A drill that has been published is kept. Withdraw it instead.")
        audit.record(by.organisation, by, "own_drill.discarded", draft)
        draft.delete()


def _passed(draft: Draft) -> Check:
    check = draft.checks.first()
    if not (check and check.finished and queries.is_current(check)):
        raise ValidationError("The drill has not been checked as it now stands. Check it first.")
    if not check.is_lawful:
        raise ValidationError("The bots could not finish it lawfully. Mend it, and check it again.")
    return check


def _title(data: Data) -> str:
    return str(data.get("title") or "Untitled drill")[:120]
