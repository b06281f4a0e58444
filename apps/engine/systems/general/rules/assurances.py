"""Saying that something is clear or safe only when it is."""

from apps.engine.kit.fields import ROAD_WORDS
from apps.engine.kit.findings import Broken, Findings, judged
from apps.engine.kit.phrases import Agreed, Told
from apps.engine.systems.general import phrases
from apps.engine.systems.general.actions.levers import BlockingLifted, things_in
from apps.engine.systems.general.base import system
from apps.engine.world.world import World


def _stands_as_reported(world: World, told: Told[phrases.Arrived]) -> Findings:
    report, who = told.phrase, world.person(told.sender)
    if report.standing == "foul":
        return
    train = world.on_track(report.train)
    berth, standing = train.berth(world.line, world.now), train.standing(world.line, world.now)
    claim = f"{who} reported {report.train} {phrases.STANDING_WORDS[report.standing]}"
    fault = None
    if berth is None or berth.location != report.location:
        fault = f"{claim} at {world.line.name_of(report.location)}, but it had not reached a road there."
    elif berth.kind != report.road:
        fault = (
            f"{claim} on the {ROAD_WORDS[report.road]}, but it was on the {ROAD_WORDS[berth.kind]}."
        )
    elif standing not in {"in_clear", report.standing}:
        fault = f"{claim}, but {'it was still moving' if train.moving else 'its rear was foul'}."
    yield judged(told.sender, fault, f"{claim}, and it was.")


@system.rule("AS-08")
def driver_reports_clear_truly(world: World, told: Told[phrases.Arrived]) -> Findings:
    if world.role(told.sender) == "driver":
        yield from _stands_as_reported(world, told)


@system.rule("AS-08")
def gives_up_only_an_unused_authority(
    world: World, agreed: Agreed[phrases.CancelAuthority]
) -> Findings:
    train = world.train_of(agreed.receiver)
    if train.authority and train.authority.entered and train.authority.section in train.sections:
        message = f"{world.person(agreed.receiver)} gave up an authority while in its section."
        yield Broken(agreed.receiver, message)


@system.rule("AS-09")
def signaller_assures_truly(world: World, told: Told[phrases.Arrived]) -> Findings:
    if world.role(told.sender) == "signaller":
        yield from _stands_as_reported(world, told)


@system.rule("AS-09")
def lifts_blocking_only_when_ended(world: World, event: BlockingLifted) -> Findings:
    section, who = world.line.sections[event.section], world.person(event.seat)

    def is_there(thing: str) -> bool:
        if thing in world.state.trains:
            return section.id in world.on_track(thing).sections
        return any(
            section.lo <= other.at <= section.hi for other in world.state.obstructions.values()
        )

    protected, reported = world.state.blocking[section.id].protects, things_in(world, section.id)
    still = [thing for thing in protected if thing in reported and is_there(thing)]
    fault = (
        f"{who} lifted the blocking on {section.name} with {still[0]} still there."
        if still
        else None
    )
    yield judged(event.seat, fault, f"{who} kept {section.name} blocked for as long as was needed.")
