"""Opening a room or a class, finding it, and taking its seats."""

import asyncio

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse

from apps.accounts.models import Role
from apps.drills import rooms
from apps.drills.models import Drill
from apps.scenarios import library
from tests.drills.shared import close, holdings
from tests.drills.sockets import db, side_by_side
from tests.drills.test_evidence import run_away

OPEN = "/drills/open/first-trip/"


def url(page, drill):
    return reverse(f"drills:{page}", args=[drill.pk])


def press(client, drill, do):
    return client.post(url("lobby", drill), {"do": do}, follow=True).text


@pytest.fixture
def open_class(assessor, wall):
    def open_class(seed=7):
        pack = library.shipped("first-trip")
        made = rooms.open_class(assessor, pack, rooms=2, mode="assessment", seed=seed)
        return made, *made.rooms.order_by("room_number")

    return open_class


def test_only_an_assessor_opens_an_assessment_or_a_class(trainee, assessor, client_for):
    for form in ({"mode": "assessment"}, {"mode": "practice", "rooms": 2}):
        assert "Only an assessor" in client_for(trainee).post(OPEN, form).text
    with pytest.raises(PermissionDenied):
        rooms.open_room(trainee, library.shipped("first-trip"), mode="assessment")
    client_for(trainee).post(OPEN, {"mode": "guided"})
    client_for(assessor).post(OPEN, {"mode": "assessment", "rooms": 2, "seed": 42})
    made = Drill.objects.order_by("started_at")
    assert [(d.host, d.mode, d.room_number) for d in made] == [
        (trainee, "guided", None),
        (assessor, "assessment", 1),
        (assessor, "assessment", 2),
    ]
    assert ({d.seed for d in made[1:]}, len({d.code for d in made})) == ({42}, 3)


def test_a_code_is_forgiving_and_keeps_to_its_organisation(
    open_room, start, trainee, outsider, client_for
):
    drill, client, join = open_room({}), client_for(trainee), reverse("drills:join")
    code = drill.code
    for typed in (code.lower(), f" {code[:3]} - {code[3:]} ", "–".join(code)):
        assert client.get(join, {"code": typed})["Location"] == url("lobby", drill)
    assert client.get(f"{join}{code}/")["Location"] == url("lobby", drill)
    alone = start()
    for typed in ("--", "AAA-AAA", "\x00"):
        assert "No room has that code" in client.get(join, {"code": typed}).text
    assert client.get(url("lobby", alone)).status_code == 404
    stranger = client_for(outsider)
    assert "No room has that code" in stranger.get(join, {"code": code}).text
    assert {stranger.get(url(p, drill)).status_code for p in ("lobby", "desk", "watch")} == {404}
    close(drill)
    assert "has ended" in client.get(join, {"code": code}).text
    assert "has ended" in press(client, drill, "take driver-1")


def test_seats_are_taken_and_left_and_only_the_host_runs_the_room(
    open_room, trainee, mate, client_for
):
    drill = open_room({}, host=mate, begin=False)
    guest, host = client_for(trainee), client_for(mate)
    assert "You are Driver of" in press(guest, drill, "take driver-1")
    for client, do, cause in [
        (host, "take driver-1", "Tess Trainee has that seat"),
        (guest, "take controller", "already hold a seat"),
        (guest, "take guard", "There is no seat"),
        (guest, "start", "not yours to set"),
        (guest, "end", "not yours to end"),
        (guest, "dance", "not something that the lobby can do"),
    ]:
        assert cause in press(client, drill, do)
    assert "In the lobby" in host.get(url("lobby", drill), headers={"X-Live": "1"}).text
    press(guest, drill, "leave")
    assert drill.seats.get(key="driver-1").person is None
    press(host, drill, "take driver-1")
    assert "not yours to give" in press(guest, drill, "bot driver-1")
    assert host.post(url("lobby", drill), {"do": "start"})["Location"] == url("console", drill)
    assert holdings(drill) == [(mate, 0, None)]
    assert guest.get(url("console", drill))["Location"] == url("lobby", drill)


@pytest.mark.django_db(transaction=True)
async def test_two_people_take_one_seat_at_once_and_one_gets_it(open_room, trainee, mate):
    drill = await db(open_room, {}, begin=False)
    tries = (side_by_side(rooms.take_seat, drill, who, "driver-1") for who in (trainee, mate))
    results = await asyncio.gather(*tries, return_exceptions=True)
    winner, lost = (trainee, results[1]) if results[0] is None else (mate, results[0])
    assert isinstance(lost, ValidationError), lost
    assert lost.messages == [f"{winner.name} has that seat. Choose another."]
    assert await db(holdings, drill) == [(winner, 0, None)]


@pytest.mark.django_db(transaction=True)
async def test_one_person_takes_seats_in_two_rooms_at_once_and_gets_one(open_class, trainee):
    _, *both = await db(open_class)
    tries = (side_by_side(rooms.take_seat, room, trainee, "driver-1") for room in both)
    (lost,) = filter(None, await asyncio.gather(*tries, return_exceptions=True))
    assert isinstance(lost, ValidationError), lost
    assert "another room" in lost.messages[0]


def test_a_trainee_finds_no_seed_desk_or_class_page_in_an_assessment(
    open_class, trainee, mate, client_for
):
    classroom, room, _ = open_class(seed=987_123)
    rooms.take_seat(room, trainee, "driver-1")
    for client in map(client_for, (trainee, mate)):
        assert "987123" not in client.get(url("lobby", room)).text
        for page in (url("desk", room), url("watch", room), url("class", classroom)):
            assert client.get(page).status_code == 403


def test_the_rules_of_an_assessment_span_its_class(
    open_class, assessor, outsider, make_person, client_for
):
    classroom, first, second = open_class()
    candidate, onlooker = (make_person(f"{name} Both", *Role) for name in ("Ann", "Bo"))
    rooms.take_seat(first, candidate, "driver-1")
    for page in (url("class", classroom), url("desk", second)):
        assert client_for(candidate).get(page).status_code == 403
    assert client_for(onlooker).get(url("class", classroom)).status_code == 200
    assert client_for(outsider).get(url("class", classroom)).status_code == 404
    for person, cause in [
        (candidate, "another room"),
        (onlooker, "behind the scenes"),
        (assessor, "behind the scenes"),
    ]:
        with pytest.raises(ValidationError, match=cause):
            rooms.take_seat(second, person, "controller")


def test_a_debrief_waits_for_the_rooms_that_share_its_seed(
    open_class, trainee, assessor, client_for
):
    _, first, second = open_class()
    rooms.take_seat(first, trainee, "driver-1")
    close(first)
    client = client_for(trainee)
    assert "once the other rooms have" in client.get(url("debrief", first), follow=True).text
    assert client.get(url("log", first)).status_code == 403
    assert client.post(url("retry", first), {"seat": "driver-1", "at_ms": 0}).status_code == 403
    assert client_for(assessor).get(url("debrief", first)).status_code == 200
    close(second)
    assert client.get(url("debrief", first)).status_code == 200


def test_the_class_page_runs_every_room_and_shows_its_troubles(
    open_class, trainee, assessor, client_for, name_a_stalemate
):
    classroom, first, second = open_class(seed=None)
    assert first.seed != second.seed
    rooms.take_seat(first, trainee, "driver-1")
    client, page = client_for(assessor), url("class", classroom)

    def rates_after(do):
        client.post(page, {"do": do})
        return list(
            classroom.rooms.order_by("room_number").values_list("progress__rate", flat=True)
        )

    assert [rates_after(do) for do in ("start all", "pause 2", "start 9")] == [
        [1, 1],
        [1, 0],
        [1, 0],
    ]
    run_away(first)
    name_a_stalemate(second)
    _, one, two = client.get(page).text.split('class="card room"')
    assert first.findings.filter(kept=False).last().duty in one
    assert ("Stalemate" in one, "Stalemate" in two, "breach" in two) == (False, True, False)
    client.post(page, {"do": "end all"})
    assert set(classroom.rooms.values_list("ending", flat=True)) == {"abandoned"}


def test_the_desk_page_is_given_the_socket_for_its_reader(open_room, mate, assessor, client_for):
    drill = open_room({})
    for person, page in ((assessor, "desk"), (mate, "watch")):
        assert f"/ws/drills/{drill.pk}/{page}/" in client_for(person).get(url(page, drill)).text
    assert client_for(mate).get(url("desk", drill)).status_code == 403
