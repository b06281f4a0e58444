"""Long end leading."""

from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.systems.general.rules.driving import is_over
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.locomotives import Units
from apps.engine.systems.lineside.shunting import is_shunt
from apps.engine.world.events import Running, Stopped
from apps.engine.world.world import World


@system.rule("DR-04")
def leads_with_the_long_end_only_at_need(world: World, event: Running) -> Findings:
    train, unit = world.state.trains[event.train], world.part(Units).by_train.get(event.train)
    if unit is None or not unit.leads_long_end(train) or not event.kmh:
        return
    driver, matter = world.driver(train.number), f"{train.number} {train.trip}"
    if not unit.is_out_of_course and train.sections and not is_shunt(train):
        ran = f"{train.number} ran long end leading on a running line"
        yield Broken(driver, f"{ran}, with no emergency or failure to call for it.", matter)
    elif is_over(world, event.kmh, limit := unit.long_end_kmh(world)):
        ran = f"{train.number} ran at {event.kmh:.3g} km/h long end leading"
        yield Broken(
            driver, f"{ran}: a {unit.spec.body} body is limited to {limit:g} km/h.", matter
        )


@system.rule("DR-04")
def ran_long_end_leading_with_care(world: World, event: Stopped) -> Findings:
    train, unit = world.state.trains[event.train], world.part(Units).by_train.get(event.train)
    if unit and unit.leads_long_end(train) and unit.is_out_of_course:
        limit = unit.long_end_kmh(world)
        message = f"{train.number} had to run long end leading, and kept to {limit:g} km/h."
        kept = Kept(world.driver(train.number), message, f"{train.number} {train.trip}")
        yield from kept_unless_broken(world, "DR-04", kept)
