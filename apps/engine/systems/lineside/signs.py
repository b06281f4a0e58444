"""Puts up the signs, and remembers for each driver those that have gone by."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Final

from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.spec import Fixtures
from apps.engine.systems.lineside.speeds import Zone, zones
from apps.engine.units import DIRECTIONS, METRE, Direction, Mm, from_metres, opposite, sign
from apps.engine.world.events import Began, MarkerReached
from apps.engine.world.lineside import Marker
from apps.engine.world.picture import Sketched
from apps.engine.world.track import MAIN, Lie, Line, Location, Points
from apps.engine.world.world import World

CROSSING: Final = "road_crossing"
REMEMBERED: Final = 6

_STARTS: Final = {
    "temporary": ("restriction_start", "a restriction start sign"),
    "curve": ("curve_speed", "a curve speed sign"),
    "blanket": ("blanket_start", "a pair of blanket speed signs"),
    "loco": ("loco_speed", "a LOCO speed sign"),
    "crossing": ("crossing_speed", "a CROSSING speed sign"),
}
_ENDS: Final = {
    "temporary": ("restriction_end", "an end of restriction sign"),
    "curve": ("curve_end", "the end of the curve"),
    "blanket": ("blanket_end", "a pair of blanket end signs"),
}
_SIGNS: Final = frozenset(
    {
        *(kind for kind, _ in (*_STARTS.values(), *_ENDS.values())),
        *("restriction_warning", "location_sign", "report_sign", "block_point_sign"),
        *("gang_whistle", "stream_indicator"),
    }
)
"""Signs that are read from the track, and would only smother a diagram of the whole line."""


@dataclass(frozen=True, slots=True)
class Passed:
    kind: str
    what: str
    shows: str
    at: Mm


@system.state
@dataclass(slots=True)
class SignsPassed:
    by_train: dict[str, list[Passed]] = field(default_factory=dict)


def location_sign_at(world: World, place: Location, way: Direction) -> Mm:
    return place.entry(way) - sign(way) * world.features(Fixtures).location_sign_m * METRE


def end_of(zone: Zone) -> str:
    """The id of the marker at which a zone ends."""
    return f"{zone.id}:end"


@system.reaction
def put_up_signs(world: World, _event: Began) -> None:
    fixtures = world.features(Fixtures)
    markers = [
        *(m for name in fixtures.signed for m in _location_signs(world, name)),
        *(m for zone in zones(world).values() for m in speed_signs(world, zone)),
        *(
            Marker(f"{CROSSING}-{n}", CROSSING, f"the {one.name} crossing", one.at, charted=True)
            for n, one in enumerate(fixtures.crossings)
        ),
    ]
    put_up(world, markers)


def put_up(world: World, markers: Iterable[Marker]) -> None:
    """Those that would stand beyond the end of the line are left out."""
    main = world.line.roads[MAIN]
    for marker in markers:
        if main.lo <= marker.at <= main.hi:
            world.place(marker)


def _location_signs(world: World, name: str) -> Iterator[Marker]:
    place = world.line.locations[name]
    for way in DIRECTIONS:
        at, key = location_sign_at(world, place, way), f"{name}-{way}"
        front, back = "a location ahead sign", "the back of a location ahead sign"
        yield Marker(f"{key}:ahead", "location_sign", front, at, None, way, place.name)
        yield Marker(f"{key}:back", "report_sign", back, at, None, opposite(way), "R")
        if not place.is_crossing_place:
            what, at = "a block point sign", place.entry(way)
            yield Marker(f"{key}:block", "block_point_sign", what, at, None, way, place.name)


def speed_signs(world: World, zone: Zone) -> Iterator[Marker]:
    way = zone.direction
    yield Marker(zone.id, *_STARTS[zone.kind], zone.start, zone.road, way, zone.figures)
    if zone.kind == "temporary":
        at = zone.start - sign(way) * from_metres(world.figure("restriction_warning_m"))
        shows = zone.figures + ("" if zone.road == MAIN else " with an arrow")
        what = "a restriction warning sign"
        yield Marker(f"{zone.id}:warning", "restriction_warning", what, at, None, way, shows)
    if zone.kind not in _ENDS:
        yield Marker(end_of(zone), "speed_end", "", zone.end, None, way, visible=False)
        return
    following = (
        other.figures
        for other in zones(world).values()
        if (other.start, other.direction, other.road) == (zone.end, way, zone.road)
    )
    shows = "" if zone.kind == "curve" else next(following, "N" if zone.kind == "blanket" else "")
    yield Marker(end_of(zone), *_ENDS[zone.kind], zone.end, zone.road, way, shows)


@system.reaction
def remember_sign(world: World, event: MarkerReached) -> None:
    marker = world.state.markers.get(event.marker)
    if marker and marker.kind in _SIGNS:
        passed = world.part(SignsPassed).by_train.setdefault(event.train, [])
        passed.append(Passed(marker.kind, marker.what, marker.shows, marker.at))
        del passed[:-REMEMBERED]


def target(line: Line, points: Points, lie: Lie) -> str:
    """What the stand of a set of points displays."""
    if not line.roads[points.through].is_running_line:
        return "yellow circle" if lie == "normal" else "white square"
    if lie == "normal":
        return "green arrow"
    branch = line.roads[points.branch]
    is_crossing_loop = branch.kind == "loop" and "goods" not in branch.name.lower()
    return "yellow dumb bell" if is_crossing_loop else "red dumb bell"


@system.reaction
def sketch_lineside(world: World, event: Sketched) -> None:
    drawn, line = event.picture, world.line
    if event.seat is None:
        drawn.markers = [m for m in drawn.markers if not _is_clutter(world, m)]
    elif world.seats[event.seat].is_on_the_ground:
        for points, lie in ((line.points[name], lie) for name, lie in drawn.points.items()):
            stand = Marker(f"{points.id}:target", "points_target", "target", points.at)
            stand.road, stand.shows = points.through, target(line, points, lie)
            drawn.markers.append(stand)


def _is_clutter(world: World, marker: Marker) -> bool:
    return marker.kind in _SIGNS and not any(
        marker.facing == train.direction
        and 0 <= train.distance_to(marker.at, world.now) <= world.line.signal_sighting
        for train in world.trains()
    )
