"""Keeps track of what drivers have sighted, and of where Train Control believes each staff is."""

from apps.engine.kit.phrases import Agreed, Grant, Told
from apps.engine.systems.general import phrases as general
from apps.engine.systems.staff_ticket import phrases
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.events import StaffReturned, StaffSecured, TicketFulfilled
from apps.engine.systems.staff_ticket.state import StaffRecord, StaffWorking
from apps.engine.world import events
from apps.engine.world.tokens import Staff, Ticket
from apps.engine.world.world import World


@system.reaction
def open_records(world: World, _event: events.Began) -> None:
    records = world.part(StaffWorking).records
    for section in world.line.sections:
        staff = world.state.tokens.staff_of(section)
        in_hand = staff.keeping == "hand"
        carrier = world.seats[staff.at].train if in_hand else None
        records[section] = StaffRecord(None if in_hand else staff.at, carrier)
    for train in world.state.trains.values():
        held = train.authority
        if held and held.token == "staff" and records[held.section].at == held.origin:
            records[held.section] = StaffRecord(with_train=train.number)


@system.reaction
def note_staff_given(world: World, agreed: Agreed[Grant] | Agreed[general.CancelAuthority]) -> None:
    working, train = world.part(StaffWorking), world.train_of(agreed.receiver).number
    on_board = world.state.board.trains[train]
    for section, record in working.records.items():
        # Left behind by a cancelled or replaced authority.
        if record.with_train == train and on_board.at and section not in on_board.occupying:
            record.at, record.with_train = on_board.at, None
    if not isinstance(agreed.phrase, Grant):
        return
    working.voided = [number for number in working.voided if number != train]
    given = agreed.phrase.authority(world, train)
    record = working.records[given.section]
    if given.token == "staff" and record.at == given.origin and given.origin:
        record.at, record.with_train = None, train
    elif given.token != "staff" and given.origin and record.with_train == train:
        record.at, record.with_train = given.origin, None


@system.reaction
def note_staff_arrival(
    world: World, told: Told[general.Arrived] | Told[general.SectionClear] | Told[general.Departed]
) -> None:
    board = world.state.board
    train = board.trains[told.phrase.train]
    arrived = [plot.at for plot in train.plots if plot.kind == "arrived"][-1:]
    place = next((p.id for p in world.line.locations.values() if [p.at] == arrived), None)
    for section, record in world.part(StaffWorking).records.items():
        carrier = board.trains.get(record.with_train or "")
        aboard = carrier and train.number in {carrier.number, carrier.hauled_by}
        if aboard and place and section not in train.occupying:
            record.at, record.with_train = place, None


@system.reaction
def note_trouble(world: World, told: Told[phrases.TokenTrouble]) -> None:
    record = world.part(StaffWorking).records[told.phrase.section]
    if is_out_of_use(world, told) and record.trouble is None:
        world.part(StaffWorking).records[told.phrase.section] = StaffRecord(
            trouble=told.phrase.trouble, trouble_at=world.now
        )


def is_out_of_use(world: World, told: Told[phrases.TokenTrouble]) -> bool:
    """A staff that is not where Train Control never thought it was is not missing."""
    report, board = told.phrase, world.state.board
    if report.token != "staff":
        return False
    record, seat = world.part(StaffWorking).records[report.section], world.seats[told.sender]
    place = board.trains[seat.train].at if seat.train else seat.location
    carrier = board.trains.get(record.with_train or "")
    with_them = carrier is not None and (
        carrier.number == seat.train or (place and carrier.at == place)
    )
    return (
        report.trouble == "damaged" or bool(with_them) or (place is not None and record.at == place)
    )


@system.reaction
def note_manager_told(world: World, told: Told[phrases.StaffOutOfUse]) -> None:
    world.part(StaffWorking).records[told.phrase.section].manager_told = True


@system.reaction
def note_covers_asked(world: World, told: Told[phrases.CoverBoxes]) -> None:
    record = world.part(StaffWorking).records[told.phrase.section]
    record.covers_asked = list(dict.fromkeys([*record.covers_asked, *ends_in_reach(world, told)]))


def ends_in_reach(world: World, told: Told[phrases.CoverBoxes]) -> list[str]:
    ends, seat = world.line.sections[told.phrase.section].ends, world.seats[told.receiver]
    if seat.train is None:
        return [end for end in ends if seat.location in {None, end}]
    train = world.state.board.trains[seat.train]
    calls_at = {train.at, train.authority.to if train.authority else None}
    return [end for end in ends if end in calls_at]


@system.reaction
def note_covers_on(world: World, told: Told[phrases.CoversOn]) -> None:
    world.part(StaffWorking).records[told.phrase.section].covers_on = True


@system.reaction
def note_found(world: World, told: Told[phrases.StaffFound]) -> None:
    records, section = world.part(StaffWorking).records, told.phrase.section
    record = records[section]
    if world.role(told.sender) == "controller":
        record.found_passed_on = record.found_at is not None
    elif world.role(told.receiver) == "controller" and record.trouble == "missing":
        seat = world.seats[told.sender]
        place = world.state.board.trains[seat.train].at if seat.train else seat.location
        if told.phrase.now == "in_place" and place and not record.declared_lost:
            records[section] = StaffRecord(at=place)
        elif record.found_at is None:
            record.found_at = world.now


@system.reaction
def leave_sightings_behind(world: World, event: events.SectionEntered) -> None:
    working, driver = world.part(StaffWorking), world.driver(event.train)
    working.sighted.pop(driver, None)
    working.voided = [train for train in working.voided if train != event.train]
    for staff in world.state.tokens.staffs.values():
        aboard = staff.is_with(driver)
        staff.read_by = [seat for seat in staff.read_by if (seat == driver) == aboard]


@system.reaction
def finish_section(world: World, event: events.SectionCleared) -> None:
    working = world.part(StaffWorking)
    working.lost_on_the_way = [train for train in working.lost_on_the_way if train != event.train]
    working.spent += [
        token for token in carried(world, event.train, event.section) if token not in working.spent
    ]


def carried(world: World, train: str, section: str) -> list[str]:
    tokens, driver = world.state.tokens, world.driver(train)
    held: list[Staff | Ticket] = [*tokens.staffs_with(driver), *tokens.tickets_with(driver)]
    return [token.id for token in held if token.section == section]


@system.reaction
def put_away(world: World, event: StaffReturned | StaffSecured | TicketFulfilled) -> None:
    working = world.part(StaffWorking)
    working.spent = [token for token in working.spent if token != event.token]
