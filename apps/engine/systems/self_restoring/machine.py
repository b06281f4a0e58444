"""The circuits of a points machine: its timers, its motor, its locking and its lights."""

from typing import Final

from apps.engine.kit.actions import Happening
from apps.engine.systems.general.actions.levers import PointsMoved
from apps.engine.systems.lineside.reports import notice
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.spec import MotorId, Motors, far_end, indicator_at
from apps.engine.systems.self_restoring.state import (
    AT_STOP,
    Blades,
    Failure,
    Indication,
    Machine,
    Machines,
    Means,
    Operation,
    machine_of,
)
from apps.engine.units import Ms, opposite
from apps.engine.world import sight
from apps.engine.world.events import Began, Noted, Settled
from apps.engine.world.lineside import Marker
from apps.engine.world.motion import braking_distance
from apps.engine.world.track import Lie, Points
from apps.engine.world.trains import Train
from apps.engine.world.world import World

INDICATOR: Final = "points_indicator"
RUN_DOWN_LIGHT: Final = "run_down_light"
CLEARANCE: Final = "circuit_clearance"


@system.reaction
def install(world: World, _event: Began) -> None:
    for motor in world.features(Motors).motors:
        points = world.line.points[motor.points]
        name, at, leaving = points.id, indicator_at(points), opposite(points.facing)
        world.part(Machines).by_points[name] = Machine()
        for kind, what, spot, way, shows in (
            (INDICATOR, f"{name} indicator", at, points.facing, "green"),
            (RUN_DOWN_LIGHT, f"{name} run-down light", at, leaving, "out"),
            (CLEARANCE, "", points.clearance, leaving, ""),
        ):
            world.place(Marker(f"{kind}:{name}", kind, what, spot, None, way, shows, bool(what)))


def is_on_the_circuit(world: World, train: Train, points: Points) -> bool:
    lo, hi = sorted((indicator_at(points), points.clearance))
    return any(
        road in {points.through, points.branch} and start < hi and lo < end
        for road, start, end in train.pieces(world.now)
    )


def is_occupied(world: World, points: Points) -> bool:
    lo, hi = sorted((indicator_at(points), points.clearance))
    spans = [(points.through, lo, hi)]
    return any(
        road in {points.through, points.branch} and start < hi and lo < end
        for _, _, taken in sight.bodies(world, spans, None)
        for road, start, end in taken
    )


def blades(world: World, points: str) -> Blades:
    machine, state = machine_of(world, points), world.state.points[points]
    if machine.debris:
        return "debris"
    if state.clipped:
        return "clamped"
    if machine.in_hand_for:
        return "held_by_hand"
    return "unlocked" if machine.will_not_lock or state.failed or machine.motor_until else "locked"


def is_secure(found: Blades | None) -> bool:
    return found in {"locked", "held_by_hand", "clamped"}


def is_faulty(world: World, points: str) -> bool:
    machine = machine_of(world, points)
    has_failed = machine.will_not_lock or world.state.points[points].failed
    return has_failed or machine.debris or machine.lamp != "working"


def is_at_rest(machine: Machine) -> bool:
    """Nothing that anyone is doing accounts for a red indicator."""
    timers = machine.run_down_until or machine.motor_until
    return not (machine.door_opened or machine.in_hand_for or machine.occupied or timers)


def _is_detected(world: World, points: str) -> bool:
    machine = machine_of(world, points)
    has_failed = machine.will_not_lock or world.state.points[points].failed
    return is_at_rest(machine) and not (machine.debris or has_failed)


def indication(world: World, points: Points) -> Indication:
    lamp, lies = machine_of(world, points.id).lamp, world.state.points
    if lamp != "working":
        return lamp
    if not _is_detected(world, points.id):
        return "red"
    if lies[points.id].lie == "reverse":
        return "flashing yellow"
    far = far_end(world.line, points)
    is_through = far is None or (_is_detected(world, far.id) and lies[far.id].lie == "normal")
    return "green" if is_through else "steady yellow"


def is_running_down(world: World, machine: Machine) -> bool:
    is_south = world.features(Motors).of_alice_springs == "south"
    return bool(machine.run_down_until or (is_south and machine.door_opened))


def is_released(world: World, machine: Machine) -> bool:
    """South of Alice Springs the buttons are live as soon as the door is open."""
    is_south = world.features(Motors).of_alice_springs == "south"
    return bool(machine.door_opened) and (is_south or machine.run_down_until is None)


def _timer(world: World, points: str, figure: str) -> Ms:
    delay = max(1, world.period(figure))
    world.schedule(delay, MachineTimesOut.name, {"points": points})
    return world.now + delay


def start_run_down(world: World, points: str, called_by: str | None = None) -> None:
    machine = machine_of(world, points)
    machine.run_down_until = _timer(world, points, "points_run_down_s")
    machine.called_by, machine.restores_at = called_by, None


def _is_committed(world: World, train: Train, points: Points) -> bool:
    """One that is already braking for the indicator is not taken by surprise."""
    room = train.distance_to(points.at, world.now)
    will_stop = train.stop_at is not None and train.distance_to(train.stop_at, world.now) <= room
    return not will_stop or braking_distance(train.speed(world.now), train.brake) > room


def run_motor(world: World, points: Points, lie: Lie, by: tuple[str, Means] | None) -> None:
    """With nobody's word for it, the points are restoring themselves."""
    machine, state = machine_of(world, points.id), world.state.points[points.id]
    machine.motor_until, machine.restores_at = _timer(world, points.id, "points_motor_s"), None
    machine.seen.clear()
    if by:
        machine.operated = Operation(*by)
        machine.tried_by = list(dict.fromkeys([*machine.tried_by, by[0]]))
    if state.lie == lie or state.clipped or state.failed:
        return
    state.lie, state.worked_by = lie, by[0] if by else None
    close = (world.state.trains[number] for number in sight.too_close_to_stop(world, points.at))
    state.sprung_on = [train.number for train in close if _is_committed(world, train, points)]
    world.seen.clear()
    road = world.line.roads[points.through if lie == "normal" else points.branch].name
    text = f"{points.id} points {'motor across to' if by else 'restore themselves to'} the {road}."
    event = PointsMoved(by[0], points.id, lie) if by else Noted()
    world.emit(event, text, world.people_at(points.location))


@system.happening
class MachineTimesOut(Happening):
    points: MotorId

    def occur(self, world: World) -> None:
        points, machine = world.line.points[self.points], machine_of(world, self.points)
        is_free = not (machine.in_hand_for or is_occupied(world, points))
        there = world.people_at(points.location)
        if machine.motor_until == world.now:
            machine.motor_until = None
            world.emit(Noted(), f"The motor of {points.id} points stops.", alert=there)
        if machine.run_down_until == world.now:
            caller, machine.run_down_until, machine.called_by = machine.called_by, None, None
            world.emit(Noted(), f"The run-down at {points.id} points is over.", alert=there)
            if caller and is_free:
                run_motor(world, points, "reverse", (caller, "radio"))
        if machine.restores_at == world.now:
            machine.restores_at = None
            coming = sight.approaching(world, points.at, world.line.signal_sighting)
            if any(train.moving for train in coming):
                machine.restores_at = _timer(world, points.id, "points_restore_s")
            elif is_free and not machine.door_opened:
                run_motor(world, points, "normal", None)


def find_failure(world: World, seat: str, points: Points) -> None:
    machine = machine_of(world, points.id)
    if seat not in machine.failures and world.role(seat) == "driver":
        machine.failures[seat] = Failure(world.now)
    notice(world, seat, "points", points.at, f"finds that the {points.id} indicator will not clear")


@system.reaction
def follow_the_circuits(world: World, _event: Settled) -> None:
    machines = [(world.line.points[p], m) for p, m in world.part(Machines).by_points.items()]
    for points, machine in machines:
        was_occupied, machine.occupied = machine.occupied, is_occupied(world, points)
        if was_occupied and not machine.occupied:
            machine.operated = machine.operated if machine.in_hand_for else None
            machine.passed_in_hand = bool(machine.in_hand_for)
            if world.state.points[points.id].lie == "reverse" and not machine.run_down_until:
                machine.restores_at = _timer(world, points.id, "points_restore_s")
    for points, machine in machines:
        shows = indication(world, points)
        _light(world, points, machine, shows)
        for seat in list(machine.tried_by) if is_at_rest(machine) else ():
            if shows not in AT_STOP:
                machine.tried_by.remove(seat)
            elif world.place_of(seat) == points.location:
                machine.tried_by.remove(seat)
                find_failure(world, seat, points)


def _light(world: World, points: Points, machine: Machine, shows: Indication) -> None:
    white = "lit" if is_running_down(world, machine) else "out"
    if world.state.markers[f"{RUN_DOWN_LIGHT}:{points.id}"].shows != white:
        world.show(f"{RUN_DOWN_LIGHT}:{points.id}", white)
    marker = world.state.markers[f"{INDICATOR}:{points.id}"]
    if marker.shows == shows:
        return
    if marker.shows not in AT_STOP:
        machine.dropped_on = sight.too_close_to_stop(world, marker.at) if world.now else []
    world.show(marker.id, shows)
    coming = sight.approaching(world, marker.at, world.line.signal_sighting)
    facing = [world.driver(t.number) for t in coming if t.direction == points.facing]
    text = f"The {marker.what} {'goes dark' if shows == 'dark' else f'shows {shows}'}."
    world.emit(Noted(), text, world.people_at(points.location), facing)
