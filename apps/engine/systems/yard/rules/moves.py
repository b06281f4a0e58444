"""Preparing a shunt, calling it, and driving to the calls."""

from typing import Final

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Owed, judged
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.yard import events as yard_events
from apps.engine.systems.yard import readiness
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.effects.moves import awaited_move
from apps.engine.systems.yard.events import DistanceCalled, MoveCalled
from apps.engine.systems.yard.phrases import shunting
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.state import Locomotive, Move, Shunting, locomotive_of
from apps.engine.units import METRE, Mm
from apps.engine.world import events
from apps.engine.world.sight import Path
from apps.engine.world.world import World

MISJUDGED: Final[Mm] = 5 * METRE
"""A distance to vehicles may be overstated by this much."""


def called(world: World, event: MoveCalled) -> tuple[Plan, Locomotive, Path]:
    plan = Plan.of(world)
    path = readiness.way_of(plan, event.train, event.direction, event.distance or 0, event.aim)
    return plan, plan.yard.locomotives[event.train], path


def this_trip(world: World, train: str) -> str:
    return f"{train} {world.state.trains[train].trip}"


def move_just_made(world: World, train: str) -> Move | None:
    """A train stops before it is known to have buffered up, and that may end its movement."""
    one = world.part(Shunting).locomotives.get(train)
    if one is None:
        return None
    return one.move or (one.last_move if one.idle_since == world.now else None)


@system.rule("SH-02")
def prepares_a_shunt(world: World, event: MoveCalled) -> Findings:
    plan, one, path = called(world, event)
    fault = readiness.consist_fault(plan, one)
    fault = fault or readiness.line_fault(plan, one, path, event.road, event.aim)
    if event.distance is None or event.road is None or event.aim is None:
        fault = fault or "without telling the driver how far, for which road and why"
    did = f"{world.person(event.seat)} called a movement"
    kept = f"{did} with the vehicles ready, the way clear and the driver briefed."
    yield judged(event.seat, fault and f"{did} {fault}.", kept)


@system.rule("SH-02")
def leaves_a_called_movement_free(world: World, event: yard_events.WagonTended) -> Findings:
    yard = world.part(Shunting)
    hauler = yard.hauler_of(event.vehicle)
    if hauler and hauler.move and yard.wagons[event.vehicle].chocked:
        text = f"{world.person(event.seat)} chocked {event.vehicle} after a movement was called."
        yield Broken(event.seat, text)


@system.rule("SH-02")
def leaves_the_gateway_clear(world: World, event: yard_events.GearWorked) -> Findings:
    plan = Plan.of(world)
    gate = plan.yard.gear[event.gear]
    if gate.kind == "gate" and not gate.is_clear and plan.is_awaited_at(gate):
        text = f"{world.person(event.seat)} unlatched {gate.what} in front of a movement."
        yield Broken(event.seat, text)


def _watches(
    world: World, plan: Plan, seat: str, one: Locomotive, move: Move | MoveCalled
) -> Findings:
    who, matter = world.person(seat), f"{one.train} {one.idle_since} view"
    if plan.can_watch(plan.scene.people[seat], one.train, move.direction):
        yield from kept_unless_broken(
            world, "SH-04", Kept(seat, f"{who} could see the way.", matter)
        )
    else:
        text = f"{who} ran a shunt from where its leading vehicle’s path could not be seen."
        yield Broken(seat, text, matter)


def _tells_the_distance(
    world: World, plan: Plan, seat: str, one: Locomotive, distance: Mm
) -> Findings:
    path = plan.path(one.train, one.side, distance)
    rake = readiness.first_rake(plan, one.train, path)
    if rake and (gap := path.distance(rake.at)) < distance - MISJUDGED:
        said = f"{world.person(seat)} called {distance // METRE} m"
        yield Broken(seat, f"{said}, with {gap // METRE} m to {rake.what}.", f"{world.now}")


@system.rule("SH-04")
def calls_from_a_good_place(world: World, event: MoveCalled) -> Findings:
    plan, one, _ = called(world, event)
    yield from _watches(world, plan, event.seat, one, event)
    if one.move:
        yield Excused(f"call:{event.train}")
    if event.aim == "couple" and event.direction == one.side:
        yield from _tells_the_distance(world, plan, event.seat, one, event.distance or 0)


@system.rule("SH-04")
def stays_with_the_movement(world: World, event: yard_events.CallFellDue) -> Findings:
    plan = Plan.of(world)
    one = plan.yard.locomotives[event.train]
    if one.move:
        yield from _watches(world, plan, one.move.by, one, one.move)


@system.rule("SH-04")
def owes_the_next_distance(world: World, event: yard_events.HalfWayPassed) -> Findings:
    one = world.part(Shunting).locomotives[event.train]
    if one.move is None:
        return
    is_cut_off = {one.move.by, world.driver(one.train)} & set(world.state.radio.dead)
    if one.signalling == "hand" or not is_cut_off:
        text = f"{world.person(one.move.by)} gave no new distance when half had been run."
        yield Owed(one.move.by, f"call:{event.train}", text, world.period("distance_call_s"))


@system.rule("SH-04")
def calls_each_halving(world: World, event: DistanceCalled) -> Findings:
    one, who = world.part(Shunting).locomotives[event.train], world.person(event.seat)
    if one.move is None:
        return
    yield Excused(f"call:{event.train}")
    if event.by != one.signalling:
        now = "hand signals" if event.by == "hand" else "the radio"
        text = f"{who} changed to {now} without telling the driver."
        yield Broken(event.seat, text, f"{one.train} {one.signalling_since} {event.by}")
    elif one.move.due and (world.state.trains[one.train].moving or not one.move.lapsed):
        text = f"{who} called the distance as it halved."
        yield Kept(event.seat, text, f"{one.train} {one.idle_since} halved")


@system.rule("SH-04")
def stops_it_instead(
    world: World, event: yard_events.StopCalled | Said[shunting.StopShunt]
) -> Findings:
    train = (
        world.seats[event.receiver].train if isinstance(event, Said) and event.receiver else None
    )
    yield Excused(f"call:{getattr(event, 'train', train)}")


def _unbidden(world: World, one: Locomotive) -> str | None:
    train, call = world.state.trains[one.train], awaited_move(world, world.driver(one.train))
    if one.move is None and call is None:
        return "with no movement called"
    # Going on a call that is not yet confirmed is a fault of the read-back, and is charged there.
    wanted = (
        one.move.direction if one.move else one.direction(call.values["way"] if call else "push")
    )
    if wanted != train.direction:
        return "the wrong way"
    return "again, with no new call" if one.move and one.move.lapsed else None


@system.rule("SH-05")
def moves_only_when_called(world: World, event: events.Started) -> Findings:
    one = world.part(Shunting).locomotives.get(event.train)
    if one and one.shunter and (fault := _unbidden(world, one)):
        text = f"{event.train} moved off {fault}."
        yield Broken(world.driver(event.train), text, this_trip(world, event.train))


@system.rule("SH-05")
def stops_at_half_way(world: World, event: yard_events.RanOn) -> Findings:
    if event.past != "end":
        why = "after a call to stop" if event.past == "stop" else "past half way, with no new call"
        text = f"{event.train} ran on {why}."
        yield Broken(world.driver(event.train), text, this_trip(world, event.train))


@system.rule("SH-05")
def has_stopped_in_time(world: World, event: events.Stopped) -> Findings:
    one, driver = world.part(Shunting).locomotives.get(event.train), world.driver(event.train)
    if one is None or (move := one.move) is None:
        return
    how = "at half way, having heard no call" if move.lapsed else "within the distance last called"
    kept = Kept(driver, f"{event.train} stopped {how}.", this_trip(world, event.train))
    left = world.state.trains[event.train].distance_to(move.end, world.now)
    if left >= -METRE:
        yield from kept_unless_broken(world, "SH-05", kept)
    if move.lapsed and not move.stopped and left > METRE:
        text = f"The driver of {event.train} stopped for want of a call, and did not ask for one."
        yield Owed(driver, f"ask:{event.train}", text, world.period("yard_answer_s"))


@system.rule("SH-05")
def seeks_instructions(world: World, said: Said[shunting.AskShunter]) -> Findings:
    train = world.seats[said.sender].train
    yield Done(f"ask:{train}", f"The driver of {train} asked the shunter for instructions.")


@system.rule("SH-05")
def hears_again(world: World, told: Told[shunting.ToDriver]) -> Findings:
    if one := locomotive_of(world, told.receiver):
        yield Excused(f"ask:{one.train}")


@system.rule("SH-05")
def sees_again(world: World, event: DistanceCalled | yard_events.StopCalled) -> Findings:
    if getattr(event, "by", "hand") == "hand":
        yield Excused(f"ask:{event.train}")
