"""What goes wrong when vehicles meet a derail, a gate, a chock, the wrong gauge or a person."""

from apps.engine.systems.yard import events as yard_events
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.effects.rakes import truly_held
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.spec import facility_of
from apps.engine.systems.yard.state import Gear, Shunting
from apps.engine.world import events, physics, rolling
from apps.engine.world.world import World


def _wreck(world: World, body: str, kind: events.IncidentKind, struck: str, does: str) -> None:
    if occupant := world.state.occupants.get(body):
        rolling.incident(world, occupant, kind, struck, does)
    else:
        physics.incident(world, events.Incident(body, kind, struck), f"{body} {does}.")


def _meet(world: World, body: str, gear: Gear) -> None:
    if gear.state == "on":
        _wreck(world, body, "derailment", gear.id, f"is thrown off the rails by {gear.what}")
    elif gear.state == "shut":
        _wreck(world, body, "collision", gear.id, f"smashes through {gear.what}")


def _catch_anyone_at(world: World, body: str, moved_by: str) -> None:
    if not world.part(Shunting).between:
        return
    plan = Plan.of(world)
    for seat, place in plan.yard.between.items():
        hauler = plan.joint(place).locomotive
        if body in {plan.body_of(place.vehicle), hauler and hauler.train}:
            does = f"moves with {world.call_sign(seat)} between the vehicles"
            _wreck(world, moved_by, "person_struck", seat, does)


@system.reaction
def reach_gear(world: World, event: events.MarkerReached) -> None:
    if gear := world.part(Shunting).gear.get(event.marker.removeprefix("gear:")):
        _meet(world, event.train, gear)


@system.reaction
def roll_onto_gear(world: World, event: events.OccupantPassed) -> None:
    gear = world.part(Shunting).gear.get(event.mark.removeprefix("gear:"))
    if gear and event.kind == "marker" and world.state.occupants[event.occupant].road == gear.road:
        _meet(world, event.occupant, gear)


@system.reaction
def move_off(world: World, event: events.Started) -> None:
    yard = world.part(Shunting)
    if (locomotive := yard.locomotives.get(event.train)) is None:
        return
    _catch_anyone_at(world, event.train, event.train)
    if chocked := next((wagon.id for wagon in yard.of(locomotive.wagons) if wagon.chocked), None):
        _wreck(world, event.train, "derailment", chocked, f"drags {chocked} over its chocks")
    _meet_gear_under(world, event.train)


def _meet_gear_under(world: World, train: str) -> None:
    pieces = world.state.trains[train].pieces(world.now)
    for gear in world.part(Shunting).gear.values():
        if any(road == gear.road and lo < gear.at < hi for road, lo, hi in pieces):
            _meet(world, train, gear)


@system.reaction
def throw_gear_under(world: World, _event: yard_events.GearWorked) -> None:
    for train in world.trains():
        if train.moving:
            _meet_gear_under(world, train.number)


@system.reaction
def take_wrong_gauge(world: World, event: events.PointsPassed) -> None:
    if locomotive := world.part(Shunting).locomotives.get(event.train):
        road = world.state.trains[event.train].road
        gauge = facility_of(world).gauges.get(road, locomotive.gauge)
        if gauge != locomotive.gauge:
            _wreck(world, event.train, "derailment", road, f"drops off a {gauge} gauge road")


@system.reaction
def buffer_up(world: World, event: events.Buffered) -> None:
    _catch_anyone_at(world, event.occupant, event.train)


@system.reaction
def roll_away(world: World, event: yard_events.RakeRolled) -> None:
    _catch_anyone_at(world, event.rake, event.rake)


@system.reaction
def step_into_a_movement(world: World, event: yard_events.WentBetween) -> None:
    plan = Plan.of(world)
    if plan.bodies[body := plan.body_of(event.vehicle)].moving:
        _catch_anyone_at(world, body, body)


@system.reaction
def lose_the_air(world: World, event: yard_events.RepairBegun | yard_events.WagonTended) -> None:
    """Work on the air brake leaves a train on a grade with only its handbrakes."""
    plan = Plan.of(world)
    hauler = plan.yard.hauler_of(event.vehicle)
    if hauler is None or not hauler.in_service or plan.grade_under(hauler.train) is None:
        return
    for seat, place in plan.yard.between.items():
        is_draining = place.repair_ends and plan.yard.wagons[place.vehicle].defect == "air_brake"
        is_here = place.vehicle in hauler.wagons
        if is_draining and is_here and not truly_held(world, plan, hauler.train, hauler.wagons):
            does = f"loses its air and runs away, with {world.call_sign(seat)} at work under it"
            _wreck(world, hauler.train, "person_struck", seat, does)
