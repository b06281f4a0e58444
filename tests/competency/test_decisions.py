from datetime import date
from functools import partial

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.accounts.models import Role
from apps.accounts.write_once import WriteOnceError
from apps.competency.actions.assessments import record_decision
from apps.competency.models import Decision, Outcome, Record
from apps.competency.queries.records import records_of
from tests.evidence import competent, played
from tests.racing import at_once


def decide(seat, assessor, outcome=Outcome.COMPETENT, feedback="Noted.", **more):
    return record_decision(seat, assessor=assessor, outcome=outcome, feedback=feedback, **more)


def test_competent_makes_a_record_by_the_organisations_calendar(trainee, assessor, set_clock):
    set_clock("2025-06-30T22:30Z")  # 08:30 on 1 July in Sydney
    decide(played(trainee, role="controller"), assessor)
    fields = ("person", "code", "assessor_name", "assessed_on", "valid_through")
    assert list(Record.objects.values_list(*fields)) == [
        (trainee.pk, "OTHR-CONTROLLER", "Asha Assessor", date(2025, 7, 1), date(2028, 6, 30))
    ]
    set_clock("2028-06-30T13:59Z")
    assert Record.objects.get().status == "expiring"
    set_clock("2028-06-30T14:00Z")
    assert Record.objects.get().status == "expired"


def test_a_renewal_is_a_new_record_and_the_old_one_stays(trainee, assessor, set_clock):
    for moment in ("2024-05-10T02:00Z", "2027-04-01T02:00Z"):
        set_clock(moment)
        competent(trainee, assessor)
    assert [(r.valid_through, r.status, r.renewed) for r in records_of(trainee)] == [
        (date(2030, 3, 31), "current", False),
        (date(2027, 5, 9), "expiring", True),
    ]


@pytest.mark.parametrize("suggested", ["not_yet_competent", "insufficient_evidence", ""])
def test_not_yet_competent_agrees_with_any_doubt_and_makes_no_record(trainee, assessor, suggested):
    decide(played(trainee, suggested=suggested), assessor, Outcome.NOT_YET_COMPETENT)
    assert (Decision.objects.count(), Record.objects.count()) == (1, 0)


def test_a_seat_with_no_competency_is_decided_but_makes_no_record(trainee, assessor):
    decide(played(trainee, role="shunter"), assessor)
    assert (Decision.objects.count(), Record.objects.count()) == (1, 0)


@pytest.mark.parametrize(
    ("suggested", "outcome"),
    [
        ("competent", Outcome.NOT_YET_COMPETENT),
        ("not_yet_competent", Outcome.COMPETENT),
        ("insufficient_evidence", Outcome.COMPETENT),
        ("", Outcome.COMPETENT),
    ],
)
def test_going_against_the_suggestion_needs_a_reason(trainee, assessor, suggested, outcome):
    seat = played(trainee, suggested=suggested)
    with pytest.raises(ValidationError, match="against the suggestion"):
        decide(seat, assessor, outcome, override_reason=" ")
    decision = decide(seat, assessor, outcome, override_reason="I watched the run.")
    assert (decision.suggested, decision.outcome) == (suggested or "insufficient_evidence", outcome)


@pytest.mark.parametrize(
    ("drill", "cause"),
    [
        ({"mode": "guided"}, "is evidence"),
        ({"mode": "practice"}, "is evidence"),
        ({"status": "running"}, "is evidence"),
        ({"status": "abandoned"}, "cannot show competence"),
    ],
)
def test_only_a_finished_assessment_run_shows_competence(trainee, assessor, drill, cause):
    with pytest.raises(ValidationError, match=cause):
        decide(played(trainee, **drill), assessor, override_reason="Even so.")
    assert not Decision.objects.exists()


def test_a_decision_needs_feedback(trainee, assessor):
    with pytest.raises(ValidationError, match="feedback"):
        decide(played(trainee), assessor, feedback=" ")


def test_only_another_assessor_of_the_organisation_decides(assessor, administrator, outsider):
    seat = played(assessor)
    for person in (assessor, administrator, outsider):
        with pytest.raises(PermissionDenied):
            decide(seat, person)
    assert not Decision.objects.exists()


def test_a_decision_is_never_edited_or_deleted(trainee, assessor):
    decision = decide(played(trainee), assessor)
    for change in (decision.save, decision.delete):
        with pytest.raises(WriteOnceError):
            change()


@pytest.mark.django_db(transaction=True)
def test_two_assessors_at_once_give_one_result_and_the_other_is_told(
    trainee, assessor, make_person, client_for
):
    address = f"/assessments/{played(trainee).drill_id}/driver-1/"
    form = {"outcome": "competent", "feedback": "Good."}
    clients = [client_for(assessor), client_for(make_person("Bo Second", Role.ASSESSOR))]
    replies = at_once(*(partial(client.post, address, form, follow=True) for client in clients))

    told = f"{Decision.objects.get().assessor.name} has already recorded Competent"
    assert sorted(told in reply.text for reply in replies) == [False, True]
    assert Record.objects.count() == 1
