"""How a controller works out the limits, the traffic, and where signs and people go."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Final

from apps.engine.kit.view import View
from apps.engine.systems.circuits.panels import Diagram
from apps.engine.systems.circuits.routes import Interlocking
from apps.engine.systems.pilot_staff.book import Book
from apps.engine.systems.pilot_staff.checks import introducing, people, protection
from apps.engine.systems.pilot_staff.limits import A_SIGN, Limits, Plan
from apps.engine.systems.pilot_staff.panels import Circumstances
from apps.engine.systems.pilot_staff.phrases import PutUpSign, TakePost
from apps.engine.systems.pilot_staff.spec import Equipment, TaskSpec
from apps.engine.systems.pilot_staff.terms import Job, SignKind
from apps.engine.units import METRE, Direction, Mm, Ms, from_km, heading, sign, to_km

_MARGIN: Final[Mm] = 50 * METRE
"""Signs go a little beyond their least distances."""


@dataclass(frozen=True, slots=True)
class Journey:
    """A timetabled train's way through the section."""

    train: str
    origin: str
    to: str
    direction: Direction
    turn_at: Mm | None
    due: Ms


def _journey(view: View, limits: Limits, train: str) -> Journey | None:
    spec, places = view.timetable(train), view.line.locations
    here = places[spec.at].at if spec.at else from_km(spec.km or 0)
    described, due = view[Diagram].train(train), 0
    for leg, stop in enumerate(spec.work):
        there, due = places[stop.to].at if stop.to else from_km(stop.km or 0), max(due, stop.due)
        way = heading(here, there)
        origin, far = limits.entry_end(way), limits.exit_end(way)
        if limits.has(here) or min(here, there) >= limits.hi or max(here, there) <= limits.lo:
            here = there
            continue
        is_gone = (
            described is None or described.leg > leg or _is_beyond(view, train, origin.at, way)
        )
        if is_gone and view[Book].move(train) is None:
            return None
        if not limits.has(there):
            return Journey(train, origin.id, far.id, way, None, due)
        return Journey(train, origin.id, stop.to or origin.id, way, None if stop.to else there, due)
    return None


def _is_beyond(view: View, train: str, at: Mm, way: Direction) -> bool:
    """It has left a station, as it may have under normal working."""
    diagram = view[Diagram]
    described = diagram.train(train)
    spans = [diagram.circuits[n] for n in described.circuits] if described else []
    return all(lo > at if way == "down" else hi < at for _, lo, hi in spans)


def traffic(view: View, limits: Limits) -> list[Journey]:
    """The journeys that are not yet over, in the order that they are due."""
    done = [train for train, move in view[Book].moves.items() if move.out]
    trains = (seat.train for seat in view.roster.values() if seat.train and seat.train not in done)
    found = (_journey(view, limits, train) for train in trains)
    return sorted(filter(None, found), key=lambda journey: journey.due)


def _is_sound(view: View, limits: Limits) -> bool:
    checks = (
        introducing.runs_between_proper_limits,
        introducing.enters_at_the_right_signal,
        introducing.differs_from_its_neighbour,
    )
    return all(found.ok for check in checks if (found := check(view, limits)))


def plan_for(view: View, task: TaskSpec) -> Plan | None:
    book = view[Book]
    if book.working and book.working.has_limits_of(task):
        return book.working
    proposed = book.proposed
    if proposed and proposed.has_limits_of(task) and _is_sound(view, Limits(view.line, proposed)):
        return proposed
    plan = Plan(task.line, task.start, task.end, staff=task.staff)
    if Limits(view.line, plan).is_wrong_way(view.line.direction(task.start, task.end)):
        plan = replace(plan, start=task.end, end=task.start)
    limits = Limits(view.line, plan)
    entries, exits = introducing.proper_entries(view, limits), introducing.proper_exits(limits)
    staff = task.staff if plan.is_on_halves else _large_staff(view, limits)
    plan = replace(plan, entry=(*entries, A_SIGN)[0], exit=(*exits, A_SIGN)[0], staff=staff or "")
    return plan if staff else None


def _large_staff(view: View, limits: Limits) -> str | None:
    """One that is where the first train will need it, and unlike a neighbouring section's."""
    at, taken = view[Book].staff_at, introducing.neighbouring_apertures(view, limits)
    first = next((journey.origin for journey in traffic(view, limits)), limits.plan.start)
    staffs = view.features(Equipment).staffs(view.line).values()
    fit = (s.id for s in staffs if s.aperture and s.aperture not in taken and at[s.id])
    return min(fit, key=lambda staff: at[staff] != first, default=None)


@dataclass(frozen=True, slots=True)
class Duty:
    """One worker's part: some signs to put up, and then a post to stand at."""

    post: TakePost
    signs: list[PutUpSign]
    why: str


def _post(job: Job, at: Mm, facing: Direction | None = None) -> TakePost:
    return TakePost(km=to_km(at), job=job, facing=facing)


def _sign(limits: Limits, kind: SignKind, at: Mm, way: Direction, line: str = "") -> PutUpSign:
    line = line or limits.road.id
    is_wrong_way = limits.line.roads[line].runs not in {None, way}
    side = "right" if is_wrong_way else "left"
    return PutUpSign.read(
        {"km": to_km(at), "kind": kind, "line": line, "facing": way, "side": side}
    )


def _for_direction(view: View, limits: Limits, way: Direction) -> Iterator[Duty]:
    crossovers, back = protection.crossovers(limits, way), -sign(way)
    if points := protection.unprotected_points(limits, way):
        stop = points.at + back * (people.metres(view, "stop_sign_m") + _MARGIN)
        distant = stop + back * (people.metres(view, "distant_warning_m") + _MARGIN)
        signs = [
            _sign(limits, "distant_warning", distant, way),
            _sign(limits, "stop_sign", stop, way),
        ]
        signs += [
            _sign(limits, "speed_sign", stop, way)
            for p in crossovers
            if p.through == limits.road.id
        ]
        why = f"No signal protects {points.id} points from {way.title()} trains on this line."
        yield Duty(_post("stop_sign", stop), signs, why)
    for need in protection.needs(view, limits, way):
        if need.job == "signal":
            entering = (p for p in crossovers if p.through != limits.road.id)
            signs = [_sign(limits, "speed_sign", need.at, way, p.through) for p in entering]
            yield Duty(_post("signal", need.at), signs, f"Someone is needed at {need.what}.")


def _block_post(view: View, limits: Limits, way: Direction) -> Iterator[Duty]:
    """As near the middle as the level crossings allow."""
    step = 2 * _MARGIN
    middle = (limits.lo + limits.hi) // 2 // step * step
    sites = [*range(middle, limits.lo, -step), *range(middle + step, limits.hi, step)]
    sites.sort(key=lambda at: abs(at - middle))
    for at in [at for at in sites if not protection.fouled_crossing(view, at, way)][:1]:
        warning = at - sign(way) * (people.metres(view, "block_post_warning_m") + _MARGIN)
        signs = [
            _sign(limits, "block_post_warning", warning, way),
            _sign(limits, "block_post", at, way),
        ]
        why = "A block post, clear of level crossings, lets one train follow another."
        yield Duty(_post("block_post", at, way), signs, why)


def _clearance(view: View, limits: Limits, way: Direction) -> Iterator[Duty]:
    diagram, end = view[Diagram], limits.exit_end(way)
    for road, lo, hi in (diagram.circuits[n] for n in diagram.unindicated):
        for stop in view[Interlocking].stops.values():
            is_its_end = stop.at == (hi if way == "down" else lo) and stop.road == road
            if is_its_end and (stop.location, stop.direction) == (end.id, way):
                why = f"The diagram does not show the line up to {stop.id}."
                yield Duty(_post("clearance", stop.at), [], why)


def duties(view: View, limits: Limits, journeys: list[Journey]) -> Iterator[Duty]:
    for end in limits.ends:
        if job := introducing.remote_job(view, end):
            place = view.line.locations[end]
            yield Duty(_post(job, place.at), [], f"{place.name} must be attended.")
    for name, at in introducing.crossings_within(view, limits):
        yield Duty(_post("crossing", at), [], f"{name} is an automatic level crossing.")
    ways = list(dict.fromkeys(journey.direction for journey in journeys))
    for way in ways:
        yield from _for_direction(view, limits, way)
        yield from _clearance(view, limits, way)
    task = view[Circumstances].task
    if task and task.block_post and ways and not protection.block_posts(view):
        yield from _block_post(view, limits, ways[0])
