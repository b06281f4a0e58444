"""An authority that names a time does not cover the line before it."""

from apps.engine.kit.findings import Broken, Findings
from apps.engine.systems.general.base import system
from apps.engine.world.events import SectionEntered
from apps.engine.world.world import World


@system.rule("AS-04")
def waits_for_its_time(world: World, event: SectionEntered) -> Findings:
    held = world.state.trains[event.train].authority
    if held and held.not_before and world.now < held.not_before:
        early = f"{event.train} left at {world.time_of_day(world.now)}"
        message = (
            f"{early}, on an authority not to be used before {world.time_of_day(held.not_before)}."
        )
        yield Broken(world.driver(event.train), message)
