"""What a train must have to enter a section, and who gives it."""

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.systems.general.actions.levers import SignalWorked
from apps.engine.systems.signals import block
from apps.engine.systems.signals.effects import has_authority_to_pass, holds_token
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.events import TicketIssued, TokenHanded
from apps.engine.systems.staff_ticket.handling import staff_location
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.world.authority import Authority
from apps.engine.world.events import SectionEntered, SignalPassed, Started
from apps.engine.world.world import World


def _entered(world: World, event: SectionEntered) -> str:
    return f"{event.train} entered {world.line.name_of(event.section)}"


def _has_staff(world: World, event: SectionEntered) -> bool:
    return world.state.tokens.staff_of(event.section).is_with(world.driver(event.train))


def _has_ticket(world: World, event: SectionEntered) -> bool:
    tickets = world.state.tokens.tickets_with(world.driver(event.train))
    return any(
        (t.section, t.origin, t.train) == (event.section, event.location, event.train)
        for t in tickets
    )


@system.rule("ST-01")
def carries_the_token(world: World, event: SectionEntered) -> Findings:
    driver = world.driver(event.train)
    if _has_staff(world, event) or _has_ticket(world, event):
        yield Kept(
            driver,
            f"{_entered(world, event)} carrying its {'staff' if _has_staff(world, event) else 'ticket'}.",
        )
    elif not holds_token(world, world.state.trains[event.train], event.section, event.location):
        yield Broken(
            driver,
            f"{_entered(world, event)} with neither its staff nor a ticket made out for that move.",
        )


@system.rule("ST-02")
def is_authorised(world: World, event: SectionEntered) -> Findings:
    train = world.state.trains[event.train]
    held, fault = train.authority, None
    if (
        held is None
        or held.entered
        or (held.section, held.direction) != (event.section, train.direction)
    ):
        fault = "without Train Control's authority"
    elif held.token == "ticket" and _has_staff(world, event):
        fault = "with the staff, though it was authorised on a ticket"
    elif held.token == "staff" and _has_ticket(world, event) and not _has_staff(world, event):
        fault = "on a ticket, though it was authorised with the staff"
    entered = _entered(world, event)
    yield judged(
        world.driver(event.train),
        fault and f"{entered} {fault}.",
        f"{entered} as Train Control authorised.",
    )


@system.rule("ST-03")
def reads_the_staff(world: World, event: SectionEntered) -> Findings:
    driver, tokens, entered = world.driver(event.train), world.state.tokens, _entered(world, event)
    held = tokens.staffs_with(driver)
    if _has_staff(world, event):
        read = driver in tokens.staff_of(event.section).read_by
        yield judged(
            driver,
            None if read else f"{entered} with a staff that its driver had not read.",
            f"{entered} with the staff read and correct.",
        )
    elif held and not holds_token(
        world, world.state.trains[event.train], event.section, event.location
    ):
        yield Broken(driver, f"{entered} with the staff for {world.line.name_of(held[0].section)}.")


@system.rule("ST-04")
def sights_the_staff(world: World, event: SectionEntered) -> Findings:
    if _has_ticket(world, event) and not _has_staff(world, event):
        driver, staff = world.driver(event.train), world.state.tokens.staff_of(event.section)
        seen = driver in staff.read_by or staff.id in world.part(StaffWorking).sighted.get(
            driver, []
        )
        on_ticket = f"{_entered(world, event)} on a ticket"
        yield judged(
            driver,
            None if seen else f"{on_ticket} without its driver seeing the staff.",
            f"{on_ticket} after its driver saw the staff.",
        )


@system.rule("ST-05")
def unlocks_with_the_staff(world: World, event: TicketIssued) -> Findings:
    tokens = world.state.tokens
    box, staff, fault = (
        tokens.box(event.section, event.location),
        tokens.staff_of(event.section),
        None,
    )
    if box is None or box.opened_with is None:
        fault = "from a box that had been left unlocked"
    elif box.opened_with != staff.id:
        fault = "from a box unlocked with another section's staff"
    elif staff_location(world, staff) != event.location:
        fault = "after the staff had gone"
    issued = f"{world.person(event.seat)} issued a {world.line.name_of(event.section)} ticket"
    yield judged(
        event.seat,
        fault and f"{issued} {fault}.",
        f"{issued} from the box that its staff unlocked.",
    )


def _supplying(world: World, event: TokenHanded) -> Authority | None:
    """The authority for which a signaller is handing a driver a token."""
    train = world.seats[event.to].train
    if train is None or world.role(event.seat) != "signaller":
        return None
    held = world.state.board.trains[train].authority
    return held if held and held.origin == world.seats[event.seat].location else None


@system.rule("ST-09")
def hands_only_the_staff(world: World, event: TokenHanded) -> Findings:
    held = _supplying(world, event)
    if held is None or world.line.sections[held.section].tickets:
        return
    gave = f"{world.person(event.seat)} gave {world.call_sign(event.to)}"
    if event.token in world.state.tokens.tickets:
        yield Broken(
            event.seat, f"{gave} a ticket, but {world.line.name_of(held.section)} has none."
        )
    elif event.section == held.section:
        yield Kept(
            event.seat, f"{gave} the staff, the only token for {world.line.name_of(held.section)}."
        )


@system.rule("AS-12")
def hands_the_right_token(world: World, event: TokenHanded) -> Findings:
    if held := _supplying(world, event):
        ticket, train, fault = (
            world.state.tokens.tickets.get(event.token),
            world.call_sign(event.to),
            None,
        )
        gave = f"{world.person(event.seat)} gave {train} the {world.line.name_of(event.section)} {'ticket' if ticket else 'staff'}"
        if event.section != held.section:
            fault = f"{gave}, but its authority was for {world.line.name_of(held.section)}."
        elif ticket and ticket.train != train:
            fault = f"{gave} that was made out for {ticket.train}."
        yield judged(event.seat, fault, f"{gave}, as authorised.")


@system.rule("ST-10")
def signal_permits_entry(world: World, event: SignalPassed) -> Findings:
    signal, train = world.line.signals[event.signal], world.state.trains[event.train]
    if not signal.admits_to_section or event.unavoidable:
        return
    passed, driver = (
        f"{event.train} passed {world.line.signal_words(signal.id)}",
        world.driver(event.train),
    )
    if event.aspect != "stop":
        yield Kept(driver, f"{passed} cleared.")
        return
    if block.is_permissive(world, signal):
        allowed = not train.held and holds_token(
            world, train, block.block_of(world.line, signal), signal.location
        )
    else:
        allowed = has_authority_to_pass(world, train, signal)
    fault = None if allowed else f"{passed} at STOP, with nothing that allowed it."
    yield judged(driver, fault, f"{passed} at STOP under the rule for doing so.")


@system.rule("ST-14")
def works_entry_signals_with_permission(world: World, event: SignalWorked) -> Findings:
    signal = world.line.signals[event.signal]
    if not event.pulled or not signal.admits_to_section:
        return
    authorities = [r.authority for r in world.state.board.trains.values()] + [
        t.authority for t in world.trains()
    ]
    wanted = (signal.location, signal.direction, False)
    permitted = any(
        held and (held.origin, held.direction, held.entered) == wanted for held in authorities
    )
    pulled, fault = f"{world.person(event.seat)} pulled {world.line.signal_words(signal.id)}", None
    if world.signaller(signal.location) not in {None, event.seat}:
        fault = f"{pulled}, which only the signaller on duty may work."
    elif not permitted:
        fault = f"{pulled} before Train Control had authorised a train into the section."
    yield judged(event.seat, fault, f"{pulled} for a move that Train Control had authorised.")


@system.rule("ST-16")
def returns_only_when_authorised(world: World, event: Started) -> Findings:
    train = world.state.trains[event.train]
    held = train.authority
    yard = train.yard(world.line, world.now)
    if held is None or not held.entered or (yard and yard.is_station):
        return
    if held.section in train.sections and train.direction != held.direction:
        yield Broken(
            world.driver(train.number),
            f"{train.number} started back without Train Control's authority.",
        )
    elif held.kind == "return":
        message = f"{train.number} started back on Train Control's authority."
        yield Kept(world.driver(train.number), message, f"{train.number} {held.given_at}")
