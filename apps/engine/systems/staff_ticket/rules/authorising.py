"""The controller's duties in giving an authority. Each is judged on Train Control's own record."""

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.kit.phrases import Given, Grant
from apps.engine.systems.general.phrases import Enter
from apps.engine.systems.general.recording import proposed
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.conflicts import Proposal
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.systems.staff_ticket.working import later_users
from apps.engine.world.world import World


def _grant(world: World, given: Given[Grant]) -> Proposal:
    train = world.train_of(given.receiver).number
    return Proposal(world.line, world.state.board, train, given.phrase.authority(world, train))


def _entry(world: World, given: Given[Grant] | Given[Enter]) -> Proposal | None:
    """The proposal, if it takes a train to a station."""
    train = world.train_of(given.receiver).number
    if (held := proposed(world, train, given.phrase)) is None:
        return None
    proposal = Proposal(world.line, world.state.board, train, held)
    return proposal if proposal.destination else None


def _sent(proposal: Proposal) -> str:
    return f"Train Control authorised {proposal.train} into {proposal.section_name}"


def _let_in(proposal: Proposal) -> str:
    place = proposal.line.name_of(proposal.authority.to or "")
    return f"Train Control authorised {proposal.train} {'into' if proposal.authority.admitted else 'as far as'} {place}"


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
    reason = proposal.opposing_train() or proposal.fouled_exit() or proposal.road_taken()
    reason = reason or ("the section was blocked" if blocked else None)
    if reason:
        yield Broken(given.sender, f"{_sent(proposal)} while {reason}.")
    elif not proposal.train_ahead():
        yield Kept(given.sender, f"{_sent(proposal)} with nothing conflicting.")


@system.rule("ST-07")
def no_conflicting_route(world: World, given: Given[Enter]) -> Findings:
    if proposal := _entry(world, given):
        reason = proposal.road_taken()
        yield judged(
            given.sender,
            reason and f"{_let_in(proposal)} while {reason}.",
            f"{_let_in(proposal)} on a free road.",
        )


@system.rule("ST-08")
def tickets_when_a_train_follows(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    held = proposal.authority
    if held.kind != "through" or not world.line.sections[held.section].tickets:
        return
    users = later_users(
        world.line, proposal.board, world.timetable, held.section, world.now, proposal.train
    )
    follower = next((train for _, train, hop in users if hop.origin == held.origin), None)
    brought_back = any(hop.origin != held.origin for _, _, hop in users)
    if follower and held.token == "ticket":
        yield Kept(
            given.sender, f"{_sent(proposal)} on a ticket, keeping the staff for {follower}."
        )
    elif follower and held.token == "staff" and not brought_back:
        yield Broken(
            given.sender,
            f"{_sent(proposal)} with the staff, though {follower} is to follow and no train will bring it back.",
        )


@system.rule("ST-09")
def staff_only_where_no_tickets(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    held = proposal.authority
    if (
        held.origin
        and held.token in {"staff", "ticket"}
        and not world.line.sections[held.section].tickets
    ):
        fault = (
            f"{_sent(proposal)} on a ticket, but that section has none."
            if held.token == "ticket"
            else None
        )
        yield judged(given.sender, fault, f"{_sent(proposal)} with the staff, its only token.")


@system.rule("ST-15")
def only_the_staff_ends_within(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    held = proposal.authority
    if held.kind in {"siding", "out_and_back"}:
        move = f"{_sent(proposal)} {'to stable at a siding' if held.kind == 'siding' else 'to go out and back'}"
        yield judged(
            given.sender,
            None if held.token == "staff" else f"{move} without the staff.",
            f"{move} with the staff.",
        )


def _is_standing_for_a_cross(world: World, train: str, location: str | None) -> bool:
    actual = world.state.trains[train]
    berth = actual.berth(world.line, world.now)
    settled = actual.standing(world.line, world.now) in {"in_clear", "at_far_clearance"}
    return settled and berth is not None and berth.location == location


@system.rule("ST-18")
def arranges_the_cross(world: World, given: Given[Grant] | Given[Enter]) -> Findings:
    proposal = _entry(world, given)
    if proposal is None or proposal.destination is None or not (others := proposal.crossing()):
        return
    held, fault = proposal.authority, None
    coming = [other for other in others if other.at != held.to and other.authority]
    racing = [
        o
        for o in coming
        if o in proposal.unsettled() and not _is_standing_for_a_cross(world, o.number, held.to)
    ]
    if not proposal.destination.is_crossing_place:
        fault = f"to meet {others[0].number}, but it is not a crossing location"
    elif held.admitted and racing:
        fault = f"as well as {racing[0].number}, leaving the order of the cross unsettled"
    elif held.road is None:
        fault = f"to meet {others[0].number} without naming its road"
    elif untold := [o for o in coming if o.authority and o.authority.road is None]:
        fault = f"to meet {untold[0].number}, which had been given no road"
    kept = f"{_let_in(proposal)} to meet {others[0].number}, with the order and roads settled."
    yield judged(given.sender, fault and f"{_let_in(proposal)} {fault}.", kept)


@system.rule("ST-19")
def one_train_fits(world: World, given: Given[Grant] | Given[Enter]) -> Findings:
    proposal = _entry(world, given)
    if (
        proposal
        and proposal.destination
        and proposal.destination.is_crossing_place
        and proposal.crossing()
    ):
        reason = proposal.misfit()
        kept = (
            f"{_let_in(proposal)} for a cross in which one train fits between the clearance points."
        )
        yield judged(given.sender, reason and f"{_let_in(proposal)}, but {reason}.", kept)


@system.rule("ST-21")
def second_train_waits(world: World, given: Given[Grant] | Given[Enter]) -> Findings:
    proposal = _entry(world, given)
    if proposal is None or not proposal.authority.admitted:
        return
    to, unreported = proposal.authority.to, proposal.unsettled()
    moving = [
        other for other in unreported if not _is_standing_for_a_cross(world, other.number, to)
    ]
    standing = [other for other in proposal.met() if other.at == to]
    if moving:
        yield Broken(
            given.sender, f"{_let_in(proposal)} before {moving[0].number} was standing clear there."
        )
    elif standing and not unreported:
        yield Kept(
            given.sender, f"{_let_in(proposal)} once {standing[0].number} was reported standing."
        )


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
        yield Kept(
            given.sender,
            f"{_sent(proposal)} once the long {previous.number} was reported away from {far.name}.",
        )


@system.rule("ST-32")
def special_working_only(world: World, given: Given[Grant]) -> Findings:
    proposal = _grant(world, given)
    held = proposal.authority
    if held.kind == "return" or held.token not in {"manual_block", "spa"}:
        return
    special, fault = f"{_sent(proposal)} on a Special Proceed Authority", None
    if held.token == "manual_block":
        fault = f"{_sent(proposal)} under manual block working."
    elif world.part(StaffWorking).records[held.section].trouble is None:
        fault = f"{special} while the staff was still in use."
    elif world.state.board.sections[held.section].last_train_unknown:
        fault = f"{special} while the section was not known to be clear."
    yield judged(given.sender, fault, f"{special}, the staff being out of use.")
