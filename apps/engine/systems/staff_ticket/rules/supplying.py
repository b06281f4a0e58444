"""Sending a train on its way: making out its ticket, handing it a token, clearing its signal."""

from apps.engine.kit.findings import Broken, Excused, Findings, Kept, Missed, Owed, judged
from apps.engine.kit.phrases import Agreed, Grant
from apps.engine.systems.general.actions.levers import SignalWorked
from apps.engine.systems.general.phrases import CancelAuthority
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.events import StaffReturned, TicketIssued, TokenHanded
from apps.engine.systems.staff_ticket.handling import staff_location
from apps.engine.world.authority import Authority
from apps.engine.world.events import SectionEntered
from apps.engine.world.track import Signal
from apps.engine.world.trains import Train
from apps.engine.world.world import World


@system.rule("ST-05")
def unlocks_with_the_staff(world: World, event: TicketIssued) -> Findings:
    tokens, fault = world.state.tokens, None
    box, staff = tokens.box(event.section, event.location), tokens.staff_of(event.section)
    issued = f"{world.person(event.seat)} issued a {world.line.name_of(event.section)} ticket"
    if box is None or box.opened_with is None:
        fault = f"{issued} from a box that had been left unlocked."
    elif box.opened_with != staff.id:
        fault = f"{issued} from a box unlocked with another section's staff."
    elif staff_location(world, staff) != event.location:
        fault = f"{issued} after the staff had gone."
    yield judged(event.seat, fault, f"{issued} from the box that its staff unlocked.")


def _to_leave(world: World, train: str, location: str | None) -> Authority | None:
    """The authority that was heard given to a train to leave a place, if it has yet to use it."""
    heard, held = world.state.board.trains[train].authority, world.state.trains[train].authority
    if heard is None or heard.origin != location or (held and held.entered):
        return None
    return heard


def _supplied(world: World, event: TokenHanded) -> str | None:
    """The train to which a signaller is handing a token."""
    return world.seats[event.to].train if world.role(event.seat) == "signaller" else None


@system.rule("ST-09")
def hands_only_the_staff(world: World, event: TokenHanded) -> Findings:
    train = _supplied(world, event)
    held = _to_leave(world, train, world.place_of(event.seat)) if train else None
    if held is None or world.line.sections[held.section].tickets:
        return
    gave, name = f"{world.person(event.seat)} gave {train}", world.line.name_of(held.section)
    if event.token in world.state.tokens.tickets:
        yield Broken(event.seat, f"{gave} a ticket, but {name} has none.")
    elif event.section == held.section:
        yield Kept(event.seat, f"{gave} the staff, the only token for {name}.")


def _meant_for(world: World, event: TokenHanded) -> str | None:
    """The train that a ticket is made out for, or that is authorised to take a staff."""
    if ticket := world.state.tokens.tickets.get(event.token):
        return ticket.train
    for train in sorted(world.state.trains, key=lambda number: number != _supplied(world, event)):
        held = _to_leave(world, train, world.place_of(event.seat))
        if held and (held.section, held.token) == (event.section, "staff"):
            return train
    return None


@system.rule("AS-12")
def hands_the_right_token(world: World, event: TokenHanded) -> Findings:
    if (train := _supplied(world, event)) is None:
        return
    held, owner = _to_leave(world, train, world.place_of(event.seat)), _meant_for(world, event)
    kind = "ticket" if event.token in world.state.tokens.tickets else "staff"
    gave = f"{world.person(event.seat)} gave {train} the {world.line.name_of(event.section)} {kind}"
    if held and held.section != event.section:
        named = world.line.name_of(held.section)
        yield Broken(event.seat, f"{gave}, but its authority was for {named}.")
    elif owner not in {None, train}:
        yield Broken(event.seat, f"{gave} that was meant for {owner}.")
    elif held and held.token == kind:
        yield Kept(event.seat, f"{gave}, as authorised.")
    elif held and held.token == "staff":
        yield Broken(event.seat, f"{gave}, but it was authorised with the staff.")
    elif held and held.token == "ticket":
        # The staff may only have been handed up to be sighted.
        message = f"{gave} and did not take it back, but it was authorised on a ticket."
        yield Owed(event.seat, f"{train}:{event.token}", message)


@system.rule("AS-12")
def has_the_staff_back(world: World, event: TokenHanded | StaffReturned) -> Findings:
    if train := world.seats[event.seat].train:
        yield Excused(f"{train}:{event.token}")


@system.rule("AS-12")
def authority_is_changed(world: World, agreed: Agreed[Grant] | Agreed[CancelAuthority]) -> Findings:
    yield Excused(world.train_of(agreed.receiver).number)


@system.rule("AS-12")
def staff_has_gone_with_it(world: World, event: SectionEntered) -> Findings:
    yield Missed(event.train)


def _is_authorised_past(world: World, train: Train, signal: Signal) -> bool:
    berth = train.berth(world.line, world.now)
    if berth and berth.location == signal.location and berth.road != signal.road:
        return False
    # After a misheard read-back, the driver and the signaller each go by their own version.
    versions = (train.authority, _to_leave(world, train.number, signal.location))
    wanted = (signal.location, signal.direction, False)
    return any(held and (held.origin, held.direction, held.entered) == wanted for held in versions)


@system.rule("ST-14")
def works_entry_signals_with_permission(world: World, event: SignalWorked) -> Findings:
    signal, fault = world.line.signals[event.signal], None
    if not event.pulled or not signal.admits_to_section:
        return
    pulled = f"{world.person(event.seat)} pulled {world.line.signal_words(signal.id)}"
    if world.signaller(signal.location) not in {None, event.seat}:
        fault = f"{pulled}, which only the signaller on duty may work."
    elif not any(_is_authorised_past(world, train, signal) for train in world.trains()):
        fault = f"{pulled} before Train Control had authorised a train to pass it."
    yield judged(event.seat, fault, f"{pulled} for a move that Train Control had authorised.")
