"""The shipped questions, and an organisation's bank: those, with its own edits and additions."""

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

from django.conf import settings

from apps.accounts.models import Organisation
from apps.engine.errors import SpecError
from apps.engine.spec.base import Spec, require_known
from apps.learning.models import OwnQuestion
from apps.learning.questions import Question
from apps.rules import versions
from apps.rules.pictures import pictures
from apps.rules.versions import Terms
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


@dataclass(frozen=True, slots=True)
class Entry:
    question: Question
    is_own: bool
    is_edited: bool
    is_withdrawn: bool
    is_outdated: bool
    """It is as shipped and quotes a figure, where the organisation has its own for that duty."""

    @property
    def is_in_use(self) -> bool:
        return not (self.is_withdrawn or self.is_outdated)


def entries(organisation: Organisation) -> dict[str, Entry]:
    """An edit takes the place of the shipped question that has its id."""
    rows = list(OwnQuestion.objects.filter(organisation=organisation))
    written = {row.key: Question.read(row.wording) for row in rows if row.wording}
    withdrawn = {row.key for row in rows if row.is_withdrawn}
    refigured = {
        duty
        for rulebook, version in versions.in_force(organisation).items()
        for change in versions.changes(rulebook, Terms(), Terms(version.figures))
        for duty in change.duties
    }
    return {
        key: Entry(
            question,
            is_own=key not in shipped(),
            is_edited=key in written and key in shipped(),
            is_withdrawn=key in withdrawn,
            is_outdated=question.duty in refigured and key not in written and question.has_figure,
        )
        for key, question in (shipped() | written).items()
    }


def by_duty(organisation: Organisation) -> dict[str, list[Question]]:
    """What may be asked."""
    found: dict[str, list[Question]] = {}
    for entry in entries(organisation).values():
        if entry.is_in_use:
            found.setdefault(entry.question.duty, []).append(entry.question)
    return found


def search(
    organisation: Organisation, words: str, duties: Container[str] | None, show: str
) -> list[Entry]:
    """Those that hold every one of the words. `show` narrows them to "own" or "unused"."""
    found = []
    for entry in entries(organisation).values():
        question = entry.question
        text = " ".join([question.duty, question.ask, *question.options]).casefold()
        shown = {"own": entry.is_own or entry.is_edited, "unused": not entry.is_in_use}
        if (
            shown.get(show, True)
            and (duties is None or question.duty in duties)
            and all(word in text for word in words.casefold().split())
        ):
            found.append(entry)
    return found
