"""Drawing questions, saving answers, and marking them."""

import math
import random
from collections.abc import Iterable, Sequence
from typing import Final

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from apps.accounts import audit
from apps.accounts.models import Person
from apps.learning import bank
from apps.learning.actions.assignments import follow
from apps.learning.models import Asked, Sitting
from apps.learning.queries import sittings
from apps.learning.questions import Question
from apps.learning.signals import assessment_marked
from apps.learning.syllabus import Path
from apps.rules.catalogue import Duty

QUIZ_LENGTH: Final = 10
TEST_LENGTH: Final = 20
FEWEST_ON_DRILLED_DUTIES: Final = 10
PASS_PERCENT: Final = 80

_CHANCE: Final = random.SystemRandom()


def begin_quiz(
    person: Person, title: str, duties: Sequence[Duty], path: Path | None = None
) -> Sitting:
    """A question on each of the first duties, then more on those that have more."""
    with audit.writing(person.organisation):
        _refuse_during_assessment(person)
        # Only the newest is offered to carry on with, so the others would stay open for ever.
        for earlier in sittings.unfinished(person).filter(mode=Sitting.Mode.QUIZ):
            _mark(earlier)
        return _begin(person, Sitting.Mode.QUIZ, title, _draw(person, duties, QUIZ_LENGTH), path)


def begin_test(person: Person, path: Path, *, is_assessment: bool) -> Sitting:
    """Every duty that no drill can judge, and others at random. An unfinished test carries on."""
    mode = Sitting.Mode.ASSESSMENT if is_assessment else Sitting.Mode.MOCK
    if is_assessment and not path.is_assessable:
        raise ValidationError("This path leads to no competency, so it has only a practice test.")
    with audit.writing(person.organisation):
        alike = sittings.unfinished(person).filter(rulebook=path.rulebook, role=path.role)
        if begun := alike.filter(mode=mode).first():
            return begun
        _refuse_during_assessment(person)
        duties = _CHANCE.sample(path.duties, len(path.duties))
        duties.sort(key=lambda duty: duty.check == "engine")
        undrilled = sum(duty.check != "engine" for duty in duties)
        drawn = _draw(person, duties, max(TEST_LENGTH, undrilled + FEWEST_ON_DRILLED_DUTIES))
        _CHANCE.shuffle(drawn)
        return _begin(person, mode, path.title, drawn, path)


@transaction.atomic
def answer(sitting: Sitting, number: int, posted: Sequence[str]) -> Asked:
    """In a test it is saved, and may be changed. In a quiz it is marked, and the first stands."""
    sitting = Sitting.objects.select_for_update().get(pk=sitting.pk)
    asked = sitting.asked.get(number=number)
    if sitting.is_quiz and asked.marked_at:
        return asked
    if sitting.ended_at:
        raise ValidationError("This has been handed in, so its answers cannot be changed.")
    asked.given = asked.question.read_answer(posted, asked.shown)
    if sitting.is_quiz:
        _refuse_during_assessment(sitting.person)
        if not asked.given:
            raise ValidationError("Give an answer first. A wrong one does no harm here.")
        asked.is_right, asked.marked_at = asked.question.is_answered_by(asked.given), timezone.now()
    asked.save(update_fields=["given", "is_right", "marked_at"])
    if sitting.is_quiz and not sitting.asked.filter(marked_at=None).exists():
        _mark(sitting)
    return asked


def hand_in(sitting: Sitting) -> Sitting:
    """Mark it. Handing in twice changes nothing, and makes no second piece of evidence."""
    with audit.writing(sitting.organisation):
        sitting = Sitting.objects.select_for_update().get(pk=sitting.pk)
        if sitting.ended_at is None:
            if not sitting.is_assessment:
                _refuse_during_assessment(sitting.person)
            _mark(sitting)
        return sitting


def _refuse_during_assessment(person: Person) -> None:
    """Practice draws on the same bank, and shows the answers."""
    if sittings.assessment_under_way(person):
        raise ValidationError("Hand in your assessment test first.")


def _draw(person: Person, duties: Iterable[Duty], length: int) -> list[Question]:
    """Deal one question from each duty in turn, taking first those met longest ago or never."""
    last_met = {key: turn for turn, key in enumerate(sittings.keys_asked(person))}
    available = bank.by_duty(person.organisation)
    piles = [
        sorted(available[duty.id], key=lambda q: (last_met.get(q.id, -1), _CHANCE.random()))
        for duty in duties
        if duty.id in available
    ]
    if not piles:
        raise ValidationError("There are no questions on these duties. Ask a trainer to add some.")
    deepest = max(map(len, piles))
    return [pile[turn] for turn in range(deepest) for pile in piles if turn < len(pile)][:length]


def _begin(
    person: Person, mode: str, title: str, questions: list[Question], path: Path | None
) -> Sitting:
    if path:
        follow(person, path)
    sitting = Sitting.objects.create(
        organisation=person.organisation,
        person=person,
        mode=mode,
        title=title,
        rulebook=path.rulebook if path else "",
        role=path.role if path else "",
        out_of=len(questions),
        pass_mark=math.ceil(len(questions) * PASS_PERCENT / 100),
        started_at=timezone.now(),
    )
    Asked.objects.bulk_create(
        Asked.of(question, sitting, number, _CHANCE) for number, question in enumerate(questions, 1)
    )
    return sitting


def _mark(sitting: Sitting) -> None:
    sitting.ended_at, everything = timezone.now(), list(sitting.asked.all())
    unmarked = [asked for asked in everything if not asked.marked_at]
    for asked in unmarked:
        asked.is_right = asked.question.is_answered_by(asked.given) if asked.given else None
        asked.marked_at = sitting.ended_at
    Asked.objects.bulk_update(unmarked, ["is_right", "marked_at"])
    sitting.score = sum(bool(asked.is_right) for asked in everything)
    sitting.save(update_fields=["score", "ended_at"])
    if sitting.is_assessment:
        assessment_marked.send(Sitting, sitting=sitting, notes=_notes(sitting, everything))


def _notes(sitting: Sitting, everything: list[Asked]) -> str:
    attempts = sittings.tests_of(sitting.person).filter(
        mode=sitting.mode, rulebook=sitting.rulebook, role=sitting.role
    )
    missed = sorted({asked.duty for asked in everything if not asked.is_right})
    return f"Attempt {attempts.count()}. Not invigilated by Trainstaff. " + (
        f"Duties missed: {', '.join(missed)}." if missed else "No duty was missed."
    )
