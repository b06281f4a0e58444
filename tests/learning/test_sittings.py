import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.html import escape

from apps.competency.catalogue import competency_for
from apps.competency.models import Evidence
from apps.competency.queries import assessments
from apps.learning import syllabus
from apps.learning.actions import sittings
from apps.learning.models import Sitting
from apps.learning.queries import learners
from tests.learning.answering import posted, quiz, sit


def page_of(sitting, number):
    return reverse("learning:question", args=[sitting.pk, number])


def test_each_path_has_a_test_that_covers_what_drills_cannot(organisation, trainee):
    for path in syllabus.paths(organisation).values():
        sitting = sittings.begin_test(trainee, path, is_assessment=False)
        asked = list(sitting.asked.all())
        undrilled = {duty.id for duty in path.duties if duty.check != "engine"}
        assert undrilled <= {each.duty for each in asked} <= {duty.id for duty in path.duties}
        assert len({each.key for each in asked}) == sitting.out_of
        assert bool(competency_for(path.rulebook, path.role)) == path.is_assessable


def test_a_resit_asks_other_questions_where_a_duty_has_them(trainee, path):
    first = sittings.hand_in(sittings.begin_test(trainee, path, is_assessment=False))
    second = sittings.begin_test(trainee, path, is_assessment=False)
    assert first.asked.get(duty="ST-33").key != second.asked.get(duty="ST-33").key


@pytest.mark.parametrize(("wrong", "passed"), [(4, True), (5, False)])
def test_an_assessment_test_becomes_evidence_once(trainee, assessor, path, wrong, passed):
    sitting = sit(sittings.begin_test(trainee, path, is_assessment=True), wrong)
    sittings.hand_in(sitting)

    item = Evidence.objects.get()
    assert (item.code, item.score, item.out_of, item.pass_mark, item.satisfactory) == (
        "OTHR-DRIVER", 20 - wrong, 20, 16, passed,
    )  # fmt: skip
    assert sitting.asked.first().duty in item.notes
    assert [(row.candidate, row.evidence) for row in assessments.queue(assessor)] == [
        (trainee, [item])
    ]


def test_a_resit_replaces_a_failure_and_says_which_attempt_it_was(trainee, path):
    sittings.hand_in(sittings.begin_test(trainee, path, is_assessment=True))
    driver = competency_for("othr", "driver")
    assert assessments.gather(trainee, driver).suggestion[0] == "not_yet_competent"

    sit(sittings.begin_test(trainee, path, is_assessment=True))
    assert assessments.gather(trainee, driver).suggestion[0] == "insufficient_evidence"
    assert Evidence.objects.last().notes.startswith("Attempt 2.")


def test_practice_is_not_evidence(trainee, path):
    assert sit(sittings.begin_test(trainee, path, is_assessment=False)).passed
    sit(quiz(trainee, "ST-01"))
    assert not Evidence.objects.exists()


def test_no_answer_reaches_the_page_before_marking(trainee, path, client_for):
    client, sitting = client_for(trainee), sittings.begin_test(trainee, path, is_assessment=True)
    for asked in sitting.asked.all()[:6]:
        address = page_of(sitting, asked.number)
        saved = client.post(address, {"answer": posted(asked)}, headers={"Autosave": "1"})
        assert (saved.status_code, saved.content) == (204, b"")
        text = client.get(address).text
        for secret in [asked.question.why, asked.duty, asked.key, "is-right", "is-wrong"]:
            assert escape(secret) not in text
    assert "is-right" not in client.get(reverse("learning:hand_in", args=[sitting.pk])).text
    assert learners.learner(trainee).history == {}


def test_a_picture_and_a_number_give_nothing_away(trainee, client_for):
    client, sitting = client_for(trainee), quiz(trainee, "ST-24", "SG-12")
    shown = sitting.asked.get(key="st-24-a")
    text = client.get(page_of(sitting, shown.number)).text
    assert "data:image/svg+xml" in text
    assert shown.question.picture not in text
    reply = client.get(page_of(sitting, 2))
    assert reply.context["marked"] is None
    assert 'value=""' in reply.text


def test_a_test_carries_on_from_where_it_was_left(trainee, path, client_for):
    sitting = sittings.begin_test(trainee, path, is_assessment=True)
    first = sitting.asked.first()
    client = client_for(trainee)
    client.post(page_of(sitting, 1), {"answer": posted(first, right=False)})
    assert client.post(page_of(sitting, 1), {"answer": posted(first), "go": "7"}).url == page_of(
        sitting, 7
    )

    begin = reverse("learning:begin", args=["othr", "driver"])
    again = client_for(trainee).post(begin, {"mode": "assessment"}, follow=True)
    assert again.redirect_chain[-1][0] == page_of(sitting, 2)
    assert sittings.hand_in(Sitting.objects.get()).score == 1
    with pytest.raises(ValidationError, match="handed in"):
        sittings.answer(sitting, 2, [])


def test_other_answers_are_put_away_during_an_assessment_test(make_person, path, client_for):
    both = make_person("Bo Both", "trainee", "assessor")
    done, begun = sit(quiz(both, "ST-01")), quiz(both, "ST-02")
    client, test = client_for(both), sittings.begin_test(both, path, is_assessment=True)
    for address in [
        reverse("learning:sitting", args=[done.pk]),
        page_of(done, 1),
        reverse("learning:questions"),
        reverse("learning:edit_question", args=["st-01-a"]),
    ]:
        assert client.get(address).url == reverse("learning:sitting", args=[test.pk])
    for attempt in [
        lambda: quiz(both, "ST-01"),
        lambda: sittings.answer(begun, 1, ["0"]),
        lambda: sittings.hand_in(begun),
    ]:
        with pytest.raises(ValidationError, match="Hand in your assessment test first"):
            attempt()


def test_a_quiz_marks_each_answer_and_the_first_stands(trainee, client_for):
    client, sitting = client_for(trainee), quiz(trainee, "ST-01", "SG-12")
    asked = sitting.asked.first()
    reply = client.post(page_of(sitting, 1), {"answer": posted(asked, right=False)}, follow=True)
    assert "Not right." in reply.text
    assert escape(asked.question.why) in reply.text
    client.post(page_of(sitting, 1), {"answer": posted(asked)})

    refused = client.post(page_of(sitting, 2), {"answer": "a minute"}).text
    assert "Give a number in figures" in refused
    assert 'value="a minute"' in refused
    client.post(page_of(sitting, 2), {"answer": "60 seconds"})
    assert "1 out of 2" in client.get(reverse("learning:sitting", args=[sitting.pk])).text
