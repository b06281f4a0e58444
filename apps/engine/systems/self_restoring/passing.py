"""What a movement over self-restoring points does to them, and they to it."""

from apps.engine.systems.lineside.signs import location_sign_at
from apps.engine.systems.self_restoring import machine as circuits
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.shunts import is_shunting
from apps.engine.systems.self_restoring.spec import Motors, far_end
from apps.engine.systems.self_restoring.state import CircuitEntered, Machines, machine_of
from apps.engine.world import physics
from apps.engine.world.events import (
    Incident,
    MarkerReached,
    Noted,
    PointsPassed,
    Stopped,
    YardCleared,
)
from apps.engine.world.world import World


@system.reaction
def enter_the_circuit(world: World, event: MarkerReached) -> None:
    if event.kind not in {circuits.INDICATOR, circuits.CLEARANCE}:
        return
    points, train = (
        world.line.points[event.marker.partition(":")[2]],
        world.state.trains[event.train],
    )
    if train.road not in {points.through, points.branch}:
        return
    facing, driver = event.kind == circuits.INDICATOR, world.driver(train.number)
    world.listener(CircuitEntered(train.number, points.id, facing))
    machine, far = machine_of(world, points.id), far_end(world.line, points)
    # Short of a green, nothing has told the driver how the other end lies.
    is_green = world.state.markers[event.marker].shows == "green"
    if facing and far and not is_green and not is_shunting(world, driver, points.id):
        machine_of(world, far.id).to_check.append(train.number)
    machine.failures.pop(driver, None)
    machine.to_check = [number for number in machine.to_check if number != train.number]
    machine.tried_by = [seat for seat in machine.tried_by if seat != driver]
    machine.to_inspect = []
    sent = world.part(Machines).sent
    if driver in sent and sent[driver].points == points.id:
        del sent[driver]


@system.reaction
def reach_the_location_sign(world: World, event: MarkerReached) -> None:
    """Where there is a code to send, a skip must not carry the driver past the place for it."""
    if event.kind != "location_sign":
        return
    train = world.state.trains[event.train]
    for motor in world.features(Motors).motors:
        points = world.line.points[motor.points]
        at = location_sign_at(world, world.line.locations[points.location], points.facing)
        is_its_sign = (at, points.facing) == (world.state.markers[event.marker].at, train.direction)
        if motor.code and is_its_sign:
            text = (
                f"{train.number} reaches the {world.line.name_of(points.location)} location sign."
            )
            world.emit(Noted(), text, alert=[world.driver(train.number)])


@system.reaction
def run_over_the_blades(world: World, event: PointsPassed) -> None:
    if (machine := world.part(Machines).by_points.get(event.points)) is None:
        return
    machine.seen.clear()
    if not event.facing:
        machine.went_out = list(dict.fromkeys([*machine.went_out, event.train]))
    elif not circuits.is_secure(circuits.blades(world, event.points)):
        text = f"{event.train} is derailed: its wheels split {event.points} points, which are open."
        physics.incident(world, Incident(event.train, "derailment", event.points), text)


@system.reaction
def come_to_a_stand(world: World, event: Stopped) -> None:
    machines = world.part(Machines)
    for machine in machines.by_points.values():
        machine.dropped_on = [number for number in machine.dropped_on if number != event.train]
    if sent := machines.sent.get(world.driver(event.train)):
        sent.approaching = False


@system.reaction
def leave_the_yard(world: World, event: YardCleared) -> None:
    driver = world.driver(event.train)
    for name, machine in world.part(Machines).by_points.items():
        if world.line.points[name].location == event.location:
            machine.went_out = [number for number in machine.went_out if number != event.train]
            machine.to_check = [number for number in machine.to_check if number != event.train]
            machine.failures.pop(driver, None)
            machine.seen.pop(driver, None)
