"""What the track circuits detect, and what the signals do about it."""

from dataclasses import replace
from typing import Final

from apps.engine.systems.circuits.base import system
from apps.engine.systems.circuits.routes import Route, Stop, fixed, share_track
from apps.engine.systems.circuits.spec import BlockageSpec, Conditions, Signalling, SpotSpec
from apps.engine.systems.circuits.state import Circuits, next_stop, operator, reversed_points
from apps.engine.systems.general.actions.levers import PointsMoved, drop_signal, watchers
from apps.engine.units import METRE, from_km
from apps.engine.world import events, rolling, sight
from apps.engine.world.board import Area
from apps.engine.world.lineside import Marker
from apps.engine.world.occupants import Occupant
from apps.engine.world.picture import Sketched
from apps.engine.world.world import World

BLOCKAGE: Final = "blockage"
CROSSING: Final = "level_crossing"
_WAGON: Final = 20 * METRE


def circuits_at(world: World, spot: SpotSpec) -> list[int]:
    return fixed(world).under([(spot.road, from_km(spot.km), from_km(spot.km) + 1)])


def block_line(world: World, spec: BlockageSpec) -> None:
    at = from_km(spec.km)
    name = f"{BLOCKAGE}-{spec.road}-{at}"
    rolling.put_on(world, Occupant(name, "vehicles", spec.what, at, _WAGON, spec.road))
    label = f"{world.line.roads[spec.road].name} blocked by {spec.what}"
    world.state.board.areas[name] = Area(
        name, BLOCKAGE, label, at - _WAGON, at, world.now, road=spec.road
    )


@system.reaction
def lay_out(world: World, _event: events.Began) -> None:
    circuits, conditions = world.part(Circuits), world.setup(Conditions)
    circuits.failed = [n for spot in conditions.failed for n in circuits_at(world, spot)]
    circuits.unindicated = [n for spot in conditions.unindicated for n in circuits_at(world, spot)]
    for blockage in conditions.blockages:
        block_line(world, blockage)
    for index, crossing in enumerate(world.features(Signalling).crossings, start=1):
        what = f"{crossing.name} level crossing"
        world.place(Marker(f"crossing-{index}", CROSSING, what, crossing.at, charted=True))


@system.reaction
def move_the_other_end(world: World, event: PointsMoved) -> None:
    other = fixed(world).partner(event.points)
    if other and (state := world.state.points[other]).lie != event.lie:
        state.lie, state.worked_by = event.lie, event.seat
        state.sprung_on = sight.too_close_to_stop(world, world.line.points[other].at)
        world.listener(PointsMoved(event.seat, other, event.lie))


def works_by_itself(world: World, stop: Stop) -> bool:
    """A signal that could admit a train against another is never left to itself."""
    if not stop.has_key:
        return True
    unworked = stop.location in world.part(Circuits).switched_out
    unworked = unworked or operator(world, stop.location) is None
    is_home = world.line.signals[stop.id].designation == "home"
    return unworked and (is_home or world.line.roads[stop.road].runs == stop.direction)


@system.reaction
def detect(world: World, _event: events.Settled) -> None:
    circuits, track, now = world.part(Circuits), fixed(world), world.now
    spans = [span for train in world.trains() for span in train.spans(world.line, now)]
    for occupant in world.state.occupants.values():
        spans += occupant.spans(world.line, now) if occupant.kind == "vehicles" else []
    occupied = sorted({*track.under(spans), *circuits.failed})
    if occupied != circuits.occupied:
        circuits.occupied = occupied
        world.stirred.update(seat.id for seat in world.seats.values() if seat.train is None)
    if _inputs(world) != world.surveyed.get("circuits, as set", (None,))[0]:
        _set_signals(world)
        world.surveyed["circuits, as set"] = _inputs(world), None
    _describe_trains(world)


def _inputs(world: World) -> list[object]:
    circuits, state = world.part(Circuits), world.state
    return [
        circuits.occupied,
        [*circuits.locked, *circuits.released, *circuits.switched_out, *circuits.local],
        [(signal.pulled, signal.failed) for signal in state.signals.values()],
        [(points.lie, points.failed) for points in state.points.values()],
    ]


def _set_signals(world: World) -> None:
    track, reverse, signals = fixed(world), reversed_points(world), world.state.signals
    routes = {stop: track.as_set(stop, reverse) for stop in track.stops.values()}
    automatic = [stop for stop in routes if works_by_itself(world, stop)]
    shown = {stop: world.aspect(stop.id) for stop in routes}
    keyed = {stop: route for stop, route in routes.items() if stop not in automatic}
    for stop, route in routes.items():
        is_unproved = _is_unproved(world, stop, route, reverse)
        if is_unproved or stop in automatic:
            _hold(world, stop, held=is_unproved)
            keyed.pop(stop, None)
        signals[stop.id].pulled |= stop in automatic
    # Those that are called for go first, since one that clears then holds those that oppose it.
    for stop in sorted(keyed, key=lambda stop: not signals[stop.id].pulled):
        rivals = (one for one in keyed if one.direction != stop.direction)
        cleared = (one for one in rivals if world.aspect(one.id) != "stop")
        _hold(world, stop, held=any(share_track(keyed[stop], keyed[one]) for one in cleared))
    for stop, before in shown.items():
        if (aspect := world.aspect(stop.id)) != before:
            world.seen.clear()
            if drivers := watchers(world, world.line.signals[stop.id]):
                world.emit(events.Noted(), f"{stop.what} shows {aspect.upper()}.", alert=drivers)


def _hold(world: World, stop: Stop, *, held: bool) -> None:
    if held:
        drop_signal(world, world.line.signals[stop.id])
    world.state.signals[stop.id].held = held


def _is_unproved(world: World, stop: Stop, route: Route, reverse: list[str]) -> bool:
    circuits, line = world.part(Circuits), world.line
    return (
        stop.id in circuits.locked
        or not route.circuits.isdisjoint(circuits.occupied)
        or bool(route.wrongly_set(reverse))
        or fixed(world).is_wrong_way(route)
        or any(world.state.points[name].failed for name in route.lies)
        or any(line.points[name].location in circuits.released for name in route.lies)
    )


def _describe_trains(world: World) -> None:
    """Train numbers step along the diagram, from one signal to the next."""
    described = world.part(Circuits).next_stops
    for train in world.trains():
        stop = next_stop(world, train)
        if described.get(train.number, "") == (name := stop.id if stop else None):
            continue
        described[train.number] = name
        record = world.state.board.trains[train.number]
        record.direction = train.direction
        record.plot(world.now, train.head(world.now), "position")
        if stop and (seat := operator(world, stop.location)) and not _is_automatic(stop):
            text = f"{train.number} is in the block that ends at {stop.what}."
            world.emit(events.Noted(), text, alert=[seat, *world.in_role("controller")])


def _is_automatic(stop: Stop) -> bool:
    return stop.is_signal and not stop.has_key


def has_diagram(world: World, seat: str) -> bool:
    is_local = seat in world.part(Circuits).local.values()
    return is_local or world.role(seat) in {"controller", "signaller"}


@system.reaction
def light_the_diagram(world: World, event: Sketched) -> None:
    circuits, track, drawn = world.part(Circuits), fixed(world), event.picture
    if event.seat is not None and not has_diagram(world, event.seat):
        return
    dark = circuits.unindicated if event.seat else []
    drawn.occupied = [track.circuits[n] for n in circuits.occupied if n not in dark]
    if event.seat is None:
        return
    drawn.points = {name: points.lie for name, points in world.state.points.items()}
    drawn.signals = {name: world.aspect(name) for name in world.line.signals}
    drawn.areas = list(world.state.board.areas_over(0, max(hi for *_, hi in track.circuits)))
    if world.role(event.seat) != "controller":
        return
    for index, mark in enumerate(drawn.trains):
        train = world.state.trains[mark.number]
        head = train.head(world.now)
        under = track.under(world.line.claim(train.road, *sorted((head, head - train.way))))
        if under:
            # The diagram places a train only as closely as the circuit that its head is on.
            road, lo, hi = track.circuits[under[0]]
            front = hi if train.direction == "down" else lo
            rear = min(max(front - train.way * train.length, lo), hi)
            pieces = [(road, min(front, rear), max(front, rear))]
            drawn.trains[index] = replace(mark, head=front, pieces=pieces, section=None)
