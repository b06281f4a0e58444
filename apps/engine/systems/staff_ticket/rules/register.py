"""The Train Register Book.

An entry must name the token. That which the train carried will do, and so will that which its
authority named: where the two differ, the fault is not the writer's.
"""

from apps.engine.kit.findings import Done, Findings, Kept, Missed, Owed
from apps.engine.systems.general.effects import passage
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.effects import carried
from apps.engine.systems.staff_ticket.events import RegisterWritten
from apps.engine.systems.staff_ticket.handling import REGISTER_TOKENS
from apps.engine.units import Ms
from apps.engine.world.events import SectionEntered, YardCleared, YardEntered
from apps.engine.world.tokens import Movement, RegisterEntry
from apps.engine.world.world import World


def _as_written(token: str) -> str:
    return token if token in REGISTER_TOKENS else "none"


def _carried(world: World, train: str, section: str) -> str:
    held = carried(world, train, section)
    if not held:
        return "none"
    return "staff" if held[0] in world.state.tokens.staffs else "ticket"


def _authorised(world: World, train: str) -> str:
    held = world.state.trains[train].authority
    return _as_written(held.token) if held else "none"


def _token(world: World, train: str, section: str) -> str:
    actual = _carried(world, train, section)
    return _authorised(world, train) if actual == "none" else actual


def _entries(
    world: World, event: SectionEntered | YardEntered, movement: Movement, token: str, since: Ms
) -> list[RegisterEntry]:
    """What was written of a movement ahead of time."""
    return [
        entry
        for entry in world.state.registers[event.location]
        if (entry.train, entry.movement) == (event.train, movement)
        and entry.token in {token, _authorised(world, event.train)}
        and entry.at >= since
    ]


def _settled_by(world: World, event: RegisterWritten) -> str:
    """The key of what an entry settles."""
    key = f"{event.train}:{event.location}"
    seen = passage(world, event.train, event.location, event.movement)
    return key if seen and _as_written(seen.token) == event.token else f"{key}:{event.token}"


def _may_write_arrivals(world: World, seat: str, location: str) -> bool:
    return world.signaller(location) in {None, seat}


def _written(world: World, what: str, train: str, location: str) -> str:
    return f"The {what} of {train} was written in the {world.line.name_of(location)} register."


def _unwritten(world: World, what: str, train: str, location: str) -> str:
    place = world.line.name_of(location)
    return f"The {what} of {train}, with its token, was not written in the {place} register."


@system.rule("ST-13")
def owes_a_departure_entry(world: World, event: SectionEntered) -> Findings:
    train, place = event.train, event.location
    if not world.line.locations[place].is_station:
        return
    token, arrival = _token(world, train, event.section), passage(world, train, place, "arrived")
    if early := _entries(world, event, "departed", token, arrival.at if arrival else 0):
        yield Kept(early[0].by, _written(world, "departure", train, place))
        return
    signaller = world.signaller(place)
    within = world.period("register_within_s") if signaller else None
    message = _unwritten(world, "departure", train, place)
    yield Owed(signaller or world.driver(train), f"{train}:{place}:{token}", message, within)


@system.rule("ST-13")
def writes_the_departure(world: World, event: RegisterWritten) -> Findings:
    if event.movement == "departed":
        message = _written(world, "departure", event.train, event.location)
        yield Done(_settled_by(world, event), message, event.seat)


@system.rule("ST-31")
def owes_an_arrival_entry(world: World, event: YardEntered) -> Findings:
    train, place = event.train, event.location
    token = _token(world, train, next(iter(world.state.trains[train].sections), ""))
    # Whatever is still owed is for an earlier visit.
    yield Missed(f"{train}:{place}")
    left = passage(world, train, place, "departed")
    since = max(world.now - world.period("reasonable_time_s"), left.at if left else 0)
    early = _entries(world, event, "arrived", token, since)
    if writers := [entry.by for entry in early if _may_write_arrivals(world, entry.by, place)]:
        yield Kept(writers[0], _written(world, "arrival", train, place))
        return
    signaller = world.signaller(place)
    message = _unwritten(world, "arrival", train, place).removesuffix(".")
    message += f" by {'the signaller' if signaller else 'its crew'}."
    yield Owed(signaller or world.driver(train), f"{train}:{place}:{token}", message)


@system.rule("ST-31")
def writes_the_arrival(world: World, event: RegisterWritten) -> Findings:
    if event.movement == "arrived" and _may_write_arrivals(world, event.seat, event.location):
        message = _written(world, "arrival", event.train, event.location)
        yield Done(_settled_by(world, event), message, event.seat)


@system.rule("ST-13")
@system.rule("ST-31")
def crew_has_left_the_book_behind(world: World, event: YardCleared) -> Findings:
    if world.signaller(event.location) is None:
        yield Missed(f"{event.train}:{event.location}")
