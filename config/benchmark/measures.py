"""The measures. To add one, write a function that yields its figure and list it in `MEASURES`."""

import asyncio
from collections.abc import Callable, Iterator, Sequence
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from statistics import median, quantiles
from typing import Any, Final

from apps.engine.units import SECOND
from apps.scenarios import headless, library
from config.benchmark import client, site
from config.benchmark.client import Consumer
from config.benchmark.site import SeededDrill
from config.errors import SetupError

_PAUSE_S: Final = 0.015
"""Between calls, so that each finds the server idle and no socket is taken for a flood."""


@dataclass(frozen=True)
class Plan:
    quick: bool
    calls: int = 200
    early: int = 50
    late: int = 2000
    window: int = 60
    """How many calls around the early one, and around the late one, are timed."""
    rooms: int = 100
    interval_s: float = 2
    rounds: int = 20
    workers: int = 2
    certificates: int = 15
    rosters: tuple[int, int] = (1000, 10_000)


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    baseline: float
    unit: str
    more: dict[str, int] = field(default_factory=dict)

    def row(self) -> dict[str, Any]:
        value, baseline = round(self.value, 3), round(self.baseline, 3)
        figures = {"value": value, "baseline": baseline, "ratio": round(value / baseline, 3)}
        return {"name": self.name, **figures, "unit": self.unit, **self.more}


def engine_speed(plan: Plan) -> Iterator[Figure]:
    seeds = [1] if plan.quick else [1, 2, 3]
    played = [headless.play(pack, seed) for pack in library.all_shipped() for seed in seeds]
    simulated = sum(outcome.run.now for outcome in played) / SECOND
    wall = sum(outcome.wall_seconds for outcome in played)
    yield Figure("engine_speed", simulated / wall, 1, "simulated seconds a second")


def single_commands(plan: Plan) -> Iterator[Figure]:
    ages = [plan.late - plan.window // 2, plan.early - plan.window // 2, 0, 0]
    with site.serving(ages, embedded=plan.quick) as running:
        old, young, real, bare = running.drills
        ageing = _in_turn(running.url, [("drills", old), ("drills", young)], plan.window)
        late, early = asyncio.run(ageing)
        yield Figure("late_command", late, early, "ms, median")
        calls = plan.calls // 2 if plan.quick else plan.calls
        comparing = _in_turn(running.url, [("drills", real), ("bare", bare)], calls)
        ours, least = asyncio.run(comparing)
        yield Figure("command_latency", ours, least, "ms, median")


def room_load(plan: Plan) -> Iterator[Figure]:
    if plan.quick:
        return
    with site.serving([0] * 2 * plan.rooms, embedded=False, workers=plan.workers) as running:
        bare = asyncio.run(_load(running.url, "bare", running.drills[: plan.rooms], plan))
        ours = asyncio.run(_load(running.url, "drills", running.drills[plan.rooms :], plan))
    sent = plan.rooms * plan.rounds
    counts = {"commands": sent, "lost": sent - len(ours), "baseline_lost": sent - len(bare)}
    yield Figure("room_load", _p95(ours), _p95(bare), "ms, 95th percentile", counts)


def certificate(plan: Plan) -> Iterator[Figure]:
    ours, bare = site.measured("certificate", plan.certificates)
    yield Figure("certificate", ours, bare, "ms, median")


def matrix_growth(plan: Plan) -> Iterator[Figure]:
    found = site.measured("matrix", *plan.rosters)
    yield Figure("matrix_growth", found.pop("value"), found.pop("baseline"), "ms, median", found)


MEASURES: Final[Sequence[Callable[[Plan], Iterator[Figure]]]] = (
    engine_speed,
    single_commands,
    room_load,
    certificate,
    matrix_growth,
)


async def _in_turn(url: str, sides: list[tuple[Consumer, SeededDrill]], calls: int) -> list[float]:
    """Each side's median. They take turns, so whatever else the machine does slows both alike."""
    async with AsyncExitStack() as stack:
        rooms = [await stack.enter_async_context(client.room(url, *side)) for side in sides]
        times: list[list[float]] = [[] for _ in rooms]
        for _ in range(calls):
            for room, taken in zip(rooms, times, strict=True):
                if (time := await room.call()) is None:
                    raise SetupError("A command was lost, so its speed cannot be measured.")
                taken.append(time)
                await asyncio.sleep(_PAUSE_S)
    return [median(taken) for taken in times]


async def _load(url: str, consumer: Consumer, drills: list[SeededDrill], plan: Plan) -> list[float]:
    """The time of each call that was not lost."""
    loop, times = asyncio.get_running_loop(), []

    async def work(room: client.Room, first: float) -> None:
        for n in range(plan.rounds):
            due = first + n * plan.interval_s
            # A call held up by the one before it is charged for the wait.
            behind = max(loop.time() - due, 0)
            await asyncio.sleep(due - loop.time())
            if (time := await room.call()) is None:
                return
            times.append(time + behind * 1000)

    async with AsyncExitStack() as stack:
        rooms = [await stack.enter_async_context(client.room(url, consumer, d)) for d in drills]
        start, gap = loop.time() + plan.interval_s, plan.interval_s / len(rooms)
        await asyncio.gather(*(work(room, start + n * gap) for n, room in enumerate(rooms)))
    return times


def _p95(times: list[float]) -> float:
    if len(times) < 2:
        raise SetupError("Nearly every command was lost, so speed cannot be measured.")
    return quantiles(times, n=20, method="inclusive")[-1]
