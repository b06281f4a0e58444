"""Limits of authority, speeds, and keeping a lookout."""

from apps.engine.goals import NEAR_ENOUGH
from apps.engine.kit.fields import ROAD_WORDS
from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.spec.scenario import BY_AUTHORITY
from apps.engine.systems.general.base import system
from apps.engine.systems.general.effects import awaited_authority
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.world import events, sight
from apps.engine.world.forecast import far_bound
from apps.engine.world.trains import Train
from apps.engine.world.world import World


def _this_authority(train: Train) -> str:
    if train.working != BY_AUTHORITY:
        return f"{train.number} trip {train.trip}"
    return f"{train.number} {train.authority.given_at if train.authority else None}"


def is_over(world: World, kmh: float, limit: float) -> bool:
    return kmh > limit + world.figure("speed_tolerance_kmh")


@system.rule("AS-04")
def stays_within_authority(world: World, event: events.BoundsPassed) -> Findings:
    train = world.state.trains[event.train]
    # Moving on an authority not yet confirmed is a fault of the read-back, and is charged there.
    if awaited_authority(world, train) is None:
        message = f"{train.number} ran past the limit of its authority."
        if train.authority is None and train.working == BY_AUTHORITY:
            message = f"{train.number} left its road with no authority."
        yield Broken(world.driver(train.number), message, _this_authority(train))


@system.rule("AS-04")
def stays_when_held(world: World, event: events.Running) -> Findings:
    train = world.state.trains[event.train]
    if train.held and (
        train.can_stop_by is None or train.distance_to(train.can_stop_by, world.now) < 0
    ):
        message = f"{train.number} went on after being told to stop and remain."
        yield Broken(world.driver(train.number), message, _this_authority(train))


@system.rule("AS-04")
def takes_the_named_road(world: World, event: events.PointsPassed) -> Findings:
    train = world.state.trains[event.train]
    held, points = train.authority, world.line.points[event.points]
    if not held or not event.facing or event.train in world.state.points[points.id].sprung_on:
        return
    if held.lies(world.line, None).get(points.id, event.lie) != event.lie:
        taken = ROAD_WORDS[world.line.roads[train.road].kind]
        place = world.line.name_of(points.location)
        message = f"{train.number} took the {taken} at {place}, against its authority."
        yield Broken(world.driver(train.number), message, _this_authority(train))


@system.rule("AS-04")
def stops_at_the_limit(world: World, event: events.Stopped) -> Findings:
    train = world.state.trains[event.train]
    held, berth = train.authority, train.berth(world.line, world.now)
    room = train.distance_to(far_bound(train), world.now)
    if held is None or not held.entered or room < 0:
        return
    if room <= NEAR_ENOUGH or (berth and berth.location == held.to):
        message = f"{train.number} stopped within the limit of its authority."
        kept = Kept(world.driver(train.number), message, _this_authority(train))
        yield from kept_unless_broken(world, "AS-04", kept)


@system.rule("AS-05")
def keeps_to_track_speed(world: World, event: events.Running) -> Findings:
    train = world.state.trains[event.train]
    limit = world.speed_limit(train)
    if is_over(world, event.kmh, limit):
        where = "through a turnout" if train.joints else "on track"
        message = f"{train.number} ran at {event.kmh:.3g} km/h {where} limited to {limit} km/h."
        yield Broken(world.driver(train.number), message, f"{train.number} {train.trip}")


@system.rule("AS-05")
def kept_to_track_speed(world: World, event: events.Stopped) -> Findings:
    train = world.state.trains[event.train]
    message = f"{train.number} kept to line and turnout speeds."
    yield Kept(world.driver(train.number), message, f"{train.number} {train.trip}")


@system.rule("AS-13")
def runs_through_nothing(world: World, event: events.Incident) -> Findings:
    is_blind = world.state.trains[event.train].propelling
    if event.kind != "run_through" or event.struck is None or is_blind:
        return
    if event.train not in world.state.points[event.struck].sprung_on:
        ran = f"{event.train} ran through {event.struck} points"
        yield Broken(world.driver(event.train), f"{ran}, which could be seen to be set against it.")


@system.rule("AS-13")
def runs_into_nothing_in_sight(world: World, event: events.Incident) -> Findings:
    glimpse = world.state.trains[event.train].in_sight.get(event.struck or "")
    if event.kind not in {"collision", "worksite_entered"} or glimpse is None:
        return
    other = world.state.trains.get(event.struck or "") or world.state.occupants.get(
        event.struck or ""
    )
    stood_still = other is None or (not other.moving and other.since <= glimpse.at)
    diverted = any(event.train in points.sprung_on for points in world.state.points.values())
    if glimpse.could_stop and stood_still and not diverted:
        message = f"{event.train} had room to stop short of what it hit, and did not."
        yield Broken(world.driver(event.train), message)


@system.rule("AS-13")
def stops_short(world: World, event: events.Stopped) -> Findings:
    train = world.state.trains[event.train]
    hazard = sight.hazard_in_sight(world, train)
    against = sight.set_against(world, sight.ahead_of(world, train, world.line.sighting))
    if hazard or (against and not train.propelling):
        what = hazard.what if hazard else f"{against[0].id} points, which were set against it"
        yield Kept(world.driver(train.number), f"{train.number} stopped short of {what}.")
