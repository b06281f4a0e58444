"""The signs and handsignallers that running in one direction calls for."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from apps.engine.kit.view import View
from apps.engine.systems.circuits.panels import Diagram
from apps.engine.systems.circuits.routes import Interlocking
from apps.engine.systems.circuits.spec import Signalling
from apps.engine.systems.pilot_staff.book import Book, Post, Sign
from apps.engine.systems.pilot_staff.checks import people
from apps.engine.systems.pilot_staff.checks.checklist import Verdict, verdict
from apps.engine.systems.pilot_staff.checks.introducing import crossings_within
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.spec import Equipment
from apps.engine.systems.pilot_staff.terms import LIGHT_OF, LIGHTS, SIGNS, SOLE_JOBS, Job, SignKind
from apps.engine.units import METRE, Direction, Mm, km_words, sign
from apps.engine.world.track import Points


@dataclass(frozen=True, slots=True)
class Need:
    job: Job
    at: Mm
    what: str


def unprotected_points(limits: Limits, direction: Direction) -> Points | None:
    """The first points beyond the section, if no signal stands before them."""
    end, way = limits.exit_end(direction), sign(direction)
    first = next(iter(limits.points_at(end.id)), None)
    signals = (s for s in limits.line.signals_at(end.id) if s.designation in {"home", "starting"})
    facing = (s for s in signals if (s.road, s.direction) == (limits.road.id, direction))
    return first if first and not any((first.at - s.at) * way >= 0 for s in facing) else None


def crossovers(limits: Limits, direction: Direction) -> list[Points]:
    """The facing points at which a train changes lines, into the section and out of it."""
    if not limits.is_wrong_way(direction):
        return []
    line, found = limits.line, []
    for end, onto in ((limits.entry_end(direction), True), (limits.exit_end(direction), False)):
        branches = [p.branch for p in limits.points_at(end.id) if line.roads[p.branch].is_crossover]
        facing = (p for p in line.points.values() if p.branch in branches and p.facing == direction)
        found += [p for p in facing if (p.through != limits.road.id) == onto][:1]
    return found


def _before(
    signs: Iterable[Sign], kind: SignKind, line: str, direction: Direction, at: Mm
) -> list[tuple[Mm, Sign]]:
    """Signs of a kind that a train meets before a spot, with their distances, nearest first."""
    wanted = (s for s in signs if (s.kind, s.line, s.facing) == (kind, line, direction))
    found = (((at - one.at) * sign(direction), one) for one in wanted)
    return sorted((pair for pair in found if pair[0] >= 0), key=lambda pair: pair[0])


def _spaced(
    found: list[tuple[Mm, Sign]], kind: SignKind, least: Mm, before: str
) -> tuple[Sign | None, str | None]:
    if not found:
        return None, f"with no {SIGNS[kind]} before {before}"
    gap, chosen = next((pair for pair in found if pair[0] >= least), found[-1])
    if gap < least:
        short = f"{gap // METRE} m before {before}, where {least // METRE} m is needed"
        return chosen, f"with the {SIGNS[kind]} only {short}"
    if chosen.light != (light := LIGHT_OF.get(kind, chosen.light)):
        return chosen, f"without {LIGHTS[light]} on the {SIGNS[kind]}"
    return chosen, None


def stop_signs(view: View, limits: Limits, way: Direction, signs: list[Sign]) -> Verdict | None:
    if (points := unprotected_points(limits, way)) is None:
        return None
    road, least = limits.road.id, people.metres(view, "stop_sign_m")
    found = _before(signs, "stop_sign", road, way, points.at)
    found = [(gap, one) for gap, one in found if gap <= limits.hi - limits.lo]
    stop, fault = _spaced(found, "stop_sign", least, f"{points.id} points")
    if stop and not fault:
        found = _before(signs, "distant_warning", road, way, stop.at)
        least = people.metres(view, "distant_warning_m")
        fault = _spaced(found, "distant_warning", least, "the STOP sign")[1]
    return verdict(fault, "with STOP and DISTANT WARNING signs at their distances")


def block_posts(view: View, way: Direction | None = None) -> dict[str, Post]:
    posts = view[Book].posts.items()
    return {w: p for w, p in posts if p.job == "block_post" and way in {None, p.facing}}


def post_signs(view: View, limits: Limits, way: Direction, signs: list[Sign]) -> Verdict | None:
    posts, road = block_posts(view, way).values(), limits.road.id
    for post in posts:
        own = (s for s in signs if (s.kind, s.line, s.facing) == ("block_post", road, way))
        board = next((one for one in own if people.is_at(view, post, one.at)), None)
        if board is None:
            return Verdict(False, f"with no BLOCK POST sign at {km_words(post.at)}")
        found = _before(signs, "block_post_warning", road, way, board.at)
        least = people.metres(view, "block_post_warning_m")
        if fault := _spaced(found, "block_post_warning", least, "the block post")[1]:
            return Verdict(False, fault)
    return Verdict(True, "with each block post signed and warned of") if posts else None


def sides_and_speeds(
    view: View, limits: Limits, way: Direction, signs: list[Sign]
) -> Verdict | None:
    if not limits.is_wrong_way(way):
        return None
    for one in signs:
        if (one.line, one.facing, one.side) == (limits.road.id, way, "left"):
            return Verdict(
                False, f"with the {SIGNS[one.kind]} on the left of a wrong-direction move"
            )
    for points in crossovers(limits, way):
        found = _before(signs, "speed_sign", points.through, way, points.at)
        if not found or found[0][0] > people.metres(view, "speed_sign_within_m"):
            return Verdict(False, f"with no temporary speed sign before {points.id} points")
    return Verdict(True, "with the signs on the right, and speed signs before the crossovers")


def _is_known_to_fail(view: View, signal: str) -> bool:
    diagram, track = view[Diagram], view[Interlocking]
    explained = {*diagram.obstructed, *(n for train in diagram.trains for n in train.circuits)}
    circuits = track.as_set(track.stops[signal], diagram.reverse).circuits
    is_stuck = signal in diagram.keyed and signal not in diagram.cleared
    shows_occupied = circuits.intersection(diagram.occupied)
    if shows_occupied:
        return bool(shows_occupied - explained)
    # With no cause on the diagram it may only be a route set wrongly, so traffic need not wait.
    return is_stuck and any(map(view[Book].is_free, view.in_role("handsignaller")))


def _signals_at_stop(view: View, limits: Limits, way: Direction) -> Iterator[Need]:
    gates, end = limits.gates(limits.entry_end(way).id), limits.exit_end(way)
    cannot_clear = limits.is_wrong_way(way) or limits.withdrawn(view.features(Equipment))
    if gates and (cannot_clear or any(_is_known_to_fail(view, gate.id) for gate in gates)):
        yield Need("signal", gates[0].at, "the entry signal, which would stay at STOP")
    for signal in view.line.signals_at(end.id):
        is_exit = (signal.road, signal.direction, signal.at) == (
            limits.road.id,
            way,
            end.entry(way),
        )
        if is_exit and _is_known_to_fail(view, signal.id):
            yield Need("signal", signal.at, "the exit signal, which would stay at STOP")


def needs(view: View, limits: Limits, way: Direction) -> list[Need]:
    """Where there must be a handsignaller."""
    crossings = crossings_within(view, limits)
    found = [Need("crossing", at, f"{name} level crossing") for name, at in crossings]
    found += _signals_at_stop(view, limits, way)
    for one in view[Book].signs:
        if one.kind in {"stop_sign", "block_post"} and one.facing == way:
            job: Job = "stop_sign" if one.kind == "stop_sign" else "block_post"
            found.append(Need(job, one.at, f"the {SIGNS[one.kind]} at {km_words(one.at)}"))
    return found


def posted_for(view: View, need: Need) -> tuple[str, Post] | None:
    book = view[Book]
    for worker, post in book.posts.items():
        suits = post.job == need.job or not {post.job, need.job} & set(SOLE_JOBS)
        if suits and people.is_at(view, post, need.at) and worker not in book.leaving:
            return worker, post
    return None


def fouled_crossing(view: View, at: Mm, facing: Direction) -> str | None:
    """The crossing that the longest train in the timetable would stand on, held at a spot."""
    lengths = (view.timetable(s.train).length_m for s in view.roster.values() if s.train)
    lo, hi = sorted((at, at - sign(facing) * max(lengths, default=0) * METRE))
    for crossing in view.features(Signalling).crossings:
        if lo < crossing.at + crossing.reach and crossing.at - crossing.reach < hi:
            return crossing.name
    return None
