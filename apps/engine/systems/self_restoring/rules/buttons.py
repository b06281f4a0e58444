"""The push buttons, north and south of Alice Springs."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Missed, Owed
from apps.engine.systems.lineside.rules.reports import must_be_voiced
from apps.engine.systems.self_restoring import machine as circuits
from apps.engine.systems.self_restoring import state as events
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.spec import Motors
from apps.engine.systems.self_restoring.state import Machines, machine_of
from apps.engine.world.events import YardCleared
from apps.engine.world.world import World

must_be_voiced(system, "PT-02", "service_light")


def is_standing_on(world: World, seat: str, points: str) -> bool:
    train = world.seats[seat].train
    return train is not None and circuits.is_on_the_circuit(
        world, world.on_track(train), world.line.points[points]
    )


@system.rule("PT-02")
def opens_from_clear_of_the_circuit(world: World, event: events.EnclosureOpened) -> Findings:
    who, name = world.person(event.seat), event.points
    if is_standing_on(world, event.seat, name):
        message = f"{who} went to the {name} buttons with the train on their track circuit."
        yield Broken(event.seat, message, f"{event.seat} {name} {world.now}")
    yield Owed(event.seat, f"{name}:door", f"{who} left the {name} enclosure open.")


@system.rule("PT-02")
def presses_when_released(world: World, event: events.ButtonPressed) -> Findings:
    who, name, machine = world.person(event.seat), event.points, machine_of(world, event.points)
    matter = f"{event.seat} {name} {(machine.door_opened or ('', 0))[1]}"
    is_north = world.features(Motors).of_alice_springs == "north"
    if is_north and machine.occupied:
        yield Broken(event.seat, f"{who} pressed a button with TRACK OCCUPIED lit.", matter)
    elif not circuits.is_released(world, machine):
        yield Broken(event.seat, f"{who} pressed a button before POINTS RELEASED lit.", matter)
    elif not (machine.occupied or machine.in_hand_for):
        message = f"{who} worked {name} points by push button, and did not inspect them."
        yield Owed(event.seat, f"{name}:look:{event.seat}", message)


@system.rule("PT-02")
def locks_the_door(world: World, event: events.EnclosureLocked) -> Findings:
    is_south = world.features(Motors).of_alice_springs == "south"
    if is_south and machine_of(world, event.points).motor_until:
        closed = f"{world.person(event.seat)} closed the {event.points} enclosure"
        yield Broken(event.seat, f"{closed} while the motor was still running.")
    yield Excused(f"{event.points}:door")


@system.rule("PT-02")
def inspects_the_points(world: World, event: events.PointsInspected) -> Findings:
    message = f"{world.person(event.seat)} set {event.points} by push button, and inspected them."
    yield Done(f"{event.points}:look:{event.seat}", message)


@system.rule("PT-02")
def finishes_before_a_train_comes(world: World, event: events.CircuitEntered) -> Findings:
    """Another crew's train that comes too soon takes the chance away, and no more."""
    driver, door = world.driver(event.train), machine_of(world, event.points).door_opened
    if door and door[0] == driver:
        yield Missed(f"{event.points}:door")
    yield Missed(f"{event.points}:look:{driver}")
    yield Excused(f"{event.points}:look")


@system.rule("PT-02")
def finishes_before_leaving(world: World, event: YardCleared) -> Findings:
    driver = world.driver(event.train)
    for name, machine in world.part(Machines).by_points.items():
        if machine.door_opened and machine.door_opened[0] == driver:
            yield Missed(f"{name}:door")
        yield Missed(f"{name}:look:{driver}")
