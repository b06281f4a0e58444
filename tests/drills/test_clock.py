"""The drill's clock: rates, alerts, skips, and what happens with nobody there."""

from datetime import timedelta
from itertools import pairwise

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.drills import actions, crews, demo, turns
from apps.drills.models import ClockChange, Frame
from apps.drills.protocol import Act, SetRate
from apps.drills.requests import Sitting
from apps.engine.kit.actions import DESK
from apps.engine.units import MINUTE
from tests.drills.sockets import db

pytestmark = pytest.mark.django_db(transaction=True)

WAITING = {"slug": "first-trip", "seat": "driver-1"}
"""Nothing moves until this seat calls Train Control."""


def changes():
    return list(ClockChange.objects.values_list("at_ms", "rate", "cause"))


async def under_way(sit, wall, **drill):
    console = await sit(**drill)
    await console.follow_coach(wall, until=lambda: console.view["cab"]["sections"])
    return console


async def test_the_clock_runs_at_its_rate_and_every_change_is_recorded(sit, wall):
    console = await sit(**WAITING)
    for rate in (0, 4, 0):
        await console.ok("clock", rate=rate)
        wall.wind(2)
    await console.do(console.coach["do"], **console.coach["values"])
    assert console.clock == {"now": 8000, "rate": 1}
    wall.wind(1)
    await console.close()
    assert await db(changes) == [
        (0, 4, "asked"),
        (8000, 0, "asked"),
        (8000, 1, "command"),
        (9000, 0, "unattended"),
    ]


async def test_a_socket_wakes_the_drill_by_itself(sit, wall):
    console = await sit(seat="controller")
    await console.ok("clock", rate=32)
    wall.wind(10)
    update = await console.receive()
    assert update["events"][-1]["kind"] == "said"


@pytest.mark.parametrize("late", [{"type": "clock", "rate": 32}, {"type": "skip"}])
async def test_nobody_is_run_past_an_alert_by_latency(sit, wall, late):
    console = await sit(seat="controller")
    await console.ok("clock", rate=8)
    wall.wind(10)
    await console.ok(late["type"], **late)
    (alert,) = [event for event in console.events if event["alert"]]
    assert console.clock == {"now": alert["at"], "rate": 1}


@pytest.mark.parametrize("rate", [1, 32])
async def test_the_same_commands_give_the_same_events_at_any_rate(start, sit, wall, rate):
    def history(drill):
        events = drill.events.values_list("at_ms", "kind", "text", "audience", "data")
        return list(events), list(drill.frames.values_list("seat", "at_ms", "picture"))

    model = await db(start)
    await db(demo.stand_in, model, "driver-1")
    console = await sit()
    for command in await db(list, model.commands.filter(seat="driver-1")):
        while (to_go := command.at_ms - console.clock["now"]) > 0:
            await console.ok("clock", rate=rate)
            wall.wind(min(16, to_go / 1000 / rate))
            await console.sync()
        await console.do(command.do, **command.values)
    await console.follow_coach(wall)
    assert await db(history, console.drill) == await db(history, model)


@pytest.mark.parametrize("seconds_down", [3, 3600])
def test_a_drill_does_not_run_on_while_its_server_is_dead(start, trainee, wall, seconds_down):
    drill = start(**WAITING)
    killed = Sitting(drill.pk, "driver-1", trainee, "killed")
    actions.join(killed)
    actions.request(killed, SetRate(type="clock", id="go", rate=8))
    wall.wind(2)
    actions.wake(killed)
    crews.forget_all()
    wall.wind(seconds_down)
    back = actions.join(Sitting(drill.pk, "driver-1", trainee, "restarted")).own
    assert (back.view["now"], back.rate) == (16_000, 0)
    assert changes()[-1] == (16_000, 0, "unattended")


async def test_a_drill_pauses_when_its_machine_sleeps(sit, wall):
    console = await sit(**WAITING)
    await console.ok("clock", rate=1)
    wall.wind(600)
    await console.sync()
    assert console.clock == {"now": 0, "rate": 0}


async def test_steady_motion_and_what_is_out_of_sight_send_nothing(sit, wall, monkeypatch):
    monkeypatch.setattr(turns, "HEARTBEAT", timedelta())
    console = await under_way(sit, wall)
    await console.ok("clock", rate=32)
    wall.wind(8)
    await console.sync()
    await console.ok("clock", rate=1)
    assert console.view["cab"]["kmh"] > 0

    def unseen_fault():
        with turns.take(console.drill.pk) as turn:
            slip = {"place": "controller", "kind": "confirms_blindly"}
            assert turn.submit(DESK, "give_slip", slip) is None

    wall.wind(1)
    await db(unseen_fault)
    assert await console.socket.receive_nothing(timeout=0.3)
    await console.sync()
    assert console.frames[-2]["view"]["cab"]["head"] != console.frames[-4]["view"]["cab"]["head"]


async def test_a_skip_stops_at_the_next_alert(sit, wall):
    console = await under_way(sit, wall)
    known, began = len(console.events), console.clock["now"]
    await console.ok("skip")
    alerts = {event["at"] for event in console.events[known:] if event["alert"]}
    assert alerts == {console.clock["now"]}
    assert console.clock["now"] > began + MINUTE
    assert console.clock["rate"] == 1


async def test_a_skip_is_one_minute_when_the_railway_is_waiting(sit):
    console = await sit(**WAITING)
    await console.ok("skip", id="once")
    await console.ok("skip", id="once")
    assert console.clock == {"now": MINUTE, "rate": 0}


async def test_a_skip_is_one_minute_when_trains_move_but_the_next_alert_is_far_off(sit, wall):
    console = await sit("cross-at-carlwood", seat="signaller-tarana")
    await console.follow_coach(wall, until=lambda: console.clock["now"] > 7 * MINUTE)
    truth = await db(Frame.objects.filter(seat="").last)
    assert any(train["kmh"] for train in truth.picture["trains"])
    began = console.clock["now"]
    await console.ok("skip")
    assert console.clock["now"] == began + MINUTE


async def test_a_skip_gives_no_hint_of_what_is_owed(sit, wall):
    console = await sit()
    await console.follow_coach(wall, until=lambda: console.view["cab"]["location"] == "hazelgrove")
    await console.follow_coach(wall, until=lambda: not console.view["cab"]["moving"])
    assert console.coach["do"] not in {None, "sign_off"}
    for _ in range(3):
        began = console.clock["now"]
        await console.ok("skip")
        assert console.clock["now"] == began + MINUTE


def test_a_command_does_the_same_work_however_long_the_log(start, trainee, wall):
    sitting = Sitting(start(**WAITING).pk, "driver-1", trainee, "only")
    values = actions.join(sitting).own.coach["values"]

    def work(number):
        with CaptureQueriesContext(connection) as queries:
            result = actions.request(
                sitting, Act(type="command", id=str(number), do="say", values=values)
            )
        assert result.refusal is None
        return [query["sql"] for query in queries]

    early, *_, late = [work(number) for number in range(150)][50:]
    assert 5 < len(early) == len(late) < 12
    assert sum(map(len, late)) < 1.05 * sum(map(len, early))
    read = " ".join(sql for sql in late if sql.lstrip().startswith("SELECT"))
    assert not any(f"drills_{log}" in read for log in ("event", "command", "logentry", "frame"))


def test_frames_carry_each_train_to_the_next_frame(start):
    drill = start(seat="controller")
    demo.stand_in(drill, "controller")
    truth = list(Frame.objects.filter(seat=""))
    assert 5 < len(truth) < 40
    for before, after in pairwise(truth):
        (was,), (now,) = before.picture["trains"], after.picture["trains"]
        seconds = (after.at_ms - before.at_ms) / 1000
        metres = was["kmh"] / 3.6 * seconds + was["acceleration"] * seconds**2 / 2
        assert abs(now["head"] - was["head"]) / 1000 == pytest.approx(metres, abs=2)
    reported = Frame.objects.filter(seat="controller")
    assert {train["known_by"] for f in reported for train in f.picture["trains"]} == {"report"}
