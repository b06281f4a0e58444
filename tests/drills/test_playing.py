"""Drills played through the real consumer, and what they leave in the database."""

import asyncio

import pytest
from django.db import IntegrityError

from apps.drills import crews, queries, recorder, turns
from apps.drills.models import Command, Drill, Event, Finding, Frame, Progress, Receipt
from apps.engine.kit.actions import DESK
from apps.rules import catalogue
from apps.scenarios import headless, library, logs
from tests.drills.sockets import db

pytestmark = pytest.mark.django_db(transaction=True)


def stored(drill):
    rows = {model: model.objects.filter(drill=drill).count() for model in (Command, Event, Frame)}
    progress = Progress.objects.get(drill=drill)
    return rows, Receipt.objects.count(), progress.digest, progress.rate


def assert_replays(drill, folder):
    (folder / "log.yaml").write_text(queries.log_file(drill), "utf-8")
    outcome = headless.replay(logs.read(folder / "log.yaml"))
    assert outcome.refused == []
    assert outcome.run.state.digest == Progress.objects.get(drill=drill).digest
    assert [(r.seq, r.at, r.text) for r in outcome.records] == list(
        drill.events.values_list("seq", "at_ms", "text")
    )


@pytest.mark.parametrize("seat", ["driver-1", "controller", "signaller-oberon"])
async def test_following_the_coach_completes_a_drill_that_replays(sit, wall, seat, tmp_path):
    console = await sit(seat=seat)
    assert (console.hello["protocol"], console.clock) == (1, {"now": 0, "rate": 0})
    await console.follow_coach(wall)
    assert (console.view["ending"], console.clock["rate"]) == ("completed", 0)
    assert [event["n"] for event in console.events] == list(range(1, len(console.events) + 1))
    assert (await console.send("skip"))["reason"] == "The drill has ended."

    def check():
        drill = Drill.objects.get()
        assert (drill.status, drill.ending) == ("finished", "completed")
        assert (drill.duration_ms, drill.ended_at) == (console.clock["now"], wall.now)
        mine = drill.seats.get(key=seat)
        assert mine.suggested == "competent"
        assert mine.reasons
        assert mine.goals == [{"text": console.hello["setting"]["goals"][0], "met": True}]
        assert set(mine.findings.values_list("kept", flat=True)) == {True}
        for finding in drill.findings.all():
            duty = catalogue.duties()[finding.duty]
            copied = finding.duty_text, finding.reference, finding.interpretation
            assert copied == (duty.text, duty.reference, duty.interpretation)
        assert_replays(drill, tmp_path)

    await db(check)


async def test_a_reload_misses_nothing_and_a_cold_cache_restores(sit, connect, wall, tmp_path):
    first = await sit()
    await first.follow_coach(wall, until=lambda: first.clock["now"] > 200_000)
    await first.close()
    crews.forget_all()
    wall.wind(10)
    second = await connect(first.drill)
    assert (second.events, second.view) == (first.events, first.view)
    assert second.clock == {"now": first.clock["now"], "rate": 0}
    await second.follow_coach(wall, until=crews.forget_all)
    assert second.view["ending"] == "completed"
    await db(assert_replays, first.drill, tmp_path)


async def test_a_drill_keeps_the_scenario_that_it_started_with(start, connect, monkeypatch):
    drill = await db(start)
    crews.forget_all()
    monkeypatch.setattr(library, "shipped", None)
    assert (await connect(drill)).hello["setting"]["title"] == drill.title


async def test_sync_sends_the_events_after_a_number_again(sit):
    console = await sit()
    await console.do(console.coach["do"], **console.coach["values"])
    whole = list(console.events)
    await console.ok("sync", after=1)
    assert console.frames[-2]["events"] == whole[1:]


async def test_a_resend_applies_once_even_on_another_socket(sit, connect):
    first = await sit()
    second = await connect(first.drill)
    command = {"id": "once", "do": first.coach["do"], "values": first.coach["values"]}
    await asyncio.gather(first.ok("command", **command), second.ok("command", **command))
    await first.ok("command", **command)
    assert await db(Command.objects.filter(seat="driver-1").count) == 1
    assert first.events == second.events

    receipt = await db(Receipt.objects.get)
    receipt.pk = None
    with pytest.raises(IntegrityError):
        await db(receipt.save)


async def test_a_second_socket_is_told_what_the_first_did(sit, connect):
    first = await sit()
    second = await connect(first.drill)
    await first.do(first.coach["do"], **first.coach["values"])
    assert await second.receive() == first.frames[-2]


async def test_a_refusal_changes_nothing(sit):
    console = await sit()
    before = await db(stored, console.drill)
    answer = await console.send("command", do="confirm")
    assert answer["reason"] == "You have no call to confirm just now."
    assert [frame["type"] for frame in console.frames] == ["hello", "refused"]
    assert await db(stored, console.drill) == before


async def test_a_turn_that_fails_leaves_no_trace_and_can_be_sent_again(sit, monkeypatch):
    console = await sit()
    before = await db(stored, console.drill)
    command = {"id": "again", "do": console.coach["do"], "values": console.coach["values"]}
    with monkeypatch.context() as broken:
        broken.setattr(recorder.Recorder, "save", None)
        assert "nothing has changed" in (await console.send("command", **command))["reason"]
    assert await db(stored, console.drill) == before
    await console.ok("command", **command)
    assert [event["kind"] for event in console.events].count("said") == 1


async def test_signing_off_early_abandons_the_drill(sit):
    console = await sit(mode="assessment")
    await console.do("sign_off")
    drill = await db(Drill.objects.get)
    seat = await db(drill.seats.get, key="driver-1")
    assert (drill.status, console.view["ending"]) == ("abandoned", "abandoned")
    assert (seat.suggested, seat.goals[0]["met"]) == ("insufficient_evidence", False)
    assert await db(Finding.objects.filter(kept=False).count) == 0


async def test_an_incident_ends_the_drill_and_is_its_outcome(sit, wall):
    console = await sit(mode="practice")

    def fell_a_tree():
        with turns.take(console.drill.pk) as turn:
            tree = {"fault": "line_obstructed", "values": {"km": 219}}
            assert turn.submit(DESK, "inject", tree) is None

    await db(fell_a_tree)
    await console.do("drive", kmh=40)
    while not console.view["ending"]:
        wall.wind(15)
        await console.sync()
    drill = await db(Drill.objects.get)
    assert (drill.status, drill.ending) == ("finished", "incident")
    assert drill.outcome == (await db(drill.events.filter(kind="incident").last)).text
    assert (await db(drill.seats.get, key="driver-1")).suggested == "not_yet_competent"
