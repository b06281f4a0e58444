"""Calling the points by radio."""

from collections.abc import Iterator

from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.lineside.signs import location_sign_at
from apps.engine.systems.self_restoring import machine as circuits
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.phrases import WarnOfPoints
from apps.engine.systems.self_restoring.state import (
    CircuitEntered,
    Machines,
    PointsCodeSent,
    machine_of,
)
from apps.engine.units import METRE, from_metres
from apps.engine.world.events import Running
from apps.engine.world.motion import braking_distance
from apps.engine.world.track import Points
from apps.engine.world.trains import Train
from apps.engine.world.world import World


def _matter(world: World, seat: str, points: str) -> str:
    return f"{seat} {points} {world.train_of(seat).leg}"


def _traffic(world: World, points: Points) -> Iterator[tuple[str, str]]:
    """Each train or track vehicle that is near and facing the points, with who is aboard."""
    reach = from_metres(world.figure("points_vicinity_m"))
    for train in world.trains():
        if 0 <= train.distance_to(points.at, world.now) <= reach:
            yield train.number, world.driver(train.number)
    for seat, state in world.state.seats.items():
        vehicle = world.state.occupants.get(state.riding or "")
        if vehicle and 0 <= vehicle.distance_to(points.at, world.now) <= reach:
            yield vehicle.what, seat


def _unwarned(world: World, sender: str, points: Points) -> str | None:
    aware = {sender}
    for call in world.state.radio.calls:
        if (call.sender, call.phrase) == (sender, WarnOfPoints.name):
            aware.update(call.heard_by if call.values["points"] == points.id else ())
    return next((what for what, seat in _traffic(world, points) if seat not in aware), None)


def _cannot_stop(world: World, train: Train, points: Points) -> bool:
    room = train.distance_to(points.at, world.now)
    return 0 <= room < braking_distance(train.speed(world.now), train.brake)


def _fault_in_sending(world: World, seat: str, points: Points) -> str | None:
    train, earlier = world.train_of(seat), world.part(Machines).sent.get(seat)
    sign_at = location_sign_at(world, world.line.locations[points.location], points.facing)
    short = train.distance_to(sign_at, world.now) if train.direction == points.facing else 0
    if short > from_metres(world.figure("points_code_early_m")):
        return f"{short // METRE} m short of the location ahead sign"
    if unwarned := _unwarned(world, seat, points):
        return f"without first warning {unwarned}"
    if earlier and earlier.points == points.id and not earlier.answered:
        waited = world.now - earlier.time
        if waited < world.period("points_code_retry_s"):
            return f"again after only {waited // 1000} s"
    if train.direction == points.facing and _cannot_stop(world, train, points):
        return "at a speed from which the train could not stop short of them"
    return None


@system.rule("PT-03")
def sends_the_code_in_order(world: World, event: PointsCodeSent) -> Findings:
    if world.role(event.seat) != "driver":
        return
    if fault := _fault_in_sending(world, event.seat, world.line.points[event.points]):
        message = f"{world.person(event.seat)} sent the code for {event.points} points {fault}."
        yield Broken(event.seat, message, _matter(world, event.seat, event.points))


@system.rule("PT-03")
def approaches_able_to_stop(world: World, event: Running) -> Findings:
    driver, train = world.driver(event.train), world.state.trains[event.train]
    if (sent := world.part(Machines).sent.get(driver)) is None or not sent.approaching:
        return
    points = world.line.points[sent.points]
    is_set = world.state.markers[f"{circuits.INDICATOR}:{points.id}"].shows == "flashing yellow"
    if not is_set and train.direction == points.facing and _cannot_stop(world, train, points):
        ran = f"{train.number} called {points.id} points by radio, and ran at {event.kmh:.3g} km/h"
        message = f"{ran}, too fast to stop short of them, before they had set."
        yield Broken(driver, message, _matter(world, driver, points.id))


@system.rule("PT-03")
def goes_in_on_the_indicator(world: World, event: CircuitEntered) -> Findings:
    driver, done = world.driver(event.train), machine_of(world, event.points).operated
    if event.facing and done and (done.seat, done.means) == (driver, "radio"):
        message = f"{event.train} called {event.points} points by radio, and waited for them."
        kept = Kept(driver, message, _matter(world, driver, event.points))
        yield from kept_unless_broken(world, "PT-03", kept)
