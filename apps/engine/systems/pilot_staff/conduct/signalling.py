"""Whoever works the signals keeps the section shut, and lets in only what is authorised."""

from collections.abc import Iterator

from apps.engine.kit.conduct import Priority, Restraint, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.circuits import keys, reading
from apps.engine.systems.circuits.conduct import signaller
from apps.engine.systems.circuits.conduct.signaller import SPECIAL, first_of
from apps.engine.systems.circuits.panels import Described, Diagram
from apps.engine.systems.circuits.routes import Interlocking, Stop
from apps.engine.systems.circuits.spec import Signalling
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.panels import Heard
from apps.engine.systems.pilot_staff import phrases
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book
from apps.engine.systems.pilot_staff.checks import admitting, assurances, people, protection
from apps.engine.systems.pilot_staff.checks.admitting import ADMITTING, Admission
from apps.engine.systems.pilot_staff.checks.controlling import Movement
from apps.engine.systems.pilot_staff.checks.dispatching import DISPATCHING
from apps.engine.systems.pilot_staff.conduct import slips
from apps.engine.systems.pilot_staff.conduct.issuing import equip
from apps.engine.systems.pilot_staff.limits import Limits, Plan
from apps.engine.systems.pilot_staff.panels import Circumstances, Rack
from apps.engine.units import MINUTE
from apps.engine.world.track import overlaps


@system.restraint
def keep_normal_working_out(view: View) -> Iterator[Restraint]:
    book = view[Book]
    if view.role not in {"signaller", "handsignaller"} or book.status == "ended":
        return
    task, why = view[Circumstances].task, "Pilot staff working governs this signal."
    expected = Plan(task.line, task.start, task.end) if task else None
    for plan in filter(None, (expected, book.target)):
        limits = Limits(view.line, plan)
        for gate in (gate for end in limits.ends for gate in limits.gates(end)):
            yield Restraint(SPECIAL, why, gate.at)
    if working := people.working_limits(view):
        for train, stop in signaller.waiting_trains(view):
            if _admission(view, working, train, stop):
                yield Restraint(SPECIAL, why, stop.at)


def _admission(view: View, limits: Limits, train: Described, stop: Stop) -> Admission | None:
    """Over the route that the train should take, whether or not it is set."""
    routes = view[Interlocking].routes(stop)
    route = next((one for one in routes if overlaps(one.spans, [limits.span])), routes[0])
    case = admitting.admission(limits, train.number, stop, route, by_signal=True)
    if case and case.stage == "exit" and (usual := signaller.usual_route(view, train, stop)):
        return admitting.admission(limits, train.number, stop, usual, by_signal=True)
    return case


def _not_ready_to_enter(view: View, case: Admission) -> Step | Wait | None:
    move, site = view[Book].move(case.train), case.stop.location or ""
    if move is None:
        return Wait(f"Hold {case.train} until the controller authorises its movement.")
    for release in view.features(Signalling).releases:
        if fault := admitting.insecure_siding(view, case.limits, release.siding):
            return Wait(f"Do not let {case.train} in with {fault}.")
    if people.issuer(view, site) != view.seat:
        return None
    if view.driver(case.train) not in view[Rack].beside:
        return Wait(f"Keep {case.stop.id} at STOP, and wait for {case.train} to come to a stand.")
    movement, overlooks = Movement(case.limits, move), slips.is_making(view, slips.OMITS_NOTICE)
    if advice := equip(view, movement):
        return Wait(advice.why)
    return DISPATCHING.hold(view, movement, f"let {case.train} in", "PS-30" if overlooks else "")


def _admit(view: View, case: Admission) -> Step | Wait | None:
    train, stop, route = case.train, case.stop, case.route
    move = view[Book].moves.get(train)
    if case.stage == "exit" and move and move.to != stop.location:
        return None
    if ahead := admitting.in_the_block(view, case):
        return Wait(f"Hold {train} at {stop.what} until {ahead} is known to be out of the block.")
    if other := reading.conflicting(view, stop, route):
        return Wait(f"Hold {train} at {stop.what}: {other} is in its way.")
    need = protection.Need("signal", stop.at, "")
    posted = protection.posted_for(view, need)
    advice = (
        ADMITTING.hold(view, case, f"let {train} past {stop.what}")
        or (_not_ready_to_enter(view, case) if case.stage == "entry" else None)
        or signaller.set_route(view, train, stop, route)
        or signaller.let_past(
            view, train, stop, route, posted[0] if posted and posted[1].ready else None
        )
    )
    if isinstance(advice, Step) and case.stage == "entry" and view.slip_due(slips.OMITS_NOTICE):
        return Step(advice.action, advice.why, slips.OMITS_NOTICE)
    return advice


@system.conduct(Priority.MOVE, "signaller", "handsignaller")
def admit_trains(view: View) -> Step | Wait | None:
    if (limits := people.working_limits(view)) is None or view.get(Diagram) is None:
        return None
    waiting = signaller.waiting_trains(view)
    cases = (_admission(view, limits, train, stop) for train, stop in waiting)
    return first_of(_admit(view, case) for case in cases if case)


def _shut_the_gates(view: View, limits: Limits) -> Step | None:
    diagram, book = view[Diagram], view[Book]
    for gate in assurances.unblocked_gates(view, limits):
        train = diagram.at(gate)
        if train and book.status == "in_force" and book.move(train.number):
            continue
        if view.line.signals[gate].location in diagram.switched_out:
            return None
        if gate in diagram.keyed:
            why = f"No movement is authorised past {gate}. Put it back to STOP."
            return Step(keys.KeySignal(signal=gate, clear=False), why)
        if not slips.forgets_to_block(view):
            why = f"{gate} protects the pilot staff section. Put a blocking facility on it."
            return Step(keys.BlockKey(key=gate), why)
    return None


def _mind_the_siding(view: View, limits: Limits, siding: str) -> Step | Wait | None:
    diagram, book, name = view[Diagram], view[Book], view.line.name_of(siding)
    moves = (move for move in book.outstanding if move.to == siding)
    arriving = next((move.train for move in moves if move.entered_at is not None), None)
    if arriving and siding in diagram.blocked:
        return Step(keys.BlockKey(key=siding, on=False), f"{arriving} is for {name}. Unblock it.")
    if arriving:
        why = f"Release the ground frame at {name} for {arriving}."
        return None if siding in diagram.released else Step(keys.TurnRelease(siding=siding), why)
    if admitting.insecure_siding(view, limits, siding) is None:
        return None
    if siding in diagram.released:
        if any(points.id in diagram.reverse for points in view.line.points_at(siding)):
            return Wait(f"Wait for the points at {name} to be set back for the main line.")
        if siding in diagram.blocked:
            return Step(keys.BlockKey(key=siding, on=False), "Unblock the switch, to restore it.")
        why = f"Put the releasing switch for {name} back to normal."
        return Step(keys.TurnRelease(siding=siding, released=False), why)
    release = view.features(Signalling).release_of(siding)
    if release and release.takes_blocking:
        return Step(keys.BlockKey(key=siding), f"Block the releasing switch for {name}.")
    train = admitting.unrestrained(view, siding)[0]
    why = f"The switch for {name} takes no blocking. Restrain {train} there with a CAN form."
    return ask(view, view.driver(train), phrases.RestrainInSiding(siding=siding), why, book.since)


def _mind_the_box(view: View, limits: Limits, location: str) -> Step | Wait | None:
    """Points within the section must lie for it, and be clipped if a train will face them."""
    for points in view.line.points_at(location):
        if points.through != limits.road.id:
            continue
        if points.id in view[Diagram].reverse:
            return signaller.move_points(view, points.id, "normal", "for the pilot staff section")
        is_faced = any(move.direction == points.facing for move in view[Book].outstanding)
        is_loose = points.id not in view[Diagram].clipped and reading.needs_clip(view, points.id)
        if is_faced and is_loose:
            return signaller.secure_points(view, points.id)
    return None


@system.conduct(Priority.PREPARE, "signaller", "handsignaller")
def protect_the_section(view: View) -> Step | Wait | None:
    if (limits := people.target_limits(view)) is None or (diagram := view.get(Diagram)) is None:
        return None
    within = [
        p for p in limits.within if p.id in diagram.works and p.id not in diagram.switched_out
    ]
    working = people.working_limits(view)
    return (
        _shut_the_gates(view, limits)
        or (_shut_the_gates(view, working) if working and view[Book].proposed else None)
        or first_of(
            (_mind_the_box if place.is_station else _mind_the_siding)(view, limits, place.id)
            for place in within
        )
    )


@system.conduct(Priority.ASK, "signaller", "handsignaller")
def let_past_the_limit_sign(view: View) -> Step | None:
    if not view[Book].outstanding:
        return None
    for call, _ in view[Heard].of(phrases.AtLimitSign, view.now - 5 * MINUTE):
        if call.to == view.seat and view[Book].move(view.roster[call.sender].train or ""):
            why = "The train holds the authority for the section. Let it past the sign."
            return tell(view, call.sender, phrases.PassLimitSign(), why, call.at)
    return None
