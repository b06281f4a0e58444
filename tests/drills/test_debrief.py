import json
import re

import pytest
from django.urls import reverse

from apps.drills import actions
from apps.drills.clock_face import time_of_day
from apps.drills.debrief import debrief_of
from apps.drills.models import Drill
from apps.engine.run import Run
from apps.scenarios import library
from tests.drills.recorded import recorded, runaway


def address(drill):
    return reverse("drills:debrief", args=[drill.pk])


def recording_in(response):
    return json.loads(re.search(r'<script id="recording"[^>]*>(.*?)</script>', response.text)[1])


def test_it_opens_for_its_trainee_and_for_staff_and_for_nobody_else(
    trainee, assessor, administrator, outsider, make_person, client_for
):
    url = address(runaway(trainee))
    classmate = make_person("Cal Classmate", "trainee")
    readers = [trainee, assessor, administrator, classmate, outsider]
    statuses = [client_for(reader).get(url).status_code for reader in readers]
    assert statuses == [200, 200, 200, 404, 404]


def test_a_running_drill_has_no_debrief(trainee, assessor, client_for):
    pack = library.shipped("first-trip")
    drill = actions.start_drill(trainee, pack, seat="driver-1", mode="assessment")
    for reader in (trainee, assessor):
        assert client_for(reader).get(address(drill)).status_code == 404


def test_a_breach_is_shown_from_its_stored_row_without_the_engine(trainee, client_for, monkeypatch):
    drill = runaway(trainee)
    drill.findings.filter(duty="ST-01", kept=False).update(
        message="Ran <b>away</b>.",
        duty_text="The duty as it then stood.",
        reference="An old clause",
        interpretation="How we then read it.",
    )
    monkeypatch.setattr(Run, "__init__", lambda *_: pytest.fail("The engine was run."))
    response = client_for(trainee).get(address(drill))
    cards = re.findall(r"<article.*?</article>", response.text, re.DOTALL)
    card = next(card for card in cards if "ST-01" in card)
    finding = drill.findings.filter(duty="ST-01", kept=False).first()
    for words in (
        "Critical",
        "Ran &lt;b&gt;away&lt;/b&gt;.",
        "The duty as it then stood.",
        "An old clause",
        "interpretation, not the rulebook",
        "How we then read it.",
        f'data-at="{finding.at_ms}"',
    ):
        assert words in card
    assert len(cards) == drill.findings.filter(kept=False).count()
    assert "<b>away" not in response.text
    assert "collides with train" in drill.outcome
    assert drill.outcome in response.text


def test_a_scripted_slip_is_set_apart_from_the_trainees_own_work(trainee):
    drill = recorded(trainee, "wrong-staff", "driver-1")
    debrief = debrief_of(drill, trainee)
    (account,) = debrief.accounts
    assert account.breaches == debrief.others == []
    assert [(t.finding.duty, t.finding.seat.role) for t in debrief.traps] == [
        ("AS-12", "signaller")
    ]
    assert [mark["kind"] for mark in debrief.recording["marks"]] == ["trap"]
    kept = [moment.finding for duty in account.kept for moment in duty]
    assert kept == list(account.seat.findings.order_by("duty", "seq"))


def test_the_recording_rebuilds_every_stored_picture(trainee, client_for):
    drill = runaway(trainee)
    recording = recording_in(client_for(trainee).get(address(drill)))
    assert set(recording["frames"]) == {"", *drill.seats.values_list("key", flat=True)}
    for seat, changes in recording["frames"].items():
        picture = {}
        rebuilt = [picture := picture | change for change in changes]
        assert rebuilt == [frame.picture for frame in drill.frames.filter(seat=seat)]
    assert recording["marks"][-1] == {
        "at": drill.duration_ms,
        "kind": "incident",
        "title": "Incident",
        "text": drill.outcome,
    }


def test_only_an_assessment_hides_its_seed_and_leads_to_a_decision(trainee, assessor, client_for):
    seed = 987_123
    for mode, is_evidence in (("practice", False), ("assessment", True)):
        drill = runaway(trainee, mode=mode, seed=seed)
        decision = reverse("competency:assess", args=[drill.pk, "driver-1"])
        own, assessors = (client_for(who).get(address(drill)).text for who in (trainee, assessor))
        assert (f"seed {seed}" in own) == (f"seed={seed}" in own) == (not is_evidence)
        assert ("Only assessment runs count as evidence." in own) == (not is_evidence)
        assert (decision in assessors) == is_evidence
        assert decision not in own


def test_the_time_of_day_runs_on_through_midnight():
    drill = Drill(setting={"clock_start": (23 * 60 + 30) * 60_000})
    times = [time_of_day(drill, ms) for ms in (0, 1_799_999, 1_800_000, 5_405_000)]
    assert times == ["23:30:00", "23:59:59", "00:00:00", "01:00:05"]
