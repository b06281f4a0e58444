"""The controller's duties, judged on the record when the controller stands by an authority."""

from collections.abc import Iterable
from dataclasses import replace

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Missed, Owed, judged
from apps.engine.kit.phrases import CallEvent, Given, Told
from apps.engine.systems.general import phrases
from apps.engine.systems.train_orders import vetting
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.calls import (
    CancelTrainAuthority,
    SectionProved,
    TrainAuthority,
)
from apps.engine.systems.train_orders.panels import desk_of
from apps.engine.systems.train_orders.plan import Plan
from apps.engine.systems.train_orders.proposal import Proposal
from apps.engine.systems.train_orders.recording import kept_on_cancelling
from apps.engine.systems.train_orders.register import OrderRegister, numbered
from apps.engine.world.events import YardEntered
from apps.engine.world.world import World


def proposed(world: World, event: CallEvent[TrainAuthority]) -> Proposal | None:
    """None if the record changed after it was dictated, and the controller never confirmed it."""
    register = world.part(OrderRegister)
    movement = register.held_by(event.receiver)
    is_overtaken = event.call.status != "confirmed" and register.changed_at > event.call.at
    if movement is None or is_overtaken:
        return None
    desk = replace(desk_of(world), date=world.setup(Plan).today(world, event.call.at))
    return Proposal(world, desk, world.state.board, movement, event.phrase)


def _verdict(seat: str, proposal: Proposal, faults: Iterable[str], kept: str | None) -> Findings:
    if fault := next(iter(faults), None):
        yield Broken(seat, f"{proposal.name} {fault}.")
    elif kept:
        yield Kept(seat, f"{proposal.name} {kept}.")


@system.rule("TA-01")
def crosses_before_leaving_a_terminal(world: World, given: Given[TrainAuthority]) -> Findings:
    if proposal := proposed(world, given):
        course = proposal.course
        is_crossing = any((m.kind, m.location) == ("cross", course.start) for m in course.meets)
        applies = is_crossing and proposal.territory.is_terminal(world.line, course.start)
        kept = "set out the cross at the terminal first" if applies else None
        yield from _verdict(given.sender, proposal, vetting.terminal_cross(proposal), kept)


@system.rule("TA-02")
def second_cross_on_a_second_authority(world: World, given: Given[TrainAuthority]) -> Findings:
    if proposal := proposed(world, given):
        course = proposal.course
        is_second = course.leaves and any(meet.location != course.start for meet in course.meets)
        applies = is_second and proposal.terminal_cross()
        kept = "gave the second cross, to follow the first authority" if applies else None
        yield from _verdict(given.sender, proposal, vetting.second_cross(proposal), kept)


@system.rule("TA-03")
def names_where_it_starts(world: World, given: Given[TrainAuthority]) -> Findings:
    if (proposal := proposed(world, given)) and vetting.is_from_outside(proposal):
        faults = vetting.starting_place(proposal)
        yield from _verdict(given.sender, proposal, faults, "said where it starts")


@system.rule("TA-05")
def addresses_it_fully(world: World, given: Given[TrainAuthority]) -> Findings:
    if proposal := proposed(world, given):
        faults = vetting.address(proposal)
        yield from _verdict(given.sender, proposal, faults, "was fully and rightly addressed")


@system.rule("TA-06")
def supports_without_contradicting(world: World, given: Given[TrainAuthority]) -> Findings:
    if proposal := proposed(world, given):
        kept = "gave its supporting information as nil"
        kept = "had supporting information that agreed with it" if not given.phrase.nil else kept
        yield from _verdict(given.sender, proposal, vetting.supporting_information(proposal), kept)


@system.rule("AS-06")
def never_overlaps(world: World, given: Given[TrainAuthority]) -> Findings:
    if proposal := proposed(world, given):
        is_clear = proposal.blocks and not any(proposal.overlaps()) and not proposal.areas()
        kept = "overlapped no other authority" if is_clear else None
        yield from _verdict(given.sender, proposal, vetting.overlap(proposal), kept)


@system.rule("AS-06")
def cancels_no_cross_that_is_needed(world: World, given: Given[CancelTrainAuthority]) -> Findings:
    """The cross on one authority may be all that keeps two others apart."""
    desk = desk_of(world)
    movement = desk.register.held_by(given.receiver)
    issue = movement and numbered(desk.register.issued_to(movement.id), given.phrase.number)
    if movement is None or not issue or given.call.status != "confirmed" or not issue.course.meets:
        return
    others = [one for one in desk.register.issues if one is not issue]
    after = replace(desk, register=replace(desk.register, issues=others))
    held = kept_on_cancelling(movement, issue)
    for rest in (one for one in after.register.live(movement.id) if one.course.after is None):
        before = [block for block in held if block.serial != rest.serial] or held[:1]
        authority = TrainAuthority.read(rest.values)
        left = Proposal(world, after, world.state.board, replace(movement, held=before), authority)
        for other, block in left.overlaps():
            if any(block.is_same_track(still) for still in held):
                shared = f"{movement.id} and {other.id} both held {left.block_words(block)}"
                yield Broken(given.sender, f"With TA {issue.number} cancelled, {shared}.")
                return


@system.rule("CX-01")
def sets_out_every_meeting(world: World, given: Given[TrainAuthority]) -> Findings:
    if (proposal := proposed(world, given)) is None:
        return
    own, register = proposal.movement, proposal.register
    kept = "set out its cross or pass" if proposal.course.meets else None
    yield from _verdict(given.sender, proposal, vetting.crosses(proposal), kept)
    if given.call.status == "refused":
        return
    for meet in proposal.course.meets:
        yield Done(f"{own.id}:{meet.location}:{meet.train}", f"{own.id} was told of its cross too.")
    for other, theirs in proposal.company():
        is_on_its_way = other.held[0].place != theirs.place and not other.rear_foul
        is_exempt = proposal.territory.is_terminal(world.line, theirs.place)
        if is_on_its_way and not is_exempt and not register.meet_between(other.id, own.id):
            place = world.line.name_of(theirs.place)
            message = (
                f"{other.id} came into {place} with no authority for its meeting with {own.id}."
            )
            if not _is_in(world, other.id, theirs.place):
                yield Owed(given.sender, f"{other.id}:{theirs.place}:{own.id}", message)


def _is_in(world: World, train: str, location: str) -> bool:
    return world.state.trains[train].yard(world.line, world.now) is world.line.locations[location]


@system.rule("CX-01")
def tells_both_trains_in_time(world: World, event: YardEntered) -> Findings:
    register = world.part(OrderRegister)
    for other in register.movements.values():
        if other.road_at(event.location) is None:
            yield Excused(f"{event.train}:{event.location}:{other.id}")
    yield Missed(f"{event.train}:{event.location}")


@system.rule("CX-01")
def has_nobody_to_tell(world: World, told: Told[phrases.Arrived]) -> Findings:
    yield Excused(f"{told.phrase.train}:{told.phrase.location}")


@system.rule("CX-07")
def gives_no_doubtful_section(world: World, given: Given[TrainAuthority]) -> Findings:
    if proposal := proposed(world, given):
        sections = {block.place for block in proposal.blocks}
        applies = any(doubt.section in sections for doubt in proposal.register.doubts)
        kept = "waited until the section was confirmed clear" if applies else None
        yield from _verdict(given.sender, proposal, vetting.doubtful_section(proposal), kept)


@system.rule("CX-07")
def confirms_only_a_proved_section(world: World, given: Given[SectionProved]) -> Findings:
    register, section = world.part(OrderRegister), given.phrase.section
    said = f"Train Control confirmed the {world.line.name_of(section)} section clear"
    doubt = register.in_doubt(section)
    if doubt and doubt.at > given.call.at:
        return
    if doubt or any(known.section == section for known in register.doubts):
        fault = f"{said} before {doubt.train} was proved complete." if doubt else None
        yield judged(given.sender, fault, f"{said} once the train was proved complete.")


@system.rule("CX-09")
def works_the_bunker_siding(world: World, given: Given[TrainAuthority]) -> Findings:
    if proposal := proposed(world, given):
        applies = any(map(proposal.is_bunker, proposal.blocks)) or vetting.in_bunkers(proposal)
        kept = "gave the advice that the bunker siding calls for" if applies else None
        yield from _verdict(given.sender, proposal, vetting.bunker(proposal), kept)
