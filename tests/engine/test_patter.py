"""Every method's calls can be typed in their own words, and are never taken for something else."""

from random import Random

import pytest

from apps.engine import console
from apps.engine.errors import SpecError
from apps.engine.kit.actions import guess_blanks
from apps.engine.run import Run
from apps.scenarios import library

DRILLS = {pack.outline.topic: pack.outline.slug for pack in library.all_shipped()}


def calls_in(run):
    world, dice = run.world, Random(1)
    for kind in run.kit.phrases.values():
        seat = next((s for role in kind.senders for s in world.in_role(role)), None)
        if not (seat and kind.says and kind.is_offered(world)):
            continue
        for _ in range(3):
            try:
                phrase = kind.read(guess_blanks(kind, world, dice))
            except SpecError:
                continue
            if not phrase.nonsense(world):
                yield seat, phrase


@pytest.mark.parametrize("slug", DRILLS.values())
def test_a_call_in_its_own_words_is_understood_or_asked_about(slug):
    run, wrong, asked, tried = Run.start(library.shipped(slug), 1), [], [], 0
    for seat, phrase in calls_in(run):
        text = f"This is {run.world.call_sign(seat)}. {phrase.words(run.world)}. Over."
        heard, tried = console.hear(run, seat, text), tried + 1
        said = heard["values"]
        if heard["questions"]:
            asked.append(text)
        elif said["phrase"] != phrase.name or phrase.read(said["values"]) != phrase:
            wrong.append((text, said))

    assert wrong == []
    assert len(asked) <= tried / 10, asked
