"""A shunter with a locomotive: getting a movement ready, calling it, and seeing it through."""

from math import ceil
from typing import Final

from apps.engine.kit.conduct import Step, Wait
from apps.engine.systems.general.actions.radio import Say
from apps.engine.systems.general.panels import Heard, RadioPanel, Yard
from apps.engine.systems.yard import readiness
from apps.engine.systems.yard.actions import lineside, vehicles
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.conduct import legs
from apps.engine.systems.yard.conduct.hand import Advice, Hand
from apps.engine.systems.yard.conduct.legs import Hop, Leg
from apps.engine.systems.yard.conduct.tidying import restore
from apps.engine.systems.yard.phrases import shunting
from apps.engine.systems.yard.spec import Job
from apps.engine.systems.yard.state import Aim, Crossing, Locomotive, Move, Way
from apps.engine.units import METRE, SECOND, Mm, Ms, from_km, opposite, sign
from apps.engine.world.sight import Path

RETRY: Final[Ms] = 20 * SECOND
HURRIES = system.slip(
    "calls_shunt_too_soon",
    ("shunter",),
    "Calls a movement while others are still at work on the train.",
    "SH-02",
    "SH-04",
    "SH-10",
)


def shunt(hand: Hand, one: Locomotive, job: Job) -> Advice:
    vehicle, plan = job.vehicle or "", hand.plan
    if job.do != "stand" and vehicle not in one.wagons:
        return _attach(hand, one, vehicle)
    road, at = job.road or "", from_km(job.km or 0)
    on, here = plan.bodies[one.train].end(one.side)
    if on != road or abs(here - at) > legs.THERE:
        track = plan.line.roads[road]
        to_end = (track.hi if one.side == "down" else track.lo) - at
        aim: Aim = "place" if job.do == "detach" else "clear"
        aim = "dead_end" if abs(to_end) <= plan.length("dead_end_m") + legs.THERE else aim
        return _run(hand, one, legs.leg_to(plan, one, road, at, aim))
    if job.do == "stand":
        return None
    if step := hand.secure(one.train, one.wagons[one.wagons.index(vehicle) :]):
        return step
    step = hand.go_in(vehicle, opposite(one.side), "to uncouple")
    return step or Step(vehicles.UncoupleVehicles(), "They are secured. Uncouple them.")


def _attach(hand: Hand, one: Locomotive, vehicle: str) -> Advice:
    plan, facing = hand.plan, opposite(one.side)
    rake = hand.yard.rake_of(vehicle)
    if rake is None or plan.bodies[rake.id].moving:
        return hand.stand_clear() or Wait(f"{vehicle} is not standing free to be picked up.")
    road, at = plan.bodies[rake.id].end(facing)
    touching = plan.touching(one)
    if touching is None or plan.road_of(touching.wagons[0]) != road:
        return _run(hand, one, legs.leg_to(plan, one, road, at, "couple"))
    wagon = hand.yard.wagons[touching.wagons[:: sign(one.side)][0]]
    if wagon.askew or touching.flags:
        return _run(hand, one, legs.draw_ahead(plan, one, legs.SHORT))
    step = hand.go_in(wagon.id, facing, "to couple")
    return step or Step(vehicles.CoupleVehicles(), f"Drop the pin, and couple {wagon.id}.")


def _run(hand: Hand, one: Locomotive, leg: Leg | None) -> Advice:
    plan = hand.plan
    if leg is None:
        return hand.stand_clear() or Wait("There is no way there from where the locomotive stands.")
    path = legs.path_of(plan, one, leg)
    if step := _held_up(hand, one, leg, path) or _running_line(hand, one, path):
        return hand.stand_clear() or restore(hand) or step
    hop, things = legs.first_hop(plan, one, leg, path), plan.along(one.train, path)
    needed = {*(thing.id for thing in things), *(points.id for points, _ in path.points)}
    signal = next((thing.id for thing in things if thing.kind == "signal"), None)
    # A signal is cleared only over a route that is set all the way.
    reach = leg.distance if signal else min(leg.distance, hop.metres * METRE + legs.THERE)
    to_set = plan.path(one.train, leg.direction, reach + METRE, leg.lies)
    road = path.pieces[-1][0]
    return (
        _ready_the_consist(hand, one)
        or _ready_to_couple(hand, one, hop)
        or hand.stand_clear()
        or restore(hand, needed)
        or hand.set_the_road(one.train, to_set, leg.lies, road)
        or (_clear_signal(hand, one, signal) if signal else None)
        or _tell_of_both_ends(hand, one, leg, hop)
        or (_guard(hand, hop.crossing) if hop.crossing else _take_up_position(hand, one, leg, hop))
        or _call(hand, one, leg, hop, road)
    )


def _held_up(hand: Hand, one: Locomotive, leg: Leg, path: Path) -> Advice:
    if set(one.tags) - {hand.seat} or set(one.protecting) - {hand.seat}:
        if hand.view.slip_due(HURRIES) and hand.seat not in one.protecting and len(one.tags) > 1:
            hasty = shunting.ShuntMove(way="pull", metres=20, road=path.pieces[0][0], aim="clear")
            return Step(Say.of(hand.view.driver(one.train), hasty), "Call it on.", HURRIES)
        return Wait("The train is still protected for someone’s work. Wait until every tag is off.")
    for road, _, _ in path.pieces[1:]:
        if reason := hand.is_taken(road):
            return Wait(reason)
    for thing in hand.plan.along(one.train, path):
        if thing.kind == "rake" and leg.aim == "couple":
            break
        if thing.kind in {"blocked", "rake", "buffer"}:
            return Wait(f"The way is blocked by {thing.what}.")
    wrong = hand.plan.wrong_gauge(one, path)
    return Wait(f"Your vehicles cannot run on {hand.plan.name(wrong)}.") if wrong else None


def _running_line(hand: Hand, one: Locomotive, path: Path) -> Advice:
    plan = hand.plan
    if not plan.fouls_running_line(path.pieces + plan.bodies[one.train].pieces):
        return None
    if any(not wagon.has_air for wagon in hand.yard.of(one.wagons)):
        return Wait("A vehicle with no air brake must not be shunted on a running line.")
    if one.on_running_lines:
        return None
    request = shunting.RequestShuntAuthority(location=plan.facility.location)
    why = "This shunt is onto a running line. Get Train Control’s authority to occupy it."
    return hand.say(hand.view.controller, request, why)


def _ready_the_consist(hand: Hand, one: Locomotive) -> Advice:
    wagons = hand.yard.of(one.wagons)
    for wagon in wagons:
        if wagon.has_air and not wagon.hoses:
            return hand.go_in(wagon.id, opposite(one.side), "to join the hoses")
    held = [(w.id, hand.me.scene.extents[w.id][0]) for w in wagons if w.chocked or w.handbrake]
    if (name := hand.nearest(held)) is None:
        return None
    # Whoever has protection for work on the train gives it up before the train is freed.
    if (own := one.protecting.get(hand.seat)) and own.work:
        return hand.stand_clear()
    if hand.yard.wagons[name].chocked:
        why = f"Take the chocks from under {name}, or it will be derailed."
        return hand.at_wagon(name, vehicles.Chock(vehicle=name, on=False), why)
    why = f"Release the handbrake of {name} before it is moved."
    return hand.at_wagon(name, vehicles.Handbrake(vehicle=name, on=False), why)


def _ready_to_couple(hand: Hand, one: Locomotive, hop: Hop) -> Advice:
    if hop.rake is None:
        return None
    rake = hand.yard.rakes[hop.rake.id]
    if not hand.plan.is_held(rake) and (step := hand.secure(rake.id, rake.wagons)):
        return step
    wagon = hand.yard.wagons[rake.wagons[:: sign(one.side)][0]]
    if not wagon.askew:
        return None
    step = hand.go_in(wagon.id, opposite(one.side), "to line up its coupler")
    return step or Step(vehicles.AlignCoupler(), "The coupler is askew. Push it into line.")


def _clear_signal(hand: Hand, one: Locomotive, signal: str) -> Advice:
    levers = hand.view[Yard]
    if hand.me.scene.aspects[signal] == "stop":
        lever = levers.signals[signal]
        if lever.pulled or lever.blocked or signal in {*levers.obstructed, *levers.set_against}:
            return Wait(f"{signal} cannot be cleared, so the shunt must not pass it.")
        pull = Step(lineside.WorkShuntSignal(signal=signal), f"The road is set. Clear {signal}.")
        return hand.walk(hand.plan.line.signals[signal].at, f"to signal {signal}") or pull
    if one.signal_confirmed == signal:
        return None
    why = f"Confirm with the driver that you both read {signal} as cleared."
    return hand.say(hand.view.driver(one.train), shunting.ShuntSignalClear(signal=signal), why)


def _tell_of_both_ends(hand: Hand, one: Locomotive, leg: Leg, hop: Hop) -> Advice:
    plan = hand.plan
    reach = hop.metres * METRE + plan.length("stop_short_m")
    other = plan.far_end_party(one, plan.path(one.train, leg.direction, reach))
    involved = (
        (hand.view.driver(one.train), hand.view.driver(other.train), other.shunter) if other else ()
    )
    for seat in involved:
        if seat not in one.both_ends_told:
            why = "Another locomotive has the far end of these vehicles. Tell everyone."
            return hand.say(seat, shunting.ShuntingBothEnds(), why)
    return None


def _guard(hand: Hand, crossing: Crossing) -> Advice:
    if step := hand.walk(crossing.at, f"to {crossing.name}", legs.THERE):
        return step
    if crossing.has_warning and crossing.warning_since is None:
        why = f"The movement is ready. Start the warning at {crossing.name}."
        return Step(lineside.WorkCrossingWarning(crossing=crossing.id), why)
    if not crossing.has_warning and crossing.held_by != hand.seat:
        why = f"{crossing.name} has no warning equipment. Stop the road traffic, and stay there."
        return Step(lineside.HoldTraffic(crossing=crossing.id), why)
    if crossing.warning_since is not None:
        ends = crossing.warning_since + hand.view.period("crossing_warning_s")
        if hand.view.now < ends:
            return Wait("Give the warning its full time before anything moves.", ends)
    return None if crossing.traffic == "stopped" else Wait("Wait until you see the traffic stop.")


def _take_up_position(hand: Hand, one: Locomotive, leg: Leg, hop: Hop) -> Advice:
    plan, distance = hand.plan, hop.metres * METRE
    if all(plan.can_watch(hand.at, one.train, leg.direction, after) for after in (0, distance)):
        return None
    spot = plan.bodies[one.train].end(one.side)[1] + sign(leg.direction) * distance
    return hand.walk(spot, "where you can see the whole way that the movement is to go", 0)


def _call(hand: Hand, one: Locomotive, leg: Leg, hop: Hop, road: str) -> Advice:
    way: Way = "push" if leg.direction == one.side else "pull"
    move = shunting.ShuntMove(way=way, metres=hop.metres, road=road, aim=hop.aim)
    why = (
        f"All is ready. Tell the driver to {shunting.WAYS[way]} {hop.metres} m "
        f"for {hand.plan.name(road)}, to {shunting.AIMS[hop.aim]}."
    )
    return hand.say(hand.view.driver(one.train), move, why, one.idle_since + 1)


def stop(hand: Hand, one: Locomotive, why: str) -> Advice:
    if not hand.view[RadioPanel].working and hand.plan.is_seen_from_cab(hand.at, one.train):
        return Step(lineside.SignalDriver(train=one.train), f"Signal the driver to stop. {why}")
    since = max(one.idle_since + 1, hand.view.now - RETRY)
    return hand.say(
        hand.view.driver(one.train), shunting.StopShunt(), f"Stop the movement. {why}", since
    )


def see_it_through(hand: Hand, one: Locomotive, *, may_go_on: bool) -> Advice:
    plan, move = hand.plan, one.move
    if move and move.stopped:
        return Wait("Keep clear while the movement pulls up.")
    if move is None:
        return stop(hand, one, "Nobody has called it.")
    if not may_go_on:
        return stop(hand, one, "Your yard access has ended.")
    if fault := readiness.consist_fault(plan, one) or readiness.route_fault(plan, one):
        return stop(hand, one, f"It would be going on {fault}.")
    if not plan.can_watch(hand.at, one.train, move.direction):
        return stop(hand, one, "You cannot see where it is going.")
    if not move.due:
        return Wait("Watch the movement. Call the distance again before half of it is gone.")
    return _call_distance(hand, one, move, plan.ahead(one).distance(move.end))


def _call_distance(hand: Hand, one: Locomotive, move: Move, left: Mm) -> Advice:
    view, driver = hand.view, hand.view.driver(one.train)
    metres = max(0, ceil(left / METRE) if move.aim == "couple" else round(left / METRE))
    is_seen, is_working = hand.plan.is_seen_from_cab(hand.at, one.train), view[RadioPanel].working
    calls = view[Heard].of(shunting.DistanceToGo, one.signalling_since)
    lost = [call.at for call, _ in calls if call.sender == hand.seat and not call.delivered]
    if one.signalling == "hand" and is_seen:
        why = f"Nearly half is gone. Signal {metres} m to go."
        return Step(lineside.SignalDriver(train=one.train, metres=metres), why)
    if one.signalling == "hand":
        why = "The driver cannot see you. Say that you are going back to the radio."
        return hand.say(driver, shunting.ChangeSignalling(by="radio"), why, move.called_at)
    if lost and is_working and is_seen:
        why = "The radio cannot be trusted. Tell the driver that you are changing to hand signals."
        return hand.say(driver, shunting.ChangeSignalling(by="hand"), why, move.called_at)
    if lost and lost[0] >= move.called_at and (not is_working or view.now - lost[0] < RETRY):
        return Wait(
            "That call did not get through. The driver should stop at half way.", lost[0] + RETRY
        )
    why = f"Nearly half is gone. Call {metres} m to go."
    return Step(Say.of(driver, shunting.DistanceToGo(metres=metres)), why)
