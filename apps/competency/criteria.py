"""A rubric's criteria, and those that the duty catalogue gives each role."""

from collections.abc import Iterator
from functools import cache
from typing import Final, Literal

import yaml
from django.conf import settings
from pydantic import BaseModel

from apps.rules import catalogue


class Duty(BaseModel, frozen=True):
    """A duty as one role owes it."""

    id: str
    rulebook: str
    role: str
    text: str
    reference: str
    critical: bool
    by_test: bool


class Criterion(BaseModel, frozen=True):
    key: str
    title: str
    required: bool = False
    """Until it has been observed, the suggestion is that the evidence is insufficient."""
    duties: tuple[Duty, ...] = ()
    draws_on: tuple[tuple[str, str], ...] = ()
    """For a performance criterion: each competency code and criterion key mapped to it."""

    @property
    def by_test(self) -> bool:
        return any(duty.by_test for duty in self.duties)


class _Group(BaseModel, frozen=True, extra="forbid"):
    title: str
    duties: tuple[str, ...]

    def ids(self) -> Iterator[str]:
        for entry in self.duties:
            first, _, last = entry.partition("..")
            prefix, _, number = first.partition("-")
            yield from (f"{prefix}-{n:02}" for n in range(int(number), int(last or number) + 1))


class _File(BaseModel, frozen=True, extra="forbid"):
    format: Literal[1]
    criteria: dict[str, _Group]


GENERAL: Final = Criterion(key="general", title="Does the work safely and correctly")
"""Stands in until an organisation enters a competency's criteria."""
_KNOWLEDGE: Final = Criterion(key="knowledge", title="Knows the rules behind the work")


@cache
def headings() -> dict[str, Criterion]:
    """The criterion, as yet without duties, under which each duty id is listed."""
    text = (settings.FIXTURES_DIR / "rubrics.yaml").read_bytes()
    groups = _File.model_validate(yaml.safe_load(text)).criteria
    return {
        duty: Criterion(key=key, title=group.title)
        for key, group in groups.items()
        for duty in group.ids()
    }


def for_role(rulebook: str, role: str) -> list[Criterion]:
    order = list(dict.fromkeys(headings().values()))
    grouped: dict[Criterion, list[Duty]] = {heading: [] for heading in [*order, _KNOWLEDGE]}
    for duty in _owed(rulebook, role):
        grouped.setdefault(_heading(duty), []).append(
            Duty(
                id=duty.id,
                rulebook=rulebook,
                role=role,
                text=duty.text,
                reference=duty.reference,
                critical=duty.critical,
                by_test=duty.check == "knowledge",
            )
        )
    return [
        heading.model_copy(update={"duties": tuple(duties)})
        for heading, duties in grouped.items()
        if duties
    ]


def _owed(rulebook: str, role: str) -> Iterator[catalogue.Duty]:
    """The duties in force, and the knowledge that the same documents ask for."""
    duties = catalogue.duties()
    in_force = catalogue.rulebooks().get(rulebook, {}).get("duties", {})
    documents = {duties[duty].document for duty in in_force}
    for duty in duties.values():
        is_knowledge = duty.check == "knowledge" and duty.document in documents
        if (duty.id in in_force or is_knowledge) and {role, "all"} & set(duty.roles):
            yield duty


def _heading(duty: catalogue.Duty) -> Criterion:
    if duty.check == "knowledge":
        return _KNOWLEDGE
    return headings().get(duty.id) or Criterion(key=duty.reference, title=duty.reference)
