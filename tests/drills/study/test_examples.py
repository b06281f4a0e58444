import pytest
from django.urls import reverse

from apps.drills.models import TRUTH
from apps.drills.study import examples
from apps.scenarios import coverage, headless, logs
from tests.drills.recorded import runaway


@pytest.mark.parametrize(("duty", "case"), [("ST-01", "broken"), ("SG-12", "broken")])
def test_the_player_shows_the_breaches_that_a_replay_finds(duty, case):
    result = headless.replay(logs.read(coverage.example(duty, case))).result()
    shown = examples.showing(duty, case)

    assert [(m.at / 1000, m.duty, m.text) for m in shown.moments if m.kind in {"own", "other"}] == [
        (breach["at"], breach["duty"], breach["message"]) for breach in result["breaches"]
    ]
    assert "own" in {mark["kind"] for mark in shown.recording["marks"]}
    assert all(mark["at"] <= shown.recording["duration"] for mark in shown.recording["marks"])


def test_a_duty_done_right_is_marked_and_its_train_is_seen_to_move():
    recording = examples.showing("SG-12", "kept").recording
    heads = [
        frame["trains"][0]["head"] for frame in recording["frames"][TRUTH] if "trains" in frame
    ]

    assert {mark["kind"] for mark in recording["marks"]} == {"kept"}
    assert set(recording["frames"]) == {TRUTH, "driver", "controller"}
    assert heads == sorted(heads)
    assert heads[0] < heads[-1]


def test_the_page_lists_the_other_cases_and_offers_no_retry(client_for, trainee):
    page = client_for(trainee).get(reverse("study:example", args=["ST-04", "kept"])).text

    assert reverse("study:example", args=["ST-04", "broken-another-staff"]) in page
    assert "Practise from here" not in page


def test_every_breach_in_a_debrief_links_to_its_duty(client_for, trainee):
    drill = runaway(trainee)
    page = client_for(trainee).get(reverse("drills:debrief", args=[drill.pk])).text
    broken = list(drill.findings.filter(kept=False).values_list("duty", flat=True))

    assert broken
    for duty in broken:
        link = f'href="{reverse("rules:duty", args=[duty])}">Learn {duty}'
        assert page.count(link) == broken.count(duty)
