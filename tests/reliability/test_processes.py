"""One drill, spread over several web processes."""

import json
import time
from urllib.request import urlopen

from config.benchmark.calls import SEATS
from tests.reliability.players import eventually, talk


def test_players_on_two_processes_share_a_drill(servers, drill, sit):
    controller, driver = sit(servers[0], drill, "controller"), sit(servers[1], drill, "driver-1")
    remain = {"to": "driver-1", "phrase": "remain"}
    controller.ok({"type": "command", "do": "say", "values": remain})
    driver.until(lambda: driver.view["radio"]["open_calls"])
    driver.ok({"type": "command", "do": "read_back", "values": {}})
    controller.hear("Reading back")
    controller.ok({"type": "command", "do": "confirm", "values": {}})
    driver.hear("That is correct")
    assert driver.view["radio"]["open_calls"] == []

    controller.ok({"type": "clock", "rate": 1})
    driver.until(lambda: driver.clock["rate"] == 1)
    assert driver.room["paused_by"] is None
    controller.ok({"type": "clock", "rate": 0})
    driver.until(lambda: driver.clock["rate"] == 0)
    assert driver.room["paused_by"] == "Bench controller"


def test_serve_runs_several_workers_on_one_port(cluster, drill, sit):
    with cluster.serving("--workers", "2") as server:
        players = [sit(server, drill, seat) for seat in SEATS]
        health = json.load(urlopen(f"{server.url}/healthz"))
        players[0].ok(talk("All stations"))
        for player in players:
            player.hear("All stations")
    assert health == {"database": True, "channel_layer": True}
    assert "Traceback" not in server.log.read_text()


def test_of_two_who_take_the_one_staff_at_once_one_gets_it(servers, drill, sit):
    rivals = [sit(servers[0], drill, "driver-1"), sit(servers[1], drill, "signaller-tarana")]
    staff = {"staff": "tarana-carlwood"}
    for _ in range(5):
        sent = [r.send({"type": "command", "do": "take_staff", "values": staff}) for r in rivals]
        answers = [rival.answer(each)["type"] for rival, each in zip(rivals, sent, strict=True)]
        assert sorted(answers) == ["ack", "refused"]
        winner, loser = rivals if answers[0] == "ack" else reversed(rivals)
        put_back = {"type": "command", "do": "return_staff", "values": staff}
        assert loser.answer(loser.send(put_back))["reason"] == "You are not holding that staff."
        winner.ok(put_back)


def test_a_command_resent_to_another_process_applies_once(servers, drill, sit):
    tabs = [sit(server, drill, "driver-1") for server in servers]
    listener = sit(servers[0], drill, "controller")
    for n in range(5):
        sent = [tab.send(talk(f"Message {n} ends") | {"id": f"once-{n}"}) for tab in tabs]
        assert [tab.answer(sent[0])["type"] for tab in tabs] == ["ack", "ack"]
    listener.sync()
    assert [listener.times_heard(f"Message {n} ends") for n in range(5)] == [1] * 5


def test_a_socket_idle_for_twenty_seconds_lives(servers, drill, sit):
    controller, driver = sit(servers[0], drill, "controller"), sit(servers[1], drill, "driver-1")
    controller.ok({"type": "clock", "rate": 1})
    time.sleep(22)
    controller.ok(talk("Still there"))
    driver.hear("Still there")
    driver.ok(talk("Still here"))
    assert driver.clock["rate"] == 1
    assert driver.clock["now"] >= 22_000


def test_one_slow_room_does_not_stall_another(cluster, servers, drill, sit):
    stuck = [sit(servers[0], drill, seat) for seat in SEATS * 3]
    elsewhere = sit(servers[0], cluster.drills.pop(), "controller")
    with cluster.database() as holder, cluster.database(autocommit=True) as watcher:
        holder.execute("SELECT FROM drills_progress WHERE drill_id = %s FOR UPDATE", [drill.id])
        sent = [player.send(talk("Held up")) for player in stuck]
        eventually(lambda: watcher.execute("SELECT 1 FROM pg_locks WHERE NOT granted").fetchall())
        for n in range(5):
            elsewhere.ok(talk(f"Unhindered {n}"))
    answers = [player.answer(each)["type"] for player, each in zip(stuck, sent, strict=True)]
    assert answers == ["ack"] * len(stuck)
