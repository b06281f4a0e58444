"""What a driver makes of the lineside."""

from dataclasses import dataclass
from typing import Literal

from apps.engine.systems.lineside import gangs, rivers
from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.horn import Code, last_warned_of_moving, sounded_for
from apps.engine.systems.lineside.locomotives import Units
from apps.engine.systems.lineside.reports import Notice, Notices
from apps.engine.systems.lineside.signs import Passed, SignsPassed
from apps.engine.systems.lineside.spec import Conditions, Fixtures, River
from apps.engine.systems.lineside.speeds import Zone, zones
from apps.engine.units import Mm, Ms
from apps.engine.world import sight
from apps.engine.world.trains import Train
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Traction:
    body: Literal["narrow", "wide"]
    long_end_leading: bool
    second_unit: bool
    cab_failed: bool
    """The one that the driver is in."""
    out_of_course: bool


@dataclass(frozen=True, slots=True)
class RouteNotes:
    """It says what each sign showed, and leaves the driver to work out what that means."""

    passed: list[Passed]
    railcar: bool
    traction: Traction | None


@system.panel("route_notes")
def route_notes(world: World, seat: str) -> RouteNotes | None:
    if world.role(seat) != "driver":
        return None
    train, traction = world.train_of(seat), None
    if unit := world.part(Units).by_train.get(train.number):
        traction = Traction(
            body=unit.spec.body,
            long_end_leading=unit.leads_long_end(train),
            second_unit=unit.spec.second_unit,
            cab_failed=unit.failed_cab == unit.cab_faces,
            out_of_course=unit.is_out_of_course,
        )
    passed = list(world.part(SignsPassed).by_train.get(train.number, ()))
    return RouteNotes(passed, train.number in world.setup(Conditions).railcars, traction)


@dataclass(frozen=True, slots=True)
class GangAhead:
    sounded: list[Code]
    called_again: bool
    past_the_sign: bool
    unanswered: bool
    """The gang's place is in sight, and no handsignal is."""


@dataclass(frozen=True, slots=True)
class RiverAhead:
    """One whose indicator was passed at yellow, or dark."""

    river: River
    shows: str
    unsafe: bool | None
    """None until the water can be judged."""
    judged_from: Mm


@dataclass(frozen=True, slots=True)
class Lookout:
    """What a driver has seen and still has in mind."""

    limits: list[tuple[Zone, int]]
    gangs: list[GangAhead]
    rivers: list[RiverAhead]
    sounded: dict[str, list[Code]]
    """For each marker in sight."""
    warned_of_moving: Ms | None


@system.panel(None)
def lookout(world: World, seat: str) -> Lookout | None:
    if world.role(seat) != "driver":
        return None
    train, now = world.train_of(seat), world.now
    path = sight.ahead_of(world, train, world.line.signal_sighting)
    seen = {marker.id: marker.at for marker in sight.markers_on(world, path)}
    return Lookout(
        limits=[
            (zone, zone.limit_for(world, train))
            for zone in zones(world).values()
            if zone.id in seen or (zone.binds(train, now) and zone.left_to_run(train, now) > 0)
        ],
        gangs=_gangs_ahead(world, train),
        rivers=_rivers_ahead(world, train),
        sounded={name: sounded_for(world, train, at) for name, at in seen.items()},
        warned_of_moving=last_warned_of_moving(world, train),
    )


def _gangs_ahead(world: World, train: Train) -> list[GangAhead]:
    ahead, sighting, sign_out = [], world.line.signal_sighting, gangs.sign_distance(world)
    for gang in gangs.gangs(world).values():
        distance = train.distance_to(gang.at, world.now)
        if 0 <= distance <= sign_out + sighting:
            sounded = gangs.sounded_at(world, train, gang)
            is_due = bool(sounded) and distance <= sighting
            unanswered = is_due and not gangs.has_signalled(world, train, gang)
            again = gangs.has_called_again(world, train, gang)
            ahead.append(GangAhead(sounded, again, distance < sign_out, unanswered))
    return ahead


def _rivers_ahead(world: World, train: Train) -> list[RiverAhead]:
    ahead, close = [], rivers.view_distance(world)
    for river in world.features(Fixtures).rivers:
        stream = world.part(rivers.Streams).by_river[river.id]
        distance = train.distance_to(river.at, world.now)
        if stream.shows != "green" and 0 <= distance < rivers.indicator_distance(world):
            unsafe = stream.is_unsafe if distance < close else None
            ahead.append(RiverAhead(river, stream.shows, unsafe, close))
    return ahead


@dataclass(frozen=True, slots=True)
class ToReport:
    notices: list[Notice]


@system.panel(None)
def to_report(world: World, seat: str) -> ToReport:
    notices = world.part(Notices).all
    return ToReport(
        [one for one in notices if one.seat == seat and not (one.heard and one.written)]
    )
