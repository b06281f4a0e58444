"""Servers are killed or restarted in the middle of a drill."""

import json
import signal
import time
from contextlib import suppress
from urllib.error import HTTPError
from urllib.request import urlopen

import pytest
from redis import Redis
from websockets.exceptions import ConnectionClosed

from tests.reliability.players import eventually, talk
from tests.server import started


@pytest.mark.parametrize("kind", ["embedded", "cluster"])
def test_a_killed_server_keeps_every_acknowledged_command_and_loses_no_time(request, kind, sit):
    installation = request.getfixturevalue(kind)
    drill, calls = installation.drills.pop(), [talk(f"Call {n} ends") for n in range(15)]
    with installation.serving() as server:
        controller, driver = sit(server, drill, "controller"), sit(server, drill, "driver-1")
        began = time.monotonic()
        controller.ok({"type": "clock", "rate": 1})
        ids = [driver.send(call) for call in calls]
        driver.until(lambda: len(driver.answers) >= 5)
        server.process.stop(signal.SIGKILL)
        longest_run_ms = (time.monotonic() - began) * 1000
    with suppress(ConnectionClosed):
        driver.until(lambda: False)
    assert {answer["type"] for answer in driver.answers.values()} == {"ack"}

    with installation.serving() as server:
        back = sit(server, drill, "driver-1")
        assert back.events[: len(driver.events)] == driver.events
        assert all(back.times_heard(f"Call {ids.index(each)} ends") for each in driver.answers)
        assert driver.clock["now"] <= back.clock["now"] <= longest_run_ms

        # A client cannot know which of the rest got through, so it sends them all again.
        for each, call in zip(ids, calls, strict=True):
            back.ok(call | {"id": each})
        assert [back.times_heard(f"Call {n} ends") for n in range(15)] == [1] * 15
        assert back.clock["rate"] == 1


def test_clients_catch_up_when_redis_restarts(redis, servers, drill, sit):
    controller, driver = sit(servers[0], drill, "controller"), sit(servers[1], drill, "driver-1")
    redis.stop()
    try:
        assert health_of(servers[0]) == {"database": True, "channel_layer": False}
        controller.ok(talk("Said in the gap"))
    finally:
        redis.start()
    driver.hear("Said in the gap")

    eventually(lambda: all(health_of(server)["channel_layer"] for server in servers))
    eventually(lambda: subscriptions(redis, drill))
    driver.ok(talk("Said afterwards"))
    controller.hear("Said afterwards")
    assert (driver.times_heard("in the gap"), controller.times_heard("in the gap")) == (1, 1)


def test_the_worker_and_its_beat_pause_a_drill_whose_server_died(cluster, drill, sit):
    with cluster.serving() as server:
        sit(server, drill, "controller").ok({"type": "clock", "rate": 1})
        server.process.stop(signal.SIGKILL)

    with cluster.database(autocommit=True) as database:

        def ask(query):
            return database.execute(f"{query} WHERE drill_id = %s", [drill.id])

        rate, stopped_at = ask("SELECT rate, clock_ms FROM drills_progress").fetchone()
        assert rate == 1
        assert ask("UPDATE drills_presence SET seen_at = now() - interval '2 minutes'").rowcount
        ask("UPDATE drills_progress SET anchored_at = now() - interval '2 minutes'")
        with started(cluster.home, "worker", "--verbosity=2", **cluster.variables) as worker:
            worker.wait_for(r"Task drills\.sweep\S+ succeeded")
        assert ask("SELECT rate, clock_ms FROM drills_progress").fetchone() == (0, stopped_at)
        assert ask("SELECT 1 FROM drills_presence").fetchall() == []
    assert "Traceback" not in worker.log.read_text()


def health_of(server):
    try:
        return json.load(urlopen(f"{server.url}/healthz"))
    except HTTPError as reply:
        return json.load(reply)


def subscriptions(redis, drill):
    with Redis.from_url(redis.url) as client:
        return client.pubsub_channels(f"*{drill.id.replace('-', '')}*")
