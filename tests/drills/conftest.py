from itertools import count

import pytest
from django.utils import timezone

from apps.drills import actions, protocol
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
