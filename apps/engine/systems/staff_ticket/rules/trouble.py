"""Tokens that are lost, damaged or found."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Owed, judged
from apps.engine.kit.phrases import Agreed, Given, Grant, Said, Told
from apps.engine.systems.general.phrases import CancelAuthority
from apps.engine.systems.staff_ticket import events, phrases
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.effects import ends_in_reach, is_out_of_use
from apps.engine.systems.staff_ticket.handling import staff_location
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.systems.staff_ticket.working import hops
from apps.engine.world.events import SectionCleared, SectionEntered, Settled, Stopped
from apps.engine.world.world import World


@system.rule("ST-22")
def owes_a_report(world: World, event: events.MishapNoticed) -> Findings:
    on_record = event.token == "staff" and world.part(StaffWorking).records[event.section].trouble
    if event.trouble != "found" and not on_record:
        what = f"the {world.line.name_of(event.section)} {event.token} was {event.trouble}"
        message = f"{world.person(event.seat)} did not promptly tell Train Control that {what}."
        yield Owed(
            event.seat,
            f"{event.section}:{event.token}:{event.trouble}",
            message,
            world.period("report_within_s"),
        )


@system.rule("ST-22")
def finds_the_bracket_empty(world: World, agreed: Agreed[Grant]) -> Findings:
    train = world.train_of(agreed.receiver).number
    held = agreed.phrase.authority(world, train)
    yield Excused(f"bracket:{train}")
    if (
        held.origin is None
        or held.token not in {"staff", "ticket"}
        or world.place_of(agreed.receiver) != held.origin
    ):
        return
    staff = world.state.tokens.staff_of(held.section)
    known = world.part(StaffWorking).records[held.section].trouble
    if staff_location(world, staff) != held.origin and not known and agreed.held == agreed.phrase:
        fetcher = world.signaller(held.origin) or agreed.receiver
        message = f"{world.person(fetcher)} did not promptly tell Train Control that the {world.line.name_of(held.section)} staff was not there."
        yield Owed(
            fetcher, f"bracket:{train}:{held.section}", message, world.period("report_within_s")
        )


@system.rule("ST-22")
def staff_is_no_longer_wanted(world: World, agreed: Agreed[CancelAuthority]) -> Findings:
    yield Excused(f"bracket:{world.train_of(agreed.receiver).number}")


@system.rule("ST-22")
def staff_comes_in(world: World, event: Stopped) -> Findings:
    for staff in world.state.tokens.staffs_with(world.driver(event.train)):
        for other in world.trains():
            if world.place_of(world.driver(other.number)) == staff_location(world, staff):
                yield Excused(f"bracket:{other.number}:{staff.section}")


@system.rule("ST-22")
def reports_trouble(world: World, said: Said[phrases.TokenTrouble]) -> Findings:
    report = said.phrase
    if world.role(said.call.to) != "controller":
        return
    what = f"the {world.line.name_of(report.section)} {report.token} {report.trouble}"
    message = f"{world.person(said.sender)} promptly reported {what}."
    yield Done(f"{report.section}:{report.token}:{report.trouble}", message, said.sender)
    if (report.token, report.trouble) == ("staff", "missing"):
        yield from (
            Done(f"bracket:{train}:{report.section}", message, said.sender)
            for train in world.state.trains
        )


@system.rule("ST-23")
def waits_for_a_new_authority(world: World, event: SectionEntered) -> Findings:
    working, driver = world.part(StaffWorking), world.driver(event.train)
    arrived = max((p.at for p in world.state.passages if p.train == event.train), default=0)
    lost_here = any(
        (m.seat, m.section, m.trouble) == (driver, event.section, "missing") and m.at >= arrived
        for m in working.mishaps
    )
    if event.train in working.voided:
        yield Broken(
            driver,
            f"{event.train} lost its token before leaving, and left without a new authority.",
        )
    elif lost_here and world.state.trains[event.train].authority:
        yield Kept(
            driver, f"{event.train} lost its token before leaving, and waited for a new authority."
        )


@system.rule("ST-23")
def may_finish_the_move(world: World, event: SectionCleared) -> Findings:
    if event.train in world.part(StaffWorking).lost_on_the_way:
        yield Kept(
            world.driver(event.train),
            f"{event.train} lost its token after leaving, and finished its move.",
        )


@system.rule("ST-24")
def owes_three_things(world: World, told: Told[phrases.TokenTrouble]) -> Findings:
    section = world.line.sections[told.phrase.section]
    is_news = world.part(StaffWorking).records[section.id].trouble is None
    if told.phrase.trouble != "missing" or not is_news or not is_out_of_use(world, told):
        return
    missing = f"The {section.name} staff was missing, and Train Control"
    if world.in_role("operations_manager"):
        yield Owed(
            told.receiver, f"{section.id}:manager", f"{missing} never told the operations manager."
        )
        for end in section.ends if section.tickets else ():
            yield Owed(
                told.receiver,
                f"{section.id}:cover:{end}",
                f"{missing} never had its box at {world.line.name_of(end)} covered.",
            )


@system.rule("ST-24")
def owes_special_working(world: World, event: Settled) -> Findings:
    """Owed only while a train stands ready and nothing else keeps it from the section."""
    for section, staff in world.part(StaffWorking).records.items():
        if staff.trouble != "missing":
            continue
        if waiting := _kept_waiting(world, section):
            message = f"The {world.line.name_of(section)} staff was missing, and Train Control left {waiting} waiting with no special working."
            yield from (
                Owed(seat, f"{section}:working", message, renew=False)
                for seat in world.in_role("controller")
            )
        else:
            yield Excused(f"{section}:working")


def _kept_waiting(world: World, section: str) -> str | None:
    board = world.state.board
    offered = any(
        call.values.get("token") == "spa"
        for call in world.state.radio.calls
        if call.at >= world.now - world.period("reasonable_time_s") or call.is_open
    )
    if offered or board.sections[section].last_train_unknown or section in world.state.blocking:
        return None
    for record in board.others(""):
        held = record.authority
        stale = held and held.section == section and held.token != "spa" and record.at
        next_hop = next(iter(hops(world.line, record, world.timetable)), None) if not held else None
        ready = (
            next_hop
            and next_hop.section.id == section
            and next_hop.due <= world.now
            and next_hop.to != next_hop.origin
        )
        others = [
            other
            for other in board.others(record.number)
            if other.authority or other.at is None or other.at in world.line.sections[section].ends
        ]
        if (stale or ready) and not others:
            return record.number
    return None


@system.rule("ST-24")
def brings_in_special_working(world: World, given: Given[Grant]) -> Findings:
    held = given.phrase.authority(world, world.train_of(given.receiver).number)
    if held.token == "spa" and world.part(StaffWorking).records[held.section].trouble == "missing":
        yield Kept(
            given.sender,
            f"Train Control brought in special working for {world.line.name_of(held.section)}.",
        )


@system.rule("ST-24")
def tells_the_manager(world: World, told: Told[phrases.StaffOutOfUse]) -> Findings:
    name = world.line.name_of(told.phrase.section)
    yield Done(
        f"{told.phrase.section}:manager",
        f"Train Control told the operations manager about the {name} staff.",
    )


@system.rule("ST-24")
def has_the_boxes_covered(world: World, told: Told[phrases.CoverBoxes]) -> Findings:
    for end in ends_in_reach(world, told):
        yield Done(
            f"{told.phrase.section}:cover:{end}",
            f"Train Control arranged a cover for the box at {world.line.name_of(end)}.",
        )


@system.rule("ST-24")
def no_longer_missing(world: World, told: Told[phrases.StaffFound]) -> Findings:
    if (
        told.phrase.now == "in_place"
        and not world.part(StaffWorking).records[told.phrase.section].declared_lost
    ):
        yield Excused(told.phrase.section)


@system.rule("ST-25")
def owes_publicity(world: World, event: events.LossDeclared) -> Findings:
    section = world.line.sections[event.section]
    declared = f"Train Control declared the {section.name} staff lost, and never"
    yield Owed(event.seat, f"{section.id}:report", f"{declared} issued a Train Control Report.")
    for end in section.ends:
        yield Owed(
            event.seat,
            f"{section.id}:notice:{end}",
            f"{declared} advertised it at {world.line.name_of(end)}.",
        )


@system.rule("ST-25")
def advertises(world: World, event: events.LossAdvertised) -> Findings:
    yield Done(
        f"{event.section}:notice:{event.location}",
        f"Train Control advertised the loss at {world.line.name_of(event.location)}.",
    )


@system.rule("ST-25")
def issues_the_report(world: World, event: events.LossReported) -> Findings:
    yield Done(f"{event.section}:report", "Train Control put the loss in a Train Control Report.")


def _is_condemned(world: World, section: str) -> bool:
    return world.state.tokens.staff_of(section).id in world.part(StaffWorking).condemned


@system.rule("ST-26")
def finder_owes(world: World, event: events.MishapNoticed) -> Findings:
    if event.trouble == "found" and _is_condemned(world, event.section):
        found = f"{world.person(event.seat)} found the lost {world.line.name_of(event.section)} staff, and never"
        yield Owed(event.seat, f"{event.section}:tell", f"{found} told Train Control.")
        if world.place_of(event.seat):
            yield Owed(event.seat, f"{event.section}:secure", f"{found} locked it away.")


@system.rule("ST-26")
def owes_securing_at_the_next_stand(world: World, event: Stopped) -> Findings:
    driver = world.driver(event.train)
    for staff in world.state.tokens.staffs_with(driver):
        if _is_condemned(world, staff.section) and world.place_of(driver):
            message = f"{world.person(driver)} had the lost {world.line.name_of(staff.section)} staff, and never locked it away."
            yield Owed(driver, f"{staff.section}:secure", message, renew=False)


@system.rule("ST-26")
def secures_it(world: World, event: events.StaffSecured) -> Findings:
    yield Done(
        f"{event.section}:secure",
        f"{world.person(event.seat)} locked the found staff away.",
        event.seat,
    )


@system.rule("ST-26")
def passes_the_word(world: World, said: Said[phrases.StaffFound]) -> Findings:
    section, record = said.phrase.section, world.part(StaffWorking).records[said.phrase.section]
    name, roles = world.line.name_of(section), (world.role(said.sender), world.role(said.call.to))
    if roles == ("controller", "operations_manager"):
        yield Done(
            f"{section}:manager",
            f"Train Control told the operations manager that the {name} staff was found.",
        )
    elif roles[1] == "controller":
        yield Done(
            f"{section}:tell",
            f"{world.person(said.sender)} told Train Control that the {name} staff was found.",
            said.sender,
        )
        if (
            said.call.delivered
            and record.report_issued
            and record.found_at is None
            and world.in_role("operations_manager")
        ):
            yield Owed(
                said.receiver,
                f"{section}:manager",
                f"Train Control never told the operations manager that the {name} staff was found.",
            )


@system.rule("ST-26")
def is_not_carried(world: World, event: SectionEntered) -> Findings:
    driver, held = world.driver(event.train), world.state.trains[event.train].authority
    relied_on = not held or held.token != "spa"
    if (
        relied_on
        and _is_condemned(world, event.section)
        and world.state.tokens.staff_of(event.section).is_with(driver)
    ):
        yield Broken(driver, f"{event.train} travelled on a staff that had been reported lost.")


@system.rule("ST-26")
def is_not_authorised(world: World, given: Given[Grant]) -> Findings:
    held = given.phrase.authority(world, world.train_of(given.receiver).number)
    if (
        held.origin
        and held.token in {"staff", "ticket"}
        and world.part(StaffWorking).records[held.section].report_issued
    ):
        yield Broken(
            given.sender,
            f"Train Control authorised a train on the {world.line.name_of(held.section)} staff after reporting it lost.",
        )


@system.rule("AS-09")
def covers_really_are_on(world: World, told: Told[phrases.CoversOn]) -> Findings:
    bare = [
        box
        for box in world.state.tokens.boxes
        if box.section == told.phrase.section and not box.covered
    ]
    assured = f"{world.person(told.sender)} gave an assurance that both boxes were covered"
    fault = (
        f"{assured}, but the one at {world.line.name_of(bare[0].location)} was not."
        if bare
        else None
    )
    if world.line.sections[told.phrase.section].tickets:
        yield judged(told.sender, fault, f"{assured}, and they were.")


@system.rule("AS-09")
def covers_stay_on(world: World, event: events.CoverLifted) -> Findings:
    staff, who = world.state.tokens.staff_of(event.section), world.person(event.seat)
    if (
        world.role(event.seat) == "signaller"
        and world.part(StaffWorking).records[event.section].trouble
    ):
        back = (
            staff.keeping != "lost"
            and not staff.damaged
            and not _is_condemned(world, event.section)
        )
        fault = None if back else f"{who} uncovered a box while its staff was still out of use."
        yield judged(event.seat, fault, f"{who} uncovered a box once its staff was back.")
