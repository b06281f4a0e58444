"""What an assessor sees from the desk, and what they can do there."""

import pytest

from apps.drills.models import Event, Finding, Note
from tests.drills.shared import holdings, pass_time
from tests.drills.sockets import db
from tests.drills.test_together import UNSEATED

pytestmark = pytest.mark.django_db(transaction=True)


async def test_the_desk_has_the_truth_beside_any_seats_view(gather, connect, trainee, assessor):
    desk, console = await gather({"driver-1": trainee}, slug="cross-at-carlwood")
    assert (len(desk.view["picture"]["trains"]), desk.view["watching"]) == (2, None)
    await desk.ok("watch", seat="driver-1")
    await console.do("say", phrase="talk", values={"text": "Good morning"})
    await desk.receive()
    assert desk.view["watching"] == {"seat": "driver-1", "view": console.view}
    assert desk.hello["settings"]["driver-1"] == console.hello["setting"]
    heard = [event["text"] for event in desk.events if "driver-1" in event["audience"]]
    assert heard == [event["text"] for event in console.events]
    assert console.room["watchers"] == [{"name": "Asha Assessor", "assessor": True}]
    assert "no seat 'guard'" in await desk.refusal("watch", seat="guard")
    assert (await connect(desk.drill, assessor, tail="desk/")).events == desk.events


async def test_breaches_reach_the_desk_as_they_happen(gather, wall, trainee):
    desk, console = await gather({"driver-1": trainee}, mode="assessment")
    await console.do("drive", kmh=30)
    await pass_time(wall, 120, desk)
    broken = await db(list, Finding.objects.filter(kept=False))
    assert broken
    shown = [event["finding"] for event in desk.events if event["kind"] == "breach"]
    assert [(f["duty"], f["holder"], f["should"]) for f in shown] == [
        (f.duty, "Tess Trainee", f.duty_text) for f in broken
    ]


async def test_a_fault_is_pending_until_its_time(gather, wall, trainee):
    desk, _ = await gather({"driver-1": trainee})
    fault = {"fault": "signal_fails", "values": {"signal": "CW4"}}
    title = desk.hello["mischief"]["faults"]["signal_fails"]["title"]
    await desk.ok("inject", **fault, at=15_001)
    assert desk.view["pending"]["faults"] == [fault | {"title": title, "at": 15_001, "after": None}]
    await pass_time(wall, 20, desk)
    assert desk.view["pending"]["faults"] == []
    assert desk.view["failed"] == {"signals": ["CW4"], "points": [], "radios": []}
    assert [e["at"] for e in desk.events if "CW4" in e["text"]] == [15_001]
    assert "has passed" in await desk.refusal("inject", **fault, at=15_000)
    assert "no fault" in await desk.refusal("inject", fault="courier_arrives")
    assert "signal" in await desk.refusal("inject", fault="signal_fails")


async def test_only_a_bot_is_given_a_slip(gather, trainee):
    desk, _ = await gather({"driver-1": trainee})
    slip = {"seat": "controller", "kind": "confirms_blindly"}
    await desk.ok("slip", **slip)
    summary = desk.hello["mischief"]["slips"]["confirms_blindly"]["summary"]
    assert desk.view["pending"]["slips"] == [slip | {"summary": summary}]
    assert "same slip" in await desk.refusal("slip", **slip)
    assert "Only a bot" in await desk.refusal("slip", seat="driver-1", kind="garbles_read_back")
    assert "no slip" in await desk.refusal("slip", seat="controller", kind="sneezes")


async def test_an_assessor_takes_a_seat_over_and_hands_it_back(
    gather, connect, wall, trainee, assessor
):
    desk, console = await gather({"driver-1": trainee}, mode="assessment")
    await pass_time(wall, 10, desk, console)
    await desk.ok("seat", seat="driver-1", to="me")
    assert await console.answer() == UNSEATED
    assert not any("A person takes" in e["text"] and e["at"] for e in console.events)
    assert "already hold" in await desk.refusal("seat", seat="controller", to="me")
    assert desk.view["trainees"] == {"driver-1": "Tess Trainee"}

    own = await connect(desk.drill, assessor)
    await own.do("say", phrase="talk", values={"text": "I have the train"})
    await own.ok("clock", rate=1)
    await pass_time(wall, 10, desk, own)
    await desk.ok("seat", seat="driver-1", to="back")
    assert await own.answer() == UNSEATED
    assert not (await connect(desk.drill)).room["may"]["clock"]
    await desk.ok("end")
    assert await db(holdings, desk.drill) == [
        (trainee, 0, 10_000),
        (assessor, 10_000, 20_000),
        (trainee, 20_000, 20_000),
    ]


async def test_a_note_is_pinned_once_to_a_moment_that_has_come(gather, wall, trainee):
    desk, _ = await gather({"driver-1": trainee})
    await pass_time(wall, 10, desk)
    for _ in range(2):
        await desk.ok("note", id="once", text=" Slow to call. ", at=4000, seat="driver-1")
    assert "not come yet" in await desk.refusal("note", text="Later", at=10_001)
    assert "Write the note" in await desk.refusal("note", text="  ")
    assert "no seat" in await desk.refusal("note", text="Who?", seat="guard")
    note = await db(Note.objects.get)
    assert desk.view["notes"] == [
        {
            "id": note.pk,
            "at": 4000,
            "seat": "driver-1",
            "author": "Asha Assessor",
            "text": note.text,
        }
    ]
    assert note.text == "Slow to call."


@pytest.mark.parametrize("mode", ["guided", "practice", "assessment"])
async def test_a_stalemate_is_named_to_the_seats_except_in_an_assessment(
    gather, trainee, mode, name_a_stalemate
):
    desk, console = await gather({"driver-1": trainee}, mode=mode)
    await db(name_a_stalemate, desk.drill)
    await desk.sync()
    await console.sync()
    assert desk.events[-1]["text"] == (await db(Event.objects.get, kind="stalemate")).text
    assert (console.events[-1]["kind"] == "stalemate") == (mode != "assessment")
