"""A demo class part of the way along a path, so that the trainer's pages have something to show."""

import random
from datetime import timedelta

from django.utils import timezone

from apps.accounts.models import ClassGroup, Organisation, Person
from apps.learning import bank, syllabus
from apps.learning.actions.assignments import assign
from apps.learning.models import Asked, Sitting
from apps.learning.questions import Question

_DUTIES_MET = 22
_HARD = ("ST-04", "ST-10", "AS-01")


def load(organisation: Organisation) -> None:
    """The demo trainee is assigned the path too, and starts it from nothing."""
    group = ClassGroup.objects.filter(name="Heritage drivers").first()
    trainer = Person.objects.get(user__username="demo-assessor")
    path = syllabus.paths(organisation).get(("othr", "driver"))
    members = list(group.members.order_by("worker_id")) if group else []
    if not (members and path and trainer.is_assessor):
        return
    due_on = organisation.today() + timedelta(28)
    assign(members, by=trainer, due_on=due_on, rulebook=path.rulebook, role=path.role)
    chance, known = random.Random(1), bank.by_duty(organisation)
    questions = [known[duty.id][0] for duty in path.duties if duty.id in known]
    for days_ago, person in enumerate(members[1:], 1):
        _sit(person, questions[: _DUTIES_MET - days_ago], days_ago, chance)


def _sit(person: Person, questions: list[Question], days_ago: int, chance: random.Random) -> None:
    then = timezone.now() - timedelta(days_ago)
    sitting = Sitting(organisation=person.organisation, person=person, mode=Sitting.Mode.QUIZ)
    sitting.title, sitting.started_at, sitting.ended_at = "Practice", then, then
    everything = []
    for number, question in enumerate(questions, 1):
        asked = Asked.of(question, sitting, number, chance)
        slips = bool(question.wrong) and chance.random() < (0.6 if question.duty in _HARD else 0.1)
        right = question.steps or question.right or [str(question.answer)]
        asked.given = list(question.wrong[:1] if slips else right)
        asked.is_right, asked.marked_at = question.is_answered_by(asked.given), then
        everything.append(asked)
    sitting.out_of = sitting.pass_mark = len(everything)
    sitting.score = sum(bool(asked.is_right) for asked in everything)
    sitting.save()
    Asked.objects.bulk_create(everything)
