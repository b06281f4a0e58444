"""Putting things back: vehicles safe, protection lifted, points and derails restored."""

from collections.abc import Collection

from apps.engine.kit.conduct import Step
from apps.engine.systems.general.actions.levers import ClipPoints
from apps.engine.systems.general.panels import Yard
from apps.engine.systems.yard import readiness
from apps.engine.systems.yard.actions import lineside, vehicles, work
from apps.engine.systems.yard.conduct.hand import Advice, Hand
from apps.engine.systems.yard.state import Gear
from apps.engine.units import DIRECTIONS


def finish_with_vehicles(hand: Hand) -> Advice:
    """What cannot wait, after coupling or uncoupling."""
    plan = hand.plan
    joint = plan.joint(hand.place) if hand.place else None
    if joint and (one := joint.locomotive) and one is hand.locomotive:
        for wagon in hand.yard.of(one.wagons[joint.index : joint.index + 1]):
            if wagon.has_air and not wagon.hoses:
                return Step(vehicles.ConnectAir(), "Join the hoses, so that the air is through.")
    for rake in (rake for rake in hand.yard.rakes.values() if rake.left_by == hand.seat):
        if not rake.pipe_open:
            ends = {end: rake.wagons[-1 if end == "down" else 0] for end in DIRECTIONS}
            end = min(ends, key=lambda end: abs(plan.end_of(ends[end], end) - hand.at))
            why = "Open the cock, so that the brake pipe is empty and stays open to the air."
            step = hand.go_in(ends[end], end, "to open the brake pipe")
            return step or Step(vehicles.OpenBrakePipe(), why)
        if step := hand.secure(rake.id, rake.wagons):
            return step
    return None


def _put_back(hand: Hand, gear: Gear) -> Advice:
    if step := hand.walk(gear.at, f"to {gear.what}"):
        return step
    if gear.kind == "gate":
        return Step(lineside.SetGate(gate=gear.id, to="shut"), f"Shut {gear.what} again.")
    if gear.state == "on":
        return Step(lineside.LockDerail(derail=gear.id), f"Lock {gear.what}.")
    if gear.locked:
        return Step(lineside.LockDerail(derail=gear.id, on=False), f"Unlock {gear.what}.")
    why = f"The movement is clear. Put {gear.what} back on the rail."
    return Step(lineside.SetDerail(derail=gear.id), why)


def restore(hand: Hand, needed: Collection[str] = (), *, anyones: bool = False) -> Advice:
    """Running-line points, derails, gates and crossing warnings that nothing needs any more."""
    plan, gear = hand.plan, hand.yard.gear
    for signal, state in hand.view[Yard].signals.items() if hand.locomotive else ():
        if state.pulled and signal not in needed:
            back = lineside.WorkShuntSignal(signal=signal, pull=False)
            step = hand.walk(plan.line.signals[signal].at, f"to signal {signal}")
            return step or Step(back, f"No movement is about to pass {signal}. Put it back.")
    gates = (one.id for one in gear.values() if one.kind == "gate" and one.state != "shut")
    levers = [
        (lever, gear[lever].at if lever in gear else plan.line.points[lever].at)
        for lever in (*readiness.unsecured_safeguards(plan), *gates)
        if lever not in needed
        and (anyones or readiness.last_hand_on(plan, lever) == hand.seat)
        and not plan.is_safeguard_in_use(gear.get(lever))
        and not (lever in gear and plan.is_stood_on(gear[lever]))
    ]
    if (lever := hand.nearest(levers)) is None:
        return _cancel_warnings(hand, needed)
    if lever in gear:
        return _put_back(hand, gear[lever])
    step = hand.set_points(lever, "normal", "to protect the running line")
    return step or Step(ClipPoints(points=lever), f"Lock {lever} points.")


def _cancel_warnings(hand: Hand, needed: Collection[str]) -> Advice:
    for crossing in hand.yard.crossings.values() if hand.locomotive else ():
        is_used = any(hand.plan.is_blocked(crossing, train) for train in hand.yard.locomotives)
        if crossing.warning_since is not None and crossing.id not in needed and not is_used:
            cancel = lineside.WorkCrossingWarning(crossing=crossing.id, on=False)
            why = f"Nothing is crossing {crossing.name}. Cancel the warning."
            return hand.walk(crossing.at, f"to {crossing.name}") or Step(cancel, why)
    return None


def set_points_away(hand: Hand) -> Advice:
    open_to = readiness.left_open(hand.plan, hand.seat)
    if points := hand.nearest((one, hand.plan.line.points[one].at) for one in open_to):
        road = hand.plan.name(open_to[points])
        return hand.set_points(points, "normal", f"to turn movements away from {road}")
    return None


def lift_guards(hand: Hand, keeping: str | None) -> Advice:
    """A gang, its stop signs, flags and locks, on every road but the one still being worked on."""
    plan, yard = hand.plan, hand.yard
    if (gang := yard.track_work.get(hand.seat)) and gang.road != keeping:
        return Step(work.StopYardWork(), "Take the gang off the track, before its protection.")
    busy = {keeping, *(other.road for other in yard.track_work.values())}
    busy |= {plan.road_of(place.vehicle) for place in yard.between.values() if place.repair_ends}
    signs = [(s.id, s.at) for s in yard.signs.values() if s.by == hand.seat and s.road not in busy]
    if name := hand.nearest(signs):
        stop = yard.signs[name]
        remove = Step(work.RemoveStopSign(road=stop.road), "Take your stop sign away.")
        return hand.walk(stop.at, "to your stop sign", 0) or remove
    repaired = {job.vehicle for job in hand.me.jobs if job.do == "repair"}
    for rake in yard.rakes.values():
        if rake.flags and repaired & {*rake.wagons} and plan.road_of(rake.wagons[0]) not in busy:
            end = min(rake.flags, key=lambda end: abs(plan.bodies[rake.id].end(end)[1] - hand.at))
            wagon = rake.wagons[-1 if end == "down" else 0]
            lift = Step(vehicles.RedFlag(vehicle=wagon, end=end, on=False), "Take your flag down.")
            return hand.walk(plan.end_of(wagon, end), "to your red flag") or lift
    for name in hand.me.scene.locked:
        points = plan.line.points[name]
        is_ours = yard.locked_by.get(name) == hand.seat and points.through in plan.facility.roads
        if is_ours and points.branch not in busy:
            unlock = Step(ClipPoints(points=name, on=False), f"Take your lock off {name} points.")
            return hand.walk(points.at, f"to {name} points") or unlock
    return None
