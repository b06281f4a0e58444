"""The two ways in which the engine says no."""

from dataclasses import dataclass
from typing import TypeAlias

from pydantic import ValidationError

Path: TypeAlias = tuple[str | int, ...]


@dataclass(frozen=True, slots=True)
class Refusal:
    """An impossible action. It is a value: nothing has changed."""

    reason: str


class SpecError(ValueError):
    """A fault in a layout, scenario, rulebook or log, with the path to the entry at fault."""

    def __init__(self, cause: str, *path: str | int) -> None:
        super().__init__(cause)
        self.cause = cause
        self.path: Path = path

    def under(self, *parents: str | int) -> "SpecError":
        return SpecError(self.cause, *parents, *self.path)

    @classmethod
    def from_validation(cls, error: ValidationError) -> "SpecError":
        # A misspelt key is both unknown and missing; the unknown one has a line to point at.
        first = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
        place = first["loc"]
        inner = first.get("ctx", {}).get("error")
        if isinstance(inner, SpecError):
            return inner.under(*place)
        name = next((part for part in reversed(place) if isinstance(part, str)), "this")
        match first["type"]:
            case "missing":
                cause = f"'{name}' is missing"
            case "extra_forbidden":
                cause = f"'{name}' is not a known key here"
            case "model_type" | "dict_type":
                cause = f"'{name}' should be a set of keys and values"
            case _:
                said = first["msg"].removeprefix("Value error, ")
                cause = f"'{name}': {said[0].lower()}{said[1:]} (got {first['input']!r:.60})"
        return cls(cause, *place)
