from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.accounts import audit
from apps.accounts.models import Mail, Role
from apps.competency.actions import appeals
from apps.competency.actions.assessments import AlreadyDecidedError
from apps.competency.models import Acknowledgement, Decision, Hearing, Record
from apps.competency.queries.assessments import decision_on, open_appeals, record_behind
from tests.competency.assessing import NOT_YET, YES, decide, page_of, supersede
from tests.evidence import played


@pytest.fixture
def second(make_person):
    return make_person("Bo Second", Role.ASSESSOR)


@pytest.fixture
def failed(trainee, assessor):
    played(trainee, suggested="not_yet_competent")
    return decide(trainee, assessor, NOT_YET)


def test_only_the_candidate_answers_and_only_staff_also_read(
    client_for, failed, trainee, assessor, administrator, outsider, make_person
):
    stranger, address = make_person("Kim Other", Role.TRAINEE), page_of(failed)
    people = [trainee, assessor, administrator, stranger, outsider]
    clients = [client_for(person) for person in people]
    assert [client.get(address).status_code for client in clients] == [200, 200, 200, 404, 404]
    for action in ("acknowledge/", "acknowledge/", "appeal/"):
        replies = [client.post(address + action, {"grounds": "Unfair."}) for client in clients]
        assert [reply.status_code for reply in replies] == [302, 403, 403, 404, 404]
    assert (Acknowledgement.objects.count(), open_appeals().count()) == (1, 1)
    with pytest.raises(ValidationError, match="already appealed"):
        appeals.lodge(failed, by=trainee, grounds="Again.")


def test_an_appeal_is_heard_once_and_by_someone_else(client_for, failed, trainee, assessor, second):
    appeals.lodge(failed, by=trainee, grounds="The radio failed.")
    address, form = f"{page_of(failed)}hearing/", {"result": "reassess", "reasons": "Sit it again."}
    assert client_for(assessor).post(address, form).status_code == 403
    with pytest.raises(PermissionDenied, match="only another assessor"):
        supersede(failed, assessor, YES)
    client = client_for(second)
    assert "Hear" in client.get("/assessments/").text
    client.post(address, form)
    again = client.post(address, {**form, "result": "stands"}, follow=True)
    assert "Bo Second has already heard" in again.text
    assert Hearing.objects.get().result == "reassess"
    assert "Sit it again." in client_for(trainee).get(page_of(failed)).text


def test_upholding_an_appeal_makes_a_record_from_the_first_decisions_day(
    client_for, trainee, assessor, second, set_clock
):
    set_clock("2026-03-02T02:00Z")
    trainee.email = "tess@example.org"
    trainee.save()
    seat = played(trainee, suggested="not_yet_competent")
    failed = decide(trainee, assessor, NOT_YET)
    appeals.lodge(failed, by=trainee, grounds="The radio failed.")
    set_clock("2026-03-20T02:00Z")
    form = {
        "outcome": "competent",
        "feedback": "Fine.",
        "override_reason": "It did.",
        "reason": "Fair.",
    }
    client_for(second).post(f"{page_of(failed)}supersede/", form)

    new = decision_on(seat)
    assert (new.supersedes, new.rubric, new.record.assessed_on) == (
        failed,
        failed.rubric,
        date(2026, 3, 2),
    )
    assert Hearing.objects.get().result == "upheld"
    assert Decision.objects.get(pk=failed.pk).outcome == NOT_YET
    assert Mail.objects.filter(to=trainee.email).count() == 3
    assert list(audit.entries().values_list("action", flat=True)[:5]) == [
        "appeal.heard",
        "record.granted",
        "decision.superseded",
        "appeal.lodged",
        "decision.signed",
    ]
    with pytest.raises(PermissionDenied):
        supersede(new, assessor, NOT_YET)


def test_superseding_keeps_a_record_that_is_still_right_and_annuls_one_that_is_not(
    trainee, assessor, set_clock
):
    for moment in ("2025-03-02T02:00Z", "2026-03-02T02:00Z"):
        set_clock(moment)
        played(trainee)
        renewal = decide(trainee, assessor)
    corrected = supersede(renewal, assessor, YES)
    assert (record_behind(corrected), Record.objects.count()) == (renewal.record, 2)

    overturned = supersede(corrected, assessor, NOT_YET)
    assert record_behind(overturned) is None
    assert Record.objects.get(governs=True).assessed_on == date(2025, 3, 2)


def test_a_decision_is_superseded_once_and_then_takes_no_answer(failed, trainee, assessor, second):
    supersede(failed, assessor, YES)
    with pytest.raises(AlreadyDecidedError, match="Asha Assessor has already recorded Competent"):
        supersede(failed, second, NOT_YET)
    with pytest.raises(ValidationError, match="has been superseded"):
        appeals.lodge(failed, by=trainee, grounds="Unfair.")
