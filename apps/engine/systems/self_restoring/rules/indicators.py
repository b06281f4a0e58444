"""Obeying a points indicator, leaving over the points, and shunting over them."""

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.systems.self_restoring import machine as circuits
from apps.engine.systems.self_restoring.actions import BLADES
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.shunts import is_shunting
from apps.engine.systems.self_restoring.state import (
    AT_STOP,
    CircuitEntered,
    Machines,
    PointsInspected,
    machine_of,
)
from apps.engine.world.events import OccupantPassed
from apps.engine.world.world import World

_MEANS = {"button": "by push button", "radio": "by radio", "hand": "in hand mode"}


@system.rule("PT-01")
def stops_at_red(world: World, event: CircuitEntered) -> Findings:
    if not event.facing:
        return
    machine, driver = machine_of(world, event.points), world.driver(event.train)
    shows = world.state.markers[f"{circuits.INDICATOR}:{event.points}"].shows
    passed = f"{event.train} passed the {event.points} indicator"
    passed += " while it was dark" if shows == "dark" else f" at {shows}"
    found, is_secure = (
        machine.seen.get(driver),
        circuits.is_secure(circuits.blades(world, event.points)),
    )
    if is_shunting(world, driver, event.points) and is_secure:
        return
    if shows == "green":
        yield Kept(driver, f"{passed}.")
    elif shows in AT_STOP and event.train not in machine.dropped_on:
        fault = None if found else "without stopping to inspect the points"
        if found and not circuits.is_secure(found):
            fault = f"having seen that {BLADES[found]}"
        elif found and machine.run_down_until:
            fault = "while the run-down timer was going"
        kept = f"{passed} only after stopping and inspecting the points."
        yield judged(driver, fault and f"{passed}, {fault}.", kept)


@system.rule("PT-01")
def stops_for_the_trailing_points(world: World, event: CircuitEntered) -> Findings:
    if not event.facing and event.train in machine_of(world, event.points).to_check:
        ran = f"{event.train} came in without a green, and ran past the far clearance point"
        yield Broken(world.driver(event.train), f"{ran} with {event.points} points unchecked.")


@system.rule("PT-01")
def checks_the_trailing_points(world: World, event: PointsInspected) -> Findings:
    train = world.seats[event.seat].train
    if train in machine_of(world, event.points).to_check:
        yield Kept(event.seat, f"{train} stopped, and its crew checked {event.points} points.")


@system.rule("PT-04")
def leaves_by_the_buttons(world: World, event: CircuitEntered) -> Findings:
    driver, machine = world.driver(event.train), machine_of(world, event.points)
    if event.facing or is_shunting(world, driver, event.points):
        return
    points, state = world.line.points[event.points], world.state.points[event.points]
    left = f"{event.train} drew out over {points.id} points"
    is_set = (state.lie == "reverse") == (world.state.trains[event.train].road == points.branch)
    if not is_set and event.train not in state.sprung_on:
        yield Broken(driver, f"{left} with their target showing the other road.")
    elif machine.operated and machine.operated.seat == driver and driver not in machine.failures:
        means = machine.operated.means
        fault = None if means == "button" else f"{left}, which its crew worked {_MEANS[means]}."
        yield judged(driver, fault, f"{left}, set by push button, on the right target.")


def _worked_in_hand(world: World, points: str, what: str) -> Findings:
    if done := machine_of(world, points).operated:
        worked = (
            f"{world.person(done.seat)} worked {points} points {_MEANS[done.means]} for {what}."
        )
        yield Kept(done.seat, worked) if done.means == "hand" else Broken(done.seat, worked)


@system.rule("PT-05")
def shunts_in_hand_mode(world: World, event: CircuitEntered) -> Findings:
    if is_shunting(world, world.driver(event.train), event.points):
        yield from _worked_in_hand(world, event.points, "a shunt")


@system.rule("PT-05")
def takes_a_vehicle_over_in_hand_mode(world: World, event: OccupantPassed) -> Findings:
    vehicle = world.state.occupants[event.occupant]
    is_motorised = event.kind == "points" and event.mark in world.part(Machines).by_points
    if is_motorised and vehicle.kind == "track_vehicle":
        done = machine_of(world, event.mark).operated
        # A crew that has set them for its train answers for no vehicle that comes along first.
        if done and world.role(done.seat) != "driver":
            yield from _worked_in_hand(world, event.mark, vehicle.what)
