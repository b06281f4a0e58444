"""Ending an authority: giving up its token, and not too soon."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Missed, Owed
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.effects import carried
from apps.engine.systems.staff_ticket.events import (
    MishapNoticed,
    StaffReturned,
    StaffSecured,
    TicketFulfilled,
    TokenHanded,
)
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.world.events import SectionCleared, YardCleared
from apps.engine.world.world import World


@system.rule("ST-27")
def owes_an_ending(world: World, event: SectionCleared) -> Findings:
    name, tickets = world.line.name_of(event.section), world.state.tokens.tickets
    hauled = [t.number for t in world.state.trains.values() if t.hauled_by == event.train]
    for train in (event.train, *hauled):
        for token in carried(world, train, event.section):
            if token in tickets and token in world.part(StaffWorking).spent:
                continue  # Left from an earlier trip, and judged then.
            undone = "ticket was not fulfilled" if token in tickets else "staff was not put away"
            yield Owed(world.driver(train), token, f"{train} came out of {name}, and its {undone}.")


def _is_used(world: World, event: TokenHanded) -> bool:
    is_hauled = world.seats[event.seat].train and world.train_of(event.seat).hauled_by
    return bool(is_hauled) or event.token in world.part(StaffWorking).spent


@system.rule("ST-27")
def signaller_takes_it_on(world: World, event: TokenHanded) -> Findings:
    if world.role(event.to) == "signaller" and _is_used(world, event):
        token = f"{world.line.name_of(event.section)} token"
        yield Done(event.token, f"{world.person(event.seat)} gave up the {token} to the signaller.")
        took = f"{world.person(event.to)} took a used {token}"
        yield Owed(event.to, event.token, f"{took}, and did not put it away or fulfil it.")


@system.rule("ST-27")
def ends_the_authority(
    world: World, event: StaffReturned | TicketFulfilled | StaffSecured
) -> Findings:
    who, name = world.person(event.seat), world.line.name_of(event.section)
    if isinstance(event, TicketFulfilled):
        yield Done(event.token, f"{who} fulfilled the {name} ticket.", event.seat)
    else:
        yield Done(event.token, f"{who} put the {name} staff away.", event.seat)


@system.rule("ST-27")
def carries_it_away(world: World, event: YardCleared) -> Findings:
    tokens, driver = world.state.tokens, world.driver(event.train)
    yield from (Missed(staff.id) for staff in tokens.staffs_with(driver))
    yield from (Missed(ticket.id) for ticket in tokens.tickets_with(driver))


@system.rule("ST-27")
def cannot_end_a_lost_token(world: World, event: MishapNoticed) -> Findings:
    if event.trouble == "missing":
        tokens = world.state.tokens
        held = {*tokens.tickets, *(s.id for s in tokens.staffs.values() if s.keeping != "lost")}
        yield from (Excused(token) for token in world.part(StaffWorking).spent if token not in held)


@system.rule("AS-08")
def keeps_the_token_until_clear(
    world: World, event: StaffReturned | TicketFulfilled | TokenHanded
) -> Findings:
    if world.seats[event.seat].train is None:
        return
    train, who = world.train_of(event.seat), world.person(event.seat)
    token, held = f"the {world.line.name_of(event.section)} token", train.authority
    is_spare = isinstance(event, TicketFulfilled) and (
        event.train != train.number or not held or held.token != "ticket"
    )
    if event.section in train.sections and not is_spare:
        yield Broken(event.seat, f"{who} gave up {token} with the train still in that section.")
    elif event.token in world.part(StaffWorking).spent:
        yield Kept(event.seat, f"{who} kept {token} until the whole train was clear.")
