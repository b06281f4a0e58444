"""Adds to a surveyed line the roads and signals that its layout sets out one by one."""

from dataclasses import replace

from apps.engine.errors import SpecError
from apps.engine.spec.base import RoadKind, require_known
from apps.engine.spec.layout import FOULING_M, LayoutSpec
from apps.engine.spec.trackwork import RoadEndSpec, RoadSpec, SignalSpec
from apps.engine.units import DIRECTIONS, METRE, Direction, Mm, from_km, opposite, sign
from apps.engine.world.track import MAIN, Berth, Line, Mark, Points, Road, Signal


def with_trackwork(line: Line, layout: LayoutSpec) -> Line:
    marks = list(line.marks)
    for index, road in enumerate(layout.roads):
        try:
            marks += _lay(line, road)
        except SpecError as error:
            raise error.under("roads", index) from None
    for index, signal in enumerate(layout.signals):
        try:
            marks.append(_erect(line, signal))
        except SpecError as error:
            raise error.under("signals", index) from None
    return replace(line, marks=tuple(sorted(marks, key=lambda mark: mark.at)))


def _lay(line: Line, spec: RoadSpec) -> list[Mark]:
    if spec.id in line.roads:
        raise SpecError(f"the id '{spec.id}' is used twice", "id")
    if spec.ends is None or spec.location is None:
        return _lay_running_line(line, spec)
    require_known(spec.location, line.locations, "location", "location")
    lo, hi = (from_km(end.km) for end in spec.ends)
    marks, clear = [], []
    for end, facing in zip(spec.ends, DIRECTIONS, strict=True):
        at = from_km(end.km)
        if end.points is None:
            marks.append(Mark(at, "buffer", spec.id))
            clear.append(at)
            continue
        # A crossover fouls both lines from end to end.
        reach = hi - lo if spec.kind == "crossover" else FOULING_M * METRE
        clear.append(at + sign(facing) * reach)
        marks += _join(line, spec, end, facing, clear[-1])
    berth, kind = None, _kind(spec)
    if spec.kind != "crossover":
        if clear[0] >= clear[1]:
            raise SpecError(f"{spec.name} is too short to stand anything in clear", "ends")
        berth = Berth(spec.location, kind, spec.id, clear[0], clear[1])
        _add_berth(line, berth)
    joins = (spec.ends[0].joins, spec.ends[1].joins)
    line.roads[spec.id] = Road(
        spec.id, kind, lo, hi, spec.lane, berth, spec.name, joins, berth is None, spec.runs
    )
    return marks


def _kind(spec: RoadSpec) -> RoadKind:
    return spec.kind if spec.kind in ("loop", "siding") else "main"


def _lay_running_line(line: Line, spec: RoadSpec) -> list[Mark]:
    main = line.roads[MAIN]
    line.roads[spec.id] = replace(main, id=spec.id, name=spec.name, lane=spec.lane, runs=spec.runs)
    if spec.runs:
        line.roads[MAIN] = replace(main, runs=opposite(spec.runs))
    for place in list(line.locations.values()):
        if place.is_station:
            _add_berth(line, replace(place.berths["main"], road=spec.id))
    return [Mark(main.lo, "buffer", spec.id), Mark(main.hi, "buffer", spec.id)]


def _add_berth(line: Line, berth: Berth) -> None:
    place = line.locations[berth.location]
    if not place.lo <= berth.lo < berth.hi <= place.hi:
        raise SpecError(f"the road must lie within the yard at {place.name}", "ends")
    line.locations[place.id] = replace(place, more_berths=(*place.more_berths, berth))


def _join(
    line: Line, spec: RoadSpec, end: RoadEndSpec, facing: Direction, clearance: Mm
) -> list[Mark]:
    at, plate = from_km(end.km), end.points or ""
    _require_on(line, end.joins, at, "ends")
    if plate in line.points:
        raise SpecError(f"the number '{plate}' is used twice", "ends")
    name = f"{spec.name} points, {opposite(facing).title()} end"
    line.points[plate] = Points(
        plate, name, spec.location or "", at, facing, end.joins, spec.id, clearance
    )
    return [Mark(at, "points", plate), Mark(clearance, "clearance", plate)]


def _erect(line: Line, spec: SignalSpec) -> Mark:
    at = from_km(spec.km)
    require_known(spec.location, line.locations, "location", "location")
    _require_on(line, spec.road, at, "road")
    if spec.id in line.signals:
        raise SpecError(f"the number '{spec.id}' is used twice", "id")
    line.signals[spec.id] = Signal(
        spec.id, spec.name, spec.location, at, spec.road, spec.direction, spec.designation
    )
    return Mark(at, "signal", spec.id)


def _require_on(line: Line, road: str, at: Mm, key: str) -> None:
    require_known(road, line.roads, "road", key)
    if not line.roads[road].lo <= at <= line.roads[road].hi:
        raise SpecError(f"that kilometre is not on {line.roads[road].name}", key)
