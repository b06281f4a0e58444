"""A staff that cannot be found: putting it out of use, and advertising its loss."""

from apps.engine.kit.findings import Done, Excused, Findings, Kept, Owed, judged
from apps.engine.kit.phrases import Given, Grant, Told
from apps.engine.systems.staff_ticket import events, phrases
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.effects import ends_in_reach, is_out_of_use
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.systems.staff_ticket.working import hops
from apps.engine.world.board import TrainRecord
from apps.engine.world.events import Settled
from apps.engine.world.world import World


def _was_missing(world: World, section: str) -> str:
    return f"The {world.line.name_of(section)} staff was missing, and Train Control"


@system.rule("ST-24")
def owes_word_and_covers(world: World, told: Told[phrases.TokenTrouble]) -> Findings:
    section = world.line.sections[told.phrase.section]
    is_news = world.part(StaffWorking).records[section.id].trouble is None
    is_missing = told.phrase.trouble == "missing" and is_out_of_use(world, told)
    if not (is_news and is_missing and world.in_role("operations_manager")):
        return
    never = f"{_was_missing(world, section.id)} never"
    yield Owed(told.receiver, f"{section.id}:manager", f"{never} told the operations manager.")
    for end in section.ends if section.tickets else ():
        message = f"{never} had its box at {world.line.name_of(end)} covered."
        yield Owed(told.receiver, f"{section.id}:cover:{end}", message)


@system.rule("ST-24")
def tells_the_manager(world: World, told: Told[phrases.StaffOutOfUse]) -> Findings:
    if told.phrase.trouble == "missing":
        name = world.line.name_of(told.phrase.section)
        message = f"Train Control told the operations manager about the {name} staff."
        yield Done(f"{told.phrase.section}:manager", message)


@system.rule("ST-24")
def has_the_boxes_covered(world: World, told: Told[phrases.CoverBoxes]) -> Findings:
    for end in ends_in_reach(world, told):
        message = f"Train Control arranged a cover for the box at {world.line.name_of(end)}."
        yield Done(f"{told.phrase.section}:cover:{end}", message)


@system.rule("ST-24")
def boxes_are_covered_already(world: World, told: Told[phrases.CoversOn]) -> Findings:
    yield Excused(f"{told.phrase.section}:cover")


def _wants(world: World, record: TrainRecord, section: str) -> bool:
    """The train stands ready to go through the section, and has nothing to go on."""
    if world.state.trains[record.number].sections:
        return False
    if held := record.authority:
        return held.section == section and held.token != "spa" and record.at is not None
    hop = next(iter(hops(world.line, record, world.timetable)), None)
    if hop is None or hop.section.id != section or hop.due > world.now:
        return False
    return hop.origin in hop.section.ends and hop.to == hop.section.other_end(hop.origin)


def _kept_waiting(world: World, section: str) -> str | None:
    board, ends = world.state.board, world.line.sections[section].ends
    offered = any(
        call.values.get("token") == "spa"
        for call in world.state.radio.calls
        if call.at >= world.now - world.period("reasonable_time_s") or call.is_open
    )
    if offered or board.sections[section].last_train_unknown or section in world.state.blocking:
        return None
    for record in board.others(""):
        others_about = any(
            other.authority or other.at in {None, *ends} for other in board.others(record.number)
        )
        if not others_about and _wants(world, record, section):
            return record.number
    return None


@system.rule("ST-24")
def owes_special_working(world: World, event: Settled) -> Findings:
    """Owed only while a train stands ready and nothing else keeps it from the section."""
    for section, staff in world.part(StaffWorking).records.items():
        if staff.trouble != "missing":
            continue
        if train := _kept_waiting(world, section):
            message = f"{_was_missing(world, section)} left {train} with no special working."
            for seat in world.in_role("controller"):
                yield Owed(seat, f"{section}:working", message, renew=False)
        else:
            yield Excused(f"{section}:working")


@system.rule("ST-24")
def brings_in_special_working(world: World, given: Given[Grant]) -> Findings:
    held = given.phrase.authority(world, world.train_of(given.receiver).number)
    if held.token == "spa" and world.part(StaffWorking).records[held.section].trouble == "missing":
        name = world.line.name_of(held.section)
        yield Kept(given.sender, f"Train Control brought in special working for {name}.")


@system.rule("ST-24")
@system.rule("ST-25")
def turns_up_in_time(world: World, told: Told[phrases.StaffFound]) -> Findings:
    """Until a Train Control Report is issued, a staff back in its place ends the matter."""
    report = told.phrase
    is_back = report.now == "in_place" and world.role(told.receiver) == "controller"
    if is_back and not world.part(StaffWorking).records[report.section].report_issued:
        yield Excused(report.section)


@system.rule("ST-25")
def owes_publicity(world: World, event: events.LossDeclared) -> Findings:
    section = world.line.sections[event.section]
    never = f"Train Control declared the {section.name} staff lost, and never"
    yield Owed(event.seat, f"{section.id}:report", f"{never} issued a Train Control Report.")
    for end in section.ends:
        message = f"{never} advertised it at {world.line.name_of(end)}."
        yield Owed(event.seat, f"{section.id}:notice:{end}", message)


@system.rule("ST-25")
def advertises(world: World, event: events.LossAdvertised) -> Findings:
    message = f"Train Control advertised the loss at {world.line.name_of(event.location)}."
    yield Done(f"{event.section}:notice:{event.location}", message)


@system.rule("ST-25")
def issues_the_report(world: World, event: events.LossReported) -> Findings:
    yield Done(f"{event.section}:report", "Train Control put the loss in a Train Control Report.")


@system.rule("AS-09")
def covers_really_are_on(world: World, told: Told[phrases.CoversOn]) -> Findings:
    boxes = [box for box in world.state.tokens.boxes if box.section == told.phrase.section]
    bare = next((world.line.name_of(box.location) for box in boxes if not box.covered), None)
    if boxes:
        assured = f"{world.person(told.sender)} gave an assurance that both boxes were covered"
        fault = bare and f"{assured}, but the one at {bare} was not."
        yield judged(told.sender, fault, f"{assured}, and they were.")


@system.rule("AS-09")
def covers_stay_on(world: World, event: events.CoverLifted) -> Findings:
    staff, working = world.state.tokens.staff_of(event.section), world.part(StaffWorking)
    if world.role(event.seat) == "signaller" and working.records[event.section].trouble:
        uncovered = f"{world.person(event.seat)} uncovered a box"
        is_unusable = staff.keeping == "lost" or staff.damaged or staff.id in working.condemned
        fault = f"{uncovered} while its staff was still out of use." if is_unusable else None
        yield judged(event.seat, fault, f"{uncovered} once its staff was back.")
