"""Shunting over a level crossing."""

from apps.engine.kit.findings import Broken, Excused, Findings, Owed, judged
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.yard import events as yard_events
from apps.engine.systems.yard import readiness
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.phrases import shunting
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.rules.routes import awaits_a_driver
from apps.engine.systems.yard.rules.vehicles import has_run_in_from_afar
from apps.engine.systems.yard.state import Crossing, Shunting
from apps.engine.units import SECOND
from apps.engine.world import events
from apps.engine.world.world import World


def _caller(world: World, event: yard_events.CrossingEntered) -> str | None:
    """Who called the movement over the crossing, if anyone did."""
    move, train = (
        world.part(Shunting).locomotives[event.train].move,
        world.state.trains[event.train],
    )
    return (
        move.by
        if move and not move.stopped and train.distance_to(move.end, world.now) >= 0
        else None
    )


def _unguarded(world: World, crossing: Crossing, train: str) -> str | None:
    if crossing.warning_since is not None:
        return None
    if crossing.held_by is None:
        return "with no warning working, and nobody holding the road traffic"
    if crossing.traffic != "stopped":
        return "before the road traffic had stopped"
    return "without stopping short of it first" if has_run_in_from_afar(world, train) else None


@system.rule("LX-01")
def propels_over_a_guarded_crossing(world: World, event: yard_events.CrossingEntered) -> Findings:
    if (seat := _caller(world, event)) is None or not world.state.trains[event.train].propelling:
        return
    plan = Plan.of(world)
    crossing, one = plan.yard.crossings[event.crossing], plan.yard.locomotives[event.train]
    did = f"{world.person(seat)} propelled vehicles over {crossing.name}"
    fault = _unguarded(world, crossing, event.train) or readiness.air_fault(plan, one)
    yield judged(seat, fault and f"{did} {fault}.", f"{did} with the road protected.")


@system.rule("LX-01")
def blocks_the_road_briefly(
    world: World,
    event: events.Stopped
    | events.Started
    | yard_events.VehiclesCoupled
    | yard_events.VehiclesUncoupled
    | Said[shunting.ShuntMove]
    | Said[shunting.RequestThreeStep]
    | Told[shunting.ClearAndSafe],
) -> Findings:
    yard = world.part(Shunting)
    if not yard.crossings:
        return
    plan, is_waiting = Plan.of(world), isinstance(event, Said) or awaits_a_driver(world)
    for crossing in yard.crossings.values():
        owners = [r.left_by for r in yard.rakes.values() if plan.is_blocked(crossing, r.id)]
        crews = [o.shunter for o in yard.locomotives.values() if plan.is_blocked(crossing, o.train)]
        seat = next(filter(None, owners if is_waiting else owners + crews), None)
        if seat:
            text = f"{world.person(seat)} kept {crossing.name} blocked, and did not split the rake."
            yield Owed(seat, crossing.id, text, world.period("crossing_block_s"), renew=False)
        else:
            yield Excused(crossing.id)


@system.rule("LX-02")
def starts_the_warning_for_a_movement(world: World, event: yard_events.WarningWorked) -> Findings:
    plan, who = Plan.of(world), world.person(event.seat)
    crossing = plan.yard.crossings[event.crossing]
    near = plan.length("shunter_sight_m")
    if not event.on:
        yield Excused(crossing.id)
    elif any(plan.bodies[train].gap_to(crossing.at) <= near for train in plan.yard.locomotives):
        text = f"{who} left the warning at {crossing.name} running, with nothing crossing."
        yield Owed(event.seat, crossing.id, text, world.period("yard_answer_s"))
    else:
        yield Broken(event.seat, f"{who} started the warning at {crossing.name} for no movement.")


@system.rule("LX-02")
def calls_the_movement_on(world: World, _said: Said[shunting.ShuntMove]) -> Findings:
    for crossing in world.part(Shunting).crossings:
        yield Excused(crossing)


@system.rule("LX-02")
def gives_the_warning_time(world: World, event: yard_events.CrossingEntered) -> Findings:
    crossing, seat = world.part(Shunting).crossings[event.crossing], _caller(world, event)
    yield Excused(crossing.id)
    if seat is None or crossing.warning_since is None:
        return
    ran, did = (
        world.now - crossing.warning_since,
        f"{world.person(seat)} took a shunt over {crossing.name}",
    )
    fault = None if crossing.traffic == "stopped" else "before the road traffic had stopped"
    if ran < world.period("crossing_warning_s"):
        fault = f"after only {ran // SECOND} s of warning"
    kept = f"{did} after a full warning, with the traffic stopped."
    yield judged(seat, fault and f"{did} {fault}.", kept)
