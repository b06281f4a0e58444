"""Settles a scenario's `vary` block for one seed, and fills in each `$name` that uses it."""

import re
from collections.abc import Iterator, Mapping
from random import Random
from typing import Any, Final, Self

from pydantic import Field, JsonValue, model_validator

from apps.engine.errors import Path, SpecError
from apps.engine.spec.base import Spec
from apps.engine.units import Direction

_WHOLE: Final = re.compile(r"\$([a-z_][a-z0-9_.]*)")
_EMBEDDED: Final = re.compile(r"\$\{([a-z_][a-z0-9_.]*)\}")
_LETTERS: Final = "BCDGHKLMNPRTW"


class Variable(Spec):
    one_of: tuple[JsonValue, ...] | None = Field(None, min_length=1, max_length=50)
    between: tuple[float, float] | None = None
    step: float = Field(1, ge=0.001)
    chance: float | None = Field(None, ge=0, le=1)
    train_number: Direction | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        kinds = (self.one_of, self.between, self.chance, self.train_number)
        if sum(kind is not None for kind in kinds) != 1:
            raise SpecError("give one of 'one_of', 'between', 'chance' or 'train_number'")
        if self.between and not -1e9 < self.between[0] <= self.between[1] < 1e9:
            raise SpecError("'between' takes the lower figure first, each under 10⁹", "between")
        return self

    def pick(self, roll: float, index: int) -> JsonValue:
        if self.one_of is not None:
            return self.one_of[int(roll * len(self.one_of))]
        if self.chance is not None:
            return roll < self.chance
        if self.between is not None:
            low, high = self.between
            steps = int(round((high - low) / self.step, 6)) + 1
            value = round(low + int(roll * steps) * self.step, 6)
            return int(value) if value == int(value) else value
        # The last two digits come from the variable's place, so that no two trains share them.
        serial, head = divmod(int(roll * 7 * len(_LETTERS) * 4), 7 * len(_LETTERS))
        tail = (10 + index * 8 + serial * 2) % 100 + (self.train_number == "down")
        return f"{head % 7 + 1}{_LETTERS[head // 7]}{tail:02}"

    def telling_rolls(self) -> list[float]:
        """Rolls that reach every alternative, or both extremes."""
        if self.one_of is not None:
            return [(n + 0.5) / len(self.one_of) for n in range(len(self.one_of))]
        return [] if self.train_number else [0.0, 0.999_999]


class _Block(Spec):
    vary: dict[str, Variable] = Field({}, max_length=40)


def settle(document: Mapping[str, Any], seed: int) -> dict[str, Any]:
    # Each variable has its own stream, so adding one does not reshuffle the rest.
    rolls = {name: Random(f"{seed}:{name}").random() for name in _variables(document)}
    return _settle(document, rolls)


def alternatives(document: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """The scenario with each alternative taken in turn, so that a fault in a rare one shows."""
    variables = _variables(document)
    plain = dict.fromkeys(variables, 0.0)
    yield _settle(document, plain)
    for name, variable in variables.items():
        for roll in variable.telling_rolls():
            yield _settle(document, plain | {name: roll})


def _variables(document: Mapping[str, Any]) -> dict[str, Variable]:
    return _Block.read({"vary": document.get("vary", {})}).vary


def _settle(document: Mapping[str, Any], rolls: Mapping[str, float]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for index, (name, variable) in enumerate(_variables(document).items()):
        picked = variable.pick(rolls[name], index)
        if "$" in repr(picked):
            raise SpecError("one variable cannot use another", "vary", name)
        values[name] = picked
    return {key: _fill(item, values, (key,)) for key, item in document.items() if key != "vary"}


def _fill(item: object, values: Mapping[str, Any], path: Path) -> object:
    if isinstance(item, dict):
        return {key: _fill(inner, values, (*path, key)) for key, inner in item.items()}
    if isinstance(item, list):
        return [_fill(inner, values, (*path, index)) for index, inner in enumerate(item)]
    if not isinstance(item, str) or "$" not in item:
        return item
    if whole := _WHOLE.fullmatch(item):
        return _look_up(whole[1], values, path)
    return _EMBEDDED.sub(lambda found: f"{_look_up(found[1], values, path)!s:.500}", item)


def _look_up(name: str, values: Mapping[str, Any], path: Path) -> object:
    found: object = values
    for part in name.split("."):
        if not isinstance(found, Mapping) or part not in found:
            raise SpecError(f"'${name}' is not set under 'vary'", *path)
        found = found[part]
    return found
