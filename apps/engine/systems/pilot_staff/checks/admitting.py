"""What a signaller must see to before letting a train into, along or out of the section."""

from dataclasses import dataclass
from typing import Literal

from apps.engine.kit.view import View
from apps.engine.systems.circuits import reading
from apps.engine.systems.circuits.panels import Diagram
from apps.engine.systems.circuits.routes import Interlocking, Route, Stop
from apps.engine.systems.circuits.spec import Signalling
from apps.engine.systems.ground.panels import Ground
from apps.engine.systems.pilot_staff.book import Book, Move
from apps.engine.systems.pilot_staff.checks import people, protection
from apps.engine.systems.pilot_staff.checks.checklist import Checklist, Verdict, verdict
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.phrases import RestrainInSiding
from apps.engine.units import Direction, Mm, sign
from apps.engine.world.track import overlaps


@dataclass(frozen=True, slots=True)
class Admission:
    limits: Limits
    train: str
    stop: Stop
    route: Route
    stage: Literal["entry", "within", "exit"]
    by_signal: bool
    """The key was turned, so the track circuits and the interlocking have their say."""


ADMITTING = Checklist[Admission]()


def admission(
    limits: Limits, train: str, stop: Stop, route: Route, *, by_signal: bool
) -> Admission | None:
    """None if the route has nothing to do with the section."""
    if limits.is_gate(stop.id) and overlaps(route.spans, [limits.span]):
        return Admission(limits, train, stop, route, "entry", by_signal)
    far = limits.exit_end(stop.direction)
    in_throat = far.lo <= stop.at <= far.hi and (far.at - stop.at) * sign(stop.direction) > 0
    if stop.road != limits.road.id or not (limits.has(stop.at) or in_throat):
        return None
    leaves = in_throat or (not limits.has(route.far) and stop.location == far.id)
    return Admission(limits, train, stop, route, "exit" if leaves else "within", by_signal)


def in_the_block(view: View, case: Admission) -> str | None:
    """A circuit that the block shares with the next can be vouched for only by a report."""
    if inside := reading.occupier(view, case.route, case.train):
        return inside
    stops, way = view[Interlocking].stops, sign(case.route.direction)
    reach = people.metres(view, "at_post_m")
    for other in reading.trains_on(view, case.route.circuits, case.train):
        ahead, move = stops.get(other.next_stop or ""), view[Book].moves.get(other.number)
        is_behind = ahead is not None and (case.stop.at - ahead.at) * way >= 0
        is_beyond = move is not None and move.is_past(case.route.far - way * reach)
        if other.direction != case.route.direction or not (is_behind or is_beyond):
            return other.number
    return None


def _is_following(view: View, case: Admission) -> bool:
    others = (t for t in people.trains_within(view, case.limits) if t.number != case.train)
    return case.stage != "exit" and any(t.direction == case.route.direction for t in others)


@ADMITTING("PS-46")
def admits_nothing_when_suspended(view: View, case: Admission) -> Verdict | None:
    is_barred = case.stage == "entry" and view[Book].status == "suspended"
    return Verdict(False, "during a suspension") if is_barred else None


@ADMITTING("PS-03")
def keeps_following_trains_a_block_apart(view: View, case: Admission) -> Verdict | None:
    if not _is_following(view, case):
        return None
    if case.by_signal:
        return Verdict(True, "behind another, on a signal that proves the block clear")
    ahead = in_the_block(view, case)
    fault = ahead and f"without knowing that {ahead} had left the block ahead"
    return verdict(fault, "behind another, with the block ahead known to be clear")


def _unauthorised(view: View, case: Admission) -> str | None:
    move = view[Book].moves.get(case.train)
    place = move and (move.origin if case.stage == "entry" else move.to)
    is_current = move is not None and (case.stage == "exit" or not move.out)
    return (
        None if is_current and place == case.stop.location else "without the controller's authority"
    )


def _conflict(view: View, case: Admission) -> str | None:
    if case.stage == "entry":
        for other in people.trains_within(view, case.limits):
            if other.direction != case.route.direction:
                return f"{other.number}, coming the other way"
        far = case.limits.exit_end(case.route.direction).id
        if gate := people.open_gate(view, case.limits, far):
            return f"the route from {gate}"
    return reading.conflicting(view, case.stop, case.route)


@ADMITTING("PS-35")
def makes_the_four_checks(view: View, case: Admission) -> Verdict | None:
    if case.stage == "within":
        return None
    fault = _unauthorised(view, case)
    if not fault and (against := _conflict(view, case)):
        fault = f"in conflict with {against}"
    if not fault and not case.by_signal:
        wrong = case.route.wrongly_set(view[Diagram].reverse) or reading.unsecured(view, case.route)
        ahead = None if _is_following(view, case) else in_the_block(view, case)
        if wrong:
            fault = f"without {wrong[0]} points set and secured"
        elif ahead:
            fault = f"with {ahead} in the block ahead"
    return verdict(fault, "on the controller's authority, over a clear, set and secured route")


@ADMITTING("PS-32")
def uses_the_fixed_signal(view: View, case: Admission) -> Verdict | None:
    diagram = view[Diagram]
    if not case.stop.has_key or reading.is_unsignalled(view, case.stop, case.route):
        return None
    if case.by_signal or case.stop.id in diagram.keyed:
        return Verdict(True, "by the fixed signal, so far as it would answer")
    shows_fault = not case.route.circuits.isdisjoint(diagram.occupied)
    return None if shows_fault else Verdict(False, "by word, without trying to clear the signal")


@ADMITTING("PS-08")
def hears_that_the_staff_is_on_hand(view: View, case: Admission) -> Verdict | None:
    place = case.stop.location or ""
    if case.stage != "entry" or view.signaller(place) or people.issuer(view, place) == view.seat:
        return None
    move = view[Book].move(case.train)
    fault = None if move and move.on_hand else "without being assured that the staff was on hand"
    return verdict(fault, "once assured that the staff was on hand there")


@ADMITTING("PS-20")
def has_a_clearance_report(view: View, case: Admission) -> Verdict | None:
    end, book = case.route.end, view[Book]
    if case.stage != "exit" or end is None:
        return None
    if case.route.circuits.isdisjoint(view[Diagram].unindicated):
        return None
    posted = protection.posted_for(view, protection.Need("clearance", end.at, ""))
    if posted is None or not posted[1].ready:
        return Verdict(False, f"with no indication, and no clearance handsignaller at {end.id}")
    for move in book.moves.values():
        went = move.out and (move.to, move.direction) == (case.stop.location, case.route.direction)
        if went and move.train != case.train and not move.is_past(posted[1].at):
            return Verdict(False, f"before {move.train} was reported complete beyond {end.id}")
    return Verdict(True, f"with a clearance handsignaller answering for the line to {end.id}")


def beyond_my_post(view: View, train: str, at: Mm, direction: Direction) -> list[Move]:
    """Trains that a block post has seen into the block ahead, and not heard of leaving it."""
    way = sign(direction)
    posts = protection.block_posts(view, direction).values()
    reach = people.metres(view, "at_post_m")
    further = [post.at for post in posts if (post.at - at) * way > reach]
    moves = (view[Book].move(seen.train) for seen in view[Ground].sightings if seen.train != train)
    ahead = (move for move in moves if move and move.direction == direction)
    return [move for move in ahead if not any(move.is_past(spot) for spot in further)]


def insecure_siding(view: View, limits: Limits, siding: str) -> str | None:
    """Why traffic could come out of a siding within the section."""
    diagram, name = view[Diagram], view.line.name_of(siding)
    release = view.features(Signalling).release_of(siding)
    if release is None or not limits.has(view.line.locations[siding].at):
        return None
    if siding in diagram.released:
        return f"the releasing switch for {name} reversed"
    if release.takes_blocking:
        return None if siding in diagram.blocked else f"the releasing switch for {name} unblocked"
    loose = unrestrained(view, siding)
    return f"{loose[0]} in {name}, and not restrained by a CAN form" if loose else None


def unrestrained(view: View, siding: str) -> list[str]:
    berth = view.line.locations[siding].berths["siding"]
    circuits = frozenset(view[Interlocking].under([(berth.road, berth.lo, berth.hi)]))
    trains = (train.number for train in reading.trains_on(view, circuits, None))
    return [t for t in trains if not view[Book].was_told(RestrainInSiding.name, view.driver(t))]
