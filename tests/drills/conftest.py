from itertools import count

import pytest
from django.utils import timezone

from apps.accounts.models import Role
from apps.drills import actions, protocol, rooms, turns
from apps.engine.systems.staff_ticket.stalemate import Stalemate
from apps.scenarios import library
from tests.drills.sockets import Console, Wall, db


@pytest.fixture
def wall(monkeypatch):
    """Time stands still until a test winds it on, and no test is taken for a flood."""
    clock = Wall(timezone.now())
    monkeypatch.setattr(timezone, "now", lambda: clock.now)
    monkeypatch.setattr(protocol, "monotonic", count().__next__)
    return clock


@pytest.fixture
def start(trainee):
    def start(slug="first-trip", seat="driver-1", mode="guided", seed=1):
        pack = library.shipped(slug) if isinstance(slug, str) else slug
        return actions.start_drill(trainee, pack, seat=seat, mode=mode, seed=seed)

    return start


@pytest.fixture
async def connect(wall, trainee, client_for):
    opened = []

    async def connect(drill, person=trainee, **options):
        cookies = (await db(client_for, person)).cookies if person else None
        cookie = cookies.output(attrs=[], header="", sep=";").encode() if person else b""
        opened.append(Console(drill, cookie, **options))
        return await opened[-1].open()

    yield connect
    for console in opened:
        await console.close()


@pytest.fixture
def sit(start, connect):
    """Start a drill, and open its console."""

    async def sit(*args, **kwargs):
        return await connect(await db(start, *args, **kwargs))

    return sit


@pytest.fixture
def mate(make_person):
    return make_person("Max Mate", Role.TRAINEE)


@pytest.fixture
def open_room(wall, assessor):
    def open_room(seats, slug="first-trip", mode="practice", host=assessor, seed=1, begin=True):
        drill = rooms.open_room(host, library.shipped(slug), mode=mode, seed=seed)
        for key, person in seats.items():
            rooms.take_seat(drill, person, key)
        if begin:
            rooms.set_clock(drill, host, 1)
        drill.refresh_from_db()
        return drill

    return open_room


@pytest.fixture
def gather(open_room, connect, assessor):
    """Begin a shared drill. Gives the assessor's desk, then each seat's console."""

    async def gather(seats, **options):
        drill = await db(open_room, seats, **options)
        desk = await connect(drill, assessor, tail="desk/")
        return desk, *[await connect(drill, person) for person in seats.values()]

    return gather


@pytest.fixture
def name_a_stalemate():
    """The engine's own tests show that it finds one. These are of who is told."""

    def name(drill):
        with turns.take(drill.pk) as turn:
            turn.run.world.emit(Stalemate(["1A", "2B"]), "Stalemate: 1A and 2B are each waiting.")
            turn.note()

    return name
