"""Signals, running lines, points and derails."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Missed, Owed, judged
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.general.actions.levers import PointsClipped, PointsMoved
from apps.engine.systems.yard import events as yard_events
from apps.engine.systems.yard import readiness
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.events import MoveCalled
from apps.engine.systems.yard.phrases import access, attending, shunting
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.rules.moves import called, this_trip
from apps.engine.systems.yard.spec import facility_of, in_use
from apps.engine.systems.yard.state import Shunting
from apps.engine.units import METRE
from apps.engine.world import events, sight
from apps.engine.world.world import World


@system.rule("SH-06")
def confirms_the_signal(world: World, event: MoveCalled) -> Findings:
    plan, one, path = called(world, event)
    for signal in (thing for thing in plan.along(one.train, path) if thing.kind == "signal"):
        did = f"{world.person(event.seat)} called a movement past {signal.what}"
        fault = (
            None if one.signal_confirmed == signal.id else "without confirming it with the driver"
        )
        fault = fault if plan.scene.aspects[signal.id] != "stop" else "at STOP"
        kept = f"{did}, cleared and confirmed with the driver."
        yield judged(event.seat, fault and f"{did} {fault}.", kept)


@system.rule("SH-06")
def passes_a_confirmed_signal(world: World, event: events.SignalPassed) -> Findings:
    one, train = world.part(Shunting).locomotives.get(event.train), world.state.trains[event.train]
    if one is None or one.shunter is None or event.unavoidable:
        return
    is_called = one.move is not None and train.distance_to(one.move.end, world.now) >= 0
    if train.propelling and is_called:
        return
    passed = f"{event.train} passed signal {event.signal}"
    is_confirmed = is_called and one.signal_confirmed == event.signal
    fault = None if is_confirmed else "without the shunter’s confirmation"
    fault = fault if event.aspect != "stop" else "at STOP"
    kept = f"{passed} once it was confirmed with the shunter."
    yield judged(world.driver(event.train), fault and f"{passed} {fault}.", kept)


@system.rule("SH-06")
def tells_of_both_ends(world: World, event: MoveCalled) -> Findings:
    plan, one, _ = called(world, event)
    reach = (event.distance or 0) + plan.length("stop_short_m")
    if (other := plan.far_end_party(one, plan.path(one.train, event.direction, reach))) is None:
        return
    involved = (world.driver(one.train), world.driver(other.train), other.shunter)
    told = {event.seat, *one.both_ends_told, *other.both_ends_told}
    untold = [world.call_sign(seat) for seat in involved if seat and seat not in told]
    did = f"{world.person(event.seat)} shunted vehicles that {other.train} had the other end of"
    fault = f"{did}, without telling {untold[0]}." if untold else None
    yield judged(event.seat, fault, f"{did}, with everyone told.")


@system.rule("SH-08")
def calls_onto_a_running_line(world: World, event: MoveCalled) -> Findings:
    plan, one, path = called(world, event)
    if not plan.fouls_running_line(path.pieces + plan.bodies[one.train].pieces):
        return
    fault = readiness.air_fault(plan, one, without_exception=True)
    fault = fault if one.on_running_lines else "with no authority to occupy it"
    did = f"{world.person(event.seat)} called a shunt on a running line"
    yield judged(event.seat, fault and f"{did} {fault}.", f"{did} with authority, and air through.")


@system.rule("SH-08")
def drives_onto_a_running_line(world: World, event: events.Running) -> Findings:
    one, train = world.part(Shunting).locomotives.get(event.train), world.state.trains[event.train]
    if one is None or one.shunter is None:
        return
    inside, driver = facility_of(world).roads, world.driver(event.train)
    if all(road in inside for road, _, _ in train.spans(world.line, world.now)):
        return
    if one.on_running_lines:
        text = f"{event.train} shunted on a running line under its authority."
        yield Kept(driver, text, f"{event.train} with")
    else:
        text = f"{event.train} shunted on a running line with no authority to occupy it."
        yield Broken(driver, text, f"{event.train} without")


@system.rule("SH-10")
def calls_over_points_that_are_set(world: World, event: MoveCalled) -> Findings:
    plan, _, path = called(world, event)
    did = f"{world.person(event.seat)} called a movement"
    if fault := readiness.trailing_fault(plan, path):
        yield Broken(event.seat, f"{did} {fault}.")
    elif path.points and not plan.wrong_points(path, event.road):
        yield Kept(event.seat, f"{did} with every set of points right for it.")


@system.rule("SH-10")
def trails_no_points(world: World, event: events.Incident) -> Findings:
    if event.kind != "run_through" or event.train not in world.part(Shunting).locomotives:
        return
    train, move = (
        world.state.trains[event.train],
        world.part(Shunting).locomotives[event.train].move,
    )
    is_called = move is not None and train.distance_to(move.end, world.now) > -METRE // 2
    is_sprung = event.train in world.state.points[event.struck or ""].sprung_on
    if not is_sprung and not (train.propelling and is_called):
        text = f"{event.train} trailed through {event.struck} points, instead of stopping clear."
        yield Broken(world.driver(event.train), text)


@system.rule("SH-10")
def trails_only_what_is_set(world: World, event: events.PointsPassed) -> Findings:
    if not event.facing and event.train in world.part(Shunting).locomotives:
        text = f"{event.train} went through trailing points only once they were set for it."
        yield Kept(world.driver(event.train), text, this_trip(world, event.train))


@system.rule("SH-10")
def moves_points_once_clear(world: World, event: PointsMoved) -> Findings:
    if not in_use(world):
        return
    plan, points = Plan.of(world), world.line.points[event.points]
    moved = f"{world.person(event.seat)} moved {event.points} points"
    for one in plan.yard.locomotives.values():
        way = plan.committed(one)
        if sight.lie_under(world, world.state.trains[one.train], points) not in {None, event.lie}:
            yield Broken(event.seat, f"{moved} before {one.train} had cleared them.")
        elif way and event.points in dict(plan.wrong_points(*way)):
            yield Broken(event.seat, f"{moved} against a movement already given to {one.train}.")


@system.rule("SH-10")
def restores_a_derail_once_clear(world: World, event: yard_events.GearWorked) -> Findings:
    plan = Plan.of(world)
    derail = plan.yard.gear[event.gear]
    if derail.state != "on" or derail.moved_at != world.now:
        return
    trains = (plan.bodies[train] for train in plan.yard.locomotives)
    if plan.is_awaited_at(derail) or any(body.covers(derail.road, derail.at) for body in trains):
        text = f"{world.person(event.seat)} put {derail.what} on before a movement had cleared it."
        yield Broken(event.seat, text)


def awaits_a_driver(world: World) -> bool:
    """A shunter is not charged for time that a driver takes to answer or to move."""
    if any(world.role(call.to) == "driver" for call in world.state.radio.open_calls()):
        return True
    for one in world.part(Shunting).locomotives.values():
        train, move = world.state.trains[one.train], one.move
        is_unfinished = move and not move.stopped and train.distance_to(move.end, world.now) > METRE
        is_unanswered = any(not held.given for held in one.protecting.values())
        if one.shunter and (train.moving or is_unfinished or is_unanswered):
            return True
    return False


@system.rule("SH-10")
def restores_and_locks(
    world: World,
    event: PointsMoved
    | PointsClipped
    | yard_events.GearWorked
    | events.Started
    | events.Stopped
    | yard_events.AdmittedTrainStood
    | Said[shunting.ToDriver]
    | Said[shunting.RequestThreeStep]
    | Said[attending.AdmitTrain]
    | Told[shunting.ClearAndSafe],
) -> Findings:
    if not in_use(world):
        return
    plan = Plan.of(world)
    unsecured = readiness.unsecured_safeguards(plan)
    is_waiting = isinstance(event, Said) or awaits_a_driver(world)
    for lever in (*plan.running_line_points(), *plan.yard.gear):
        gear = plan.yard.gear.get(lever)
        seat = getattr(event, "seat", None) if lever == getattr(event, "points", None) else None
        seat = seat or readiness.last_hand_on(plan, lever)
        if seat is None:
            continue
        what = gear.what if gear else f"{lever} points"
        if lever not in unsecured:
            yield Done(f"lock:{lever}", f"{world.person(seat)} restored and locked {what}.")
        elif is_waiting or plan.is_safeguard_in_use(gear):
            yield Excused(f"lock:{lever}")
        else:
            text = f"{world.person(seat)} did not restore and lock {what} after use."
            yield Owed(seat, f"lock:{lever}", text, world.period("yard_promptly_s"), renew=False)


@system.rule("SH-10")
def leaves_nothing_unlocked(world: World, told: Told[access.FulfilYardAccess]) -> Findings:
    plan = Plan.of(world)
    for lever in readiness.unsecured_safeguards(plan):
        is_free = not plan.is_safeguard_in_use(plan.yard.gear.get(lever))
        if is_free and readiness.last_hand_on(plan, lever) == told.sender:
            yield Missed(f"lock:{lever}")
