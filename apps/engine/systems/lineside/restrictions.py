"""Putting a temporary speed restriction on, and taking it off."""

from dataclasses import replace

from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.signs import end_of, put_up, speed_signs
from apps.engine.systems.lineside.spec import Conditions, Restriction
from apps.engine.systems.lineside.speeds import Restrictions, Zone
from apps.engine.units import DIRECTIONS, from_km, sign
from apps.engine.world.events import Began
from apps.engine.world.world import World


def impose(world: World, name: str, restriction: Restriction) -> None:
    """In place of any by that name. A train that is already upon it is not bound."""
    standing, ends = world.part(Restrictions).standing, (restriction.at, from_km(restriction.to_km))
    for way in DIRECTIONS:
        start, end = ends[:: sign(way)]
        speeds = (restriction.kmh, restriction.railcar_kmh)
        zone = Zone(f"{name}-{way}", "temporary", way, start, end, *speeds, restriction.road)
        spared = tuple(
            train.number
            for train in world.trains()
            if train.direction == way
            and zone.left_to_run(train, world.now) > 0
            and train.distance_to(start, world.now) < world.room_to_stop(train)
        )
        standing[zone.id] = replace(zone, spared=spared)
    _sign(world)


def withdraw(world: World, name: str) -> None:
    for way in DIRECTIONS:
        if zone := world.part(Restrictions).standing.pop(f"{name}-{way}", None):
            for marker in (zone.id, f"{zone.id}:warning", end_of(zone)):
                world.lift(marker)
    _sign(world)


def _sign(world: World) -> None:
    """An end sign gives the figure of a restriction that follows on, so all are looked at."""
    for zone in world.part(Restrictions).standing.values():
        signs, up = speed_signs(world, zone), world.state.markers
        put_up(world, [s for s in signs if s.id not in up or replace(up[s.id], since=0) != s])


@system.reaction
def impose_the_days_restrictions(world: World, _event: Began) -> None:
    for n, restriction in enumerate(world.setup(Conditions).restrictions):
        if restriction.when:
            impose(world, f"restriction-{n}", restriction)
