"""The controller's duties in giving a train a section, judged on Train Control's own record."""

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.kit.phrases import Given, Grant
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.conflicts import Proposal
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.systems.staff_ticket.working import later_users
from apps.engine.world.world import World


def _grant(world: World, given: Given[Grant]) -> Proposal:
    train = world.train_of(given.receiver).number
    return Proposal(world.line, world.state.board, train, given.phrase.authority(world, train))


def _sent(proposal: Proposal) -> str:
    return f"Train Control authorised {proposal.train} into {proposal.section_name}"


@system.rule("ST-06")
def one_movement_to_a_section(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    previous = world.state.board.sections[proposal.authority.section].last_train
    if reason := proposal.train_ahead():
        yield Broken(given.sender, f"{_sent(proposal)} while {reason}.")
    elif previous and proposal.authority.origin and not proposal.opposing_train():
        yield Kept(given.sender, f"{_sent(proposal)} after {previous} was reported clear.")


@system.rule("ST-07")
def no_conflicting_occupancy(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    held = proposal.authority
    blocked = held.section in world.state.blocking and held.kind not in {"assist", "return"}
    in_the_way = proposal.opposing_train() or proposal.fouled_exit() or proposal.road_taken()
    if reason := in_the_way or proposal.reserved():
        yield Broken(given.sender, f"{_sent(proposal)} while {reason}.")
    elif blocked:
        yield Broken(given.sender, f"{_sent(proposal)} while the section was blocked.")
    elif not proposal.train_ahead():
        yield Kept(given.sender, f"{_sent(proposal)} with nothing conflicting.")


@system.rule("ST-08")
def tickets_when_a_train_follows(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    held, sent = proposal.authority, _sent(proposal)
    if held.kind != "through" or not world.line.sections[held.section].tickets:
        return
    users = later_users(
        world.line, proposal.board, world.timetable, held.section, world.now, proposal.train
    )
    following = (train for _, train, hop in users if hop.origin == held.origin)
    follower = next((train for train in following if train != proposal.train), None)
    brought_back = any(hop.origin != held.origin for _, _, hop in users)
    if follower and held.token == "ticket":
        yield Kept(given.sender, f"{sent} on a ticket, keeping the staff for {follower}.")
    elif follower and held.token == "staff" and not brought_back:
        stranded = f"{follower} is to follow and no train will bring it back"
        yield Broken(given.sender, f"{sent} with the staff, though {stranded}.")


@system.rule("ST-09")
def staff_only_where_no_tickets(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    held = proposal.authority
    if held.origin is None or world.line.sections[held.section].tickets:
        return
    if held.token == "ticket":
        yield Broken(given.sender, f"{_sent(proposal)} on a ticket, but that section has none.")
    elif held.token == "staff":
        yield Kept(given.sender, f"{_sent(proposal)} with the staff, its only token.")


@system.rule("ST-15")
def only_the_staff_ends_within(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    held = proposal.authority
    purposes = {"siding": "to stable at a siding", "out_and_back": "to go out and back"}
    if purpose := purposes.get(held.kind):
        move = f"{_sent(proposal)} {purpose}"
        fault = None if held.token == "staff" else f"{move} without the staff."
        yield judged(given.sender, fault, f"{move} with the staff.")


def _cannot_get_through(world: World, proposal: Proposal) -> bool:
    section = world.line.sections[proposal.authority.section]
    return (
        proposal.board.sections[section.id].condition == "obstructed"
        or any(section.lo <= thing.at <= section.hi for thing in world.state.obstructions.values())
        or any(section.id in t.sections for t in world.trains() if t.number != proposal.train)
    )


@system.rule("ST-15")
def only_the_staff_turns_back(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    back, was = proposal.authority, proposal.board.trains[proposal.train].authority
    if back.kind != "return" or was is None or (was.kind, was.token) != ("through", "ticket"):
        return
    if back.direction != was.direction and not _cannot_get_through(world, proposal):
        turned = f"Train Control turned {proposal.train} back within {proposal.section_name}"
        yield Broken(given.sender, f"{turned}, though it had only a ticket.")


@system.rule("ST-29")
def nothing_follows_a_long_train(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    held, board = proposal.authority, world.state.board
    previous = board.trains.get(board.sections[held.section].last_train or "")
    far = world.line.locations[world.line.sections[held.section].exit(held.direction)]
    if reason := proposal.overhang():
        yield Broken(given.sender, f"{_sent(proposal)} while {reason}.")
    elif (
        previous
        and previous.direction == held.direction
        and previous.length > far.hi - far.lo
        and not world.signaller(far.id)
    ):
        away = f"the long {previous.number} was reported away from {far.name}"
        yield Kept(given.sender, f"{_sent(proposal)} once {away}.")


@system.rule("ST-32")
def special_working_only(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    held, sent = proposal.authority, _sent(proposal)
    staff = world.part(StaffWorking).records[held.section]
    if held.kind == "return":
        return
    if held.token == "manual_block":
        yield Broken(given.sender, f"{sent} under manual block working.")
    elif held.token == "none" and not staff.trouble and staff.with_train != held.other_train:
        message = f"{sent} with no token, though {held.other_train} did not have the staff."
        yield Broken(given.sender, message)
    elif held.token == "spa":
        special, fault = f"{sent} on a Special Proceed Authority", None
        if staff.trouble is None:
            fault = f"{special} while the staff was still in use."
        elif world.state.board.sections[held.section].last_train_unknown:
            fault = f"{special} while the section was not known to be clear."
        yield judged(given.sender, fault, f"{special}, the staff being out of use.")
