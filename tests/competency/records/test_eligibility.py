from datetime import date

import pytest
from django.core.exceptions import ValidationError

from apps.competency.actions import training
from apps.competency.eligibility import Roster, may_work
from apps.competency.queries.workers import next_steps

TODAY = date(2026, 6, 1)


@pytest.mark.parametrize(
    ("day", "reasons"),
    [
        (date(2024, 5, 9), ["Safeworking as a Driver (OTHR-DRIVER) is not held."]),
        (date(2024, 5, 10), []),
        (date(2027, 5, 9), []),
        (date(2027, 5, 10), ["Safeworking as a Driver (OTHR-DRIVER) ran out after 09/05/2027."]),
    ],
)
def test_a_record_counts_from_its_assessment_through_its_last_day(trainee, give, day, reasons):
    give(trainee, "OTHR-DRIVER", "2024-05-10")
    answer = may_work(trainee, "OTHR-DRIVER", day)
    assert (answer.allowed, answer.reasons) == (not reasons, reasons)


def test_a_unit_never_expires(trainee, give):
    assert give(trainee, "TLIF0020", "1999-01-01").valid_through is None
    assert may_work(trainee, "TLIF0020", date(2100, 1, 1)).allowed


def test_a_lapse_two_steps_down_lapses_the_job_until_it_is_renewed(trainee, give, qualify):
    held = qualify(trainee, "ORA-DRIVER", without=["ORA-ADDENDUM"])
    give(trainee, "ORA-ADDENDUM", "2023-05-01")

    answer = may_work(trainee, "ORA-DRIVER", TODAY)
    assert answer.reasons == [
        "Its prerequisite ORA Addendum (ORA-ADDENDUM) ran out after 30/04/2026."
    ]
    assert (answer.standing[0], held["ORA-DRIVER"].status) == ("lapsed", "current")
    earlier = may_work(trainee, "ORA-DRIVER", date(2026, 4, 1))
    assert (earlier.standing[0], earlier.through) == ("expiring", date(2026, 4, 30))

    give(trainee, "ORA-ADDENDUM", "2026-06-01")
    assert may_work(trainee, "ORA-DRIVER", TODAY).allowed
    assert not may_work(trainee, "ORA-DRIVER", date(2026, 5, 31)).allowed


def test_route_knowledge_and_protocols_must_be_for_the_same_route(trainee, give, qualify):
    qualify(trainee, "ORA-DRIVER", without=["ORA-ROUTE-KNOWLEDGE", "ORA-ROUTE-PROTOCOLS"])
    give(trainee, "ORA-ROUTE-KNOWLEDGE", route="North line")
    give(trainee, "ORA-ROUTE-PROTOCOLS", route="South line")
    assert not may_work(trainee, "ORA-DRIVER", TODAY).allowed

    give(trainee, "ORA-ROUTE-PROTOCOLS", route="north  LINE")
    assert may_work(trainee, "ORA-DRIVER", TODAY).allowed
    assert may_work(trainee, "ORA-DRIVER", TODAY, "North Line").allowed
    assert may_work(trainee, "ORA-DRIVER", TODAY, "South line").reasons == [
        "Its prerequisite Route knowledge (ORA-ROUTE-KNOWLEDGE) for South line is not held."
    ]


def test_the_whole_network_covers_any_route_but_a_suspended_one(trainee, give, qualify, change):
    qualify(trainee, "ORA-CONTROLLER")
    change(give(trainee, "ORA-TERRITORY", route="North"), "suspended")
    assert may_work(trainee, "ORA-CONTROLLER", TODAY, "South").allowed
    assert not may_work(trainee, "ORA-CONTROLLER", TODAY, "North").allowed


def test_suspension_from_the_whole_network_reaches_each_route(trainee, give, change):
    give(trainee, "ORA-TERRITORY", route="North")
    change(give(trainee, "ORA-TERRITORY"), "suspended")
    assert not may_work(trainee, "ORA-TERRITORY", TODAY, "North").allowed


def test_an_overdue_health_review_or_having_left_bars_all_work(trainee, give):
    give(trainee, "OTHR-DRIVER")
    trainee.health_review_on = TODAY
    assert may_work(trainee, "OTHR-DRIVER", TODAY).through == TODAY
    trainee.is_active = False
    assert may_work(trainee, "OTHR-DRIVER", date(2026, 6, 2)).reasons == [
        "Tess Trainee is marked as inactive.",
        "The health review was due on 01/06/2026.",
    ]


@pytest.fixture
def supervise(trainee, assessor):
    def arrange(supervisor, by=assessor, ends_on=date(2026, 8, 31)):
        return training.supervise(
            trainee,
            "OTHR-DRIVER",
            by=by,
            supervisor=supervisor,
            starts_on=date(2026, 5, 1),
            ends_on=ends_on,
        )

    return arrange


def test_supervision_holds_only_while_the_supervisor_may_work(trainee, worker, give, supervise):
    mentor = worker("Mo Mentor")
    give(mentor, "OTHR-DRIVER", "2023-08-01")
    supervise(mentor)

    days = [date(2026, 4, 30), date(2026, 5, 1), date(2026, 7, 31), date(2026, 8, 1)]
    answers = [may_work(trainee, "OTHR-DRIVER", day) for day in days]
    assert [answer.verdict for answer in answers] == ["no", "supervised", "supervised", "no"]
    assert answers[-1].reasons[-1] == "The supervisor, Mo Mentor, may not do this job that day."


def test_stopping_supervision_leaves_the_past_alone(trainee, assessor, worker, give, supervise):
    training.stop_supervision(supervise(give(worker("Mo"), "OTHR-DRIVER").person), by=assessor)
    assert may_work(trainee, "OTHR-DRIVER", date(2026, 5, 31)).verdict == "supervised"
    assert may_work(trainee, "OTHR-DRIVER", TODAY).verdict == "no"


def test_supervision_is_no_way_round_a_suspension(trainee, worker, give, supervise, change):
    supervise(give(worker("Mo"), "OTHR-DRIVER").person)
    change(give(trainee, "OTHR-DRIVER"), "suspended")
    assert may_work(trainee, "OTHR-DRIVER", TODAY).verdict == "no"


def test_a_supervisor_must_be_someone_else_who_is_certified(trainee, worker, supervise):
    with pytest.raises(ValidationError, match="Mo may not do this job"):
        supervise(worker("Mo"))
    with pytest.raises(ValidationError, match="someone else"):
        supervise(trainee)


def test_next_steps_put_the_urgent_first(trainee, give, qualify):
    qualify(trainee, "ORA-SHUNTER", without=["ORA-ROLLING-STOCK"])
    give(trainee, "OTHR-DRIVER", "2023-07-01")
    trainee.health_review_on = date(2026, 7, 1)
    steps = next_steps(trainee, Roster(trainee.organisation, [trainee], TODAY))
    assert [(step.what, step.urgent) for step in steps] == [
        ("Be assessed in Local rolling stock", True),
        ("Book your health review", False),
        ("Renew Safeworking as a Driver", False),
    ]
