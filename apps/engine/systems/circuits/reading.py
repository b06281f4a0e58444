"""What a signaller can read off the diagram about a route. Rules and bots both go by it."""

from collections.abc import Iterable

from apps.engine.kit.view import View
from apps.engine.systems.circuits.panels import Described, Diagram
from apps.engine.systems.circuits.routes import Interlocking, Route, Stop, share_track
from apps.engine.systems.circuits.spec import Signalling
from apps.engine.units import Mm, from_km, opposite


def route_from(view: View, stop: Stop) -> Route:
    return view[Interlocking].as_set(stop, view[Diagram].reverse)


def trains_on(view: View, circuits: frozenset[int], besides: str | None) -> list[Described]:
    others = (train for train in view[Diagram].trains if train.number != besides)
    return [train for train in others if not circuits.isdisjoint(train.circuits)]


def occupier(view: View, route: Route, train: str | None) -> str | None:
    """What is certainly in a block."""
    if inside := trains_on(view, route.inner, train):
        return inside[0].number
    return None if route.circuits.isdisjoint(view[Diagram].obstructed) else "an obstruction"


def _crossed(view: View, stop: Stop, route: Route, others: Iterable[str]) -> str | None:
    for other in filter(None, map(view[Interlocking].stops.get, others)):
        if other != stop and share_track(route, route_from(view, other)):
            return f"the route from {other.what}"
    return None


def given_by_word(view: View, stop: Stop, route: Route) -> str | None:
    """A conflicting route that the interlocking knows nothing of."""
    return _crossed(view, stop, route, (name for _, name in view[Diagram].allowed))


def conflicting(view: View, stop: Stop, route: Route) -> str | None:
    """Another movement that has been given some of the same track."""
    diagram, track = view[Diagram], view[Interlocking]
    cleared = (name for name in diagram.keyed if name in diagram.cleared)
    if other := _crossed(view, stop, route, cleared) or given_by_word(view, stop, route):
        return other
    for train in diagram.trains:
        ahead = track.stops.get(train.next_stop or "")
        is_opposing = ahead is not None and train.direction != route.direction
        if ahead and is_opposing and any(_reaches(span, ahead) for span in route.pieces):
            return f"the route of {train.number}"
    return None


def _reaches(span: tuple[str, Mm, Mm], stop: Stop) -> bool:
    """The last of the track that leads up to a stopping place."""
    road, lo, hi = span
    return road == stop.road and (
        lo < stop.at <= hi if stop.direction == "down" else lo <= stop.at < hi
    )


def needs_clip(view: View, points: str) -> bool:
    """Points that trail in the right running direction have no lock of their own."""
    spec = view.line.points[points]
    return view.line.roads[spec.through].runs == opposite(spec.facing)


def unsecured(view: View, route: Route) -> list[str]:
    """Facing points that could move under a train which no signal is cleared for."""
    diagram, fitted = view[Diagram], view.features(Signalling)

    def is_secure(points: str) -> bool:
        location = view.line.points[points].location
        if points in diagram.clipped:
            return True
        if needs_clip(view, points) or points in diagram.jammed:
            return False
        if fitted.release_of(location):
            return location not in diagram.released
        return any(end in diagram.blocked for end in view[Interlocking].pair(points))

    return [points for points in route.facing if not is_secure(points)]


def is_unsignalled(view: View, stop: Stop, route: Route) -> bool:
    """Nothing that the signaller does will give a PROCEED indication here."""
    is_locked = stop.id in view[Diagram].locked
    return not stop.is_signal or is_locked or view[Interlocking].is_wrong_way(route)


def destination(view: View, train: str, leg: int, direction: str) -> Mm | None:
    """Where the timetable next has a train stop. None once its work is done."""
    work = view.timetable(train).work
    if leg >= len(work):
        return None
    if (to := work[leg].to) is None:
        return from_km(work[leg].km or 0)
    berths = view.line.locations[to].berths
    berth = berths.get("main") or berths["siding"]
    return berth.hi if direction == "down" else berth.lo
