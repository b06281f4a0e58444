from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.accounts import audit
from apps.accounts.models import Credential, Role
from apps.competency.marking import key_of
from apps.competency.models import Decision, Identity, Record
from apps.competency.queries.assessments import awaiting_decision, evidence_behind, queue
from tests.competency.assessing import (
    NOT_YET,
    UNIT,
    decide,
    gathered,
    observe,
    page,
    page_of,
    sit,
    standings,
    upload,
)
from tests.evidence import played


def test_one_decision_gathers_every_waiting_run_of_its_role(trainee, assessor):
    runs = [played(trainee), played(trainee), played(trainee, status="abandoned", suggested="")]
    runs[2].findings.filter(kept=False).delete()
    played(trainee, mode="practice")
    other_role = played(trainee, role="signaller")
    test = sit(trainee, assessor, 16)
    decision = decide(trainee, assessor, adjustment="The test was read aloud.")

    behind = evidence_behind(decision)
    assert (behind.seats, behind.evidence, decision.seat) == (runs, [test], runs[1])
    assert {key for key, seen in standings(behind).items() if seen == "met"} == {
        "tokens",
        "knowledge",
    }
    assert sum(len(line.kept) for line in behind.lines) == 6
    assert list(awaiting_decision()) == [other_role]
    assert decision.record.assessor_qualifications == decision.credential != ""
    facts = audit.entries_about(decision).get().facts_json
    assert all(text in facts for text in ["read aloud", "photo_id", str(runs[0].drill_id)])


def test_a_criterion_links_to_its_moments_or_says_it_was_not_observed(
    client_for, trainee, assessor
):
    seat = played(trainee)
    text = client_for(assessor).get(page(trainee)).text
    assert f"/drills/{seat.drill_id}/debrief/?at=2606000&amp;seat=driver-1#replay" in text
    assert text.count(">Not observed<") == len(gathered(trainee).lines) - 1


@pytest.mark.parametrize("status", ["finished", "abandoned"])
def test_a_clean_run_does_not_hide_a_breach_until_it_is_set_aside(
    client_for, trainee, assessor, status
):
    failed = played(trainee, suggested="not_yet_competent", status=status)
    played(trainee)
    key = key_of(failed.findings.get(kept=False))
    with pytest.raises(ValidationError, match="against the suggestion"):
        decide(trainee, assessor)
    for bad in ({key: " "}, {"breach-0": "Not theirs."}):
        with pytest.raises(ValidationError, match="each with a reason"):
            decide(trainee, assessor, set_aside=bad)

    client, form = client_for(assessor), {key: "The radio failed.", "feedback": "Good."}
    preview = client.post(page(trainee), {**form, "preview": "yes"})
    assert (preview.context["suggested"], Decision.objects.count()) == ("competent", 0)
    assert "The radio failed." in preview.text
    client.post(page(trainee), {**form, "outcome": "competent"})
    decision = Decision.objects.get()
    assert (decision.suggested, standings(evidence_behind(decision))["tokens"]) == (
        "competent",
        "met",
    )
    assert "The radio failed." in client_for(trainee).get(page_of(decision)).text


def test_a_resit_or_a_later_observation_takes_the_place_of_the_earlier(trainee, assessor):
    played(trainee)
    steps = [
        (lambda: sit(trainee, assessor, 15), "not_yet_competent"),
        (lambda: sit(trainee, None, 20, title="Another test"), "not_yet_competent"),
        (lambda: sit(trainee, assessor, 16), "competent"),
        (lambda: observe(trainee, assessor, {"driving": False}), "not_yet_competent"),
        (lambda: observe(trainee, assessor, {"points": True}), "not_yet_competent"),
        (lambda: observe(trainee, assessor, {"driving": True}), "competent"),
    ]
    for step, suggested in steps:
        step()
        assert gathered(trainee).suggestion[0] == suggested


def test_a_test_alone_does_not_show_that_someone_can_do_a_role(trainee, assessor):
    sit(trainee, assessor, 20)
    assert gathered(trainee).suggestion[0] == "insufficient_evidence"


def test_a_candidate_reads_a_decision_that_rests_on_no_drill(client_for, trainee, assessor):
    observe(trainee, assessor, {"tokens": True})
    address, client = page_of(decide(trainee, assessor)), client_for(trainee)
    assert address in client.get("/records/").text
    assert "Seen from the cab." in client.get(address).text


def test_a_reassessment_carries_forward_only_what_was_satisfactory(trainee, assessor):
    played(trainee, suggested="not_yet_competent")
    passed = sit(trainee, assessor, 18)
    observe(trainee, assessor, {"tokens": False})
    decide(trainee, assessor, NOT_YET)
    assert queue(assessor) == []
    again = played(trainee)
    assert [row.is_reassessment for row in queue(assessor)] == [True]
    behind = evidence_behind(decide(trainee, assessor))
    assert (behind.seats, behind.evidence) == ([again], [passed])


def test_what_was_failed_on_the_job_has_to_be_seen_again(trainee, assessor):
    observe(trainee, assessor, {"driving": False})
    for _ in range(2):
        decide(trainee, assessor, NOT_YET)
        played(trainee)
        assert gathered(trainee).suggestion[1][0].startswith("Not met before")
    observe(trainee, assessor, {"driving": True})
    assert gathered(trainee).suggestion[0] == "competent"


def test_the_assessor_is_warned_of_a_missing_prerequisite(client_for, trainee, assessor):
    assert (
        "Yard access is not held" in client_for(assessor).get(page(trainee, "ORA-TRACKSIDE")).text
    )


def test_evidence_that_arrives_while_marking_is_not_signed_unseen(client_for, trainee, assessor):
    played(trainee)
    form = {"outcome": "competent", "feedback": "Steady.", "basis": gathered(trainee).basis}
    played(trainee)
    client = client_for(assessor)
    reply = client.post(page(trainee), form)
    assert "has changed since you opened" in reply.text
    assert ("Steady." in reply.text, Decision.objects.count()) == (True, 0)
    client.post(page(trainee), {**form, "basis": reply.context["form"]["basis"].value()})
    assert Decision.objects.get().seats.count() == 2


def test_the_second_assessor_is_told_even_if_more_has_arrived(
    client_for, trainee, assessor, make_person
):
    played(trainee)
    form = {"outcome": "competent", "feedback": "Good.", "basis": gathered(trainee).basis}
    decide(trainee, assessor)
    played(trainee)
    second = client_for(make_person("Bo Second", Role.ASSESSOR))
    assert (
        "Asha Assessor has already recorded" in second.post(page(trainee), form, follow=True).text
    )
    assert Decision.objects.count() == 1


def test_prior_learning_needs_a_document_an_identity_check_and_a_reason(trainee, assessor):
    with pytest.raises(ValidationError, match="no evidence"):
        decide(trainee, assessor, code=UNIT)
    upload(trainee, trainee, UNIT)
    with pytest.raises(ValidationError, match="how you checked"):
        decide(trainee, assessor, code=UNIT, identity=Identity.SIGN_IN)
    with pytest.raises(ValidationError, match="against the suggestion"):
        decide(trainee, assessor, code=UNIT)
    decision = decide(trainee, assessor, code=UNIT, prior_learning=True, override_reason="Sound.")
    record = decision.record
    assert (decision.national_outcome, record.basis, record.valid_through) == (
        "51",
        "prior_learning",
        None,
    )


def test_a_route_is_recorded_where_a_competency_is_held_by_route(client_for, trainee, assessor):
    sit(trainee, assessor, 20, "ORA-ROUTE-KNOWLEDGE")
    form = {"outcome": "competent", "feedback": "Good.", "identity": "known", "route": "Cummins"}
    client_for(assessor).post(page(trainee, "ORA-ROUTE-KNOWLEDGE"), form)
    assert Record.objects.get().route == "Cummins"


def test_a_credential_serves_through_its_last_day(client_for, trainee, assessor, organisation):
    played(trainee)
    Credential.objects.update(valid_through=organisation.today() - timedelta(1))
    for act in (lambda: decide(trainee, assessor), lambda: sit(trainee, assessor, 20)):
        with pytest.raises(PermissionDenied, match="lapsed after"):
            act()
    assert "Record decision" not in client_for(assessor).get(page(trainee)).text
    Credential.objects.update(valid_through=organisation.today())
    assert decide(trainee, assessor).is_competent


def test_credentials_are_needed_once_the_organisation_has_entered_any(
    client_for, trainee, assessor, make_person
):
    played(trainee)
    colleague = make_person("Bo Second", Role.ASSESSOR)
    assessor.credentials.all().delete()
    with pytest.raises(PermissionDenied, match="no current assessor’s credential"):
        decide(trainee, assessor)
    colleague.credentials.all().delete()
    assert "has entered no assessors’ credentials" in client_for(assessor).get(page(trainee)).text
    assert decide(trainee, assessor).credential == ""
