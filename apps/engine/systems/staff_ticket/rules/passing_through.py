"""Arriving at a station and leaving it: reports, the register, and ending an authority."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Missed, Owed, judged
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.general import phrases
from apps.engine.systems.general.effects import Directions, passage
from apps.engine.systems.staff_ticket import events as token_events
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.effects import carried
from apps.engine.systems.staff_ticket.handling import REGISTER_TOKENS
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.world import events, sight
from apps.engine.world.world import World


def _is_unattended_station(world: World, location: str) -> bool:
    return world.line.locations[location].is_station and world.signaller(location) is None


def _token_used(world: World, train: str) -> str:
    held = world.state.trains[train].authority
    return held.token if held and held.token in REGISTER_TOKENS else "none"


def _to_control(world: World, said: Said[phrases.Report]) -> bool:
    """A call that the radio failed to carry still counts: the driver did all that could be done."""
    return world.role(said.call.to) == "controller"


@system.rule("ST-11")
def leaves_things_as_directed(world: World, event: events.YardCleared) -> Findings:
    told, driver = world.part(Directions).by_train.get(event.train), world.driver(event.train)
    if told is None or told.location != event.location or world.signaller(event.location):
        return
    points, signals, fault = world.state.points[told.points], world.state.signals, None
    others_about = len(sight.trains_near(world, event.location)) > 1
    left_off = [
        s.id
        for s in world.line.signals_at(event.location)
        if signals[s.id].pulled and signals[s.id].worked_by == driver and s.id != told.home
    ]
    if points.lie != told.lie and not (others_about and points.worked_by not in {None, driver}):
        fault = f"with {told.points} points {points.lie}"
    elif left_off:
        fault = f"with {left_off[0]} cleared"
    elif told.home and not signals[told.home].pulled and not others_about:
        fault = f"with {told.home} at STOP"
    left = f"{event.train} left {world.line.name_of(event.location)}"
    yield judged(
        driver,
        fault and f"{left} {fault}, against Train Control's direction.",
        f"{left} with the points and signals as directed.",
    )


@system.rule("ST-12")
def owes_a_departure_report(world: World, event: events.YardCleared) -> Findings:
    if not _is_unattended_station(world, event.location):
        return
    driver, place = world.driver(event.train), world.line.name_of(event.location)
    held, arrival = (
        world.state.trains[event.train].authority,
        passage(world, event.train, event.location, "arrived"),
    )
    since = max(held.given_at if held else 0, arrival.at if arrival else 0)
    report = phrases.Departed(train=event.train, location=event.location).filled()
    made = (
        c
        for c in world.state.radio.calls
        if c.sender == driver and c.at >= since and c.phrase == phrases.Departed.name
    )
    if any(call.values == report and world.role(call.to) == "controller" for call in made):
        yield Kept(driver, f"{world.person(driver)} reported leaving {place}.")
    else:
        yield Owed(
            driver,
            f"{event.train}:{event.location}",
            f"{world.person(driver)} never reported leaving {place}, where nobody else could.",
        )


@system.rule("ST-12")
def reports_departure(world: World, said: Said[phrases.Departed]) -> Findings:
    if _to_control(world, said) and world.seats[said.sender].train == said.phrase.train:
        message = f"{world.person(said.sender)} reported leaving {world.line.name_of(said.phrase.location)}."
        yield Done(f"{said.phrase.train}:{said.phrase.location}", message)


@system.rule("ST-12")
def too_late_to_report(world: World, event: events.YardEntered) -> Findings:
    yield Missed(event.train)


@system.rule("ST-13")
def owes_a_departure_entry(world: World, event: events.SectionEntered) -> Findings:
    if not world.line.locations[event.location].is_station:
        return
    token, place = _token_used(world, event.train), world.line.name_of(event.location)
    arrival = passage(world, event.train, event.location, "arrived")
    book = (
        entry
        for entry in world.state.registers[event.location]
        if entry.at >= (arrival.at if arrival else 0)
    )
    if entry := next(
        (e for e in book if (e.train, e.movement, e.token) == (event.train, "departed", token)),
        None,
    ):
        yield Kept(entry.by, f"The departure of {event.train} was written in the {place} register.")
        return
    signaller = world.signaller(event.location)
    message = (
        f"The departure of {event.train}, with its token, was not written in the {place} register."
    )
    within = world.period("register_within_s") if signaller else None
    key = f"{event.train}:{event.location}:{'box' if signaller else 'crew'}:{token}"
    yield Owed(signaller or world.driver(event.train), key, message, within)


@system.rule("ST-13")
def writes_the_departure(world: World, event: token_events.RegisterWritten) -> Findings:
    if event.movement == "departed":
        message = f"The departure of {event.train} was written in the {world.line.name_of(event.location)} register."
        for keeper in ("box", "crew"):
            yield Done(
                f"{event.train}:{event.location}:{keeper}:{event.token}", message, event.seat
            )


@system.rule("ST-13")
def has_left_the_book_behind(world: World, event: events.YardCleared) -> Findings:
    yield Missed(f"{event.train}:{event.location}:crew")


@system.rule("ST-31")
def owes_an_arrival_entry(world: World, event: events.YardEntered) -> Findings:
    keeper, token = (
        world.signaller(event.location) or world.driver(event.train),
        _token_used(world, event.train),
    )
    place = world.line.name_of(event.location)
    message = f"{world.person(keeper)} did not write the arrival of {event.train}, with its token, in the {place} register."
    yield Owed(keeper, f"{event.train}:{event.location}:{keeper}:{token}", message)


@system.rule("ST-31")
def writes_the_arrival(world: World, event: token_events.RegisterWritten) -> Findings:
    if event.movement == "arrived":
        place = world.line.name_of(event.location)
        message = f"{world.person(event.seat)} wrote the arrival of {event.train} in the {place} register."
        yield Done(f"{event.train}:{event.location}:{event.seat}:{event.token}", message)


@system.rule("ST-31")
def has_left_without_an_entry(world: World, event: events.YardCleared) -> Findings:
    yield Missed(f"{event.train}:{event.location}:{world.driver(event.train)}")


@system.rule("ST-20")
def first_train_in(world: World, event: events.YardEntered) -> Findings:
    place, driver = world.line.locations[event.location], world.driver(event.train)
    held, board = world.state.trains[event.train].authority, world.state.board
    told = held is not None and held.kind == "through" and held.to == place.id and held.other_train
    overheard = driver not in world.state.radio.dead and board.bound_for(place.id, event.train)
    others = (t for t in world.trains() if t.number != event.train)
    if (told or overheard) and not any(
        train.yard(world.line, world.now) is place for train in others
    ):
        message = f"{event.train} was first into {place.name} for a cross, and did not stop and report its arrival."
        yield Owed(driver, f"{event.train}:{place.id}", message)


@system.rule("ST-20")
def stops_and_reports(world: World, said: Said[phrases.Arrived]) -> Findings:
    report = said.phrase
    own = world.seats[said.sender].train == report.train
    if own and _to_control(world, said) and not world.state.trains[report.train].moving:
        message = f"{report.train} was first into {world.line.name_of(report.location)}, stopped, and reported."
        yield Done(f"{report.train}:{report.location}", message)


@system.rule("ST-20")
def goes_on_without_reporting(world: World, event: events.SectionEntered) -> Findings:
    yield Missed(event.train)


@system.rule("ST-27")
def owes_an_ending(world: World, event: events.SectionCleared) -> Findings:
    driver, name = world.driver(event.train), world.line.name_of(event.section)
    for token in carried(world, event.train, event.section):
        undone = (
            "ticket was never fulfilled"
            if token in world.state.tokens.tickets
            else "staff was not put in its place"
        )
        yield Owed(driver, token, f"{event.train} came through {name}, and its {undone}.")


@system.rule("ST-27")
def signaller_takes_it_on(world: World, event: token_events.TokenHanded) -> Findings:
    if event.token in world.part(StaffWorking).spent and world.role(event.to) == "signaller":
        name = world.line.name_of(event.section)
        yield Done(
            event.token, f"{world.person(event.seat)} gave up the {name} token to the signaller."
        )
        yield Owed(
            event.to,
            event.token,
            f"{world.person(event.to)} took a used {name} token, and did not put it away or fulfil it.",
        )


@system.rule("ST-27")
def ends_the_authority(
    world: World,
    event: token_events.StaffReturned | token_events.TicketFulfilled | token_events.StaffSecured,
) -> Findings:
    done = (
        "fulfilled the {} ticket"
        if isinstance(event, token_events.TicketFulfilled)
        else "put the {} staff away"
    )
    yield Done(
        event.token,
        f"{world.person(event.seat)} {done.format(world.line.name_of(event.section))}.",
        event.seat,
    )


@system.rule("ST-27")
def carries_it_away(world: World, event: events.YardCleared) -> Findings:
    tokens, driver = world.state.tokens, world.driver(event.train)
    for staff in tokens.staffs_with(driver):
        yield Missed(staff.id)
    for ticket in tokens.tickets_with(driver):
        yield Missed(ticket.id)


@system.rule("ST-27")
def cannot_end_a_lost_token(world: World, event: token_events.MishapNoticed) -> Findings:
    if event.trouble == "missing":
        tokens = world.state.tokens
        held = {
            *tokens.tickets,
            *(staff.id for staff in tokens.staffs.values() if staff.keeping != "lost"),
        }
        yield from (Excused(token) for token in world.part(StaffWorking).spent if token not in held)


@system.rule("AS-08")
def keeps_the_token_until_clear(
    world: World,
    event: token_events.StaffReturned | token_events.TicketFulfilled | token_events.TokenHanded,
) -> Findings:
    number, who = world.seats[event.seat].train, world.person(event.seat)
    if number is None:
        return
    name, held = world.line.name_of(event.section), world.state.trains[number].authority
    is_spare = isinstance(event, token_events.TicketFulfilled) and (
        event.train != number or not held or held.token != "ticket"
    )
    if event.section in world.state.trains[number].sections and not is_spare:
        yield Broken(
            event.seat, f"{who} gave up the {name} token with the train still in that section."
        )
    elif event.token in world.part(StaffWorking).spent:
        yield Kept(event.seat, f"{who} kept the {name} token until the whole train was clear.")


@system.rule("ST-28")
def reports_clear_only_when_clear(
    world: World, told: Told[phrases.Arrived] | Told[phrases.SectionClear]
) -> Findings:
    report, train = told.phrase, world.on_track(told.phrase.train)
    if isinstance(report, phrases.SectionClear):
        claimed = [report.section]
    elif report.section == "clear":
        claimed = [section.id for section in world.line.sections_of(report.location)]
    else:
        return
    held = train.authority
    # An arrival speaks of the section behind, not the one that a long train's head is already in.
    onward = isinstance(report, phrases.Arrived) and held and held.origin == report.location
    inside = [
        s for s in claimed if s in train.sections and not (onward and held and s == held.section)
    ]
    who = world.person(told.sender)
    if inside:
        yield Broken(
            told.sender,
            f"{who} reported {report.train} clear of {world.line.name_of(inside[0])} while part of it was still there.",
        )
    elif any(section in train.cleared for section in claimed):
        yield Kept(
            told.sender,
            f"{who} reported {report.train} clear once its last vehicle was out of the section.",
        )
    elif held and held.section in claimed and not held.entered and not onward:
        yield Broken(
            told.sender,
            f"{who} reported {report.train} clear of {world.line.name_of(held.section)}, which it had yet to travel.",
        )


@system.rule("ST-30")
def long_train_reports_only_when_away(world: World, told: Told[phrases.Departed]) -> Findings:
    report, train = told.phrase, world.on_track(told.phrase.train)
    place = world.line.locations[report.location]
    if _is_unattended_station(world, place.id) and train.length > place.hi - place.lo:
        gone, arrival = (
            passage(world, train.number, place.id, "departed"),
            passage(world, train.number, place.id, "arrived"),
        )
        away = gone and gone.complete and not (arrival and arrival.at > gone.at)
        reported = (
            f"{world.person(told.sender)} reported the long {report.train} away from {place.name}"
        )
        yield judged(
            told.sender,
            None if away else f"{reported} before its rear was past the far yard limit.",
            f"{reported} once its rear was past the far yard limit.",
        )
