import pytest
from django.core.exceptions import ValidationError

from apps.learning.questions import Question

COMMON = {"id": "a", "duty": "ST-01", "ask": "Which?", "why": "Because."}
SINGLE = Question(**COMMON, kind="single", right=["A"], wrong=["B", "C"])
MULTIPLE = Question(**COMMON, kind="multiple", right=["A", "B"], wrong=["C"])
ORDER = Question(**COMMON, kind="order", steps=["A", "B", "C"])
NUMBER = Question(**COMMON, kind="number", answer=2500, unit="m")
SHOWN = ["C", "A", "B"]


@pytest.mark.parametrize(
    ("question", "posted", "is_right"),
    [
        (SINGLE, ["1"], True),
        (SINGLE, ["0"], False),
        (SINGLE, [], False),
        (MULTIPLE, ["2", "1"], True),
        (MULTIPLE, ["1"], False),
        (MULTIPLE, ["0", "1", "2"], False),
        (ORDER, ["1", "2", "0"], True),
        (ORDER, ["2", "1", "0"], False),
        *((NUMBER, [typed], True) for typed in ["2500", "2,500", " 2 500 M", "2500.0", "2500m"]),
        *((NUMBER, [typed], False) for typed in ["2.500", "250", "-2500", ""]),
    ],
)
def test_marking(question, posted, is_right):
    assert question.is_answered_by(question.read_answer(posted, SHOWN)) == is_right


@pytest.mark.parametrize(
    ("question", "posted", "cause"),
    [
        (SINGLE, ["0", "1"], "just one"),
        (SINGLE, ["3"], "options shown"),
        (SINGLE, ["A"], "options shown"),
        (ORDER, ["1", "1", "0"], "only once"),
        (ORDER, ["1", "2"], "every step"),
        *((NUMBER, [typed], "in figures") for typed in ["far", "NaN", "2.5 km", "25,00", "9" * 99]),
    ],
)
def test_what_is_not_an_answer_is_refused(question, posted, cause):
    with pytest.raises(ValidationError, match=cause):
        question.read_answer(posted, SHOWN)
