"""What every specification shares."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import BaseModel, ConfigDict, StringConstraints, ValidationError

from apps.engine.errors import SpecError

Slug: TypeAlias = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_-]*$", max_length=60)]
Name: TypeAlias = Annotated[str, StringConstraints(min_length=1, max_length=120)]
Prose: TypeAlias = Annotated[str, StringConstraints(max_length=4000)]
RoadId: TypeAlias = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_.-]*$", max_length=70)]
RoadKind: TypeAlias = Literal["main", "loop", "siding"]
Role: TypeAlias = Literal[
    "controller",
    "driver",
    "signaller",
    "operations_manager",
    "handsignaller",
    "protection_officer",
    "shunter",
]


class Spec(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @classmethod
    def read(cls, data: object) -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise SpecError.from_validation(error) from None


def require_unique(values: Iterable[str], *, within: str, key: str) -> None:
    seen: set[str] = set()
    for index, value in enumerate(values):
        if value in seen:
            raise SpecError(f"the {key} '{value}' is used twice", within, index, key)
        seen.add(value)


def require_known(value: str, known: Iterable[str], what: str, *path: str | int) -> None:
    names = list(known)
    if value not in names:
        choices = ", ".join(names[:12]) or "none"
        raise SpecError(f"there is no {what} '{value}' (known: {choices})", *path)
