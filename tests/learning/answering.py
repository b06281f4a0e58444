"""Answering as a person would: by the places of the options on the page."""

from apps.learning.actions import sittings
from apps.rules.catalogue import duties


def posted(asked, right=True):
    question = asked.question
    if question.kind == "number":
        return [str(question.answer + (0 if right else 1))]
    if question.steps:
        chosen = question.steps if right else question.steps[::-1]
    else:
        chosen = question.right if right else question.wrong[:1]
    return [str(asked.shown.index(option)) for option in chosen]


def sit(sitting, wrong=0):
    """Get the first few wrong and the rest right, and hand it in."""
    for asked in sitting.asked.all():
        sittings.answer(sitting, asked.number, posted(asked, right=asked.number > wrong))
    return sittings.hand_in(sitting)


def quiz(person, *ids):
    return sittings.begin_quiz(person, "Practice", [duties()[duty] for duty in ids])
