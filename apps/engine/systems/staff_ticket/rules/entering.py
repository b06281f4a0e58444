"""What a driver must have to enter a section, or to start back from within one."""

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.systems.signals import block
from apps.engine.systems.signals.effects import has_authority_to_pass, holds_token
from apps.engine.systems.signals.state import Signalling
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.events import MishapNoticed, TicketIssued
from apps.engine.systems.staff_ticket.handling import staff_location
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.world.events import SectionEntered, SignalPassed, Started
from apps.engine.world.tokens import Ticket
from apps.engine.world.track import Signal
from apps.engine.world.trains import Train
from apps.engine.world.world import World


class Entry:
    """A train going into a section, and what its driver has for it."""

    def __init__(self, world: World, event: SectionEntered) -> None:
        self.train = world.state.trains[event.train]
        self.driver = world.driver(event.train)
        self.staff = world.state.tokens.staff_of(event.section)
        self.has_staff = self.staff.is_with(self.driver)
        self.ticket = _ticket_for(world, event)
        self.needs_no_token = _needs_no_token(world, event)
        self.words = f"{event.train} entered {world.line.name_of(event.section)}"


def _ticket_for(world: World, event: SectionEntered) -> Ticket | None:
    """A ticket is good for one trip, by the train and from the end that it names."""
    wanted, spent = (event.section, event.location, event.train), world.part(StaffWorking).spent
    held = world.state.tokens.tickets_with(world.driver(event.train))
    good = (t for t in held if (t.section, t.origin, t.train) == wanted and t.id not in spent)
    return next(good, None)


def _needs_no_token(world: World, event: SectionEntered) -> bool:
    held = world.state.trains[event.train].authority
    if held is None or held.section != event.section:
        return False
    if held.kind == "assist" and held.token == "none":
        # A driver must take Train Control's word for where the staff is, unless it is right here.
        return staff_location(world, world.state.tokens.staff_of(held.section)) != event.location
    return held.token == "spa"


def this_entry(train: Train, section: str) -> str:
    return f"{train.number} {train.trip} {section}"


def committed_train(world: World, event: MishapNoticed) -> Train | None:
    """The train that has lost its token when too close to the section to stop short of it."""
    if event.trouble != "missing" or world.seats[event.seat].train is None:
        return None
    train, section = world.train_of(event.seat), world.line.sections[event.section]
    room = train.distance_to(section.lo if train.direction == "down" else section.hi, world.now)
    return train if train.moving and 0 <= room < world.stopping_distance(train) else None


@system.rule("ST-01")
def carries_the_token(world: World, event: SectionEntered) -> Findings:
    entry = Entry(world, event)
    if entry.has_staff or entry.ticket:
        token = "staff" if entry.has_staff else "ticket"
        yield Kept(entry.driver, f"{entry.words} carrying its {token}.")
    elif not entry.needs_no_token:
        message = f"{entry.words} with neither its staff nor a ticket made out for that move."
        yield Broken(entry.driver, message, this_entry(entry.train, event.section))


@system.rule("ST-01")
def had_it_until_too_late_to_stop(world: World, event: MishapNoticed) -> Findings:
    if train := committed_train(world, event):
        message = f"{train.number} had its token until it could no longer stop within the yard."
        yield Kept(event.seat, message, this_entry(train, event.section))


def _is_authorised(world: World, event: SectionEntered) -> bool:
    train = world.state.trains[event.train]
    held = train.authority
    if held is None or (held.section, held.direction) != (event.section, train.direction):
        return False
    if held.kind == "return":
        # A siding lies within its section, so a train may be called back from one.
        return not world.line.locations[event.location].is_station
    return held.origin == event.location and not held.entered


@system.rule("ST-02")
def is_authorised(world: World, event: SectionEntered) -> Findings:
    entry, fault = Entry(world, event), None
    held = entry.train.authority
    if held is None or not _is_authorised(world, event):
        fault = f"{entry.words} without Train Control's authority."
    elif held.token == "ticket" and entry.has_staff:
        fault = f"{entry.words} with the staff, though it was authorised on a ticket."
    elif held.token == "staff" and entry.ticket and not entry.has_staff:
        fault = f"{entry.words} on a ticket, though it was authorised with the staff."
    yield judged(entry.driver, fault, f"{entry.words} as Train Control authorised.")


@system.rule("ST-03")
def reads_the_staff(world: World, event: SectionEntered) -> Findings:
    entry = Entry(world, event)
    others = world.state.tokens.staffs_with(entry.driver)
    if entry.has_staff and entry.driver in entry.staff.read_by:
        yield Kept(entry.driver, f"{entry.words} with the staff read and correct.")
    elif entry.has_staff:
        yield Broken(entry.driver, f"{entry.words} with a staff that its driver had not read.")
    elif others and not entry.ticket and not entry.needs_no_token:
        wrong = world.line.name_of(others[0].section)
        yield Broken(entry.driver, f"{entry.words} with the staff for {wrong}.")


@system.rule("ST-04")
def has_it_in_hand_to_unlock_the_box(world: World, event: TicketIssued) -> Findings:
    tokens = world.state.tokens
    box, staff = tokens.box(event.section, event.location), tokens.staff_of(event.section)
    is_own = tokens.tickets[event.token].train == world.seats[event.seat].train
    if is_own and box and box.opened_with == staff.id and staff.is_with(event.seat):
        message = f"{world.person(event.seat)} had the staff in hand when making out the ticket."
        yield Kept(event.seat, message, event.token)


@system.rule("ST-04")
def sights_the_staff(world: World, event: SectionEntered) -> Findings:
    entry = Entry(world, event)
    if entry.ticket is None or entry.has_staff or entry.needs_no_token:
        return
    staff, held, on_ticket = entry.staff, entry.train.authority, f"{entry.words} on a ticket"
    sighted = world.part(StaffWorking).sighted.get(entry.driver, [])
    is_left_over = held is not None and entry.ticket.issued_at < held.given_at
    if is_left_over and staff.keeping == "bracket" and staff.at != event.location:
        yield Broken(entry.driver, f"{on_ticket} made out before the staff was taken away.")
    elif entry.driver in staff.read_by or staff.id in sighted:
        yield Kept(entry.driver, f"{on_ticket} after its driver saw the staff.", entry.ticket.id)
    else:
        message = f"{on_ticket} without its driver seeing the staff."
        yield Broken(entry.driver, message, entry.ticket.id)


def _may_pass_at_stop(world: World, train: Train, signal: Signal) -> bool:
    if not block.is_permissive(world, signal):
        return has_authority_to_pass(world, train, signal)
    approach = world.part(Signalling).approach(train.number, signal.id)
    wait = world.period("signal_expected_s") + world.period("permissive_extra_s")
    return (
        not train.held
        and (approach.answered or approach.longest_stand >= wait)
        and holds_token(world, train, block.block_of(world.line, signal), signal.location)
    )


@system.rule("ST-10")
def signal_permits_entry(world: World, event: SignalPassed) -> Findings:
    signal, train = world.line.signals[event.signal], world.state.trains[event.train]
    if not signal.admits_to_section or event.unavoidable:
        return
    driver = world.driver(event.train)
    passed = f"{event.train} passed {world.line.signal_words(signal.id)}"
    if event.aspect != "stop":
        yield Kept(driver, f"{passed} cleared.")
    elif _may_pass_at_stop(world, train, signal):
        yield Kept(driver, f"{passed} at STOP under the rule for doing so.")
    else:
        yield Broken(driver, f"{passed} at STOP, with nothing that allowed it.")


@system.rule("ST-16")
def returns_only_when_authorised(world: World, event: Started) -> Findings:
    train, driver = world.state.trains[event.train], world.driver(event.train)
    held, yard = train.authority, train.yard(world.line, world.now)
    if held is None or not train.sections or (yard and yard.is_station):
        return
    matter = f"{train.number} {held.given_at}"
    if train.direction != held.direction:
        message = f"{train.number} started back without Train Control's authority."
        yield Broken(driver, message, f"unauthorised {matter}")
    elif held.kind == "return":
        yield Kept(driver, f"{train.number} started back on Train Control's authority.", matter)
