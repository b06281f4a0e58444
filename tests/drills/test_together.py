"""Several people in one drill: the clock, the one staff, dropping out, and signing off."""

import asyncio

import pytest
from channels.layers import get_channel_layer

from apps.drills import consumers, rooms, turns
from apps.drills.models import Command, Drill, Presence
from tests.drills.shared import has_the_staff, holdings, pass_time, work
from tests.drills.sockets import db
from tests.drills.test_playing import assert_replays

pytestmark = pytest.mark.django_db(transaction=True)

UNSEATED = {"type": "closed", "code": 4403, "reason": "You no longer hold this seat."}


async def test_two_people_take_the_one_staff_at_once_and_one_gets_it(gather, trainee, mate):
    desk, *both = await gather({"driver-1": trainee, "signaller-oberon": mate})

    def staffs():
        with turns.take(desk.drill.pk) as turn:
            return {key: staff.at for key, staff in turn.run.state.tokens.staffs.items()}

    staff = next(key for key, at in (await db(staffs)).items() if at == "oberon")
    take = {"do": "take_staff", "values": {"staff": staff}}
    answers = await asyncio.gather(*(console.send("command", **take) for console in both))
    assert sorted(answer["type"] for answer in answers) == ["ack", "refused"]
    winner = both[answers[1]["type"] == "ack"].hello["setting"]["seat"]
    assert (await db(staffs))[staff] == winner
    assert await db(Command.objects.filter(do="take_staff").count) == 1


async def test_nothing_happens_until_the_host_begins(open_room, connect, trainee, mate):
    drill = await db(open_room, {"driver-1": trainee, "controller": mate}, host=mate, begin=False)
    guest, host = await connect(drill), await connect(drill, mate)
    assert await guest.refusal("command", do="drive") == "The drill has not begun yet."
    assert await host.refusal("skip") == "The drill has not begun yet."
    assert "Only the host" in await guest.refusal("clock", rate=1)
    await host.ok("clock", rate=1)
    await guest.sync()
    assert (guest.room["begun"], guest.clock["rate"]) == (True, 1)


@pytest.mark.parametrize(("mode", "inherits"), [("practice", True), ("assessment", False)])
async def test_the_clock_is_the_assessors_and_passes_to_the_seats_only_in_practice(
    gather, trainee, mode, inherits
):
    desk, console = await gather({"driver-1": trainee}, mode=mode)
    assert console.room["may"] == {"clock": False, "hand_over": False, "end": False}
    for message in ({"type": "clock", "rate": 0}, {"type": "skip"}, {"type": "end"}):
        assert (await console.refusal(message["type"], **message)).startswith("Only the")
    await desk.close()
    assert ((await console.send("clock", rate=2))["type"] == "ack") == inherits
    assert (await console.refusal("end")).startswith("Only the")


async def test_a_paused_assessment_takes_no_commands(gather, trainee):
    desk, console = await gather({"driver-1": trainee}, mode="assessment")
    await desk.ok("clock", rate=0)
    paused = "The assessor has paused the drill."
    assert await console.refusal("command", do="drive", values={"kmh": 10}) == paused
    assert await console.refusal("typed", text="Train Control, radio check") == paused


async def test_a_reload_misses_nothing_and_stops_nobody(gather, connect, wall, trainee, mate):
    desk, driver, signaller = await gather({"driver-1": trainee, "signaller-oberon": mate})
    await desk.close()
    await driver.close()
    await signaller.do("say", phrase="talk", values={"text": "Are you there?"}, to="driver-1")
    await pass_time(wall, 10, signaller)
    assert not signaller.seat("driver-1")["connected"]
    back = await connect(desk.drill)
    assert back.clock == {"now": 10_000, "rate": 1}
    assert back.events[: len(driver.events)] == driver.events
    assert any("Are you there?" in event["text"] for event in back.events)
    assert (await signaller.receive())["room"]["seats"] == back.room["seats"]
    assert signaller.seat("driver-1")["connected"]


@pytest.mark.parametrize("paused_on_purpose", [False, True])
async def test_an_emptied_room_waits_and_then_goes_on(
    open_room, connect, wall, trainee, assessor, paused_on_purpose
):
    drill = await db(open_room, {"driver-1": trainee}, mode="assessment")
    await (await connect(drill)).close()
    wall.wind(300)
    if paused_on_purpose:
        await db(rooms.set_clock, drill, assessor, 0)
    assert (await connect(drill)).clock == {"now": 0, "rate": 0 if paused_on_purpose else 1}


async def test_a_quiet_socket_in_a_busy_room_still_shows_that_it_is_there(
    gather, wall, trainee, monkeypatch
):
    desk, _ = await gather({"driver-1": trainee})
    wall.wind(5)
    later = consumers.monotonic() + 5
    monkeypatch.setattr(consumers, "monotonic", lambda: later)
    seen = Presence.objects.filter(seat="driver-1", seen_at=wall.now)
    for _ in range(100):
        await desk.ok("note", text="Keeping the room busy.")
        if await db(seen.exists):
            break
        await asyncio.sleep(0.05)
    assert await db(seen.exists)


@pytest.mark.parametrize("heir", ["bot", "person"])
async def test_a_player_drops_out_holding_the_staff(
    open_room, connect, wall, trainee, mate, make_person, heir, tmp_path
):
    drill = await db(open_room, {"driver-1": trainee, "controller": mate}, host=mate)
    await db(work, drill, has_the_staff)
    driver, controller = await connect(drill), await connect(drill, mate)
    await driver.close()
    await pass_time(wall, 50, controller)
    assert controller.seat("driver-1")["holder"] == "Tess Trainee"
    assert "empty for a minute" in await controller.refusal("seat", seat="driver-1", to="bot")
    await pass_time(wall, 10, controller)
    assert controller.seat("driver-1")["offered"]

    relief = None
    if heir == "bot":
        await controller.ok("seat", seat="driver-1", to="bot")
    else:
        relief = await db(make_person, "Rae Relief", "trainee")
        await db(rooms.take_seat, drill, relief, "driver-1")
        assert (await connect(drill, relief)).view["tokens"] == driver.view["tokens"]
    assert (await connect(drill)).hello == UNSEATED

    await db(work, drill)
    await controller.ok("end")
    at, end = driver.clock["now"] + 60_000, controller.clock["now"]
    assert controller.view["ending"] == "completed"
    assert await db(holdings, drill) == [(trainee, 0, at), (relief, at, end)]
    await db(assert_replays, drill, tmp_path)


async def test_an_empty_seat_is_offered_to_the_assessor_first(gather, wall, trainee, mate):
    desk, driver, controller = await gather({"driver-1": trainee, "controller": mate})
    await driver.close()
    await pass_time(wall, 60, desk, controller)
    assert desk.seat("driver-1")["offered"]
    assert "for the assessor" in await controller.refusal("seat", seat="driver-1", to="bot")
    await desk.close()
    assert "for the assessor" in await controller.refusal("seat", seat="driver-1", to="me")
    await controller.ok("seat", seat="driver-1", to="bot")


async def test_signing_off_early_gives_the_seat_to_a_bot_and_ends_nothing(gather, trainee, mate):
    _, driver, controller = await gather({"driver-1": trainee, "controller": mate})
    await driver.do("sign_off")
    assert await driver.answer() == UNSEATED
    await controller.sync()
    assert (controller.view["ending"], controller.clock["rate"]) == (None, 1)
    assert controller.seat("driver-1")["holder"] is None


async def test_the_drill_ends_when_the_last_person_signs_off(gather, trainee, mate):
    desk, driver, controller = await gather(
        {"driver-1": trainee, "controller": mate}, mode="assessment"
    )
    await db(work, desk.drill)
    await driver.do("sign_off")
    assert (driver.view["ending"], driver.seat("driver-1")["signed_off"]) == (None, True)
    assert await driver.refusal("command", do="drive", values={"kmh": 5}) == "You have signed off."
    await controller.do("sign_off")
    await driver.sync()
    assert driver.view["ending"] == "completed"
    suggested = desk.drill.seats.exclude(person=None).values_list("suggested", flat=True)
    assert await db(list, suggested) == ["competent", "competent"]


async def test_a_lost_broadcast_is_made_good_from_the_log(gather, trainee, monkeypatch):
    desk, console = await gather({"driver-1": trainee})
    with monkeypatch.context() as broken:
        broken.setattr(get_channel_layer(), "group_send", None)
        await console.do("say", phrase="talk", values={"text": "First"})
    await console.do("say", phrase="talk", values={"text": "Second"})
    await desk.sync()
    assert [event["n"] for event in desk.events] == list(range(1, len(desk.events) + 1))
    assert [event["phrase"] for event in desk.events].count("talk") == 2
    assert (await db(Drill.objects.get)).is_running
