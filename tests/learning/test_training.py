from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse

from apps.accounts import actions as accounts
from apps.accounts import mail
from apps.learning.actions.assignments import assign
from apps.learning.models import Assignment, Sitting
from apps.learning.queries import learners
from tests.evidence import played
from tests.learning.answering import quiz, sit


@pytest.fixture
def classmate(make_person):
    return make_person("Cal Mate", "trainee", email="cal@example.org")


@pytest.fixture
def group(organisation, trainee, classmate):
    made = accounts.start_class(organisation, "Drivers", by=None)
    accounts.add_to_class(made, [trainee, classmate], by=None)
    return made


def test_a_class_is_assigned_a_path_which_falls_overdue(
    assessor, trainee, classmate, group, client_for, set_clock
):
    set_clock("2040-03-01T00:00Z")
    form = {"path": "othr/driver", "group": group.pk, "person": trainee.pk, "due_on": "2040-03-10"}
    client_for(assessor).post(reverse("learning:assign"), form)

    assert set(Assignment.objects.get().people.all()) == {trainee, classmate}
    assert [(each.to, "10/03/2040" in each.subject) for each in mail.outbox()] == [
        ("cal@example.org", True)
    ]
    assert "Start here" in client_for(trainee).get(reverse("learning:home")).text
    for moment, is_overdue in [("2040-03-10T12:59Z", False), ("2040-03-10T13:00Z", True)]:
        set_clock(moment)
        assert [row.is_overdue for row in learners.outstanding(trainee)] == [is_overdue]
    assert "2 overdue" in client_for(assessor).get(reverse("learning:assignments")).text

    client_for(assessor).post(reverse("learning:withdraw", args=[Assignment.objects.get().pk]))
    assert learners.outstanding(trainee) == []


def test_a_refresher_counts_only_what_is_done_unaided_afterwards(
    organisation, assessor, trainee, client_for
):
    sit(quiz(trainee, "ST-01", "ST-02"))
    terms = {"by": assessor, "due_on": organisation.today(), "rulebook": "othr"}
    refresher = assign([trainee], duties=["ST-01", "ST-02"], **terms)
    played(trainee, mode="guided")
    assert [row.done for row in learners.outstanding(trainee)] == [0]
    played(trainee, mode="practice")
    assert [row.done for row in learners.outstanding(trainee)] == [1]

    client_for(trainee).post(reverse("learning:practise"), {"assignment": refresher.pk})
    rest = Sitting.objects.get(ended_at=None)
    assert [asked.duty for asked in rest.asked.all()] == ["ST-02"]
    sit(rest)
    assert learners.outstanding(trainee) == []


def test_what_cannot_be_assigned_is_refused_with_the_cause(
    organisation, assessor, trainee, outsider
):
    today = organisation.today()
    good = {"people": [trainee], "by": assessor, "due_on": today, "rulebook": "othr"}
    for change, refusal, cause in [
        ({"role": "driver", "people": []}, ValidationError, "at least one person"),
        ({"role": "driver", "due_on": today - timedelta(1)}, ValidationError, "has passed"),
        ({"role": "cook"}, ValidationError, "no path"),
        ({"duties": ["CP-01"]}, ValidationError, "CP-01 is not in force"),
        ({}, ValidationError, "either a path or some duties"),
        ({"role": "driver", "by": trainee}, PermissionDenied, "Only assessors"),
        ({"role": "driver", "people": [outsider]}, PermissionDenied, "own organisation"),
    ]:
        with pytest.raises(refusal, match=cause):
            assign(**good | change)
    assert not Assignment.objects.exists()


def test_a_trainer_sees_what_a_class_misses_most_and_assigns_it(
    assessor, trainee, classmate, group, make_person, client_for
):
    sit(quiz(make_person("Otto Other", "trainee"), "ST-03"), wrong=1)
    for _ in range(3):
        sit(quiz(trainee, "ST-02"), wrong=1)
    played(trainee, suggested="not_yet_competent")
    sit(quiz(classmate, "ST-01", "ST-02", "ST-04"), wrong=1)
    sit(quiz(classmate, "ST-01"))

    client = client_for(assessor)
    seen = client.get(reverse("learning:troubles"), {"group": group.pk}).context
    assert [
        (r.duty.id, r.missed_by, r.tried_by, r.wrong_answers, r.breaches, r.still_weak)
        for r in seen["rows"]
    ] == [("ST-01", 2, 2, 1, 1, [trainee]), ("ST-02", 1, 2, 3, 0, [trainee])]

    opening = client.get(seen["assigning"]).context["form"].initial
    client.post(seen["assigning"], opening)
    made = Assignment.objects.get()
    assert (made.duties, list(made.people.all())) == (["ST-01", "ST-02"], [trainee])
