"""The competencies that Trainstaff ships. `queries.competencies` adds an organisation's own."""

import re
from collections.abc import Mapping
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Literal, Self

import yaml
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import models
from pydantic import BaseModel, ValidationError, model_validator


class Kind(models.TextChoices):
    NETWORK = "network", "Network competency"
    UNIT = "unit", "National unit"


class Competency(BaseModel, frozen=True, extra="forbid"):
    """Everything else refers to one by its code, which never changes."""

    code: str
    title: str
    kind: Kind = Kind.NETWORK
    network: str = ""
    rulebook: str = ""
    role: str = ""
    requires: tuple[str, ...] = ()
    by_route: bool = False
    longest_years: int | None = None
    level: str = ""
    source: str = ""
    retired: bool = False

    @property
    def is_unit(self) -> bool:
        return self.kind == Kind.UNIT

    @property
    def label(self) -> str:
        return f"{self.title} ({self.code})"

    @property
    def short_title(self) -> str:
        """For a column's heading."""
        return self.code if self.is_unit else re.sub(r"^Safeworking as an? ", "", self.title)


Catalogue = Mapping[str, Competency]


def check_prerequisites(catalogue: Catalogue) -> None:
    """Raises ValueError for a prerequisite that does not exist, or that rests on itself."""
    for entry in catalogue.values():
        for code in entry.requires:
            if code not in catalogue:
                raise ValueError(f"{entry.code} requires {code}, which is not a competency")
    try:
        TopologicalSorter({code: entry.requires for code, entry in catalogue.items()}).prepare()
    except CycleError as error:
        circle = " requires ".join(reversed(error.args[1]))
        raise ValueError(f"Prerequisites cannot go round in a circle: {circle}") from error


def prerequisites(catalogue: Catalogue, code: str) -> list[Competency]:
    """Everything that a competency rests on, however indirectly, nearest first."""
    found = [code]
    for each in found:
        found.extend(needed for needed in catalogue[each].requires if needed not in found)
    return [catalogue[each] for each in found[1:]]


class _File(BaseModel, frozen=True, extra="forbid"):
    format: Literal[1, 2]
    competencies: tuple[Competency, ...]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        keys = [entry.code for entry in self.competencies]
        keys += [f"{entry.rulebook} {entry.role}" for entry in self.competencies if entry.role]
        for key in keys:
            if keys.count(key) > 1:
                raise ValueError(f"{key} appears twice")
        check_prerequisites({entry.code: entry for entry in self.competencies})
        return self


@cache
def load(path: Path) -> tuple[Competency, ...]:
    try:
        return _File.model_validate(yaml.safe_load(path.read_bytes())).competencies
    except (OSError, yaml.YAMLError) as error:
        raise ImproperlyConfigured(f"{path}: {error}") from error
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"])) or "top level"
        raise ImproperlyConfigured(f"{path}: {place}: {first['msg']}") from error


def shipped() -> tuple[Competency, ...]:
    return load(settings.FIXTURES_DIR / "competencies.yaml")


def competency_for(rulebook: str, role: str) -> Competency | None:
    """What a seat in a drill is evidence for."""
    return next((c for c in shipped() if role and (c.rulebook, c.role) == (rulebook, role)), None)
