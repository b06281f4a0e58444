"""Working points and signals safely."""

from collections.abc import Iterator

from apps.engine.kit.fields import ROAD_WORDS
from apps.engine.kit.findings import Findings, judged
from apps.engine.systems.general.actions.levers import PointsMoved, SignalWorked
from apps.engine.systems.general.base import system
from apps.engine.units import sign
from apps.engine.world import sight
from apps.engine.world.authority import Authority
from apps.engine.world.track import Signal
from apps.engine.world.trains import Train
from apps.engine.world.world import World


def _is_signalled_over(world: World, train: Train, path: sight.Path) -> bool:
    """It is running, or is standing at a signal that has been cleared for it."""
    signals = sight.signals_on(world, path)
    return train.moving or any(world.aspect(signal.id) == "proceed" for signal in signals)


def _endangers(world: World, event: PointsMoved, train: Train) -> str | None:
    points = world.line.points[event.points]
    if sight.lie_under(world, train, points):
        return f"under {train.number}"
    path = sight.ahead_of(world, train, max(0, train.distance_to(points.at, world.now)))
    on_path = dict(path.points)
    if points not in on_path or not _is_signalled_over(world, train, path):
        return None
    if train.number in world.state.points[points.id].sprung_on:
        return f"in front of {train.number}, which could no longer stop"
    held = train.authority
    route = held.lies(world.line, None) if held else train.route
    needed = on_path[points] or route.get(points.id)
    if needed not in {None, event.lie} and not sight.is_held_short(world, train, points.at):
        return f"against the route already agreed for {train.number}"
    return None


@system.rule("AS-11")
def moves_points_clear_of_trains(world: World, event: PointsMoved) -> Findings:
    near = sight.trains_near(world, world.line.points[event.points].location)
    danger = next(filter(None, (_endangers(world, event, train) for train in near)), None)
    moved = f"{world.person(event.seat)} moved {event.points} points"
    yield judged(
        event.seat,
        danger and f"{moved} {danger}.",
        f"{moved} with no train on them or committed to them.",
    )


def _expected(world: World, seat: str, home: Signal) -> Iterator[tuple[Train, Authority]]:
    """Trains bound for a home signal. A signaller answers for those still out of sight too."""
    is_signaller = world.role(seat) == "signaller"
    for train in world.trains() if is_signaller else sight.trains_near(world, home.location):
        # A driver goes by the authority that they hold; anyone else, by what they heard given.
        is_own = seat == world.driver(train.number)
        held = (train if is_own else world.state.board.trains[train.number]).authority
        is_short_of_it = (home.at - train.head(world.now)) * sign(home.direction) >= 0
        if held and (held.to, held.direction) == (home.location, home.direction) and is_short_of_it:
            yield train, held


def _unready(world: World, seat: str, signal: Signal) -> str | None:
    path = sight.beyond(world, signal)
    if against := sight.set_against(world, path):
        return f"with {against[0].id} points set against the move"
    if hazards := sight.hazards_on(world, path, None):
        return f"with {hazards[0].what} on the route"
    if signal.designation != "home":
        return None
    road = world.line.roads[path.pieces[-1][0]].kind
    for train, held in _expected(world, seat, signal):
        if not held.admitted:
            return f"for {train.number}, which was to wait at the yard limit"
        if held.named_road not in {None, road}:
            return f"for the {ROAD_WORDS[road]}, which is not the road given to {train.number}"
    return None


@system.rule("AS-14")
def clears_only_a_ready_route(world: World, event: SignalWorked) -> Findings:
    if event.pulled:
        fault = _unready(world, event.seat, world.line.signals[event.signal])
        pulled = f"{world.person(event.seat)} pulled {world.line.signal_words(event.signal)}"
        yield judged(
            event.seat, fault and f"{pulled} {fault}.", f"{pulled} with its route set and clear."
        )
