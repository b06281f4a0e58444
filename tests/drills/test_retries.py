"""Trying a drill again from one of its moments."""

import pytest
from django.db import IntegrityError
from django.urls import reverse

from apps.competency.queries.assessments import evidence
from apps.drills import demo, recorder, retries
from apps.drills.models import Drill
from apps.engine.run import Run
from apps.scenarios import library
from tests.drills.recorded import recorded, runaway
from tests.drills.test_playing import assert_replays


def events(drill, **only):
    return list(drill.events.filter(**only).values_list("seq", "at_ms", "text"))


def test_a_retry_has_the_history_and_plays_on_to_a_log_that_replays(trainee, tmp_path, monkeypatch):
    origin = recorded(trainee, "cross-at-carlwood", "driver-1", mode="assessment")
    at = origin.checkpoints.filter(commands__gte=recorder.CHECKPOINT_EVERY)[0].at_ms + 60_000
    with monkeypatch.context() as later:
        later.setattr(library, "shipped", None)
        submitted, submit = [], Run.submit
        later.setattr(Run, "submit", lambda run, c: submitted.append(c) or submit(run, c))
        again = retries.retry(origin, trainee, seat="controller", at_ms=at)
    again.refresh_from_db()
    assert len(submitted) < recorder.CHECKPOINT_EVERY < again.commands.count()
    assert (again.mode, again.edition, again.progress.clock_ms) == ("practice", origin.edition, at)
    assert events(again, at_ms__lt=at) == events(origin, at_ms__lt=at)
    logs = [d.seats.get(key="controller").log.filter(shown__at__lt=at) for d in (origin, again)]
    assert [entry.shown for entry in logs[0]] == [entry.shown for entry in logs[1]] != []

    demo.stand_in(again, "controller")
    again.refresh_from_db()
    assert again.ending == "completed"
    assert not again.findings.filter(at_ms__lt=at).exists()
    assert list(evidence().values_list("drill", flat=True)) == [origin.pk]
    assert_replays(again, tmp_path)
    with pytest.raises(IntegrityError):
        Drill.objects.filter(pk=again.pk).update(mode="assessment")


def test_any_moment_will_do_and_guided_explanations_stay_behind(trainee, tmp_path):
    origin = runaway(trainee, mode="guided")
    for at in (0, 1, origin.duration_ms // 2, origin.duration_ms):
        again = retries.retry(origin, trainee, seat="driver-1", at_ms=at)
        again.refresh_from_db()
        log = [entry.shown for entry in again.seats.get(key="driver-1").log.all()]
        assert again.is_running
        assert [shown["n"] for shown in log] == list(range(1, len(log) + 1))
        assert "breach" not in {shown["kind"] for shown in log}
    demo.stand_in(again, "driver-1")
    again.refresh_from_db()
    twice = retries.retry(again, trainee, seat="controller", at_ms=1000)
    demo.stand_in(twice, "controller")
    assert_replays(twice, tmp_path)


def test_the_debrief_starts_one_for_those_who_may_read_it(trainee, mate, outsider, client_for):
    origin = runaway(trainee)
    url, client = reverse("drills:retry", args=[origin.pk]), client_for(trainee)
    good = {"seat": "driver-2", "at_ms": 5000}
    assert [client_for(p).post(url, good).status_code for p in (mate, outsider)] == [403, 404]
    for bad, cause in [
        ({"seat": "guard"}, "has no seat"),
        ({"at_ms": origin.duration_ms + 1}, "not within the drill"),
        ({"at_ms": "noon"}, "Choose a moment"),
    ]:
        assert cause in client.post(url, good | bad, follow=True).text
    reply = client.post(url, good)
    assert reply["Location"] == reverse(
        "drills:console", args=[Drill.objects.get(origin=origin).pk]
    )
