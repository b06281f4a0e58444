"""Saying that something is clear or safe only when it is."""

from apps.engine.kit.fields import ROAD_WORDS
from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.kit.phrases import ReadBackHeard, Told
from apps.engine.spec.scenario import BY_AUTHORITY
from apps.engine.systems.general import phrases
from apps.engine.systems.general.actions.levers import BlockingLifted, things_in
from apps.engine.systems.general.base import system
from apps.engine.world.forecast import far_bound
from apps.engine.world.world import World


def untruth_in(world: World, report: phrases.Arrived) -> str | None:
    train = world.on_track(report.train)
    berth = train.berth(world.line, world.now)
    if berth is None or berth.location != report.location:
        return f"it was not in a road at {world.line.name_of(report.location)}"
    if berth.kind != report.road:
        return f"it was on the {ROAD_WORDS[berth.kind]}, not the {ROAD_WORDS[report.road]}"
    if train.standing(world.line, world.now) not in {"in_clear", report.standing}:
        return "it was still moving" if train.moving else "its rear was foul"
    return None


def _stands_as_reported(world: World, told: Told[phrases.Arrived]) -> Findings:
    report, who = told.phrase, world.person(told.sender)
    if report.standing == "foul":
        return
    claim = f"{who} reported {report.train} {phrases.STANDING_WORDS[report.standing]}"
    if untruth := untruth_in(world, report):
        yield Broken(told.sender, f"{claim}, but {untruth}.")
    # Calling a section clear too soon has a duty of its own, but it earns no credit here.
    elif report.section != "clear" or not world.on_track(report.train).sections:
        yield Kept(told.sender, f"{claim}, and it was.")


def _has_not_gone(world: World, told: Told[phrases.Departed]) -> Findings:
    """A departure frees the road. One called just ahead of an authorised start is let go."""
    train, location = world.on_track(told.phrase.train), told.phrase.location
    berth, held = train.berth(world.line, world.now), train.authority
    if train.moving or berth is None or berth.location != location:
        return
    may_leave = (far_bound(train) - berth.end(train.direction)) * train.way > 0
    if train.working != BY_AUTHORITY and may_leave:
        return
    if held is None or held.origin != location:
        gone = f"{world.person(told.sender)} reported {told.phrase.train} away"
        place = world.line.name_of(location)
        yield Broken(told.sender, f"{gone} from {place}, where it stood with no authority to go.")


@system.rule("AS-08")
def driver_reports_leaving_truly(world: World, told: Told[phrases.Departed]) -> Findings:
    if world.role(told.sender) == "driver":
        yield from _has_not_gone(world, told)


@system.rule("AS-09")
def signaller_reports_leaving_truly(world: World, told: Told[phrases.Departed]) -> Findings:
    if world.role(told.sender) == "signaller":
        yield from _has_not_gone(world, told)


@system.rule("AS-08")
def driver_reports_clear_truly(world: World, told: Told[phrases.Arrived]) -> Findings:
    if world.role(told.sender) == "driver":
        yield from _stands_as_reported(world, told)


@system.rule("AS-08")
def gives_up_only_an_unused_authority(
    world: World, heard: ReadBackHeard[phrases.CancelAuthority]
) -> Findings:
    """Judged at the read-back: when it is confirmed is out of the driver's hands."""
    train = world.train_of(heard.receiver)
    held, berth = train.authority, train.berth(world.line, world.now)
    if held is None or (berth and berth.location == held.to):
        return  # It has been used to its end, even if a long train's rear is still outside.
    if held.entered and held.section in train.sections:
        message = f"{world.person(heard.receiver)} gave up an authority while in its section."
        yield Broken(heard.receiver, message, f"call {heard.call.id}")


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

    def needs_protecting(thing: str) -> bool:
        """Trouble reported after the blocking went on is protected by it too."""
        record = world.state.board.trains.get(thing)
        return record is None or record.disabled or thing in protected

    protected = world.state.blocking[section.id].protects
    still = [t for t in things_in(world, section.id) if needs_protecting(t) and is_there(t)]
    if section.id in world.state.board.reserved:
        areas = world.state.board.areas_over(section.lo, section.hi)
        still += [area.label for area in areas if area.excludes_trains]
    lifted = f"{who} lifted the blocking on {section.name}"
    fault = f"{lifted} with {still[0]} still there." if still else None
    yield judged(event.seat, fault, f"{who} kept {section.name} blocked for as long as was needed.")
