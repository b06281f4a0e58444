"""The line as a diagram draws it: as it truly is, or as one seat knows it."""

from copy import copy
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from apps.engine.spec.scenario import ON_FOOT
from apps.engine.units import Direction, Mm, Ms, sign, to_kmh
from apps.engine.world import sight
from apps.engine.world.board import Area, TrainRecord
from apps.engine.world.events import Event
from apps.engine.world.lineside import Aspect, Marker
from apps.engine.world.stillness import until_something_moves
from apps.engine.world.track import MAIN, Lie, Span
from apps.engine.world.trains import Train
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class TrainMark:
    number: str
    direction: Direction
    known_by: Literal["sight", "report"]
    head: Mm
    length: Mm
    pieces: list[Span]
    """The track under it, tail first. Empty if it is only known to be somewhere in `section`."""
    section: str | None = None
    kmh: float = 0
    acceleration: float = 0
    """Metres per second each second. With `kmh`, it carries the train on to the next picture."""
    disabled: bool = False


@dataclass(frozen=True, slots=True)
class Claim:
    """Track over which a train holds authority."""

    train: str
    lo: Mm
    hi: Mm
    direction: Direction
    token: str
    road: str | None


@dataclass(frozen=True, slots=True)
class TokenMark:
    section: str
    kind: Literal["staff", "ticket"]
    location: str | None = None
    train: str | None = None
    note: str = ""


@dataclass(frozen=True, slots=True)
class OccupantMark:
    id: str
    kind: str
    what: str
    road: str
    lo: Mm
    hi: Mm


@dataclass(slots=True)
class Picture:
    """Whatever is left out is unknown to the seat."""

    at: Ms
    trains: list[TrainMark] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    points: dict[str, Lie] = field(default_factory=dict)
    signals: dict[str, Aspect] = field(default_factory=dict)
    tokens: list[TokenMark] = field(default_factory=list)
    obstructions: list[Mm] = field(default_factory=list)
    blocked: list[str] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)
    markers: list[Marker] = field(default_factory=list)
    occupants: list[OccupantMark] = field(default_factory=list)
    occupied: list[Span] = field(default_factory=list)
    """Track circuits that show occupied, whatever by."""
    people: dict[str, Mm] = field(default_factory=dict)


@dataclass(frozen=True)
class Sketched(Event, happens=False):
    """Lets each system add what the seat knows of its own things. It is never recorded."""

    picture: Picture
    seat: str | None


def picture(world: World, seat: str | None) -> Picture:
    """With no seat, the truth."""
    state = world.state
    drawn = Picture(world.now)
    if seat is None:
        _draw(world, drawn, world.trains(), list(state.points), list(state.signals))
        drawn.claims = [claim for train in world.trains() for claim in _claims(world, train)]
        drawn.obstructions = [thing.at for thing in state.obstructions.values()]
        drawn.blocked = list(state.blocking)
        drawn.areas = state.board.areas_over(0, world.line.roads[MAIN].hi)
        _draw_beside(world, drawn, 0, world.line.roads[MAIN].hi)
    elif world.role(seat) in {"controller", "operations_manager"}:
        _draw_reports(world, drawn)
    else:
        number = world.seats[seat].train
        claims = _claims(world, world.on_track(number)) if number else []
        seen = _in_sight(world, seat)
        # What is in sight is remembered, so systems must be given copies to add to.
        copies: dict[str, Any] = {f.name: copy(getattr(seen, f.name)) for f in fields(seen)}
        drawn = replace(Picture(**copies), at=world.now, claims=claims)
    if seat is not None:
        _draw_fixtures(world, drawn)
    world.listener(Sketched(drawn, seat))
    return drawn


def _draw(
    world: World, drawn: Picture, trains: list[Train], points: list[str], signals: list[str]
) -> None:
    now = world.now
    drawn.points = {name: world.state.points[name].lie for name in points}
    drawn.signals = {name: world.aspect(name) for name in signals}
    drawn.trains = [
        TrainMark(
            number=train.number,
            direction=train.direction,
            known_by="sight",
            head=train.head(now),
            length=train.length,
            pieces=train.pieces(now),
            kmh=to_kmh(train.speed(now)),
            acceleration=train.motion.state(now).rate * 1000,
            disabled=train.disabled and not train.moving,
        )
        for train in trains
    ]


def _draw_beside(world: World, drawn: Picture, lo: Mm, hi: Mm) -> None:
    """The markers, occupants and people on foot along a stretch."""
    drawn.markers = [m for m in world.state.markers.values() if lo <= m.at <= hi and m.what]
    for thing in world.state.occupants.values():
        start, end = thing.extent(world.now)
        if start <= hi and lo <= end:
            mark = OccupantMark(thing.id, thing.kind, thing.what, thing.road, start, end)
            drawn.occupants.append(mark)
    spots = {s.id: world.spot_of(s.id) for s in world.seats.values() if s.role in ON_FOOT}
    drawn.people = {seat: at for seat, at in spots.items() if at is not None and lo <= at <= hi}


def _draw_fixtures(world: World, drawn: Picture) -> None:
    seen = {marker.id for marker in drawn.markers}
    fixtures = (marker for marker in world.state.markers.values() if marker.charted)
    drawn.markers += [replace(marker, shows="") for marker in fixtures if marker.id not in seen]


@until_something_moves
def _in_sight(world: World, seat: str) -> Picture:
    drawn = Picture(world.now)
    line, place = world.line, world.place_of(seat)
    trains = {train.number: train for train in (sight.trains_near(world, place) if place else ())}
    points = [points.id for points in line.points_at(place or "")]
    signals = [signal.id for signal in line.signals_at(place or "")]
    spot = world.spot_of(seat)
    if spot is not None:
        yard = line.locations[place] if place else None
        lo, hi = min(spot, yard.lo if yard else spot), max(spot, yard.hi if yard else spot)
        _draw_beside(world, drawn, lo - line.sighting, hi + line.sighting)
    if spot is not None and world.role(seat) in ON_FOOT:
        for train in world.trains():
            lo, hi = train.extent(world.now)
            if lo - line.signal_sighting <= spot <= hi + line.signal_sighting:
                trains[train.number] = train
    if world.seats[seat].train:
        own = world.on_track(world.train_of(seat).number)
        lo, hi = own.extent(world.now)
        for other in world.trains():
            other_lo, other_hi = other.extent(world.now)
            if other.number in own.in_sight or (other_lo <= hi and lo <= other_hi):
                trains[other.number] = other
        path = sight.ahead_of(world, own, 0 if own.propelling else line.signal_sighting)
        drawn.markers = sight.markers_on(world, path)
        if own.propelling:
            drawn.occupants = []
        points += [met.id for met, _ in path.points]
        signals += [signal.id for signal in sight.signals_on(world, path)]
        drawn.obstructions = [
            o.at for o in world.state.obstructions.values() if o.id in own.in_sight
        ]
    _draw(world, drawn, list(trains.values()), points, signals)
    return drawn


def _draw_reports(world: World, drawn: Picture) -> None:
    board = world.state.board
    for record in board.others(""):
        drawn.trains.append(_as_reported(world, record))
        drawn.claims += _claims(world, record)
    drawn.obstructions = [r.obstruction_at for r in board.sections.values() if r.obstruction_at]
    drawn.blocked = list(world.state.blocking)
    drawn.areas = board.areas_over(0, world.line.roads[MAIN].hi)


def _as_reported(world: World, record: TrainRecord) -> TrainMark:
    line, way = world.line, sign(record.direction)
    road, head, section = MAIN, record.position, next(reversed(record.occupying), None)
    if record.at and record.road and (berth := line.locations[record.at].berth_on(record.road)):
        road, head, section = berth.road, berth.end(record.direction), None
    pieces: list[Span] = []
    if head is not None:
        lo, hi = sorted((head, head - way * record.length))
        pieces = [(road, max(lo, line.roads[road].lo), min(hi, line.roads[road].hi))]
    elif section:
        head = (line.sections[section].lo + line.sections[section].hi) // 2
    else:
        head = record.plots[-1].at
    return TrainMark(
        record.number,
        record.direction,
        "report",
        head,
        record.length,
        pieces,
        section,
        disabled=record.disabled,
    )


def _claims(world: World, holder: Train | TrainRecord) -> list[Claim]:
    held, line = holder.authority, world.line
    if held is None or holder.disabled:
        return []
    if isinstance(holder, Train) and held.entered and not holder.sections:
        return []
    section = line.sections[held.section]
    start = section.lo if held.direction == "down" else section.hi
    end = held.other_train_at or held.limit(line)
    lo, hi = sorted((line.locations[held.origin].at if held.origin else start, end))
    return [Claim(holder.number, lo, hi, held.direction, held.token, held.road)]
