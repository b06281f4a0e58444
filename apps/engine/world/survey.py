"""Builds the track, points and signals that a layout's table describes."""

from dataclasses import dataclass, field

from apps.engine.spec.base import RoadKind
from apps.engine.spec.layout import (
    APPROACH_M,
    DISTANT_M,
    FOULING_M,
    SIDING_LEAD_M,
    LayoutSpec,
    LocationSpec,
    SidingSpec,
)
from apps.engine.spec.trackwork import Designation
from apps.engine.units import DIRECTIONS, METRE, Direction, Mm, from_km, opposite, sign
from apps.engine.world.track import (
    MAIN,
    Berth,
    Line,
    Location,
    Mark,
    Points,
    Road,
    Section,
    Signal,
)
from apps.engine.world.trackwork import with_trackwork

_FOULING = FOULING_M * METRE


def survey(layout: LayoutSpec, sighting_m: int | None = None) -> Line:
    works = _Works()
    for place in layout.locations:
        if place.yard_m:
            dead_ends = {"up": layout.locations[0], "down": layout.locations[-1]}
            works.station(place, [way for way in DIRECTIONS if dead_ends[way] is not place])
        elif place.siding:
            works.lone_siding(place, place.siding)
    places = list(works.locations.values())
    main = Road(MAIN, "main", places[0].lo, places[-1].hi, 0, name=layout.main_name)
    sections = {}
    for spec in layout.sections:
        near, far = (works.locations[end] for end in spec.between)
        section = Section(
            id=f"{near.id}-{far.id}",
            name=f"{near.name}\N{EN DASH}{far.name}",
            ends=spec.between,
            lo=near.hi,
            hi=far.lo,
            colour=spec.colour,
            aperture=spec.aperture,
            tickets=spec.tickets and spec.colour is not None,
        )
        sections[section.id] = section
    line = Line(
        slug=layout.slug,
        name=layout.name,
        note=layout.note,
        line_kmh=layout.line_kmh,
        turnout_kmh=layout.turnout_kmh,
        sighting=(sighting_m or layout.sighting_m) * METRE,
        signal_sighting=layout.signal_sighting_m * METRE,
        roads={MAIN: main} | works.roads,
        points=works.points,
        signals=works.signals,
        locations=works.locations,
        sections=sections,
        marks=tuple(works.marks),
        features=dict(layout.features),
    )
    return with_trackwork(line, layout)


@dataclass
class _Works:
    roads: dict[str, Road] = field(default_factory=dict)
    points: dict[str, Points] = field(default_factory=dict)
    signals: dict[str, Signal] = field(default_factory=dict)
    locations: dict[str, Location] = field(default_factory=dict)
    marks: list[Mark] = field(default_factory=list)

    def station(self, place: LocationSpec, ways_out: list[Direction]) -> None:
        centre, half = from_km(place.km), place.standing_m * METRE // 2
        main = Berth(place.id, "main", MAIN, centre - half, centre + half)
        berths: dict[RoadKind, Berth] = {"main": main}
        if place.loop_m:
            loop = Berth(place.id, "loop", f"{place.id}.loop", main.lo, main.hi)
            berths["loop"] = self._branch(place, loop, [opposite(way) for way in ways_out])
        if place.siding:
            toe = centre - sign(place.siding.entered) * (half + _FOULING + SIDING_LEAD_M * METRE)
            berths["siding"] = self._siding(place, place.siding, toe)
        limits = {way: main.end(way) for way in DIRECTIONS}
        for way in DIRECTIONS:
            if way in ways_out:
                limits[way] = centre + sign(way) * round(place.reach_m * METRE)
                self.marks.append(Mark(limits[way], "yard_limit", place.id))
                self._signal_one_end(place, berths, way, limits[way])
            else:
                self.marks.append(Mark(limits[way], "buffer", MAIN))
        self._locate(place, limits["up"], limits["down"], berths)

    def lone_siding(self, place: LocationSpec, siding: SidingSpec) -> None:
        toe = from_km(place.km)
        berth = self._siding(place, siding, toe)
        # The crew can walk to the ground frame from a train standing just short of it.
        approach = toe - sign(siding.entered) * APPROACH_M * METRE
        lo, hi = sorted((approach, berth.end(siding.entered)))
        self._locate(place, lo, hi, {"siding": berth})

    def _locate(self, place: LocationSpec, lo: Mm, hi: Mm, berths: dict[RoadKind, Berth]) -> None:
        self.locations[place.id] = Location(
            id=place.id,
            name=place.name,
            code=place.code,
            at=from_km(place.km),
            lo=lo,
            hi=hi,
            is_station=place.yard_m is not None,
            berths=berths,
            track_indicator=place.track_indicator,
        )

    def _siding(self, place: LocationSpec, siding: SidingSpec, toe: Mm) -> Berth:
        clearance = toe + sign(siding.entered) * _FOULING
        lo, hi = sorted((clearance, clearance + sign(siding.entered) * siding.length_m * METRE))
        berth = Berth(place.id, "siding", f"{place.id}.siding", lo, hi)
        return self._branch(place, berth, [siding.entered])

    def _branch(self, place: LocationSpec, berth: Berth, ways_in: list[Direction]) -> Berth:
        ends = []
        called = place.siding.name if place.siding and berth.kind == "siding" else place.loop_name
        for way in DIRECTIONS:
            end = berth.end(opposite(way))
            if way in ways_in:
                toe = end - sign(way) * _FOULING
                number = 13 if berth.kind == "siding" else 11 + (way == "up")
                name = f"{called} points, {opposite(way).title()} end"
                points = Points(
                    f"{place.code}{number}", name, place.id, toe, way, MAIN, berth.road, end
                )
                self.points[points.id] = points
                self.marks += [Mark(toe, "points", points.id), Mark(end, "clearance", points.id)]
                ends.append(toe)
            else:
                self.marks.append(Mark(end, "buffer", berth.road))
                ends.append(end)
        lane = 1 if berth.kind == "loop" else -1
        self.roads[berth.road] = Road(
            berth.road, berth.kind, min(ends), max(ends), lane, berth, called
        )
        return berth

    def _signal_one_end(
        self, place: LocationSpec, berths: dict[RoadKind, Berth], way_out: Direction, limit: Mm
    ) -> None:
        def erect(number: int, name: str, at: Mm, road: str, kind: Designation) -> None:
            way = opposite(way_out) if kind in {"distant", "home"} else way_out
            signal = Signal(
                id=f"{place.code}{number + (way == 'up')}",
                name=f"{way.title()} {name}",
                location=place.id,
                at=at,
                road=road,
                direction=way,
                designation=kind,
                sign=place.distant_sign if kind == "distant" else None,
            )
            self.signals[signal.id] = signal
            self.marks.append(Mark(at, "signal", signal.id))

        if place.signals == "none":
            return
        kind: Designation = "starting" if place.signals == "semaphores" else "indicator"
        if place.distant_sign:
            erect(1, "Distant", limit + sign(way_out) * DISTANT_M * METRE, MAIN, "distant")
        if kind == "starting":
            erect(3, "Home", limit, MAIN, "home")
        for berth in berths.values():
            if berth.kind == "siding" and place.siding and place.siding.entered == way_out:
                continue
            number = {"main": 5, "loop": 7, "siding": 9}[berth.kind]
            erect(number, f"{berth.kind} {kind}".title(), berth.end(way_out), berth.road, kind)
