"""Repairs, track work, keeping a lookout, and bringing a train in."""

from typing import Final

from apps.engine.kit.conduct import Step, Wait
from apps.engine.systems.general.actions.levers import ClipPoints
from apps.engine.systems.general.panels import Heard
from apps.engine.systems.ground.panels import Ground
from apps.engine.systems.yard import readiness
from apps.engine.systems.yard.actions import cab, vehicles, work
from apps.engine.systems.yard.conduct.hand import Advice, Hand
from apps.engine.systems.yard.conduct.tidying import restore
from apps.engine.systems.yard.effects.access import warning_of
from apps.engine.systems.yard.effects.jobs import takes
from apps.engine.systems.yard.phrases import attending
from apps.engine.systems.yard.phrases.shunting import ShuntMove
from apps.engine.systems.yard.routes import lies_to, turnouts_into
from apps.engine.systems.yard.spec import Job
from apps.engine.systems.yard.state import Locomotive, Rake
from apps.engine.units import DIRECTIONS, METRE, MINUTE, Mm, from_km, opposite, sign
from apps.engine.world.track import overlaps

SIGNS_OUT: Final[Mm] = 20 * METRE


def _lock_away(hand: Hand, road: str) -> Advice:
    plan, calls = hand.plan, hand.view[Heard].of(ShuntMove, hand.view.now - MINUTE)
    if reason := hand.is_taken(road):
        return Wait(reason)
    if not readiness.points_fault(plan, road, locked=True):
        return None
    if plan.is_shunted(road) or any(call.is_open and move.road == road for call, move in calls):
        return Wait(f"A movement is using {plan.name(road)}. Wait until it has finished there.")
    for points in turnouts_into(plan.line, road):
        why = f"to keep movements out of {plan.name(road)}"
        if plan.scene.lies[points] != "normal" or points not in plan.scene.locked:
            lock = Step(ClipPoints(points=points), f"Lock {points} points, {why}.")
            return hand.set_points(points, "normal", why) or lock
    return None


def _protect_rake(hand: Hand, rake: Rake, vehicle: str) -> Advice:
    plan, card = hand.plan, hand.me.card
    if step := _lock_away(hand, plan.road_of(vehicle)):
        return step
    for end in (end for end in DIRECTIONS if end not in rake.flags):
        wagon = rake.wagons[-1 if end == "down" else 0]
        why = f"Put a red flag on the coupler at the {end.title()} end of the vehicles."
        flag = Step(vehicles.RedFlag(vehicle=wagon, end=end), why)
        return hand.walk(plan.end_of(wagon, end), f"at the {end.title()} end of {wagon}") or flag
    if step := hand.secure(rake.id, rake.wagons):
        return step
    if card and card.lookout and not plan.is_looking_out(card.lookout, vehicle):
        return Wait(f"Wait for {hand.view.call_sign(card.lookout)} to come and keep a lookout.")
    return None


def _protect_train(hand: Hand, one: Locomotive, vehicle: str) -> Advice:
    if step := hand.protection(one, hand.yard.wagons[vehicle].defect):
        return Step(vehicles.StepClear(), "Step clear of the vehicles.") if hand.place else step
    if hand.seat in one.tags or hand.plan.bodies[one.train].moving:
        return None
    tag = Step(cab.PlaceTag(train=one.train), "Hang your own tag on the throttle.")
    return hand.walk(hand.plan.cab(one.train), "to the cab") or tag


def repair(hand: Hand, job: Job) -> Advice:
    vehicle = job.vehicle or ""
    if hand.place and hand.place.repair_ends:
        return Wait(f"Carry on with the work on {vehicle}.", hand.place.repair_ends)
    one, rake = hand.yard.hauler_of(vehicle), hand.yard.rake_of(vehicle)
    step = (
        _protect_train(hand, one, vehicle) if one else rake and _protect_rake(hand, rake, vehicle)
    )
    if step:
        return step
    if hand.place and hand.place.vehicle != vehicle:
        return Step(vehicles.StepClear(), "Step clear of the vehicles.")
    end = min(DIRECTIONS, key=lambda end: abs(hand.plan.end_of(vehicle, end) - hand.at))
    begin = Step(vehicles.RepairVehicle(), f"You are protected. Start the work on {vehicle}.")
    return begin if hand.place else hand.go_in(vehicle, end, "to work on it")


def look_out(hand: Hand, job: Job) -> Advice:
    vehicle = job.vehicle or ""
    step = hand.walk(
        hand.plan.end_of(vehicle, "up"), f"to keep a lookout for the work on {vehicle}"
    )
    return step or Wait("Keep a lookout until the work is done.")


def track_work(hand: Hand, job: Job) -> Advice:
    road, at, plan = job.road or "", from_km(job.km or 0), hand.plan
    if gang := hand.yard.track_work.get(hand.seat):
        if gang.lo - SIGNS_OUT <= at <= gang.hi + SIGNS_OUT:
            return Wait("Stay with the gang until its work is done.", gang.since + takes(job))
        return Step(work.StopYardWork(), "This is not where the work is. Take the gang off.")
    if step := _lock_away(hand, road):
        return step
    site = (road, at - SIGNS_OUT - METRE, at + SIGNS_OUT + METRE)
    if any(overlaps([site], body.pieces) for body in plan.bodies.values()):
        return Wait("Vehicles are standing on the site.")
    signs = [stop.at for stop in hand.yard.signs.values() if stop.road == road]
    track = plan.line.roads[road]
    for side in DIRECTIONS:
        if not any((other - at) * sign(side) >= work.WORKSITE // 2 for other in signs):
            spot = min(max(at + sign(side) * SIGNS_OUT, track.lo + METRE), track.hi - METRE)
            why = f"Stand a red stop sign in {plan.name(road)}, on this side of the site."
            erect = Step(work.ErectStopSign(road=road), why)
            return hand.walk(spot, f"on the {side.title()} side of the site", 0) or erect
    begin = Step(work.StartYardWork(road=road), "The site is protected. Put the gang to work.")
    return hand.walk(at, "to the site", 0) or begin


def _open(hand: Hand) -> Advice:
    control, matters = hand.view.controller, hand.me.matters
    if attending.IntendToOpen.name not in matters:
        intent = attending.IntendToOpen(location=hand.plan.facility.location)
        return hand.say(control, intent, "Tell Train Control that you mean to open the facility.")
    if attending.YardTraffic.name not in matters:
        return hand.say(control, attending.AskYardTraffic(), "Find out what traffic is expected.")
    if hand.yard.attended_by:
        return Wait("Someone else is in charge of the facility.")
    return Step(work.AttendFacility(), "Open the facility, and take charge of it.")


def admit(hand: Hand, job: Job) -> Advice:
    one, road, plan = hand.yard.locomotives[job.train or ""], job.road or "", hand.plan
    if one.admission:
        return _watch_it_in(hand, one)
    if hand.yard.attended_by != hand.seat:
        return _open(hand)
    body, inwards = plan.bodies[one.train], opposite(one.side)
    lies = lies_to(plan.line, *body.end(inwards), inwards, road)
    limit = plan.line.locations[plan.facility.location].entry(inwards)
    if lies is None or body.moving or body.gap_to(limit) > plan.line.signal_sighting:
        return restore(hand) or Wait(f"Wait for {one.train} to stand at the yard limit.")
    path = plan.way_in(one, road, lies)
    things = (thing for thing in plan.along(one.train, path) if thing.kind in {"blocked", "rake"})
    reason = hand.is_taken(road) or next(
        (f"The road is blocked by {t.what}." for t in things), None
    )
    if reason:
        return restore(hand) or Wait(reason)
    return (
        hand.set_the_road(one.train, path, lies, road)
        or _warn_others(hand, one.train, road)
        or _stand_where_it_passes(hand, one, road)
        or hand.say(
            hand.view.driver(one.train),
            attending.AdmitTrain(road=road, kmh=int(hand.view.figure("facility_kmh"))),
            f"The road is set and clear. Admit {one.train}, giving its road and its speed.",
        )
    )


def _warn_others(hand: Hand, train: str, road: str) -> Advice:
    me = hand.me
    for seat in dict.fromkeys([*(me.access.others if me.access else ()), *me.intentions]):
        if warning_of(train, road, seat) not in me.matters:
            why = f"Warn {hand.view.call_sign(seat)} that {train} is about to come in."
            return hand.say(seat, attending.ArrivalWarning(train=train, road=road), why)
    return None


def _stand_where_it_passes(hand: Hand, one: Locomotive, road: str) -> Advice:
    inwards, berth = opposite(one.side), hand.plan.line.roads[road].berth
    head, mouth = (
        hand.plan.bodies[one.train].end(inwards)[1],
        berth.end(one.side) if berth else hand.at,
    )
    if min(head, mouth) < hand.at < max(head, mouth):
        return None
    return hand.walk(mouth - sign(inwards) * METRE, "where the whole train will pass you", 0)


def _watch_it_in(hand: Hand, one: Locomotive) -> Advice:
    if not (one.admission and one.admission.arrived_at):
        return Wait(f"Stay where you are, and watch {one.train} in. Look for its end marker.")
    seen = next(
        (s for s in hand.view[Ground].sightings if s.train == one.train and s.gone_by), None
    )
    tail = hand.plan.bodies[one.train].end(one.side)[1]
    if seen is None and (step := hand.walk(tail, "to look at its last vehicle")):
        return step
    has_marker = seen.end_marker if seen else one.train in hand.me.end_markers
    report = attending.ReportAdmitted(
        train=one.train, state="complete" if has_marker else "no_marker"
    )
    why = "Say that it is complete." if has_marker else "It had no end marker. Say so at once."
    to = hand.view.controller or hand.view.driver(one.train)
    return hand.say(to, report, f"{one.train} is in. {why}")
