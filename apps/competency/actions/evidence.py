"""Recording evidence that does not come from a drill."""

import hashlib
from collections.abc import Collection, Mapping
from datetime import date

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone

from apps.accounts import audit
from apps.accounts.models import Person
from apps.competency import assessors, uploads
from apps.competency.catalogue import Competency
from apps.competency.models import Attachment, Evidence
from apps.competency.queries import assessments, rubrics


def record_test(
    candidate: Person,
    competency: Competency,
    *,
    by: Person | None,
    title: str,
    dated: date,
    score: int,
    out_of: int,
    pass_mark: int,
    notes: str = "",
) -> Evidence:
    """`by` is the assessor who marked it, or None for a test that Trainstaff set and marked."""
    if by:
        assessors.enforce(assessors.bar(by, candidate))
    for name, value in {"score": score, "pass_mark": pass_mark}.items():
        if value > out_of:
            raise ValidationError({name: f"This is more than the {out_of} marks available."})
    item = Evidence(kind=Evidence.Kind.TEST, title=title, dated=dated, notes=notes)
    item.score, item.out_of, item.pass_mark = score, out_of, pass_mark
    item.satisfactory = score >= pass_mark
    return _add(item, candidate, competency, by, score=score, out_of=out_of, pass_mark=pass_mark)


def record_checklist(
    candidate: Person,
    competency: Competency,
    *,
    by: Person,
    title: str,
    dated: date,
    met: Mapping[str, bool],
    notes: str = "",
) -> Evidence:
    """`met` has a criterion's key only if it was seen."""
    assessors.enforce(assessors.bar(by, candidate))
    marks = _marks(candidate, competency, met)
    if not marks:
        raise ValidationError("Mark at least one criterion as met or not met.")
    satisfactory = all(mark["met"] for mark in marks)
    if not satisfactory and not notes.strip():
        raise ValidationError({"notes": "Say what you saw that did not meet a criterion."})
    item = Evidence(kind=Evidence.Kind.CHECKLIST, title=title, dated=dated, notes=notes)
    item.marks, item.satisfactory = marks, satisfactory
    return _add(item, candidate, competency, by, marks=marks)


@transaction.atomic
def upload(
    candidate: Person,
    competency: Competency,
    *,
    by: Person,
    title: str,
    dated: date,
    file: UploadedFile,
    notes: str = "",
    shows: Collection[str] = (),
) -> Evidence:
    """A candidate may offer their own, but only an assessor says which criteria it `shows`."""
    if by != candidate:
        assessors.enforce(assessors.bar(by, candidate))
    elif shows:
        raise PermissionDenied("Only an assessor says what a document shows.")
    name, content_type, content = uploads.read(file)
    digest = hashlib.sha256(content).hexdigest()
    audit.lock(candidate.organisation)
    waiting = assessments.unjudged_evidence().filter(candidate=candidate, kind=Evidence.Kind.UPLOAD)
    if waiting.filter(code=competency.code, sha256=digest).exists():
        raise ValidationError({"file": "This file is already waiting to be assessed."})
    if waiting.count() >= uploads.MOST_WAITING:
        raise ValidationError(
            f"{uploads.MOST_WAITING} uploads are waiting for a decision, which is the limit."
        )
    item = Evidence(kind=Evidence.Kind.UPLOAD, title=title, dated=dated, notes=notes)
    item.file_name, item.file_size, item.sha256 = name, len(content), digest
    item.marks = _marks(candidate, competency, dict.fromkeys(shows, True))
    _add(item, candidate, competency, by, file=name, sha256=digest, marks=item.marks)
    Attachment.objects.create(evidence=item, content_type=content_type, content=content)
    return item


def _marks(
    candidate: Person, competency: Competency, met: Mapping[str, bool]
) -> list[dict[str, object]]:
    return [
        {"key": criterion.key, "title": criterion.title, "met": met[criterion.key]}
        for criterion in rubrics.current(candidate.organisation, competency).criteria
        if criterion.key in met
    ]


@transaction.atomic
def _add(
    item: Evidence, candidate: Person, competency: Competency, by: Person | None, **facts: object
) -> Evidence:
    organisation = candidate.organisation
    if item.dated > organisation.today():
        raise ValidationError({"dated": "This date is in the future."})
    audit.lock(organisation)
    item.organisation, item.candidate, item.code = organisation, candidate, competency.code
    item.recorded_by, item.recorded_at = by, timezone.now()
    item.save()
    facts |= {"dated": item.dated, "satisfactory": item.satisfactory, "notes": item.notes}
    audit.record(
        organisation, by, "evidence.recorded", item, candidate=candidate, code=item.code, **facts
    )
    return item
