"""What lies ahead of a train, or beyond a signal, as the points are set."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from apps.engine.units import METRE, Direction, Mm, sign
from apps.engine.world.forecast import far_bound
from apps.engine.world.lineside import Marker
from apps.engine.world.track import MAIN, Berth, Lie, Line, Points, Signal, Span, overlaps
from apps.engine.world.trains import Train
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Path:
    start: Mm
    direction: Direction
    pieces: list[Span]
    points: list[tuple[Points, Lie | None]]
    """Each set met, with the lie that a trailing move needs; None where they face."""

    def distance(self, at: Mm) -> Mm:
        return (at - self.start) * sign(self.direction)

    def covers(self, road: str, at: Mm) -> bool:
        return any(on == road and lo <= at <= hi for on, lo, hi in self.pieces)


@dataclass(frozen=True, slots=True)
class Hazard:
    id: str
    what: str
    at: Mm


def trace(world: World, road: str, start: Mm, direction: Direction, distance: Mm) -> Path:
    points = world.state.points
    return follow(world.line, lambda one: points[one].lie, road, start, direction, distance)


def follow(
    line: Line, lie: Callable[[str], Lie], road: str, start: Mm, direction: Direction, distance: Mm
) -> Path:
    """As the points lie, or as someone means to set them."""
    way, pieces, met, here = sign(direction), [], [], start
    ahead = (p for p in line.points.values() if 0 <= (p.at - start) * way <= distance)
    for points in sorted(ahead, key=lambda p: p.at * way):
        if road not in {points.through, points.branch}:
            continue
        needed: Lie | None = None
        onward = points.through
        if points.facing != direction:
            needed = "normal" if road == points.through else "reverse"
        elif lie(points.id) == "reverse":
            onward = points.branch
        met.append((points, needed))
        if onward != road:
            pieces.append((road, min(here, points.at), max(here, points.at)))
            road, here = onward, points.at
    last = line.roads[road]
    end = min(max(start + way * distance, last.lo), last.hi)
    pieces.append((road, min(here, end), max(here, end)))
    return Path(start, direction, pieces, met)


def ahead_of(world: World, train: Train, distance: Mm) -> Path:
    return trace(world, train.road, train.head(world.now), train.direction, distance)


def signals_on(world: World, path: Path) -> list[Signal]:
    found = (
        signal
        for signal in world.line.signals.values()
        if signal.direction == path.direction and path.covers(signal.road, signal.at)
    )
    return sorted(found, key=lambda signal: path.distance(signal.at))


def next_signal(world: World, train: Train) -> Signal | None:
    """The first signal that the driver can see."""
    return next(iter(signals_on(world, ahead_of(world, train, world.line.signal_sighting))), None)


def bodies(
    world: World, near: list[Span], besides: str | None
) -> Iterator[tuple[str, str, list[Span]]]:
    """Everything on the line alongside some track: its id, what it is, and what it blocks."""
    lo, hi = min((s[1] for s in near), default=0), max((s[2] for s in near), default=0)
    for train in world.trains():
        start, end = train.extent(world.now)
        if train.number != besides and start < hi and lo < end:
            yield train.number, f"train {train.number}", train.spans(world.line, world.now)
    for thing in world.state.obstructions.values():
        yield thing.id, thing.what, [(MAIN, thing.at - METRE, thing.at + METRE)]
    for occupant in world.state.occupants.values():
        if occupant.id != besides:
            yield occupant.id, occupant.what, occupant.spans(world.line, world.now)


def hazards_on(world: World, path: Path, besides: str | None) -> list[Hazard]:
    claimed = [span for piece in path.pieces for span in world.line.claim(*piece)]
    found = []
    for body, what, spans in bodies(world, claimed, besides):
        if shared := overlaps(claimed, spans):
            nearest = min((end for _, *ends in shared for end in ends), key=path.distance)
            found.append(Hazard(body, what, nearest))
    return sorted(found, key=lambda hazard: path.distance(hazard.at))


def hazard_in_sight(world: World, train: Train) -> Hazard | None:
    if train.propelling:
        return None
    path = ahead_of(world, train, world.line.sighting)
    return next(iter(hazards_on(world, path, train.number)), None)


def markers_on(world: World, path: Path) -> list[Marker]:
    """Those that a driver looking along a path can see."""
    return [
        marker
        for marker in world.state.markers.values()
        if marker.visible
        and marker.facing in {None, path.direction}
        and any(
            marker.road in {None, road} and lo <= marker.at <= hi for road, lo, hi in path.pieces
        )
    ]


def set_against(world: World, path: Path) -> list[Points]:
    """Trailing points that a move along this path would run through."""
    return [p for p, needed in path.points if needed not in {None, world.state.points[p.id].lie}]


def way_in(world: World, location: str, direction: Direction) -> tuple[Path, Berth]:
    """Where the points lead from a station's yard limit, as far as the end of that road."""
    place = world.line.locations[location]
    start = place.entry(direction)
    whole = trace(world, MAIN, start, direction, abs(place.at - start))
    berth = next(
        (b for b in place.all_berths if b.road == whole.pieces[-1][0]), place.berths["main"]
    )
    return trace(world, MAIN, start, direction, abs(berth.end(direction) - start)), berth


def beyond(world: World, signal: Signal) -> Path:
    """The part of the yard that a signal reads over."""
    place = world.line.locations[signal.location]
    if signal.designation == "home":
        if (signal.road, signal.at) == (MAIN, place.entry(signal.direction)):
            return way_in(world, signal.location, signal.direction)[0]
        end = place.berths["main"].end(signal.direction)
        return trace(world, signal.road, signal.at, signal.direction, abs(end - signal.at))
    limit = place.hi if signal.direction == "down" else place.lo
    distance = 0 if signal.designation in {"distant", "automatic"} else abs(limit - signal.at)
    return trace(world, signal.road, signal.at, signal.direction, distance)


def unfit_routes(world: World, location: str) -> tuple[list[str], list[str]]:
    """A yard's signals with something on their routes, and those with points set against them."""
    place, signals = world.line.locations[location], world.line.signals_at(location)
    ends = [place.lo, place.hi, *(signal.at for signal in signals)]
    lies = [points.lie for points in world.state.points.values()]
    # Every view of a yard asks, and seldom has anything in it moved.
    layout = lies, list(bodies(world, [(MAIN, min(ends), max(ends))], None))
    known, found = world.surveyed.get(location, (None, None))
    if found is None or known != layout:
        routes = {signal.id: beyond(world, signal) for signal in signals}
        found = (
            [signal for signal, route in routes.items() if hazards_on(world, route, None)],
            [signal for signal, route in routes.items() if set_against(world, route)],
        )
        world.surveyed[location] = layout, found
    return list(found[0]), list(found[1])


def words_for(world: World, body: str) -> str:
    """What a thing on the line is, to begin a sentence."""
    state = world.state
    thing = state.obstructions.get(body) or state.occupants.get(body) or state.markers.get(body)
    return thing.what[0].upper() + thing.what[1:] if thing else f"Train {body}"


def approaching(world: World, at: Mm, within: Mm) -> list[Train]:
    return [t for t in world.trains() if 0 <= t.distance_to(at, world.now) <= within]


def too_close_to_stop(world: World, at: Mm) -> list[str]:
    return [
        train.number
        for train in world.trains()
        if train.moving and 0 <= train.distance_to(at, world.now) < world.room_to_stop(train)
    ]


def lie_under(world: World, train: Train, points: Points) -> Lie | None:
    """How points must lie for a train that is over their blades; None if it is not."""
    if points.at in train.joints and points.branch in train.roads:
        return "reverse"
    pieces = train.pieces(world.now)
    over = any(road == points.through and lo < points.at < hi for road, lo, hi in pieces)
    return "normal" if over else None


def is_held_short(world: World, train: Train, at: Mm) -> bool:
    """A signal at STOP, or the end of its authority, comes between a train and a spot ahead."""
    distance = train.distance_to(at, world.now)
    if train.distance_to(far_bound(train), world.now) < distance:
        return True
    return any(
        signal.designation != "distant" and world.aspect(signal.id) == "stop"
        for signal in signals_on(world, ahead_of(world, train, distance))
    )


def trains_near(world: World, location: str) -> list[Train]:
    place, reach = world.line.locations[location], world.line.signal_sighting
    extents = ((train, train.extent(world.now)) for train in world.trains())
    return [
        train for train, (lo, hi) in extents if lo <= place.hi + reach and place.lo - reach <= hi
    ]
