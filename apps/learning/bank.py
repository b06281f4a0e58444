"""The shipped questions, and an organisation's bank: those, with its own edits and additions."""

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

from django.conf import settings

from apps.engine.errors import SpecError
from apps.engine.spec.base import Spec, require_known

from apps.learning.models import OwnQuestion
from apps.learning.questions import Question
from apps.rules.pictures import pictures
from apps.scenarios import documents


class _File(Spec):
    format: Literal[1]
    questions: tuple[Question, ...]


def load(folder: Path) -> dict[str, Question]:
    """Raises FileError, naming the file, the line and the cause."""
    found: dict[str, Question] = {}
    for path in sorted(folder.glob("*.yaml")):
        document = documents.read(path)
        try:
            for index, question in enumerate(_File.read(document.data).questions):
                if question.id in found:
                    raise SpecError(f"the id '{question.id}' is used twice", "questions", index)
                if name := question.picture:
                    require_known(name, pictures(), "picture", "questions", index, "picture")
                found[question.id] = question
        except SpecError as error:
            raise document.error(error) from None
    return found


@cache
def shipped() -> dict[str, Question]:
    return load(Path(settings.FIXTURES_DIR) / "questions")


def shipped_counts() -> Counter[str]:
    return Counter(question.duty for question in shipped().values())


def whole() -> dict[str, Question]:
    """Withdrawn ones too. An edit takes the place of the shipped question that has its id."""
    edited = OwnQuestion.objects.exclude(wording=None).values_list("key", "wording")
    return shipped() | {key: Question.read(wording) for key, wording in edited}


def withdrawn() -> set[str]:
    return set(OwnQuestion.objects.filter(is_withdrawn=True).values_list("key", flat=True))


def by_duty() -> dict[str, list[Question]]:
    """What may be asked."""
    out_of_use = withdrawn()
    found: dict[str, list[Question]] = {}
    for question in whole().values():
        if question.id not in out_of_use:
            found.setdefault(question.duty, []).append(question)
    return found


@dataclass(frozen=True, slots=True)
class Entry:
    question: Question
    is_own: bool
    is_edited: bool
    is_withdrawn: bool


def search(words: str, duties: Container[str] | None, show: str | None) -> list[Entry]:
    """Those that hold every one of the words. `show` narrows them to "own" or "withdrawn"."""
    out_of_use, found = withdrawn(), []
    for key, question in whole().items():
        original = shipped().get(key)
        entry = Entry(question, not original, original not in (None, question), key in out_of_use)
        text = " ".join([question.duty, question.ask, *question.options]).casefold()
        shown = {"own": entry.is_own or entry.is_edited, "withdrawn": entry.is_withdrawn}
        if (
            shown.get(show or "", True)
            and (duties is None or question.duty in duties)
            and all(word in text for word in words.casefold().split())
        ):
            found.append(entry)
    return found
