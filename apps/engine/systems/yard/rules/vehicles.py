"""Coupling up, and leaving vehicles detached."""

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.kit.phrases import Told
from apps.engine.systems.yard import events as yard_events
from apps.engine.systems.yard import readiness
from apps.engine.systems.yard.base import length, system
from apps.engine.systems.yard.events import MoveCalled
from apps.engine.systems.yard.phrases.access import FulfilYardAccess
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.rules.moves import MISJUDGED, called, move_just_made
from apps.engine.systems.yard.state import Rake, Shunting, YardCalls
from apps.engine.units import METRE
from apps.engine.world import events
from apps.engine.world.world import World


def has_run_in_from_afar(world: World, train: str) -> bool:
    """It was not brought to a stand a short way back."""
    run = (
        world.state.trains[train].head(world.now)
        - world.part(Shunting).locomotives[train].started_from
    )
    return abs(run) > length(world, "stop_short_m")


def _coupling_fault(world: World, event: events.Buffered) -> str | None:
    plan, train = Plan.of(world), world.state.trains[event.train]
    rake, move = plan.yard.rakes[event.occupant], move_just_made(world, event.train)
    if has_run_in_from_afar(world, event.train):
        return "without first bringing the movement to a stand"
    if not plan.is_held(rake):
        return "with the standing vehicles not secured"
    if plan.yard.wagons[rake.wagons[:: train.way][0]].askew:
        return "with a coupler out of line"
    is_misled = move is not None and train.distance_to(move.end, world.now) > MISJUDGED
    if is_misled and event.kmh > world.figure("coupling_kmh"):
        return f"at {event.kmh:.0f} km/h, having overstated the distance"
    return None


@system.rule("SH-07")
def couples_with_care(world: World, event: events.Buffered) -> Findings:
    move = move_just_made(world, event.train)
    if move and move.aim == "couple" and event.occupant in world.part(Shunting).rakes:
        did, fault = (
            f"{world.person(move.by)} brought vehicles together",
            _coupling_fault(world, event),
        )
        kept = f"{did} from a stand, secured and in line."
        yield judged(move.by, fault and f"{did} {fault}.", kept)


@system.rule("SH-07")
def stops_before_a_dead_end(world: World, event: events.Stopped) -> Findings:
    one, train = world.part(Shunting).locomotives.get(event.train), world.state.trains[event.train]
    if one is None or (move := one.move) is None or not train.propelling:
        return
    road, near = world.line.roads[train.road], length(world, "dead_end_m")
    end = road.hi if train.direction == "down" else road.lo
    is_buffer = any(
        (mark.kind, mark.id, mark.at) == ("buffer", road.id, end) for mark in world.line.marks
    )
    if is_buffer and train.distance_to(end, world.now) <= near and abs(end - move.end) <= near:
        did = f"{world.person(move.by)} set vehicles up to a dead end"
        fault = (
            f"{did} without stopping short first."
            if has_run_in_from_afar(world, one.train)
            else None
        )
        yield judged(move.by, fault, f"{did} from a stand just short of it.")


def _too_close(plan: Plan, rake: Rake, bodies: list[str]) -> str | None:
    for body in bodies:
        gap = plan.gap(rake.id, body)
        if gap is not None and gap < plan.length("vehicle_gap_m"):
            return f"{gap // METRE} m from {plan.bodies[body].what}"
    return None


def _left(plan: Plan, seat: str, besides: str | None = None) -> list[Rake]:
    return [r for r in plan.yard.rakes.values() if r.left_by == seat and r.id != besides]


def _drawn_away_from(world: World, event: MoveCalled) -> tuple[Plan, list[Rake]]:
    """Vehicles count as left once a movement is called that is not to couple to them again."""
    plan, one, path = called(world, event)
    wanted = readiness.first_rake(plan, one.train, path) if event.aim == "couple" else None
    return plan, _left(plan, event.seat, wanted.id if wanted else None)


def _spacing(world: World, plan: Plan, rake: Rake, bodies: list[str]) -> Findings:
    if rake.left_by and (fault := _too_close(plan, rake, bodies)):
        text = f"{world.person(rake.left_by)} left {plan.bodies[rake.id].what} only {fault}."
        yield Broken(rake.left_by, text, f"{rake.id} gap")


@system.rule("SH-07")
def leaves_room_between_rakes(world: World, event: MoveCalled) -> Findings:
    plan, rakes = _drawn_away_from(world, event)
    for rake in rakes:
        yield from _spacing(world, plan, rake, list(plan.yard.rakes))


@system.rule("SH-07")
def leaves_room_at_the_end(world: World, told: Told[FulfilYardAccess]) -> Findings:
    plan, held = Plan.of(world), world.part(YardCalls).access.get(told.sender)
    # Someone whose access is cancelled may no longer draw away.
    trains = list(plan.yard.locomotives) if held and not held.cancelled else []
    for rake in _left(plan, told.sender):
        yield from _spacing(world, plan, rake, [*plan.yard.rakes, *trains])


@system.rule("SH-07")
def goes_only_into_a_wide_gap(world: World, event: yard_events.WentBetween) -> Findings:
    plan = Plan.of(world)
    joint = plan.joint(plan.yard.between[event.seat])
    if (rake := joint.rake) and joint.locomotive is None and rake.left_by == event.seat:
        trains = [
            t
            for t in plan.yard.locomotives
            if plan.bodies[t].gap_to(joint.at) == plan.gap(t, rake.id)
        ]
        yield from _spacing(world, plan, rake, trains)


def _stabling(world: World, plan: Plan, rake: Rake) -> Findings:
    seat, fault = rake.left_by or "", readiness.stabling_fault(plan, rake)
    left = f"{world.person(seat)} left {plan.bodies[rake.id].what}"
    if fault:
        yield Broken(seat, f"{left} {fault}.", f"{rake.id} {fault}")
    else:
        text = f"{left} secured, in clear, and with the brake pipe open."
        yield Kept(seat, text, f"{rake.id} {rake.changes}")


@system.rule("SH-09")
def leaves_vehicles_safe(world: World, event: MoveCalled) -> Findings:
    plan, rakes = _drawn_away_from(world, event)
    for rake in rakes:
        yield from _stabling(world, plan, rake)


@system.rule("SH-09")
def lets_nothing_roll(world: World, event: yard_events.RakeRolled) -> Findings:
    plan = Plan.of(world)
    if (rake := plan.yard.rakes[event.rake]).left_by:
        yield from _stabling(world, plan, rake)


@system.rule("SH-09")
def protects_what_is_left(world: World, told: Told[FulfilYardAccess]) -> Findings:
    plan = Plan.of(world)
    for rake in _left(plan, told.sender):
        yield from _stabling(world, plan, rake)
    for points, road in readiness.left_open(plan, told.sender).items():
        standing = [
            plan.bodies[r].what for r in plan.yard.rakes if plan.bodies[r].pieces[0][0] == road
        ]
        if standing:
            who = world.person(told.sender)
            text = f"{who} finished with {points} points set towards {standing[0]}."
            yield Broken(told.sender, text, f"{points} {standing[0]}")
