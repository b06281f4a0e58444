"""A shared drill's three kinds of socket: who gets one, what it takes, and what it is sent."""

import json

import pytest
from django.core.exceptions import ValidationError

from apps.accounts.models import Role
from apps.drills import protocol, rooms
from apps.drills.models import Command, Drill, Event, Finding, Note
from tests.drills.shared import pass_time
from tests.drills.sockets import db
from tests.drills.test_guards import EVENT_KEYS, keys_in

pytestmark = pytest.mark.django_db(transaction=True)

SEED = 987_654_321_987
TAILS = ["", "desk/", "watch/"]
DESK_ONLY = [
    {"type": "inject", "fault": "signal_fails", "values": {"signal": "CW4"}},
    {"type": "note", "text": "Mine"},
]


@pytest.mark.parametrize("mode", ["practice", "assessment"])
async def test_who_is_admitted_to_each_socket(
    open_room, connect, trainee, mate, assessor, administrator, outsider, make_person, mode
):
    candidate = await db(make_person, "Cam Candidate", *Role)
    drill = await db(open_room, {"driver-1": trainee, "controller": candidate}, mode=mode)
    practice = mode == "practice"
    for person, admitted in [
        (trainee, [True, False, False]),
        (candidate, [True, practice, False]),
        (mate, [False, False, practice]),
        (administrator, [False, False, True]),
        (assessor, [False, True, True]),
        (outsider, [False] * 3),
        (None, [False] * 3),
    ]:
        sockets = [await connect(drill, person, tail=tail) for tail in TAILS]
        assert [socket.is_open for socket in sockets] == admitted, person
    for tail in TAILS[1:]:
        assert not (
            await connect(drill, assessor, tail=tail, origin=b"https://example.org")
        ).is_open
        assert not (await connect(Drill(), assessor, tail=tail)).is_open


async def test_nobody_looks_in_on_someone_playing_alone(start, connect, assessor):
    drill = await db(start, mode="assessment")
    for tail in TAILS:
        assert not (await connect(drill, assessor, tail=tail)).is_open


async def test_what_has_been_seen_of_an_assessment_cannot_be_unseen(
    open_room, connect, make_person
):
    first, second = [await db(make_person, f"{name} Both", *Role) for name in ("Ann", "Bo")]
    drill = await db(open_room, {"driver-1": first}, mode="assessment", begin=False)
    await (await connect(drill, first)).close()
    await db(rooms.leave_seat, drill, first)
    for tail in TAILS[1:]:
        assert not (await connect(drill, first, tail=tail)).is_open
    with pytest.raises(ValidationError, match="already sat in another seat"):
        await db(rooms.take_seat, drill, first, "controller")
    await db(rooms.take_seat, drill, first, "driver-1")

    await (await connect(drill, second, tail="watch/")).close()
    with pytest.raises(ValidationError, match="seen behind the scenes"):
        await db(rooms.take_seat, drill, second, "controller")


@pytest.mark.parametrize("mode", ["practice", "assessment"])
async def test_no_trainee_is_sent_what_their_seat_may_not_know(gather, wall, trainee, mate, mode):
    desk, *consoles = await gather(
        {"driver-1": trainee, "controller": mate}, slug="cross-at-carlwood", mode=mode, seed=SEED
    )
    await desk.ok("watch", seat="driver-2")
    for message in DESK_ONLY:
        await desk.ok(message["type"], **message)
    await desk.ok("inject", fault="signal_fails", values={"signal": "CW1"}, at=3_000_000)
    await desk.ok("note", text="A private remark")
    await consoles[0].do("drive", kmh=30)
    await pass_time(wall, 120, desk, *consoles)
    findings, events = await db(list, Finding.objects.all()), await db(list, Event.objects.all())
    assert {finding.kept for finding in findings} == {True, False}
    assert str(SEED) not in json.dumps(desk.frames)

    for seat, console in zip(["driver-1", "controller"], consoles, strict=True):
        sent = json.dumps(console.frames, ensure_ascii=False)
        heard = [event.text for event in events if seat in event.audience]
        secrets = {event.text for event in events}.difference(heard)
        assert any("signal fails" in text for text in secrets)
        secrets |= {str(SEED), "A private remark", *(finding.duty for finding in findings)}
        assert not [secret for secret in secrets if secret in sent]
        assert [event["text"] for event in console.events] == heard
        assert all(set(event) == EVENT_KEYS for event in console.events)
        hidden = {"seed", "finding", "pending", "notes", "watching", "mischief", "holders", "typed"}
        assert not keys_in([f for f in console.frames if f["type"] == "update"]) & hidden
        assert not set(console.hello) & {"mischief", "settings"}
    assert [train["known_by"] for train in consoles[0].view["picture"]["trains"]] == ["sight"]
    assert {train["known_by"] for train in consoles[1].view["picture"]["trains"]} == {"report"}


async def test_a_seat_and_an_observer_cannot_do_what_is_the_desks(gather, connect, trainee, mate):
    desk, console = await gather({"driver-1": trainee})
    observer = await connect(desk.drill, mate, tail="watch/")
    before = await db(Command.objects.count)
    for message in [*DESK_ONLY, {"type": "watch", "seat": "controller"}]:
        assert "'type' should be" in await console.refusal(message["type"], **message)
    for do in ("inject", "give_slip", "occupy", "stand_down", "close_drill"):
        assert "This seat cannot" in await console.refusal("command", do=do)
    for message in [
        *DESK_ONLY,
        {"type": "command", "do": "sign_off"},
        {"type": "clock", "rate": 0},
        {"type": "seat", "seat": "driver-1", "to": "me"},
        {"type": "end"},
    ]:
        assert "'type' should be watch or sync" in await observer.refusal(
            message["type"], **message
        )
    assert "'type' should be" in await desk.refusal("command", do="sign_off")
    assert (await db(Command.objects.count), await db(Note.objects.count)) == (before, 0)


async def test_an_observer_sees_the_truth_but_not_the_assessors_hand(
    gather, connect, trainee, mate
):
    desk, _ = await gather({"driver-1": trainee})
    observer = await connect(desk.drill, mate, tail="watch/")
    await desk.ok("watch", seat="driver-1")
    await observer.ok("watch", seat="controller")
    await desk.ok("note", text="A private remark")
    await observer.sync()
    assert (observer.events, observer.view["picture"]) == (desk.events, desk.view["picture"])
    assert observer.view["watching"]["seat"] == "controller"
    assert (observer.view["pending"], observer.hello["mischief"]) == (None, None)
    assert "A private remark" not in json.dumps(observer.frames)
    assert not any(observer.room["may"].values())

    await desk.ok("inject", fault="signal_fails", values={"signal": "CW4"}, at=60_000)
    await observer.sync()
    latecomer = await connect(desk.drill, mate, tail="watch/")
    assert "arranges a fault" in desk.events[-1]["text"]
    assert observer.events[-1] == latecomer.events[-1] == desk.events[-1] | {"text": ""}

    await db(rooms.take_seat, desk.drill, mate, "controller")
    assert (await observer.answer())["reason"] == "You cannot observe while you hold a seat."


async def test_an_assessor_who_loses_the_role_loses_the_desk(gather, trainee, assessor):
    desk, _ = await gather({"driver-1": trainee})
    assessor.is_assessor, assessor.is_trainee = False, True
    await db(assessor.save)
    await desk.socket.send_json_to({"type": "end", "id": "x"})
    assert (await desk.answer())["reason"] == "The desk is for assessors."
    assert (await db(Drill.objects.get)).is_running


@pytest.mark.parametrize("tail", TAILS)
async def test_bad_messages_and_floods_harm_nobody_else(
    open_room, connect, trainee, mate, assessor, monkeypatch, tail
):
    drill = await db(open_room, {"driver-1": trainee, "controller": mate})
    pest = await connect(drill, assessor if tail else mate, tail=tail)
    bystander = await connect(drill)
    for text, cause in [
        ("{", "invalid JSON"),
        (json.dumps({"type": "sync", "id": "x", "after": 0, "pad": "x" * 70_000}), "64 KB"),
        (json.dumps({"type": "watch", "id": "x", "seat": "\x00"}), ""),
        (json.dumps({"type": "note", "id": "x", "text": "\x00"}), "cannot be read"),
        (json.dumps({"type": "inject", "id": "x", "fault": "x", "at": 10**30}), "cannot be read"),
    ]:
        await pest.socket.send_to(text_data=text)
        assert cause in (await pest.answer())["reason"]
    monkeypatch.setattr(protocol, "monotonic", lambda: 10**6)
    answers = [await pest.send("sync", after=0) for _ in range(22)]
    assert [answer["type"] for answer in answers] == ["ack"] * 20 + ["refused"] * 2
    await bystander.do("say", phrase="talk", values={"text": "Still here"})
    assert [frame["type"] for frame in bystander.frames] == ["hello", "update", "ack"]
