"""The rubric that a competency would be marked against today."""

from collections.abc import Sequence

from django.db.models import QuerySet

from apps.accounts.models import Organisation
from apps.competency import catalogue, criteria
from apps.competency.catalogue import Competency
from apps.competency.criteria import GENERAL, Criterion
from apps.competency.models import Rubric
from apps.rules.versions import switched_off


def versions(code: str) -> QuerySet[Rubric]:
    return Rubric.objects.filter(code=code).select_related("published_by").order_by("-version")


def current(
    organisation: Organisation, competency: Competency, chosen: Sequence[Criterion] | None = None
) -> Rubric:
    """The organisation's choices over today's duties. It is unsaved if it is a new version."""
    latest = versions(competency.code).first()
    if chosen is None:
        chosen = latest.criteria if latest else []
    built = _of_role(competency, chosen) if competency.role else _entered(chosen)
    built = _in_force(organisation, built)
    content = [criterion.model_dump(mode="json") for criterion in built]
    if latest and latest.content == content:
        return latest
    return Rubric(
        organisation=organisation,
        code=competency.code,
        version=latest.version + 1 if latest else 1,
        content=content,
    )


def entered(rubric: Rubric) -> list[Criterion]:
    return [criterion for criterion in rubric.criteria if criterion != GENERAL]


def sources() -> dict[str, Competency]:
    """The roles whose criteria can be mapped to performance criteria, by code."""
    return {entry.code: entry for entry in catalogue.shipped() if entry.role}


def criteria_of(source: Competency) -> dict[str, Criterion]:
    return {found.key: found for found in criteria.for_role(source.rulebook, source.role)}


def coverage(rubric: Rubric) -> list[tuple[Criterion, list[tuple[str, Criterion]]]]:
    """Each performance criterion, with the code and criterion of each mapping to it."""
    return [(criterion, _mapped_to(criterion)) for criterion in entered(rubric)]


def _in_force(organisation: Organisation, built: list[Criterion]) -> list[Criterion]:
    """A role's criterion goes with its last duty. A unit's may still be met by other evidence."""
    off, kept = switched_off(organisation), []
    for criterion in built:
        duties = tuple(duty for duty in criterion.duties if (duty.rulebook, duty.id) not in off)
        if duties or criterion.draws_on or not criterion.duties:
            kept.append(criterion.model_copy(update={"duties": duties}))
    return kept or [GENERAL]


def _of_role(competency: Competency, chosen: Sequence[Criterion]) -> list[Criterion]:
    required = {criterion.key for criterion in chosen if criterion.required}
    return [
        criterion.model_copy(update={"required": key in required})
        for key, criterion in criteria_of(competency).items()
    ] or [GENERAL]


def _entered(chosen: Sequence[Criterion]) -> list[Criterion]:
    built = []
    for criterion in chosen:
        duties = tuple(duty for _, mapped in _mapped_to(criterion) for duty in mapped.duties)
        built.append(criterion.model_copy(update={"duties": duties}))
    return built or [GENERAL]


def _mapped_to(criterion: Criterion) -> list[tuple[str, Criterion]]:
    roles = sources()
    return [
        (code, mapped)
        for code, key in criterion.draws_on
        if code in roles and (mapped := criteria_of(roles[code]).get(key))
    ]
