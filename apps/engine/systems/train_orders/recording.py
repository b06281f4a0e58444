"""Keeps Train Control's register from what it gives and what it is told."""

from dataclasses import replace
from typing import TypeAlias

from apps.engine.kit.phrases import Agreed, Told
from apps.engine.systems.general import phrases
from apps.engine.systems.paperwork.actions import Endorse
from apps.engine.systems.train_orders import calls, crew_calls
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.course import Block, Course
from apps.engine.systems.train_orders.register import (
    Doubt,
    Issue,
    Movement,
    OrderRegister,
    Status,
    numbered,
)
from apps.engine.units import opposite
from apps.engine.world.world import World

Progress: TypeAlias = phrases.Arrived | phrases.SectionClear | calls.ClearThrough


def issue_of(
    world: World, serial: int, holder: str, authority: calls.TrainAuthority, course: Course
) -> Issue:
    text = authority.text(world.line)
    return Issue(serial, authority.number, holder, course, authority.filled(), *text, world.now)


def end_issue(world: World, seat: str, issue: Issue, status: Status) -> None:
    issue.status, issue.ended = status, world.now
    if issue.paper and status != "live":
        Endorse(paper=issue.paper, mark=status).apply(world, seat)


def enter(world: World, movement: Movement, authority: calls.TrainAuthority) -> Issue:
    register, line = world.part(OrderRegister), world.line
    course = authority.course(line, movement.end(line), movement.direction)
    issue = issue_of(world, len(register.issues), movement.id, authority, course)
    register.issues.append(issue)
    blocks, last = new_blocks(world, movement, course, issue.serial), movement.held[-1]
    if course.leaves and last.place == course.start:
        movement.held[-1] = replace(last, direction=course.direction)
    movement.held += blocks
    if course.to:
        movement.asked_at = None
    if record := world.state.board.trains.get(movement.id):
        record.direction = movement.direction
        if record.at and course.leaves:
            record.plot(world.now, line.locations[record.at].at, "authorised")
    changed(world, movement)
    return issue


def new_blocks(world: World, movement: Movement, course: Course, serial: int) -> list[Block]:
    is_inside = movement.road_at(course.start) is not None
    return course.blocks(world.line, is_inside=is_inside, serial=serial)


def changed(world: World, movement: Movement) -> None:
    """The diagram and the train graph are drawn from the board, so it is kept in step."""
    world.part(OrderRegister).changed_at = world.now
    if record := world.state.board.trains.get(movement.id):
        record.occupying = {b.place: b.direction for b in reversed(movement.held) if not b.road}
        record.asked_at = movement.asked_at


def given_up_by(movement: Movement, report: Progress) -> list[Block]:
    """The track that a report frees."""
    if not isinstance(report, calls.ClearThrough) and report.train != movement.id:
        return []
    place = report.section if isinstance(report, phrases.SectionClear) else report.location
    index = next((n for n, block in enumerate(movement.held) if block.place == place), None)
    if index is None:
        return []
    if isinstance(report, phrases.Arrived):
        return movement.held[: max(0, index - (report.section != "clear"))]
    return movement.held[: min(index + 1, len(movement.held) - 1)]


def last_block_of(movement: Movement, issue: Issue) -> int | None:
    own = [n for n, block in enumerate(movement.held) if block.serial == issue.serial]
    return own[-1] if own else None


def kept_on_cancelling(movement: Movement, issue: Issue) -> list[Block]:
    """It still stands where it was last reported."""
    return movement.held[:1] + [b for b in movement.held[1:] if b.serial != issue.serial]


def _release(world: World, movement: Movement, count: int) -> None:
    for block in movement.held[1 : count + 1]:
        if block.road:
            _reach(movement, block.place)
    del movement.held[:count]
    changed(world, movement)


def _reach(movement: Movement, location: str) -> None:
    if movement.stops and movement.stops[0][0] == location:
        del movement.stops[0]


@system.reaction
def note_progress(
    world: World,
    told: Told[phrases.Arrived] | Told[phrases.SectionClear] | Told[calls.ClearThrough],
) -> None:
    register, report = world.part(OrderRegister), told.phrase
    if (movement := register.held_by(told.sender)) is None:
        return
    freed = given_up_by(movement, report)
    _release(world, movement, len(freed))
    if isinstance(report, phrases.Arrived) and report.train == movement.id:
        _note_road(world, movement, report)
    elif isinstance(report, calls.ClearThrough) and freed:
        movement.rear_foul = False
        if record := world.state.board.trains.get(movement.id):
            record.at = record.road = record.standing = record.position = None
            record.reported_at = world.now
            record.plot(world.now, world.line.locations[report.location].at, "departed")


def _note_road(world: World, movement: Movement, report: phrases.Arrived) -> None:
    block = movement.road_at(report.location)
    movement.rear_foul = report.standing != "in_clear"
    if block and not movement.rear_foul:
        movement.held[movement.held.index(block)] = replace(block, road=report.road)
    if block:
        _reach(movement, report.location)
    meets = world.part(OrderRegister).meets(movement.id)
    is_meeting = any(meet.location == report.location for meet in meets)
    if report.location in movement.shunts_allowed and not is_meeting:
        movement.shunting_at = report.location


@system.reaction
def note_departure(world: World, told: Told[phrases.Departed]) -> None:
    """It goes on the graph, but frees nothing: the rear may still be in the yard."""
    if movement := world.part(OrderRegister).movements.get(told.phrase.train):
        changed(world, movement)


def note_fulfilled(world: World, controller: str, movement: Movement, issue: Issue) -> None:
    register = world.part(OrderRegister)
    end_issue(world, controller, issue, "fulfilled")
    if (last := last_block_of(movement, issue)) is not None:
        _release(world, movement, last)
        movement.rear_foul = False
        _stand(world, movement)
    # A cross that has been carried out shows that the other train has come in complete.
    for meet in issue.course.meets:
        other = register.movements.get(meet.train)
        if other and meet.kind == "cross" and (block := other.road_at(meet.location)):
            _release(world, other, other.held.index(block))
            _stand(world, other)
    changed(world, movement)


def _stand(world: World, movement: Movement) -> None:
    record, (block, *onward) = world.state.board.trains.get(movement.id), movement.held
    if record is None or onward or record.at == block.place:
        return
    record.reported_at = world.now
    if block.road:
        record.at, record.road, record.standing = block.place, block.road, "in_clear"
        record.position = None
        record.plot(world.now, world.line.locations[block.place].at, "arrived")
    else:
        record.at = record.road = record.standing = None
        record.position = block.far_end(world.line)
        record.plot(world.now, record.position, "position")


@system.reaction
def note_cancelled(world: World, agreed: Agreed[calls.CancelTrainAuthority]) -> None:
    register = world.part(OrderRegister)
    movement = register.held_by(agreed.receiver)
    if movement and (issue := numbered(register.issued_to(movement.id), agreed.phrase.number)):
        movement.held = kept_on_cancelling(movement, issue)
        end_issue(world, agreed.sender, issue, "cancelled")
        changed(world, movement)


@system.reaction
def note_asking(world: World, told: Told[phrases.Ready]) -> None:
    movement = world.part(OrderRegister).held_by(told.sender)
    if movement and movement.id == told.phrase.train:
        movement.asked_at = world.now


@system.reaction
def note_locomotive(world: World, told: Told[calls.LeadLocomotive]) -> None:
    if movement := world.part(OrderRegister).movements.get(told.phrase.train):
        movement.loco = told.phrase.loco
        changed(world, movement)


@system.reaction
def note_doubt(world: World, told: Told[crew_calls.MarkerUnseen]) -> None:
    register, report = world.part(OrderRegister), told.phrase
    movement = register.movements.get(report.train)
    if movement is None or world.role(told.receiver) != "controller":
        return
    came = (movement.road_at(report.location) or movement.held[0]).direction
    section = world.line.section_from(report.location, opposite(came))
    if section and not register.in_doubt(section.id):
        register.doubts.append(Doubt(movement.id, section.id, told.sender, world.now))
        world.state.board.sections[section.id].condition = "unknown"
        changed(world, movement)


@system.reaction
def note_last_vehicle(world: World, told: Told[calls.LastVehicle]) -> None:
    register, report = world.part(OrderRegister), told.phrase
    movement = register.held_by(told.sender)
    for doubt in register.doubts:
        if movement and doubt.train == movement.id and doubt.lifted is None:
            is_whole = (report.vehicle, report.complete) == (movement.last_vehicle, "yes")
            doubt.last_vehicle, doubt.lifted = report.vehicle, world.now if is_whole else None
            section = world.state.board.sections[doubt.section]
            section.condition = "clear" if is_whole else "obstructed"
            changed(world, movement)


@system.reaction
def note_shunt_asked(world: World, told: Told[calls.AskToShunt]) -> None:
    movement = world.part(OrderRegister).held_by(told.sender)
    if movement and told.phrase.location not in movement.shunts_asked:
        movement.shunts_asked.append(told.phrase.location)


@system.reaction
def note_shunt_allowed(world: World, agreed: Agreed[calls.MayShunt]) -> None:
    place = agreed.phrase.location
    if movement := world.part(OrderRegister).held_by(agreed.receiver):
        movement.shunts_asked = [asked for asked in movement.shunts_asked if asked != place]
        movement.shunts_allowed = list(dict.fromkeys([*movement.shunts_allowed, place]))
        if movement.held[0].place == place:
            movement.shunting_at = place


@system.reaction
def note_shunt_done(world: World, told: Told[calls.WaysideShuntDone]) -> None:
    place = told.phrase.location
    if movement := world.part(OrderRegister).held_by(told.sender):
        movement.shunts_allowed = [one for one in movement.shunts_allowed if one != place]
        movement.shunting_at = None if movement.shunting_at == place else movement.shunting_at
