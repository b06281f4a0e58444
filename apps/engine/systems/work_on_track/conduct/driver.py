"""A driver coming up to track force, a handsignaller or slow track."""

from collections.abc import Iterator
from typing import Final

from apps.engine.kit.conduct import Priority, Restraint, Step
from apps.engine.kit.view import View
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.panels import Cab, Heard
from apps.engine.systems.train_orders.panels import Journey
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.panels import WorkAhead
from apps.engine.systems.work_on_track.phrases.crews import (
    AskWhereTrainIs,
    RequestAllClear,
    RunningAt,
)
from apps.engine.systems.work_on_track.pilots import CREW, WALKS_AHEAD, PutDownPilot
from apps.engine.systems.work_on_track.sitework import HANDSIGNAL
from apps.engine.units import METRE, MINUTE, Mm, Ms, to_km

_SHORT_BY: Final[Mm] = 30 * METRE
_CALLS_FROM: Final[Mm] = 5000 * METRE
_WAITS_FOR_A_PILOT: Final[Ms] = 10 * MINUTE


@system.restraint
def work_ahead(view: View) -> Iterator[Restraint]:
    if (ahead := view.get(WorkAhead)) is None:
        return
    cab = view[Cab]
    for work in (work for work in ahead.adjacent if not work.all_clear):
        gate = view.line.locations[work.location].entry(cab.direction)
        why = "Track force is on the adjacent line. Go no further until you have the all clear."
        yield Restraint("work", why, gate if cab.distance_to(gate) >= 0 else cab.head)
    for thing in cab.ahead:
        if thing.sort == HANDSIGNAL and thing.shows == "stop":
            why = "The handsignaller is showing stop."
            yield Restraint("signal", why, thing.at - cab.way * _SHORT_BY)
    if (slow := ahead.slow) is None:
        return
    if slow.stopped and slow.entered:
        yield Restraint("pilot", "Your pilot has told you to stop.", cab.head)
    elif slow.stopped or (slow.pilot is None and not slow.entered):
        why = f"A restriction of {slow.kmh} km/h needs a pilot. Wait short of it for one."
        yield Restraint("pilot", why, slow.entry - cab.way * _SHORT_BY)


@system.conduct(Priority.REPORT, "driver")
def deal_with_track_force(view: View) -> Step | None:
    if (ahead := view.get(WorkAhead)) is None:
        return None
    cab, heard = view[Cab], view[Heard]
    for call, _ in heard.of(AskWhereTrainIs, view.now - 2 * MINUTE)[:1]:
        if call.to == view.seat and not any(
            c.sender == view.seat for c, _ in heard.of(RunningAt, call.at)
        ):
            # Rounded back, so as never to claim more than has been run.
            km = round(to_km(cab.head) - cab.way * 0.05, 1)
            return tell(view, call.sender, RunningAt(km=max(km, 0)), "Say where you are.", call.at)
    for work in (work for work in ahead.adjacent if not work.all_clear):
        if cab.distance_to(view.line.locations[work.location].entry(cab.direction)) <= _CALLS_FROM:
            why = "Your authority notes work on the adjacent line. Call the person in charge."
            return ask(view, work.officer, RequestAllClear(), why, 0)
    slow, journey = ahead.slow, view.get(Journey)
    if slow is None or slow.pilot or slow.entered or cab.moving or (journey and journey.is_alone):
        return None
    is_left_to_us = slow.arranged == CREW or view.now - cab.since >= _WAITS_FOR_A_PILOT
    if is_left_to_us and cab.distance_to(slow.entry) <= WALKS_AHEAD:
        return Step(PutDownPilot(), "One of the crew may be the pilot. Put your mate down.")
    return None
