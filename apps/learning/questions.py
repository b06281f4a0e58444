"""A question: what it may say, how it is put, and how an answer is marked."""

import random
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Final, Self

from django.core.exceptions import ValidationError
from django.db import models
from pydantic import Field, StringConstraints, model_validator

from apps.engine.errors import SpecError
from apps.engine.spec.base import Spec

MOST_OPTIONS: Final = 8
LONGEST_OPTION: Final = 300
LONGEST_TEXT: Final = 1000
LONGEST_UNIT: Final = 20

Option = Annotated[str, StringConstraints(min_length=1, max_length=LONGEST_OPTION)]
Text = Annotated[str, StringConstraints(min_length=1, max_length=LONGEST_TEXT)]

_NUMBER: Final = re.compile(r"-?([0-9]{1,3}([, ][0-9]{3}){1,3}|[0-9]{1,12})(\.[0-9]{1,6})?")
_MEASURE: Final = re.compile(r"([0-9]|\bone|\bthree) (m|km|metres|seconds|minute|hours)\b")


class Kind(models.TextChoices):
    SINGLE = "single", "One right answer"
    MULTIPLE = "multiple", "Several right answers"
    ORDER = "order", "Steps in order"
    PICTURE = "picture", "Picture"
    NUMBER = "number", "Number"


PARTS: Final = {
    Kind.SINGLE: ("right", "wrong"),
    Kind.MULTIPLE: ("right", "wrong"),
    Kind.ORDER: ("steps",),
    Kind.PICTURE: ("picture", "right", "wrong"),
    Kind.NUMBER: ("answer", "unit"),
}
"""What each kind needs, besides the question and its explanation."""
ALL_PARTS: Final = tuple(dict.fromkeys(part for parts in PARTS.values() for part in parts))


class Question(Spec):
    id: Annotated[str, StringConstraints(pattern=r"^[a-z0-9-]{1,40}$")]
    duty: str
    kind: Kind
    ask: Text
    why: Text
    right: tuple[Option, ...] = ()
    wrong: tuple[Option, ...] = ()
    steps: tuple[Option, ...] = ()
    picture: str = ""
    answer: Annotated[Decimal, Field(max_digits=15, decimal_places=6)] | None = None
    unit: Annotated[str, StringConstraints(max_length=LONGEST_UNIT)] = ""

    @model_validator(mode="after")
    def _has_the_parts_of_its_kind(self) -> Self:
        for part in ALL_PARTS:
            is_given = getattr(self, part) not in ((), "", None)
            if is_given != (part in PARTS[self.kind]):
                cause = "takes no" if is_given else "needs"
                raise SpecError(f"a question of the kind '{self.kind}' {cause} '{part}'", part)
        if self.kind == Kind.MULTIPLE and len(self.right) < 2:
            raise SpecError("give two or more right answers", "right")
        if self.kind != Kind.MULTIPLE and len(self.right) > 1:
            raise SpecError("give just one right answer", "right")
        if self.kind == Kind.ORDER and len(self.steps) < 3:
            raise SpecError("give three or more steps", "steps")
        part = "steps" if self.steps else "wrong"
        if len(self.options) > MOST_OPTIONS:
            raise SpecError(f"a question may have at most {MOST_OPTIONS} options", part)
        if len({option.casefold() for option in self.options}) < len(self.options):
            raise SpecError("two options say the same thing", part)
        return self

    @property
    def options(self) -> tuple[str, ...]:
        return self.steps + self.right + self.wrong

    @property
    def has_figure(self) -> bool:
        text = " ".join([self.ask, self.why, *self.right, *self.steps])
        return self.kind == Kind.NUMBER or bool(_MEASURE.search(text))

    def as_written(self) -> dict[str, object]:
        """In the form of a question file, which is also how it is stored."""
        return self.model_dump(mode="json", exclude_defaults=True)

    def shuffled(self, chance: random.Random) -> list[str]:
        """Steps never arrive already in order, or leaving them alone would earn the mark."""
        while True:
            options = chance.sample(self.options, len(self.options))
            if not self.steps or tuple(options) != self.steps:
                return options

    def read_answer(self, posted: Sequence[str], shown: Sequence[str]) -> list[str]:
        """The words of what was chosen, from their places in `shown`. Empty for no answer."""
        posted = [value.strip() for value in posted if value.strip()]
        if not posted:
            return []
        if self.kind == Kind.NUMBER:
            typed = posted[0].lower().removesuffix(self.unit.lower()).strip()
            if not _NUMBER.fullmatch(typed):
                raise ValidationError(f"Give a number in figures. The unit is {self.unit}.")
            return [re.sub("[, ]", "", typed)]
        places = {str(place): option for place, option in enumerate(shown)}
        if len(set(posted)) < len(posted) or not places.keys() >= set(posted):
            raise ValidationError("Choose from the options shown, and each only once.")
        if self.kind == Kind.ORDER and len(posted) < len(shown):
            raise ValidationError("Put every step in its place.")
        if len(self.right) == 1 and len(posted) > 1:
            raise ValidationError("Choose just one answer.")
        return [places[place] for place in posted]

    def is_answered_by(self, given: Sequence[str]) -> bool:
        """There are no part marks: half of a safeworking procedure is not half safe."""
        if self.kind == Kind.NUMBER:
            return bool(given) and Decimal(given[0]) == self.answer
        if self.kind == Kind.ORDER:
            return tuple(given) == self.steps
        return set(given) == set(self.right)
