"""Speed in a facility, and low speed when shunting."""

from typing import Final

from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.systems.general.rules.driving import is_over
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.yard import events as yard_events
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.rules.moves import MISJUDGED, move_just_made, this_trip
from apps.engine.systems.yard.spec import facility_of
from apps.engine.systems.yard.state import Locomotive, Shunting
from apps.engine.units import METRE, SECOND, Ms
from apps.engine.world import events
from apps.engine.world.world import World

TIME_TO_SLOW: Final[Ms] = 8 * SECOND


def _is_in_facility(world: World, train: str) -> bool:
    if train not in world.part(Shunting).locomotives:
        return False
    return any(road in facility_of(world).roads for road in world.state.trains[train].roads)


@system.rule("YA-07")
def keeps_to_yard_speed(world: World, event: events.Running) -> Findings:
    limit = world.figure("facility_kmh")
    if is_over(world, event.kmh, limit) and _is_in_facility(world, event.train):
        text = f"{event.train} ran at {event.kmh:.3g} km/h in a facility limited to {limit:g} km/h."
        yield Broken(world.driver(event.train), text, this_trip(world, event.train))


@system.rule("YA-07")
def stops_within_the_distance(world: World, event: yard_events.RanOn) -> Findings:
    if event.past == "end":
        text = f"{event.train} was not slow enough to stop within the distance called."
        yield Broken(world.driver(event.train), text, this_trip(world, event.train))


def _was_warned(world: World, train: str) -> bool:
    """The driver could see the vehicles, or was told truly and in time how far off they were."""
    move, running = move_just_made(world, train), world.state.trains[train]
    if not running.propelling or move is None:
        return True
    is_true = running.distance_to(move.end, world.now) <= MISJUDGED
    return move.aim == "couple" and is_true and world.now - move.called_at >= TIME_TO_SLOW


@system.rule("YA-07")
def couples_at_low_speed(world: World, event: events.Buffered) -> Findings:
    is_hard = event.kmh > world.figure("coupling_kmh")
    if is_hard and event.occupant in world.part(Shunting).rakes and _was_warned(world, event.train):
        text = f"{event.train} struck standing vehicles at {event.kmh:.0f} km/h."
        yield Broken(world.driver(event.train), text, f"{this_trip(world, event.train)} struck")


def _was_foreseen(world: World, one: Locomotive, struck: str | None) -> bool:
    yard, train = world.part(Shunting), world.state.trains[one.train]
    if struck in yard.rakes:
        is_blind_coupling = train.propelling and one.move is not None
        is_still = not world.state.occupants[struck or ""].moving
        return is_blind_coupling and is_still and _was_warned(world, one.train)
    gear = yard.gear.get(struck or "")
    if struck is not None and (gear is None or gear.moved_at >= train.since):
        return False
    is_overrun = one.move is not None and train.distance_to(one.move.end, world.now) < -METRE // 2
    return is_overrun or not train.propelling


@system.rule("YA-07")
def runs_into_nothing_foreseen(world: World, event: events.Incident) -> Findings:
    one = world.part(Shunting).locomotives.get(event.train)
    if one and _was_foreseen(world, one, event.struck):
        text = f"{event.train} was not slow enough to stop short of what it hit."
        yield Broken(world.driver(event.train), text, this_trip(world, event.train))


@system.rule("YA-07")
def kept_to_yard_speed(world: World, event: events.Stopped) -> Findings:
    if _is_in_facility(world, event.train):
        text = f"{event.train} kept to low speed in the facility."
        kept = Kept(world.driver(event.train), text, this_trip(world, event.train))
        yield from kept_unless_broken(world, "YA-07", kept)
