"""Typed calls and channels, as they cross the socket."""

import pytest

from apps.drills.models import Command
from tests.drills.sockets import db

pytestmark = pytest.mark.django_db(transaction=True)


def calls(socket):
    return [event for event in socket.events if event["kind"] == "said"]


async def test_a_plain_typed_call_is_made_once_and_the_desk_has_its_words(gather, trainee):
    desk, driver = await gather({"driver-1": trainee}, mode="guided")
    train = driver.view["cab"]["train"]
    words = f"Train Control, this is {train.lower()}, ready to depart"
    for _ in range(2):
        await driver.ok("typed", id="once", text=words, channel="direct")
    await desk.sync()
    (call,) = calls(desk)
    assert (call["typed"], call["to"], call["channel"]) == (words, "controller", "direct")
    assert call["phrase"] == driver.hello["coach"]["values"]["phrase"]


async def test_a_call_that_is_not_plain_is_asked_about_and_changes_nothing(sit):
    console = await sit()
    answer = await console.send("typed", text="Train Control, lovely morning for it")
    assert (answer["type"], answer["do"], len(answer["questions"])) == ("unsure", "say", 1)
    for nonsense in ({"text": ""}, {"text": "a\x00b"}, {"text": "correct", "call": 10**30}):
        assert (await console.send("typed", **nonsense))["questions"]
    assert await db(Command.objects.filter(seat="driver-1").count) == 0
    assert {frame["type"] for frame in console.frames} == {"hello", "unsure"}
    await console.ok("command", id=answer["id"], do=answer["do"], values=answer["values"])
    assert calls(console)[0]["text"] == "Train Control. Lovely morning for it. Over."


async def test_a_typed_read_back_answers_its_call(sit, wall):
    console = await sit()
    await console.follow_coach(wall, until=lambda: console.coach["do"] == "read_back")
    (call,) = console.view["radio"]["open_calls"]
    await console.ok("typed", call=call["id"], text=call["words"].split(". ", 1)[1])
    made = await db(Command.objects.filter(seat="driver-1").last)
    assert (made.do, made.values["call"]) == ("read_back", call["id"])


async def test_each_channel_reaches_only_its_own_and_an_emergency_reaches_all(
    gather, trainee, mate, make_person
):
    third = await db(make_person, "Sid Signaller", "trainee")
    seats = {"driver-1": trainee, "controller": mate, "signaller-oberon": third}
    _, driver, controller, signaller = await gather(seats)
    talk = {"phrase": "talk", "values": {"text": "Hello"}}
    await driver.do("say", **talk, to="controller")
    await driver.do("say", **talk, to="signaller-oberon", channel="secondary")
    await driver.do("say", **talk, to="controller", channel="direct")
    blanks = driver.hello["setting"]["phrases"]["emergency"]["blanks"]
    values = {b["name"]: b["options"][0][0] if b["options"] else 219 for b in blanks}
    await driver.do("say", phrase="emergency", values=values, to="controller", channel="direct")
    for console, private in ((controller, "direct"), (signaller, "secondary")):
        await console.sync()
        heard = [(call["channel"], call["emergency"]) for call in calls(console)]
        assert heard == [("open", False), (private, False), ("open", True)]
