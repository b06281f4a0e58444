"""Signed speeds."""

from collections.abc import Mapping
from typing import Final

from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.systems.general.rules.driving import is_over
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.speeds import Zone, ZoneKind, zones
from apps.engine.world.events import MarkerCleared, MarkerReached, Running
from apps.engine.world.trains import Train
from apps.engine.world.world import World

_WHERE: Final[Mapping[ZoneKind, str]] = {
    "temporary": "within a temporary restriction of",
    "curve": "on a curve signed for",
    "blanket": "under a blanket speed of",
    "loco": "past a LOCO sign for",
    "crossing": "between a CROSSING sign and its crossing, signed for",
}


def _matter(train: Train, zone: Zone) -> str:
    return f"{train.number} {zone.id} {train.leg}"


def _too_fast(world: World, event: Running, *kinds: ZoneKind) -> Findings:
    train = world.state.trains[event.train]
    for zone in zones(world).values():
        if zone.kind in kinds and event.kmh > 0 and zone.binds(train, world.now):
            limit = zone.limit_for(world, train)
            if is_over(world, event.kmh, limit):
                is_rear = zone.binds_the_rear and train.distance_to(zone.end, world.now) < 0
                ran = f"{train.number} ran at {event.kmh:.3g} km/h{' with its rear' * is_rear}"
                message = f"{ran} {_WHERE[zone.kind]} {limit} km/h."
                yield Broken(world.driver(train.number), message, _matter(train, zone))


def _got_through(
    world: World, event: MarkerReached | MarkerCleared, duty: str, *kinds: ZoneKind
) -> Findings:
    name, _, part = event.marker.rpartition(":")
    zone, train = zones(world).get(name), world.state.trains[event.train]
    is_rear = isinstance(event, MarkerCleared)
    if zone is None or train.number in zone.spared:
        return
    if zone.kind in kinds and part == "end" and zone.binds_the_rear == is_rear:
        limit = zone.limit_for(world, train)
        message = f"{train.number} kept to its speed {_WHERE[zone.kind]} {limit} km/h."
        kept = Kept(world.driver(train.number), message, _matter(train, zone))
        yield from kept_unless_broken(world, duty, kept)


@system.rule("LS-02")
def obeys_a_temporary_restriction(world: World, event: Running) -> Findings:
    return _too_fast(world, event, "temporary")


@system.rule("LS-02")
def clears_a_temporary_restriction(world: World, event: MarkerCleared) -> Findings:
    return _got_through(world, event, "LS-02", "temporary")


@system.rule("LS-03")
def obeys_a_permanent_speed(world: World, event: Running) -> Findings:
    return _too_fast(world, event, "curve", "blanket")


@system.rule("LS-03")
def clears_a_permanent_speed(world: World, event: MarkerReached | MarkerCleared) -> Findings:
    return _got_through(world, event, "LS-03", "curve", "blanket")


@system.rule("LS-05")
def obeys_a_locomotive_speed(world: World, event: Running) -> Findings:
    return _too_fast(world, event, "loco", "crossing")


@system.rule("LS-05")
def clears_a_locomotive_speed(world: World, event: MarkerReached) -> Findings:
    return _got_through(world, event, "LS-05", "loco", "crossing")
