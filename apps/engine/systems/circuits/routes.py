"""The track as the signalling divides it: circuits, stopping places, and routes between them."""

from bisect import bisect_left
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Final

from apps.engine.units import DIRECTIONS, Direction, Mm, sign
from apps.engine.world.lineside import Marker
from apps.engine.world.track import Lie, Line, Points, Span, overlaps
from apps.engine.world.world import World

STOP: Final = "STOP"
"""What a marker shows if no train may pass it without a handsignal."""
STOP_SIGN: Final = "stop_sign"


@dataclass(frozen=True, slots=True)
class Stop:
    """A signal or a sign at which a block begins."""

    id: str
    what: str
    road: str
    at: Mm
    direction: Direction
    location: str | None
    """Whose signaller answers for it. None where the handsignaller there does."""
    is_signal: bool
    has_key: bool = False


@dataclass(frozen=True, slots=True)
class Route:
    """The way from one place to the next stopping place, which is one block."""

    direction: Direction
    pieces: list[Span]
    lies: dict[str, Lie]
    """Every set of points on it, in the order that they are met."""
    facing: list[str]
    end: Stop | None
    spans: list[Span]
    circuits: frozenset[int]
    inner: frozenset[int]
    """The circuits that it runs right through, and so shares with no other block."""

    @property
    def road(self) -> str:
        return self.pieces[-1][0]

    @property
    def far(self) -> Mm:
        _, lo, hi = self.pieces[-1]
        return hi if self.direction == "down" else lo

    def wrongly_set(self, reverse: Collection[str]) -> list[str]:
        return [name for name, lie in self.lies.items() if (name in reverse) != (lie == "reverse")]


class Interlocking:
    """It is worked out from the line and the signs that stand, and holds no state of its own."""

    def __init__(self, line: Line, signs: Collection[Marker] = ()) -> None:
        self.line = line
        self.circuits = _circuits(line)
        self.stops = {stop.id: stop for stop in (*_signals(line), *_signs(line, signs))}
        self._routes: dict[str, list[Route]] = {}
        self._met: dict[tuple[str, Direction], list[Stop | Points]] = {}
        for road in line.roads:
            points = [p for p in line.points.values() if road in {p.through, p.branch}]
            for way in DIRECTIONS:
                stops = [s for s in self.stops.values() if (s.road, s.direction) == (road, way)]
                things: list[Stop | Points] = [*stops, *points]
                self._met[road, way] = sorted(things, key=lambda thing: thing.at * sign(way))

    def under(self, spans: list[Span]) -> list[int]:
        return [
            index
            for road, lo, hi in spans
            for index, (on, start, end) in enumerate(self.circuits)
            if on == road and start < hi and lo < end
        ]

    def routes(self, stop: Stop) -> list[Route]:
        """Every way on from a stopping place, the straightest first."""
        if stop.id not in self._routes:
            found = self._walk(stop.road, stop.at, stop.direction, [], {}, stop)
            self._routes[stop.id] = sorted(found, key=lambda route: len(route.pieces))
        return self._routes[stop.id]

    def as_set(self, stop: Stop, reverse: Collection[str]) -> Route:
        """Where the facing points lead. Trailing ones may still be against it."""
        return next(
            route
            for route in self.routes(stop)
            if all((name in reverse) == (route.lies[name] == "reverse") for name in route.facing)
        )

    def ahead(
        self, road: str, head: Mm, direction: Direction, reverse: Collection[str]
    ) -> tuple[Stop | None, list[str]]:
        """The stopping place that a train comes to next, and the points before it."""
        passed: list[str] = []
        while True:
            for thing in self._from(road, head, direction):
                if isinstance(thing, Stop):
                    return thing, passed
                if thing.id in passed:
                    continue
                passed.append(thing.id)
                diverges = thing.facing == direction and thing.id in reverse
                if (onward := thing.branch if diverges else thing.through) != road:
                    road, head = onward, thing.at
                    break
            else:
                return None, passed

    def partner(self, points: str) -> str | None:
        """The other end of a crossover, which always lies the same way."""
        branch = self.line.points[points].branch
        if not self.line.roads[branch].is_crossover:
            return None
        ends = (p.id for p in self.line.points.values() if p.branch == branch and p.id != points)
        return next(ends, None)

    def pair(self, points: str) -> list[str]:
        return sorted(filter(None, (points, self.partner(points))))

    def is_wrong_way(self, route: Route) -> bool:
        return self.line.roads[route.road].runs not in {None, route.direction}

    def _from(self, road: str, at: Mm, direction: Direction) -> list[Stop | Points]:
        met, way = self._met[road, direction], sign(direction)
        return met[bisect_left(met, at * way, key=lambda thing: thing.at * way) :]

    def _walk(
        self,
        road: str,
        start: Mm,
        direction: Direction,
        pieces: list[Span],
        lies: dict[str, Lie],
        origin: Stop,
    ) -> Iterator[Route]:
        def up_to(at: Mm) -> list[Span]:
            return [*pieces, (road, min(start, at), max(start, at))]

        for thing in self._from(road, start, direction):
            if isinstance(thing, Stop):
                if thing.at != origin.at:
                    yield self._route(direction, up_to(thing.at), lies, thing)
                    return
            elif thing.id not in lies:
                if thing.facing == direction or road == thing.branch:
                    onward = thing.through if road == thing.branch else thing.branch
                    turned: dict[str, Lie] = lies | {thing.id: "reverse"}
                    yield from self._walk(
                        onward, thing.at, direction, up_to(thing.at), turned, origin
                    )
                if road == thing.branch:
                    return
                lies = lies | {thing.id: "normal"}
        track = self.line.roads[road]
        yield self._route(
            direction, up_to(track.hi if direction == "down" else track.lo), lies, None
        )

    def _route(
        self, direction: Direction, pieces: list[Span], lies: dict[str, Lie], end: Stop | None
    ) -> Route:
        spans = [span for piece in pieces for span in self.line.claim(*piece)]
        lo, hi = min(piece[1] for piece in pieces), max(piece[2] for piece in pieces)
        circuits = frozenset(self.under(spans))
        inner = (n for n in circuits if lo <= self.circuits[n][1] and self.circuits[n][2] <= hi)
        facing = [name for name in lies if self.line.points[name].facing == direction]
        return Route(direction, pieces, lies, facing, end, spans, circuits, frozenset(inner))


def share_track(one: Route, other: Route) -> bool:
    return bool(overlaps(one.spans, other.spans))


def fixed(world: World) -> Interlocking:
    """As the signals know it: a sign means nothing to them."""
    if "circuits" not in world.surveyed:
        world.surveyed["circuits"] = None, Interlocking(world.line)
    found: Interlocking = world.surveyed["circuits"][1]
    return found


def signed(world: World) -> Interlocking:
    """As people know it, with the STOP signs and block posts that stand now."""
    signs = [marker for marker in world.state.markers.values() if marker.shows == STOP]
    if not signs:
        return fixed(world)
    names = [marker.id for marker in signs]
    if world.surveyed.get("circuits, signed", (None,))[0] != names:
        world.surveyed["circuits, signed"] = names, Interlocking(world.line, signs)
    found: Interlocking = world.surveyed["circuits, signed"][1]
    return found


def _circuits(line: Line) -> list[Span]:
    """A running line is cut at its signals, yard limits and clearance points."""
    stations = [place for place in line.locations.values() if place.is_station]
    cuts = {
        at
        for place in stations
        for at in (place.lo, place.hi, place.berths["main"].lo, place.berths["main"].hi)
    }
    found: list[Span] = []
    for road in line.roads.values():
        if road.is_running_line:
            own = {signal.at for signal in line.signals.values() if signal.road == road.id}
            found += [(road.id, lo, hi) for lo, hi in pairwise(sorted(cuts | own))]
        elif road.berth:
            found.append((road.id, road.berth.lo, road.berth.hi))
    return found


def _signals(line: Line) -> Iterator[Stop]:
    for s in line.signals.values():
        if s.designation != "distant":
            words, has_key = line.signal_words(s.id), s.designation != "automatic"
            yield Stop(s.id, words, s.road, s.at, s.direction, s.location, True, has_key)


def _signs(line: Line, signs: Collection[Marker]) -> Iterator[Stop]:
    for marker in signs:
        if marker.road and marker.facing:
            stations = (place for place in line.locations.values() if place.is_station)
            way = sign(marker.facing)
            ahead = [(place.at * way, place.id) for place in stations]
            guarded = min((one for one in ahead if one[0] >= marker.at * way), default=max(ahead))
            location = guarded[1] if marker.kind == STOP_SIGN else None
            yield Stop(
                marker.id, marker.what, marker.road, marker.at, marker.facing, location, False
            )
