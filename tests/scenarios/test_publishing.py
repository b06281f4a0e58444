"""Checking a draft, publishing it, and playing what is published."""

from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from apps.accounts.write_once import WriteOnceError
from apps.drills import editions, rooms
from apps.drills.models import Drill
from apps.rules.models import Version
from apps.scenarios import tasks
from apps.scenarios.actions import checking, writing
from apps.scenarios.authoring import trial
from apps.scenarios.models import Check, Draft
from tests.authoring import checked, copied, published


def start(client, draft, mode="practice", **more):
    chosen = {"seat": "driver-1", "mode": mode, **more}
    return client.post(reverse("drills:start", args=[draft.slug]), chosen)


def issue_version(by, **terms):
    today = by.organisation.today()
    return Version.objects.create(
        organisation=by.organisation,
        rulebook="othr",
        number=1,
        effective_on=today,
        issued_by=by,
        **terms,
    )


def test_a_sound_drill_is_lawful_in_spite_of_its_scripted_slips(assessor):
    report = checked(copied(assessor, "wrong-staff"), assessor).report
    assert report["lawful"]
    assert [attempt["seed"] for attempt in report["attempts"]] == list(trial.SEEDS)
    assert {"ST-01", "ST-13"} <= set(report["duties"])


def test_a_stuck_drill_says_what_each_seat_waits_for_and_cannot_be_published(assessor):
    draft = copied(assessor, staffs={"hazelgrove-oberon": "hazelgrove"}, time_limit_min=4)
    attempt = checked(draft, assessor).report["attempts"][0]
    assert attempt["troubles"][0].startswith("Goal not met: Bring")
    assert attempt["still_since"]
    assert len(attempt["waiting"]) == 3
    assert any(advice != "Has nothing to do." for _, advice in attempt["waiting"])
    with pytest.raises(ValidationError, match="could not finish"):
        writing.publish(draft, by=assessor)


def test_a_duty_that_never_arises_and_a_fault_that_never_comes_are_reported(assessor):
    seats = copied(assessor).data["seats"]
    seats[0]["requires"] = ["ST-12"]
    fault = {"kind": "train_fails", "train": "$train", "after": "loss_reported"}
    report = checked(copied(assessor, seats=seats, faults=[fault]), assessor).report
    assert "must show ST-12" in report["attempts"][0]["troubles"][0]
    assert report["unused"] == ["The fault in row 1 (train fails) never came about."]


def test_the_work_of_a_check_is_bounded(assessor, monkeypatch):
    monkeypatch.setattr(trial, "MOST_INSTANTS", 5)
    check = checked(copied(assessor), assessor)
    assert "too long or too busy" in check.report["attempts"][0]["troubles"][-1]


def test_a_check_goes_to_a_worker_and_again_if_it_is_lost(
    assessor, settings, monkeypatch, django_capture_on_commit_callbacks
):
    sent, settings.CELERY_TASK_ALWAYS_EAGER = [], False
    monkeypatch.setattr(checking.current_app, "send_task", lambda *task, **_: sent.append(task))
    draft = copied(assessor)
    with django_capture_on_commit_callbacks(execute=True):
        check = checking.request_check(draft, by=assessor)
        assert checking.request_check(draft, by=assessor) == check
    tasks.resume_checks()
    assert sent == [(tasks.work_check.name, [str(check.pk)])]

    long_ago = timezone.now() - timedelta(minutes=5)
    Check.objects.update(requested_at=long_ago, worked_at=long_ago)
    tasks.resume_checks()
    assert len(sent) == 2
    tasks.work_check(str(check.pk))
    assert Check.objects.get().is_lawful
    assert settings.CELERY_BEAT_SCHEDULE["resume-checks"]["task"] == tasks.resume_checks.name


@pytest.mark.parametrize("change", ["draft", "rulebook"])
def test_a_change_since_the_check_calls_for_another(assessor, change):
    draft = copied(assessor)
    checked(draft, assessor)
    if change == "draft":
        writing.save(draft, draft.data | {"time_limit_min": 1}, revision=1, by=assessor)
    else:
        issue_version(assessor)
    with pytest.raises(ValidationError, match="Check it first"):
        writing.publish(draft, by=assessor)


def test_a_version_never_changes_and_only_the_latest_is_offered(assessor, trainee, client_for):
    first, client = published(assessor, title="Ours"), client_for(trainee)
    draft = first.draft
    with pytest.raises(ValidationError, match="Nothing has changed"):
        writing.publish(draft, by=assessor)
    with pytest.raises(WriteOnceError):
        first.save()
    with pytest.raises(ValidationError, match="Withdraw it"):
        writing.discard(draft, by=assessor)
    writing.save(draft, draft.data | {"title": "Revised"}, revision=1, by=assessor)
    start(client, draft)
    checked(draft, assessor)
    writing.publish(draft, by=assessor)

    assert Drill.objects.get().title == "Ours (own drill, v1)"
    offers = client.get(reverse("drills:catalogue")).context["topics"]["Our own drills"]
    assert [offer.outline.title for offer in offers] == ["Revised (own drill, v2)"]


def test_it_is_private_and_can_be_withdrawn(assessor, outsider, client_for):
    draft, client = published(assessor).draft, client_for(assessor)
    assert start(client_for(outsider), draft).status_code == 404
    assert draft.slug not in client_for(outsider).get(reverse("drills:catalogue")).text
    for action, status in (("withdraw", 404), ("offer", 302)):
        client.post(reverse("author:act", args=[draft.pk]), {"do": action})
        assert start(client, draft).status_code == status


def test_a_class_plays_it_under_the_organisations_rulebook_and_can_retry(assessor, client_for):
    draft, client = published(assessor).draft, client_for(assessor)
    issue_version(assessor, figures={"sign_off_s": 120}, switched_off=["ST-31"])
    client.post(reverse("drills:open", args=[draft.slug]), {"mode": "practice", "rooms": 2})
    room, _ = Drill.objects.all()
    rulebook = editions.pack_of(room.edition).rulebook
    assert (rulebook.figures["sign_off_s"], "ST-31" in rulebook.duties) == (120, False)

    rooms.set_clock(room, assessor, 1)
    rooms.end(room, assessor)
    assert "(own drill, v1)" in client.get(reverse("drills:debrief", args=[room.pk])).text
    client.post(reverse("drills:retry", args=[room.pk]), {"seat": "driver-1", "at_ms": 0})
    assert Drill.objects.filter(origin=room).exists()


def test_it_is_evidence_only_once_an_assessor_approves_it(assessor, administrator, client_for):
    draft, client = published(administrator).draft, client_for(assessor)
    opened = client.post(reverse("drills:open", args=[draft.slug]), {"mode": "assessment"})
    assert "No assessor has approved" in opened.text
    assert "No assessor has approved" in start(client, draft, "assessment").text
    with pytest.raises(ValidationError, match="Only an assessor"):
        writing.publish(draft, for_assessment=True, by=administrator)
    writing.publish(draft, for_assessment=True, by=assessor)
    start(client, draft, "assessment")
    assert Drill.objects.get().is_assessment


def test_seats_need_duties_for_assessment_and_the_bots_can_supply_them(assessor, client_for):
    seats = [seat | {"requires": []} for seat in copied(assessor).data["seats"]]
    draft = copied(assessor, seats=seats)
    checked(draft, assessor)
    with pytest.raises(ValidationError, match="every seat must have duties"):
        writing.publish(draft, for_assessment=True, by=assessor)
    client_for(assessor).post(reverse("author:act", args=[draft.pk]), {"do": "require"})
    draft = Draft.objects.get(pk=draft.pk)
    assert "ST-01" in draft.data["seats"][0]["requires"]
    assert checked(draft, assessor).is_fit_to_assess
