"""The competencies that Trainstaff ships."""

from functools import cache
from pathlib import Path
from typing import Literal, Self

import yaml
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from pydantic import BaseModel, ValidationError, model_validator


class Competency(BaseModel, frozen=True, extra="forbid"):
    code: str
    title: str
    network: str
    rulebook: str
    role: str


class _File(BaseModel, frozen=True, extra="forbid"):
    format: Literal[1]
    competencies: tuple[Competency, ...]

    @model_validator(mode="after")
    def _no_repeats(self) -> Self:
        seen: set[str] = set()
        for entry in self.competencies:
            for key in (entry.code, f"{entry.rulebook} {entry.role}"):
                if key in seen:
                    raise ValueError(f"{key} appears twice")
                seen.add(key)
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
    return next((c for c in shipped() if (c.rulebook, c.role) == (rulebook, role)), None)
