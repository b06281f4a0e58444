"""The reports owed by the first train through a block of unknown state."""

from apps.engine.kit.findings import Excused, Findings, Kept, Owed
from apps.engine.kit.phrases import Said
from apps.engine.systems.general import phrases as general
from apps.engine.systems.signals import beyond, phrases
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.state import Inspection
from apps.engine.world import events
from apps.engine.world.world import World


def _key(world: World, driver: str, inspection: Inspection, report: str) -> str:
    return f"{world.train_of(driver).number}:{inspection.block}:{report}"


def _both_made(world: World, driver: str, inspection: Inspection) -> Findings:
    left_at = inspection.left_at
    if left_at is not None and world.now - left_at <= world.period("call_within_s"):
        who, name = world.person(driver), world.line.name_of(inspection.block)
        message = f"{who} reported the condition of {name}, and reported leaving it."
        yield Kept(driver, message, f"{driver} {inspection.since}")


@system.rule("SG-10")
def owes_reports(world: World, event: events.SectionCleared | events.YardCleared) -> Findings:
    if (inspection := beyond.inspection_ended(world, event)) is None:
        return
    driver, within = world.driver(event.train), world.period("call_within_s")
    first = f"{event.train} was first through {world.line.name_of(inspection.block)}"
    if not inspection.reported:
        key = _key(world, driver, inspection, "condition")
        yield Owed(driver, key, f"{first}, and did not report its condition.", within)
    key = _key(world, driver, inspection, "exit")
    yield Owed(driver, key, f"{first}, and did not report leaving it.", within)


@system.rule("SG-10")
def reports_condition(world: World, said: Said[phrases.BlockCondition]) -> Findings:
    if inspection := beyond.reports_condition(world, said):
        yield Excused(_key(world, said.sender, inspection, "condition"))
        if inspection.exit_reported:
            yield from _both_made(world, said.sender, inspection)


@system.rule("SG-10")
def reports_exit(
    world: World, said: Said[general.Arrived] | Said[general.SectionClear] | Said[general.Departed]
) -> Findings:
    if inspection := beyond.reports_exit(world, said):
        yield Excused(_key(world, said.sender, inspection, "exit"))
        if inspection.reported:
            yield from _both_made(world, said.sender, inspection)
