"""Who may sit at a drill, what they may send, and what they are never sent."""

import json

import pytest

from apps.accounts.models import Role
from apps.drills import protocol, turns
from apps.drills.models import Command, Drill, Event, Finding, Presence, Receipt
from apps.engine.kit.actions import DESK
from config.asgi import application
from tests.drills import sockets
from tests.drills.sockets import PATIENCE, db

pytestmark = pytest.mark.django_db(transaction=True)

EVENT_KEYS = {"n", "at", "kind", "text", "alert", "sender", "to", "channel", "emergency"}


async def leave_with_no_authority(console, wall):
    await console.do("drive", kmh=30)
    for _ in range(8):
        wall.wind(15)
        await console.sync()


def keys_in(value):
    if isinstance(value, dict):
        return set(value).union(*map(keys_in, value.values()))
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


@pytest.mark.parametrize("mode", ["assessment", "practice"])
async def test_no_frame_holds_what_the_seat_may_not_know(sit, wall, mode):
    console = await sit("cross-at-carlwood", mode=mode, seed=987_654_321_987)

    def hide_a_fault():
        with turns.take(console.drill.pk) as turn:
            fault = {"fault": "signal_fails", "values": {"signal": "CW4"}}
            assert turn.submit(DESK, "inject", fault) is None

    await db(hide_a_fault)
    await leave_with_no_authority(console, wall)
    sent = json.dumps(console.frames, ensure_ascii=False)
    findings = await db(list, Finding.objects.all())
    assert {finding.kept for finding in findings} == {True, False}
    assert not [f.duty for f in findings if f.duty in sent or f.duty_text in sent]
    assert "987654321987" not in sent
    assert not keys_in(console.frames) & {"seed", "duty", "seq", "failed", "faults", "wake_in"}
    assert {frame.get("coach") for frame in console.frames} == {None}

    events = await db(list, Event.objects.all())
    heard = [(e.at_ms, e.text) for e in events if "driver-1" in e.audience]
    assert [(event["at"], event["text"]) for event in console.events] == heard
    assert [event["n"] for event in console.events] == list(range(1, len(heard) + 1))
    assert all(set(event) == EVENT_KEYS for event in console.events)
    secrets = {event.text for event in events} - {text for _, text in heard}
    assert any("signal fails" in text for text in secrets)
    assert not [text for text in secrets if text in sent]
    for view in (frame["view"] for frame in console.frames if "view" in frame):
        assert [train["number"] for train in view["picture"]["trains"]] == [view["cab"]["train"]]
        assert "CW4" not in view["picture"]["signals"]


async def test_guided_mode_explains_the_seats_own_breaches_as_they_happen(sit, wall):
    console = await sit("cross-at-carlwood")
    await leave_with_no_authority(console, wall)
    broken = await db(list, Finding.objects.filter(kept=False, seat__key="driver-1"))
    assert broken
    fields = ("at", "text", "duty", "critical", "reference", "should", "interpretation")
    assert [[e[field] for field in fields] for e in console.events if "duty" in e] == [
        [f.at_ms, f.message, f.duty, f.critical, f.reference, f.duty_text, f.interpretation]
        for f in broken
    ]
    assert {event["kind"] for event in console.events if "duty" in event} == {"breach"}


async def test_only_the_seats_holder_connects_and_only_from_our_own_page(
    start, connect, make_person, assessor, outsider
):
    drill = await db(start)
    classmate = await db(make_person, "Cal Classmate", Role.TRAINEE)
    for person in (classmate, assessor, outsider, None):
        assert not (await connect(drill, person)).is_open
    assert not (await connect(Drill())).is_open
    assert not (await connect(drill, origin=b"https://example.org")).is_open
    assert (await connect(drill)).is_open


async def test_a_sign_in_that_is_switched_off_loses_its_socket(sit, trainee):
    console = await sit()
    trainee.user.is_active = False
    await db(trainee.user.save)
    await console.socket.send_json_to({"type": "skip", "id": "x"})
    closed = await console.socket.receive_output(PATIENCE)
    assert (closed["code"], closed["reason"]) == (4403, "You no longer hold this seat.")
    assert await console.socket.receive_nothing()
    assert await db(Receipt.objects.count) == 0


def command(**more):
    return json.dumps({"type": "command", "id": "x", "do": "sign_off"} | more)


BAD = [
    ("{", None, "invalid JSON"),
    ("[" * 5000, None, "invalid JSON"),
    ("[]", None, "should be an object"),
    ('{"type": "skip"}', None, "'id': field required"),
    ('{"type": "skip", "id": 1}', None, "'id'"),
    ('{"type": "dance", "id": "x"}', "x", "clock, skip or sync"),
    ('{"type": "clock", "id": "x", "rate": 3}', "x", "one of 0, 1, 2, 4, 8, 16, 32"),
    ('{"type": "clock", "id": "x", "rate": true}', "x", "'rate'"),
    ('{"type": "sync", "id": "x", "after": -1}', "x", "'after'"),
    (command(values=[]), "x", "'values'"),
    (command(do="drive", values={"kmh": float("nan")}), "x", "'values'"),
    (command(do="say", values={"phrase": "\x00"}), "x", "null character"),
    (command(values={"padding": "é" * 40_000}), "x", "larger than 64 KB"),
    (command(seat="controller"), "x", "'seat'"),
    (command(seat="desk"), "x", "'seat'"),
    (command(slip="garbles_read_back"), "x", "'slip'"),
    (command(at=5000), "x", "'at'"),
    (command(values={"slip": "garbles_read_back"}), "x", "slip"),
    (command(do="fly"), "x", "There is no action 'fly'."),
    (command(do="occupy", values={"place": "controller"}), "x", "This seat cannot occupy."),
]


async def test_a_bad_message_is_refused_with_its_cause_and_the_socket_lives(sit):
    console = await sit()
    for text, client_id, cause in BAD:
        await console.socket.send_to(text_data=text)
        answer = await console.receive()
        assert (answer["type"], answer["id"]) == ("refused", client_id), text[:80]
        assert cause in answer["reason"]
    await console.socket.send_to(bytes_data=b"{}")
    assert "not as binary" in (await console.receive())["reason"]
    assert await db(list, Command.objects.values_list("do", flat=True)) == ["occupy"]
    await console.ok("skip")


async def test_a_flood_is_refused_until_it_eases(sit, monkeypatch):
    console = await sit()
    monkeypatch.setattr(protocol, "monotonic", lambda: 100)
    answers = [await console.send("clock", rate=0) for _ in range(22)]
    assert [answer["type"] for answer in answers] == ["ack"] * 20 + ["refused"] * 2
    assert answers[-1]["reason"] == "Slow down: at most 20 messages a second."
    assert await db(Receipt.objects.count) == 20
    monkeypatch.setattr(protocol, "monotonic", lambda: 101)
    await console.ok("skip")


async def test_a_browser_that_goes_in_mid_turn_keeps_its_command_and_is_let_go(sit, monkeypatch):
    gone = []

    async def server(scope, receive, send):
        async def send_or_fail(message):
            if gone:
                raise ConnectionResetError
            await send(message)

        await application(scope, receive, send_or_fail)

    monkeypatch.setattr(sockets, "application", server)
    console = await sit()
    gone.append(True)

    await console.socket.send_json_to(
        {"type": "command", "id": "last", "do": "change_ends", "values": {}}
    )
    await console.close()

    assert await db(Command.objects.filter(do="change_ends").count) == 1
    assert await db(Presence.objects.count) == 0
