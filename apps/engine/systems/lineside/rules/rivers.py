"""Beyond a stream flow indicator that is yellow or dark."""

from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.lineside import rivers
from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.spec import Fixtures
from apps.engine.units import to_kmh
from apps.engine.world.events import MarkerReached, Stopped
from apps.engine.world.world import World


@system.rule("LS-07")
def approaches_able_to_stop(world: World, event: MarkerReached) -> Findings:
    if event.kind not in {rivers.IN_VIEW, rivers.BRIDGE}:
        return
    (river, stream), train = rivers.river_of(world, event.marker), world.state.trains[event.train]
    driver, matter = world.driver(train.number), f"{train.number} {river.id} {train.leg}"
    warned = f"With the stream flow indicator {stream.shows}, {train.number}"
    if stream.shows == "green":
        return
    if event.kind == rivers.IN_VIEW:
        if world.stopping_distance(train) > rivers.view_distance(world):
            kmh = to_kmh(train.speed(world.now))
            ran = f"came in sight of the water at {kmh:.3g} km/h, too fast to stop at the bridge"
            yield Broken(driver, f"{warned} {ran}.", matter)
    elif stream.is_unsafe:
        ran = f"{train.number} ran onto the {river.name} bridge with {rivers.LEVELS[stream.water]}."
        yield Broken(driver, ran, matter)
    else:
        kept = Kept(driver, f"{warned} was able to stop until the bridge was seen safe.", matter)
        yield from kept_unless_broken(world, "LS-07", kept)


@system.rule("LS-07")
def stops_short_of_a_flood(world: World, event: Stopped) -> Findings:
    train = world.state.trains[event.train]
    for river in world.features(Fixtures).rivers:
        is_in_view = 0 <= train.distance_to(river.at, world.now) < rivers.view_distance(world)
        if is_in_view and world.part(rivers.Streams).by_river[river.id].is_unsafe:
            message = f"{train.number} stopped short of the flooded {river.name} bridge."
            kept = Kept(
                world.driver(train.number), message, f"{train.number} {river.id} {train.leg}"
            )
            yield from kept_unless_broken(world, "LS-07", kept)
