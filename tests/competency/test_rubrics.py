from dataclasses import replace

import pytest
from django.core.exceptions import ValidationError

from apps.competency import catalogue, criteria
from apps.competency.actions import rubrics
from apps.competency.models import Rubric
from apps.competency.queries.assessments import awaiting_decision, evidence_behind
from apps.rules.catalogue import duties, rulebooks
from tests.competency.assessing import (
    DRIVER,
    UNIT,
    decide,
    gathered,
    named,
    observe,
    standings,
    upload,
)
from tests.evidence import played

PERFORMANCE = "1.1 Tokens are checked\n\n 1.2.  Faults are reported "


@pytest.mark.parametrize("role", [c for c in catalogue.shipped() if c.role], ids=lambda c: c.code)
def test_a_roles_rubric_has_each_duty_in_force_once(role):
    in_force = rulebooks().get(role.rulebook, {}).get("duties", {})
    owed = [duty for duty in in_force if {role.role, "all"} & set(duties()[duty].roles)]
    built = criteria.for_role(role.rulebook, role.role)
    assert sorted(d.id for c in built for d in c.duties if not d.by_test) == sorted(owed)


def test_a_change_of_duties_is_a_new_version_and_a_decision_keeps_its_own(
    trainee, assessor, monkeypatch
):
    def version_used():
        played(trainee)
        return decide(trainee, assessor)

    first, second, before = version_used(), version_used(), duties()["ST-01"]
    monkeypatch.setitem(duties(), "ST-01", replace(before, text="Reworded."))
    third = version_used()
    assert [decision.rubric.version for decision in (first, second, third)] == [1, 1, 2]
    texts = [
        {duty.id: duty.text for line in evidence_behind(decision).lines for duty in line.duties}
        for decision in (first, third)
    ]
    assert [found["ST-01"] for found in texts] == [before.text, "Reworded."]


def test_a_required_criterion_must_be_observed(client_for, trainee, assessor, administrator):
    played(trainee)
    address, form = f"/assessments/rubrics/{DRIVER}/", {"required": ["tokens", "crossing"]}
    assert client_for(assessor).post(address, form).status_code == 403
    for _ in range(2):
        client_for(administrator).post(address, form)
    assert Rubric.objects.get().published_by == administrator
    assert gathered(trainee).suggestion == (
        "insufficient_evidence",
        ["Required, and not observed: Crosses and passes trains."],
    )
    observe(trainee, assessor, {"crossing": True})
    assert gathered(trainee).suggestion[0] == "competent"


def test_mapping_shows_what_is_uncovered_and_outlasts_rewording(client_for, administrator):
    client, address = client_for(administrator), f"/assessments/rubrics/{UNIT}/"
    client.post(address, {"text": PERFORMANCE})
    client.post(f"{address}map/{DRIVER}/", {"1.1": ["tokens"]})
    client.post(f"{address}map/OTHR-SIGNALLER/", {"1.1": ["points"]})
    reply = client.post(address, {"text": PERFORMANCE.replace("checked", "read")}, follow=True)
    assert [
        (criterion.title, [(code, source.key) for code, source in mapped])
        for criterion, mapped in reply.context["coverage"]
    ] == [
        ("1.1 Tokens are read", [(DRIVER, "tokens"), ("OTHR-SIGNALLER", "points")]),
        ("1.2 Faults are reported", []),
    ]
    assert "1 of 2 performance criteria is not covered" in reply.text
    assert "Tokens are checked" in client.get(f"{address}1/").text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1.1 Fine\nNo number", "Line 2 needs a number"),
        ("1.1 One\n1.1 Two", "Line 2 repeats"),
        ("\n".join(f"{n} Some" for n in range(61)), "Line 61 is past the limit"),
    ],
    ids=["unnumbered", "repeated", "too many"],
)
def test_bad_performance_criteria_are_named_by_line(administrator, text, cause):
    with pytest.raises(ValidationError, match=cause):
        rubrics.enter_criteria(administrator, named(administrator, UNIT), text)


def test_drills_support_a_unit_but_never_satisfy_it(trainee, assessor, administrator):
    unit, seat = named(trainee, UNIT), played(trainee)
    rubrics.enter_criteria(administrator, unit, PERFORMANCE)
    rubrics.map_criteria(administrator, unit, named(trainee), {"1.1": ["tokens"]})
    assert standings(gathered(trainee, UNIT)) == {"1.1": "met", "1.2": "not_observed"}
    with pytest.raises(ValidationError, match="Drills alone never"):
        decide(trainee, assessor, code=UNIT, override_reason="Even so.")

    observe(trainee, assessor, {"1.2": True}, UNIT)
    decision = decide(trainee, assessor, code=UNIT)
    assert (decision.record.code, decision.national_outcome) == (UNIT, "20")
    assert list(decision.seats.all()) == list(awaiting_decision()) == [seat]


def test_a_unit_is_not_suggested_on_an_unread_upload_or_unentered_criteria(
    trainee, assessor, administrator
):
    observe(trainee, assessor, {"general": True}, "TLIF0008")
    assert gathered(trainee, "TLIF0008").suggestion == (
        "insufficient_evidence",
        ["This unit’s performance criteria have not been entered."],
    )
    unit = named(trainee, UNIT)
    rubrics.enter_criteria(administrator, unit, "1.1 Tokens are checked")
    rubrics.map_criteria(administrator, unit, named(trainee), {"1.1": ["tokens"]})
    played(trainee)
    upload(trainee, trainee, UNIT)
    assert gathered(trainee, UNIT).suggestion[0] == "insufficient_evidence"


def test_a_mark_does_not_follow_its_number_to_other_words(trainee, assessor, administrator):
    unit = named(trainee, UNIT)
    rubrics.enter_criteria(administrator, unit, PERFORMANCE)
    observe(trainee, assessor, {"1.1": True, "1.2": True}, UNIT)
    rubrics.enter_criteria(administrator, unit, PERFORMANCE.replace("Faults", "Injuries"))
    assert standings(gathered(trainee, UNIT)) == {"1.1": "met", "1.2": "not_observed"}
