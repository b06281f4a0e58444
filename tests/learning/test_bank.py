"""The shipped questions: that they cover the duties, and cannot be answered without the rules."""

import math
import random
import re
from collections import Counter

import pytest

from apps.learning import bank
from apps.learning.questions import Kind
from apps.rules.catalogue import duties
from apps.scenarios.documents import FileError

MARGIN = 0.08
"""Under three standard errors of blind guessing, in a bank of this size."""
ABSOLUTES = {"always", "never", "only", "all", "any", "every", "nothing", "must", "alone"}
CAUTION = {"stop", "wait", "hold", "stay", "until", "refuse", "no", "not"}


def words(text):
    return set(re.findall(r"[a-z]+", text.lower()))


def likeness(option, question):
    others = [words(other) for other in question.options if other != option]
    return sum(len(words(option) & each) / (len(words(option) | each) or 1) for each in others)


def same_opening(option, question):
    return sum(words(o.split()[0]) == words(option.split()[0]) for o in question.options)


CUES = {
    "length": lambda option, _: len(option),
    "number of words": lambda option, _: len(option.split()),
    "number of clauses": lambda option, _: option.count(","),
    "place in the alphabet": lambda option, question: sorted(question.options).index(option),
    "echo of the question": lambda option, q: sum(len(w) > 3 for w in words(option) & words(q.ask)),
    "likeness to the others": likeness,
    "opening shared with others": same_opening,
    "absolute words": lambda option, _: len(words(option) & ABSOLUTES),
    "cautious words": lambda option, _: len(words(option) & CAUTION),
}


def one_answer():
    return [question for question in bank.shipped().values() if len(question.right) == 1]


def success(score):
    """Of always picking the option that scores highest, and guessing between ties."""
    total = 0
    for question in one_answer():
        scores = [score(option, question) for option in question.options]
        total += (scores[0] == max(scores)) / scores.count(max(scores))
    return total / len(one_answer())


def test_each_duty_has_its_questions():
    counts = bank.shipped_counts()
    short = [d.id for d in duties().values() if counts[d.id] < (1 if d.check == "engine" else 3)]
    assert short == []
    assert {question.kind for question in bank.shipped().values()} == set(Kind)


@pytest.mark.parametrize("sign", [1, -1], ids=["most", "least"])
@pytest.mark.parametrize("cue", CUES)
def test_no_cue_beats_guessing(cue, sign):
    chance = success(lambda option, question: 0)
    assert success(lambda option, question: sign * CUES[cue](option, question)) < chance + MARGIN


def test_no_one_word_beats_guessing():
    used = Counter(word for q in one_answer() for option in q.options for word in words(option))
    chance = success(lambda option, question: 0)
    right = Counter(word for question in one_answer() for word in words(question.right[0]))
    # The words that stray furthest from their share of the right answers, either way.
    for word in sorted(used, key=lambda word: -abs(right[word] - used[word] * chance))[:15]:
        sign = math.copysign(1, right[word] - used[word] * chance)
        rate = success(lambda option, _, w=word, s=sign: s * (w in words(option)))
        assert rate < chance + MARGIN, word


def test_length_does_not_pick_out_several_right_answers():
    several = [question for question in bank.shipped().values() if len(question.right) > 1]
    pairs = [(right, wrong) for q in several for right in q.right for wrong in q.wrong]
    longer = sum((len(r) > len(w)) + (len(r) == len(w)) / 2 for r, w in pairs)
    assert longer / len(pairs) == pytest.approx(0.5, abs=MARGIN)


def test_the_right_answer_is_shown_in_each_place_alike():
    chance = random.Random(1)
    places = Counter(q.shuffled(chance).index(q.right[0]) for q in one_answer() * 10)
    assert [n / places.total() for n in places.values()] == pytest.approx([0.25] * 4, abs=0.03)


def test_steps_are_never_shown_already_in_order():
    chance = random.Random(1)
    ordering = [question for question in bank.shipped().values() if question.steps]
    assert all(tuple(q.shuffled(chance)) != q.steps for q in ordering * 30)


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("kind: single, right: [A]", "needs 'wrong'"),
        ("kind: single, right: [A, B], wrong: [C]", "just one right answer"),
        ("kind: multiple, right: [A], wrong: [C]", "two or more right answers"),
        ("kind: single, right: [A], wrong: [a]", "two options say the same thing"),
        ("kind: single, right: [A], wrong: [B, C, D, E, F, G, H, I]", "at most 8 options"),
        ("kind: order, steps: [A, B]", "three or more steps"),
        ("kind: number, answer: 5, unit: m, right: [A]", "takes no 'right'"),
        ("kind: picture, picture: teapot, right: [A], wrong: [B]", "no picture 'teapot'"),
        ("kind: essay", "'kind'"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line_and_cause(tmp_path, rest, cause):
    text = f"format: 1\nquestions:\n  - {{id: a, duty: ST-01, ask: Q, why: W, {rest}}}\n"
    (tmp_path / "ours.yaml").write_text(text)
    with pytest.raises(FileError, match=rf"ours\.yaml, line 3: .*{cause}"):
        bank.load(tmp_path)


def test_an_id_is_used_once_across_files(tmp_path):
    entry = "{id: a, duty: ST-01, ask: Q, why: W, kind: number, answer: 0, unit: m}"
    for name in "ab":
        (tmp_path / f"{name}.yaml").write_text(f"format: 1\nquestions: [{entry}]")
    with pytest.raises(FileError, match=r"b\.yaml, line 2: the id 'a' is used twice"):
        bank.load(tmp_path)
