"""Sittings, and what a page may be told of each question."""

from dataclasses import dataclass

from django.db.models import QuerySet

from apps.accounts.models import Person, Role
from apps.learning.models import Asked, Sitting
from apps.learning.questions import Kind
from apps.rules.pictures import pictures


def of(person: Person) -> QuerySet[Sitting]:
    return Sitting.objects.filter(person=person)


def open_to(viewer: Person) -> QuerySet[Sitting]:
    is_trainer = viewer.holds_any([Role.ASSESSOR, Role.ADMINISTRATOR])
    return Sitting.objects.all() if is_trainer else of(viewer)


def unfinished(person: Person) -> QuerySet[Sitting]:
    return of(person).filter(ended_at=None)


def assessment_under_way(person: Person) -> Sitting | None:
    return unfinished(person).filter(mode=Sitting.Mode.ASSESSMENT).first()


def tests_of(person: Person) -> QuerySet[Sitting]:
    return of(person).exclude(mode=Sitting.Mode.QUIZ).exclude(ended_at=None)


def keys_asked(person: Person) -> list[str]:
    """Oldest first."""
    asked = Asked.objects.filter(sitting__person=person).order_by("pk")
    return list(asked.values_list("key", flat=True))


@dataclass(frozen=True, slots=True)
class Choice:
    place: int
    text: str
    is_chosen: bool


@dataclass(frozen=True, slots=True)
class Put:
    """A question that is not yet marked. Its template gets this, and so cannot leak the answer."""

    number: int
    kind: Kind
    ask: str
    choices: list[Choice]
    unit: str
    typed: str
    picture_src: str
    picture_looks: str


def put(asked: Asked) -> Put:
    question = asked.question
    picture = pictures().get(question.picture)
    order = asked.given if question.kind == Kind.ORDER and asked.given else asked.shown
    return Put(
        asked.number,
        question.kind,
        question.ask,
        [Choice(asked.shown.index(text), text, text in asked.given) for text in order],
        question.unit,
        asked.given[0] if question.kind == Kind.NUMBER and asked.given else "",
        picture.src if picture else "",
        picture.looks if picture else "",
    )
