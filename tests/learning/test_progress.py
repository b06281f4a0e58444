from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse

from apps.drills.models import Classroom, Drill
from apps.learning.actions import sittings
from apps.learning.mastery import Level, Try, judge
from apps.learning.models import Sitting
from apps.learning.queries import learners
from tests.evidence import played
from tests.learning.answering import quiz, sit

START = datetime(2026, 3, 1, tzinfo=UTC)


def progress_of(person, path):
    return learners.progress_along([path], person)[0]


def work(person, slug, mode, **options):
    seat = played(person, mode=mode, **options)
    Drill.objects.filter(pk=seat.drill_id).update(scenario=slug)
    return seat


@pytest.mark.parametrize(
    ("tries", "today", "level"),
    [
        ([], 0, Level.NEW),
        ([(0, True)], 0, Level.LEARNING),
        ([(0, True)] * 6, 0, Level.LEARNING),
        ([(0, True)], 5, Level.FADING),
        ([(0, True), (3, True)], 8, Level.STRONG),
        ([(0, True), (3, True)], 90, Level.FADING),
        ([(0, True), (3, True), (4, False)], 4, Level.WEAK),
        ([(0, False), (1, True)], 1, Level.LEARNING),
    ],
)
def test_mastery_grows_with_spaced_practice_and_fades_without(tries, today, level):
    history = [Try(START + timedelta(day), is_right) for day, is_right in tries]
    assert judge(history, START + timedelta(today)).level == level


def test_a_duty_kept_with_a_coach_comes_back_sooner():
    coached, alone = (judge([Try(START, True, True, each)], START) for each in (True, False))
    assert coached.due < alone.due


def test_one_breach_makes_a_drill_a_wrong_try(trainee):
    played(trainee, suggested="not_yet_competent")
    played(trainee, status="running")
    assert [each.is_right for each in learners.learner(trainee).history["ST-01"]] == [False]


def test_a_room_tells_nothing_while_its_class_is_still_being_assessed(
    organisation, trainee, assessor
):
    drills = [played(trainee).drill_id, played(assessor, status="running").drill_id]
    classroom = Classroom.objects.create(organisation=organisation)
    Drill.objects.filter(pk__in=drills).update(classroom=classroom)
    assert learners.learner(trainee).history == {}


def test_practise_next_puts_weak_then_fading_then_new_first(trainee, path, set_clock, client_for):
    set_clock("2026-03-01T00:00Z")
    sit(quiz(trainee, "SG-14"))
    set_clock("2026-03-20T00:00Z")
    sit(quiz(trainee, "ST-12", "ST-04", "ST-01"), wrong=2)

    progress = progress_of(trainee, path)
    assert [(cell.duty.id, cell.mastery.level) for cell in progress.slipping] == [
        ("ST-04", Level.WEAK),
        ("ST-12", Level.WEAK),
        ("SG-14", Level.FADING),
    ]
    assert "ST-04" in progress.remedy.exercise.requires
    assert progress.remedy.mode == "guided"
    seat = work(trainee, progress.remedy.exercise.slug, "guided")
    seat.findings.all().delete()
    assert progress_of(trainee, path).remedy.mode == "practice"

    client_for(trainee).post(reverse("learning:begin", args=["othr", "driver"]))
    asked = [each.duty for each in Sitting.objects.get(ended_at=None).asked.all()]
    assert asked[:3] == ["ST-04", "ST-12", "SG-14"]
    assert "ST-01" not in asked


def test_following_each_next_step_leads_from_nothing_to_assessed(
    organisation, trainee, path, client_for
):
    client, modes = client_for(trainee), []
    begin = reverse("learning:begin", args=["othr", "driver"])
    while step := (progress := progress_of(trainee, path)).next_step:
        assert progress.is_ready == (step.mode == "assessment")
        assert len(modes) < 100
        modes.append(step.mode)
        if step.exercise:
            work(trainee, step.exercise.slug, step.mode)
        else:
            client.post(begin, {"lesson": step.topic.lesson} if step.topic else {"mode": step.mode})
            sit(Sitting.objects.get(ended_at=None))

    assert list(dict.fromkeys(modes)) == ["", "guided", "practice", "mock", "assessment"]
    assert all(cell.mastery.level != Level.NEW for cell in progress.cells)
    assert "You have finished this path" in client.get(reverse("learning:home")).text


def test_only_competent_work_without_a_coach_does_a_practice_step(trainee, path):
    def done():
        steps = progress_of(trainee, path).preparation
        return [step.mode for step in steps if step.is_done]

    work(trainee, "first-trip", "practice", role="signaller")
    work(trainee, "first-trip", "practice", status="abandoned")
    sittings.hand_in(sittings.begin_test(trainee, path, is_assessment=False))
    assert done() == []
    work(trainee, "first-trip", "guided")
    work(trainee, "first-trip", "practice", suggested="not_yet_competent")
    assert done() == ["guided"]
    work(trainee, "first-trip", "practice")
    assert done() == ["guided", "practice"]
