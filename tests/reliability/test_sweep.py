"""The sweep, and how it is run where there is no worker."""

from datetime import timedelta

import pytest
from django.utils import timezone
from django_scopes import scopes_disabled

from apps.drills import actions, sweep, tasks
from apps.drills.models import Presence, Progress
from apps.drills.protocol import SetRate
from apps.scenarios import library
from config import periodic
from tests.reliability.players import eventually

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def running(trainee):
    """A drill with its clock running, whose socket was last heard of some seconds ago."""

    def running(channel, seconds_ago=0):
        pack = library.shipped("first-trip")
        drill = actions.start_drill(trainee, pack, seat="driver-1", mode="practice", seed=1)
        sitting = actions.Sitting(drill.pk, "driver-1", trainee, channel)
        actions.request(sitting, SetRate(type="clock", id="go", rate=1))
        then = timezone.now() - timedelta(seconds=seconds_ago)
        Progress.objects.filter(drill=drill).update(anchored_at=then)
        drill.presences.update(seen_at=then)
        return drill

    return running


def clocks(*drills):
    return [Progress.objects.values_list("rate", "clock_ms").get(drill=each) for each in drills]


def test_it_pauses_only_deserted_drills_and_is_safe_to_rerun(running):
    drills = running("here"), running("lately", 30), running("long-gone", 90)
    with scopes_disabled():
        assert [tasks.sweep_drills.delay().get() for _ in range(2)] == [2, 0]
    assert clocks(*drills) == [(1, 0), (0, 0), (0, 0)]
    assert {presence.channel for presence in Presence.objects.all()} == {"here", "lately"}
    assert list(drills[2].clock_changes.values_list("cause", flat=True)) == ["asked", "unattended"]


def test_a_server_that_starts_spares_the_sockets_of_other_servers(running):
    drills = running("elsewhere", 3), running("killed", 3)
    sweep.forget_dead_sockets(lambda channels: {"elsewhere"})
    assert clocks(*drills) == [(1, 0), (0, 0)]
    assert Presence.objects.get().channel == "elsewhere"


def test_with_no_worker_it_runs_again_and_again_in_process(running, settings):
    entry = settings.CELERY_BEAT_SCHEDULE["sweep-drills"]
    settings.CELERY_BEAT_SCHEDULE = {"often": entry | {"schedule": 0.05}}
    with periodic.running():
        for channel in ("first", "second"):
            drill = running(channel, 90)
            eventually(lambda drill=drill: clocks(drill) == [(0, 0)])
