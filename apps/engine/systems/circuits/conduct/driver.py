"""A driver keeps to the timetable and the signals."""

from collections.abc import Iterator
from typing import Final

from apps.engine.kit.conduct import Priority, Restraint, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.circuits.base import SIGNALLED, system
from apps.engine.systems.circuits.panels import Permits
from apps.engine.systems.circuits.passing import StandingAtSignal
from apps.engine.systems.circuits.reading import destination
from apps.engine.systems.circuits.routes import STOP
from apps.engine.systems.general.actions.driving import ChangeEnds
from apps.engine.systems.general.actions.levers import SetPoints
from apps.engine.systems.general.conduct.calling import ask
from apps.engine.systems.general.conduct.driving import STAND_OFF, cautious_speed
from apps.engine.systems.general.panels import Cab, Yard
from apps.engine.world.track import Points
from apps.engine.world.trains import AT_THE_MARK

_RESTRICTED: Final = "The block was not given as clear: be able to stop in what you can see."


def _siding_ahead(view: View) -> Points | None:
    """The points of the siding that the train is to end its run in, until it is over them."""
    cab = view[Cab]
    work = view.timetable(cab.train).work
    to = work[cab.leg].to if cab.leg < len(work) else None
    if to is None or view.line.locations[to].is_station:
        return None
    return next((p for p in view.line.points_at(to) if cab.distance_to(p.at) >= 0), None)


@system.restraint
def timetable(view: View) -> Iterator[Restraint]:
    if view.working != SIGNALLED:
        return
    cab = view[Cab]
    end = destination(view, cab.train, cab.leg, cab.direction)
    if end is None:
        yield Restraint("timetable", "Your run is finished.", cab.head)
    elif view.timetable(cab.train).work[cab.leg].due > view.now:
        yield Restraint("timetable", "You are not due to leave yet.", cab.head)
    else:
        yield Restraint("timetable", "Your timetable has you stop there.", end)
    points = _siding_ahead(view)
    if points and not any(thing.id == points.id and thing.diverges for thing in cab.ahead):
        why = "Stop short of the siding's points, to work its ground frame."
        yield Restraint("frame", why, points.at - cab.way * STAND_OFF)


@system.restraint
def signals_and_signs(view: View) -> Iterator[Restraint]:
    if view.working != SIGNALLED:
        return
    permits = view[Permits]
    for thing in view[Cab].ahead:
        if thing.aspect != "stop" and thing.shows != STOP:
            continue
        if (permit := permits.held.get(thing.id)) is None:
            why = "is at STOP" if thing.kind == "signal" else "is passed only on a handsignal"
            yield Restraint("signal", f"{thing.what[0].upper()}{thing.what[1:]} {why}.", thing.at)
        elif thing.kind == "signal" and permit.block != "clear":
            yield Restraint("speed", _RESTRICTED, max_kmh=cautious_speed(view))
    if permits.cautioned:
        yield Restraint("speed", _RESTRICTED, max_kmh=cautious_speed(view))


@system.conduct(Priority.PREPARE, "driver", under=SIGNALLED)
def keep_to_the_timetable(view: View) -> Step | Wait | None:
    cab = view[Cab]
    end = destination(view, cab.train, cab.leg, cab.direction)
    if cab.moving or cab.hauled_by or end is None:
        return None
    if (due := view.timetable(cab.train).work[cab.leg].due) > view.now:
        return Wait(f"You are due to leave at {view.time_of_day(due)}.", due)
    if cab.distance_to(end) < 0:
        return Step(ChangeEnds(), "Your next stop is behind you. Change ends.")
    return None


@system.conduct(Priority.FINISH, "driver", under=SIGNALLED)
def work_the_ground_frame(view: View) -> Step | None:
    cab = view[Cab]
    if not view[Permits].frame_released or (yard := view.get(Yard)) is None:
        return None
    is_inside = cab.road == "siding" and cab.standing == "in_clear"
    for name, lever in yard.points.items():
        if lever.clipped or lever.in_use:
            continue
        if is_inside and lever.lie == "reverse":
            why = "You are in clear. Set the points back for the main line."
            return Step(SetPoints(points=name, lie="normal", by_hand=lever.jammed), why)
        if _siding_ahead(view) == view.line.points[name] and lever.lie == "normal":
            why = "The ground frame is released. Set the points for the siding."
            return Step(SetPoints(points=name, lie="reverse", by_hand=lever.jammed), why)
    return None


@system.conduct(Priority.ASK, "driver", under=SIGNALLED)
def call_from_the_signal(view: View) -> Step | Wait | None:
    cab = view[Cab]
    thing = next((thing for thing in cab.ahead if thing.aspect == "stop"), None)
    if cab.moving or thing is None or cab.distance_to(thing.at) > AT_THE_MARK:
        return None
    if thing.id in view[Permits].held or any(
        r.cause != "signal" and r.stop_at is not None and cab.distance_to(r.stop_at) <= AT_THE_MARK
        for r in view.restraints
    ):
        return None
    due = view.timetable(cab.train).work[cab.leg].due
    overdue = max(cab.since, due) + view.period("signal_expected_s")
    if view.now < overdue:
        return Wait(f"Give {thing.id} time to clear.", overdue)
    to = view[Permits].operators[view.line.signals[thing.id].location] or view.controller
    why = f"{thing.id} has not cleared. Call, and say which signal you are at."
    return ask(view, to, StandingAtSignal(signal=thing.id), why, cab.since)
