"""Crossing and passing trains."""

from typing import TypeAlias

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Missed, Owed, judged
from apps.engine.kit.phrases import Agreed, Given, Grant, Said
from apps.engine.systems.general.phrases import Arrived, CancelAuthority, Enter, Resume
from apps.engine.systems.general.recording import proposed
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.conflicts import Proposal, stands_for_a_cross
from apps.engine.world.board import TrainRecord
from apps.engine.world.events import SectionEntered, YardEntered
from apps.engine.world.world import World

_Call: TypeAlias = Given[Grant] | Given[Enter] | Given[Resume] | Agreed[Grant] | Agreed[Enter]


def _entry(world: World, call: _Call) -> Proposal | None:
    """The proposal, if it takes a train to a station."""
    record = world.state.board.trains[world.train_of(call.receiver).number]
    if isinstance(call.phrase, Resume):
        is_controller = world.role(call.sender) == "controller"
        held = record.authority if record.held and is_controller else None
    else:
        held = proposed(world, record.number, call.phrase)
    proposal = held and Proposal(world.line, world.state.board, record.number, held)
    return proposal if proposal and proposal.destination else None


def _let_in(proposal: Proposal) -> str:
    held = proposal.authority
    how_far = f"{'into' if held.admitted else 'as far as'} {proposal.line.name_of(held.to or '')}"
    return f"Train Control authorised {proposal.train} {how_far}"


def _is_in_yard(world: World, train: str, location: str | None) -> bool:
    yard = world.on_track(train).yard(world.line, world.now)
    return yard is not None and yard.id == location


def _is_out_of_the_way(world: World, record: TrainRecord, location: str | None) -> bool:
    """It stands as a cross needs, reported or not; or it has been stopped short of the yard."""
    train = world.state.trains[record.number]
    if not _is_in_yard(world, train.number, location):
        return record.held or record.disabled
    berth = train.berth(world.line, world.now)
    return stands_for_a_cross(berth.kind if berth else None, train.standing(world.line, world.now))


def _in_the_way(world: World, proposal: Proposal) -> list[TrainRecord]:
    to = proposal.authority.to
    return [other for other in proposal.unsettled() if not _is_out_of_the_way(world, other, to)]


def _without_a_road(world: World, proposal: Proposal) -> list[str]:
    """The trains of a cross that have still to enter the yard, and have been told no road."""
    coming = [(proposal.train, proposal.authority)]
    coming += [(r.number, r.authority) for r in proposal.crossing() if r.authority]
    to = proposal.authority.to
    return [
        train
        for train, held in coming
        if held.to == to and held.road is None and not _is_in_yard(world, train, to)
    ]


@system.rule("ST-07")
def no_conflicting_route(world: World, given: Given[Enter]) -> Findings:
    if proposal := _entry(world, given):
        reason, let_in = proposal.road_taken(), _let_in(proposal)
        fault = reason and f"{let_in} while {reason}."
        yield judged(given.sender, fault, f"{let_in} on a free road.")


@system.rule("ST-18")
def arranges_the_cross(world: World, given: Given[Grant] | Given[Enter]) -> Findings:
    proposal = _entry(world, given)
    if proposal is None or proposal.destination is None or not (others := proposal.crossing()):
        return
    held, meet = proposal.authority, f"{_let_in(proposal)} to meet {others[0].number}"
    racing = [o for o in _in_the_way(world, proposal) if not _is_in_yard(world, o.number, held.to)]
    if not proposal.destination.is_crossing_place:
        yield Broken(given.sender, f"{meet}, but it is not a crossing location.")
    elif held.admitted and racing:
        both = f"{_let_in(proposal)} as well as {racing[0].number}"
        yield Broken(given.sender, f"{both}, leaving the order of the cross unsettled.")
    elif not _without_a_road(world, proposal):
        yield Kept(given.sender, f"{meet}, with the order and roads settled.")


@system.rule("ST-18")
def owes_each_driver_a_road(world: World, agreed: Agreed[Grant] | Agreed[Enter]) -> Findings:
    """A road may be given with the authority, or at any time before the train reaches the yard."""
    proposal = _entry(world, agreed)
    yield Excused(world.train_of(agreed.receiver).number)
    if proposal is None or proposal.destination is None or not proposal.crossing():
        return
    place = proposal.destination
    for train in _without_a_road(world, proposal) if place.is_crossing_place else ():
        message = f"Train Control never told {train} its road for the cross at {place.name}."
        yield Owed(agreed.sender, train, message)


@system.rule("ST-18")
def needs_no_road(world: World, agreed: Agreed[CancelAuthority]) -> Findings:
    yield Excused(world.train_of(agreed.receiver).number)


@system.rule("ST-18")
def too_late_for_a_road(world: World, event: YardEntered) -> Findings:
    board, where = world.state.board, (event.location, event.train)
    is_still_a_cross = board.standing_at(*where) or board.bound_for(*where)
    yield Missed(event.train) if is_still_a_cross else Excused(event.train)


@system.rule("ST-19")
def one_train_fits(world: World, given: Given[Grant] | Given[Enter]) -> Findings:
    proposal = _entry(world, given)
    place = proposal.destination if proposal else None
    if proposal and place and place.is_crossing_place and proposal.crossing():
        reason, let_in = proposal.misfit(), _let_in(proposal)
        kept = f"{let_in} for a cross in which one train fits between the clearance points."
        yield judged(given.sender, reason and f"{let_in}, but {reason}.", kept)


@system.rule("ST-20")
def first_train_in(world: World, event: YardEntered) -> Findings:
    place, driver = world.line.locations[event.location], world.driver(event.train)
    held, expected = world.state.trains[event.train].authority, []
    if held and held.kind == "through" and held.to == place.id and held.other_train:
        expected.append(held.other_train)
    if driver not in world.state.radio.dead:
        coming = world.state.board.bound_for(place.id, event.train)
        expected += [other.number for other, _ in coming if other.was_heard_by(driver)]
    if expected and not any(_is_in_yard(world, other, place.id) for other in expected):
        first = f"{event.train} was first into {place.name} for a cross"
        message = f"{first}, and did not stop and report its arrival."
        yield Owed(driver, f"{event.train}:{place.id}", message)


@system.rule("ST-20")
def stops_and_reports(world: World, said: Said[Arrived]) -> Findings:
    """A call that the radio failed to carry still counts: the driver did all that could be done."""
    report = said.phrase
    if world.seats[said.sender].train != report.train or world.role(said.call.to) != "controller":
        return
    if not world.state.trains[report.train].moving:
        place = world.line.name_of(report.location)
        message = f"{report.train} was first into {place}, stopped, and reported."
        yield Done(f"{report.train}:{report.location}", message)


@system.rule("ST-20")
def goes_on_without_reporting(world: World, event: SectionEntered) -> Findings:
    yield Missed(event.train)


@system.rule("ST-21")
def second_train_waits(
    world: World, given: Given[Grant] | Given[Enter] | Given[Resume]
) -> Findings:
    proposal = _entry(world, given)
    if proposal is None or not proposal.authority.admitted:
        return
    let_in = _let_in(proposal)
    standing = [other for other in proposal.met() if other.at == proposal.authority.to]
    if first := _in_the_way(world, proposal):
        yield Broken(given.sender, f"{let_in} before {first[0].number} was standing clear there.")
    elif standing and not proposal.unsettled():
        yield Kept(given.sender, f"{let_in} once {standing[0].number} was reported standing.")
