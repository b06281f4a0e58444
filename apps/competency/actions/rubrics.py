"""Each change to a rubric is a new version. Decisions keep the one that they used."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Final

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction

from apps.accounts import audit
from apps.accounts.models import Person
from apps.competency.catalogue import Competency
from apps.competency.criteria import Criterion
from apps.competency.models import Rubric
from apps.competency.queries import rubrics

MOST_CRITERIA: Final = 60
_LONGEST: Final = 400
_LINE: Final = re.compile(r"(?:PC\s*)?(\d{1,3}(?:\.\d{1,3}){0,2})[.)]?\s+(.+)")


def pin(rubric: Rubric, by: Person | None = None) -> Rubric:
    """Store a version if it is new. The caller holds the organisation's lock."""
    if rubric.pk is None:
        rubric.published_by = by
        rubric.save()
        titles = [criterion.title for criterion in rubric.criteria]
        required = [criterion.key for criterion in rubric.criteria if criterion.required]
        audit.record(
            rubric.organisation, by, "rubric.published", rubric, criteria=titles, required=required
        )
    return rubric


@transaction.atomic
def require_criteria(by: Person, competency: Competency, keys: Collection[str]) -> Rubric:
    chosen = [
        criterion.model_copy(update={"required": criterion.key in keys})
        for criterion in _open(by, competency).criteria
    ]
    return _publish(by, competency, chosen)


@transaction.atomic
def enter_criteria(by: Person, competency: Competency, text: str) -> Rubric:
    """One a line, each after its number. A number that stays keeps its mapping."""
    mapped = {criterion.key: criterion.draws_on for criterion in _open(by, competency).criteria}
    chosen = [
        Criterion(key=key, title=f"{key} {words}", required=True, draws_on=mapped.get(key, ()))
        for key, words in _numbered(text).items()
    ]
    return _publish(by, competency, chosen)


@transaction.atomic
def map_criteria(
    by: Person, unit: Competency, source: Competency, mapping: Mapping[str, Sequence[str]]
) -> Rubric:
    """Say which of one role's criteria support each performance criterion. Other roles' stay."""
    chosen = []
    for criterion in rubrics.entered(_open(by, unit)):
        others = [pair for pair in criterion.draws_on if pair[0] != source.code]
        own = [(source.code, key) for key in mapping.get(criterion.key, ())]
        chosen.append(criterion.model_copy(update={"draws_on": tuple(sorted(others + own))}))
    return _publish(by, unit, chosen)


def _open(by: Person, competency: Competency) -> Rubric:
    if not by.is_administrator:
        raise PermissionDenied("Only an RTO administrator changes a rubric.")
    audit.lock(by.organisation)
    return rubrics.current(by.organisation, competency)


def _publish(by: Person, competency: Competency, chosen: Sequence[Criterion]) -> Rubric:
    return pin(rubrics.current(by.organisation, competency, chosen), by)


def _numbered(text: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for number, line in enumerate(text.splitlines(), 1):
        if not (line := " ".join(line.split())):
            continue
        match = _LINE.fullmatch(line)
        if match is None:
            problem = "needs a number and then the wording, as in “1.1 Signals are obeyed”"
        elif match[1] in found:
            problem = f"repeats the number {match[1]}"
        elif len(line) > _LONGEST:
            problem = f"is longer than {_LONGEST} characters"
        elif len(found) == MOST_CRITERIA:
            problem = f"is past the limit of {MOST_CRITERIA} criteria"
        else:
            found[match[1]] = match[2]
            continue
        raise ValidationError({"text": f"Line {number} {problem}."})
    return found
