"""A signaller sets each train's route and clears its signal, or lets it past at STOP."""

from collections.abc import Iterable
from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.circuits import keys, reading
from apps.engine.systems.circuits.base import system
from apps.engine.systems.circuits.panels import Described, Diagram, Trackside
from apps.engine.systems.circuits.passing import (
    GiveHandsignal,
    PassAtStop,
    StandingAtSignal,
    WaveOn,
)
from apps.engine.systems.circuits.routes import Interlocking, Route, Stop
from apps.engine.systems.general.actions.levers import ClipPoints, SetPoints
from apps.engine.systems.general.conduct.calling import CHASE, tell
from apps.engine.systems.general.panels import Heard, Yard
from apps.engine.systems.general.phrases import StandBy
from apps.engine.units import MINUTE, sign
from apps.engine.world.track import Lie

SPECIAL: Final = "special_working"
"""The cause of a restraint by which another system takes over the signals at a spot."""


def first_of(advice: Iterable[Step | Wait | None]) -> Step | Wait | None:
    """The first step, or failing that the first wait."""
    waiting = None
    for found in advice:
        if isinstance(found, Step):
            return found
        waiting = waiting or found
    return waiting


def _is_here(view: View, points: str) -> bool:
    yard = view.get(Yard)
    return yard is not None and points in yard.points


def move_points(view: View, points: str, lie: Lie, why: str) -> Step | Wait:
    diagram, track = view[Diagram], view[Interlocking]
    place, ends = view.line.locations[view.line.points[points].location], track.pair(points)
    if place.id not in diagram.works or not place.is_station:
        return Wait(f"{points} points are not yours to move. Wait for them to be set {lie}.")
    given = (*diagram.keyed, *(stop for _, stop in diagram.allowed))
    routes = (reading.route_from(view, track.stops[n]) for n in given if n in track.stops)
    if not {*diagram.in_use, *(name for route in routes for name in route.lies)}.isdisjoint(ends):
        return Wait(f"{points} points are in use by a train. Leave them until it is clear.")
    for end in ends:
        if end in diagram.blocked:
            return Step(keys.BlockKey(key=end, on=False), f"Unblock the key of {end} points.")
        if end in diagram.clipped or end in diagram.jammed:
            if not _is_here(view, end):
                return Wait(f"Someone must attend to {end} points on the ground.")
            if end in diagram.clipped:
                return Step(ClipPoints(points=end, on=False), f"Take the clip off {end} points.")
    if points in diagram.jammed:
        by_hand = SetPoints(points=points, lie=lie, by_hand=True)
        return Step(by_hand, f"{points} points have failed. Wind them {lie} by hand, {why}.")
    return Step(keys.KeyPoints(points=points, lie=lie), f"Set {points} points {lie}, {why}.")


def secure_points(view: View, points: str) -> Step | Wait:
    diagram = view[Diagram]
    place = view.line.locations[view.line.points[points].location]
    if reading.needs_clip(view, points) or points in diagram.jammed:
        if _is_here(view, points):
            why = f"{points} points face the move, and have no lock to hold them. Clip them."
            return Step(ClipPoints(points=points), why)
    elif place.is_station and place.id in diagram.works:
        why = f"{points} points face a move that no signal will lock them for. Block their key."
        return Step(keys.BlockKey(key=points), why)
    return Wait(f"Wait for {points} points to be secured.")


def set_route(view: View, train: str, stop: Stop, route: Route) -> Step | Wait | None:
    diagram = view[Diagram]
    if not (wrong := route.wrongly_set(diagram.reverse)):
        return None
    if stop.id in diagram.keyed:
        why = f"Put {stop.id} back before you change its route."
        return Step(keys.KeySignal(signal=stop.id, clear=False), why)
    return move_points(view, wrong[0], route.lies[wrong[0]], f"for {train}")


def needs_word(view: View, stop: Stop, route: Route) -> bool:
    """The signal cannot be cleared, or has been tried and has not."""
    is_tried = not stop.has_key or stop.id in view[Diagram].keyed
    return is_tried or reading.is_unsignalled(view, stop, route)


def let_past(
    view: View, train: str, stop: Stop, route: Route, handsignaller: str | None = None
) -> Step | Wait | None:
    """The last step, for a route that is set and known to be clear."""
    if not needs_word(view, stop, route):
        if stop.id in view[Diagram].blocked:
            why = f"All is ready for {train}. Take the blocking off {stop.id}."
            return Step(keys.BlockKey(key=stop.id, on=False), why)
        why = f"The route is set and clear. Use the signal: clear {stop.id} for {train}."
        return Step(keys.KeySignal(signal=stop.id), why)
    if loose := reading.unsecured(view, route):
        return secure_points(view, loose[0])
    lately = view.now - MINUTE
    if handsignaller:
        why = f"No signal can be cleared for {train}. Have it handsignalled past {stop.what}."
        return tell(view, handsignaller, WaveOn(train=train, block="clear"), why, lately)
    if not stop.is_signal:
        return Wait(f"{train} cannot pass {stop.what} until a handsignaller is there.")
    calls = view[Heard].of(StandingAtSignal, view.now - 2 * CHASE)
    if not any((call.sender, at.signal) == (view.driver(train), stop.id) for call, at in calls):
        return Wait(f"{stop.id} will not clear. Wait for {train} to call from it.")
    why = f"{stop.id} will not clear. Authorise {train} past it, and say how the block is."
    return tell(view, view.driver(train), PassAtStop(signal=stop.id, block="clear"), why, lately)


def usual_route(view: View, train: Described, stop: Stop) -> Route | None:
    """The right running line; at a station, a road that is free, and a loop to finish in."""
    track, line = view[Interlocking], view.line
    work = view.timetable(train.number).work
    ends_here = bool(work) and work[-1].to == stop.location

    def rank(route: Route) -> tuple[bool, bool]:
        taken = bool(reading.occupier(view, route, train.number))
        return taken, ends_here != (line.roads[route.road].kind == "loop")

    fit = (r for r in track.routes(stop) if line.roads[r.road].kind != "siding")
    return min((r for r in fit if not track.is_wrong_way(r)), key=rank, default=None)


def waiting_trains(view: View) -> list[tuple[Described, Stop]]:
    """Trains whose next signal or sign is this seat's, and has not been given to them."""
    diagram, stops = view[Diagram], view[Interlocking].stops
    found = []
    for train in diagram.trains:
        stop = stops.get(train.next_stop or "")
        if stop is None or stop.location not in diagram.works or stop.id in diagram.cleared:
            continue
        is_first = diagram.at(stop.id) is train and stop.location not in diagram.switched_out
        if is_first and (train.number, stop.id) not in diagram.allowed:
            found.append((train, stop))
    return found


def _signal(view: View, train: Described, stop: Stop) -> Step | Wait | None:
    end = reading.destination(view, train.number, train.leg, train.direction)
    if end is None or (end - stop.at) * sign(train.direction) <= 0:
        return None
    if (due := view.timetable(train.number).work[train.leg].due) > view.now:
        return Wait(f"{train.number} is not due away until {view.time_of_day(due)}.", due)
    if (route := usual_route(view, train, stop)) is None:
        return None
    against = reading.occupier(view, route, train.number) or reading.conflicting(view, stop, route)
    if against:
        return Wait(f"Keep {stop.id} at STOP: {against} is in the way of {train.number}.")
    return set_route(view, train.number, stop, route) or let_past(view, train.number, stop, route)


@system.conduct(Priority.MOVE, "signaller", "handsignaller")
def signal_trains(view: View) -> Step | Wait | None:
    if (diagram := view.get(Diagram)) is None:
        return None
    for box in diagram.switched_out:
        if box in diagram.works and view.signaller(box) == view.seat:
            return Wait("Your box is switched out, and its signals work by themselves.")
    special = {r.stop_at for r in view.restraints if r.cause == SPECIAL}
    usual = [(t, stop) for t, stop in waiting_trains(view) if stop.at not in special]
    return first_of(_signal(view, train, stop) for train, stop in usual if stop.is_signal)


@system.conduct(Priority.IDLE, "signaller")
def answer_drivers(view: View) -> Step | None:
    diagram = view[Diagram]
    for call, _ in view[Heard].of(StandingAtSignal, view.now - MINUTE):
        train = diagram.train(view.roster[call.sender].train or "")
        if call.to == view.seat and any(train is held for held, _ in waiting_trains(view)):
            why = f"{view.call_sign(call.sender)} cannot go on yet. Tell the driver."
            return tell(view, call.sender, StandBy(), why, call.at)
    return None


@system.conduct(Priority.ANSWER, "handsignaller")
def wave_on_as_instructed(view: View) -> Step | Wait | None:
    trackside = view[Trackside]
    if (told := trackside.instruction) is None:
        return None
    for seen in trackside.approaching:
        if (seen.train, seen.stop) == (told.train, told.stop):
            why = f"The signaller has instructed you. Give {seen.train} a PROCEED handsignal."
            return Step(GiveHandsignal(train=seen.train), why)
    return Wait(f"Watch for {told.train}, and handsignal it on when it is in sight.")
