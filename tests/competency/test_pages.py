from apps.accounts.models import Role
from apps.competency.models import Decision
from tests.evidence import competent, played


def address(seat):
    return f"/assessments/{seat.drill_id}/{seat.key}/"


def test_the_queue_holds_undecided_assessment_runs_oldest_first(client_for, trainee, assessor):
    waiting = [played(trainee), played(trainee, status="abandoned", suggested="")]
    played(trainee, mode="guided")
    played(trainee, mode="practice")
    played(trainee, status="running")
    competent(trainee, assessor)
    reply = client_for(assessor).get("/assessments/")
    assert [row.seats for row in reply.context["page"]] == [waiting]
    assert "Abandoned" in reply.text


def test_the_empty_queue_says_what_counts(client_for, assessor):
    reply = client_for(assessor).get("/assessments/")
    assert "Guided and practice runs are not evidence" in reply.text


def test_a_practice_run_has_no_decision_page(client_for, trainee, assessor):
    assert client_for(assessor).get(address(played(trainee, mode="practice"))).status_code == 404


def test_the_decision_page_shows_the_evidence(client_for, trainee, assessor, set_clock):
    set_clock("2025-07-01T07:08Z")
    earlier = played(trainee, status="abandoned")
    seat = played(trainee, suggested="not_yet_competent")
    page = client_for(assessor).get(address(seat)).text
    expected = [
        "1 Jul 2025, 17:00",
        "One critical breach.",
        "Left Hazelgrove with no staff or ticket.",
        "01:05:09",
        "OTSY 506, System Principle",
        "2 times",
        f"/drills/{seat.drill_id}/debrief/",
        address(earlier),
    ]
    assert [text for text in expected if text not in page] == []


def test_a_refused_decision_keeps_what_was_typed(client_for, trainee, assessor):
    form = {"outcome": "not_yet_competent", "feedback": "Slow down at Carlwood."}
    page = client_for(assessor).post(address(played(trainee)), form).text
    assert "This goes against the suggestion" in page
    assert form["feedback"] in page


def test_an_assessor_cannot_decide_their_own_run(client_for, assessor):
    client, own = client_for(assessor), address(played(assessor))
    assert "Record decision" not in client.get(own).text
    assert client.post(own, {"outcome": "competent", "feedback": "Fine."}).status_code == 403
    assert not Decision.objects.exists()


def test_a_trainee_sees_their_own_records_and_no_others(client_for, trainee, assessor, make_person):
    competent(trainee, assessor)
    competent(make_person("Kim Other", Role.TRAINEE), assessor, role="signaller")
    page = client_for(trainee).get("/records/").text
    assert "OTHR-DRIVER" in page
    assert page.count("Well worked.") == 1
    assert "OTHR-SIGNALLER" not in page
