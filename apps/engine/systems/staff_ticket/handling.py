"""Taking, reading, handing over and putting away staffs and tickets, and writing the register."""

from random import Random
from typing import Annotated, Any, ClassVar, Final, Literal

from apps.engine.kit.actions import Action, Roles, guess_blanks
from apps.engine.kit.fields import SeatId, SectionId, TrainId, one_of
from apps.engine.systems.staff_ticket import events
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.state import Mishap, StaffWorking, TokenKind, Trouble
from apps.engine.world.events import Noted
from apps.engine.world.tokens import Box, Keeping, Movement, RegisterEntry, Staff, Ticket
from apps.engine.world.world import World

STAFF_HOLDERS: Final[Roles] = ("driver", "signaller", "protection_officer")
PAGE: Final = 40
"""Entries kept on the open page of a register. The log keeps them all."""
REGISTER_TOKENS: Final = {
    "staff": "staff",
    "ticket": "ticket",
    "spa": "Special Proceed Authority",
    "none": "no token",
}


def staff_location(world: World, staff: Staff) -> str | None:
    """Where a staff can be seen: on its bracket, or in the hand of someone on the ground."""
    if staff.keeping == "hand":
        return world.place_of(staff.at)
    return staff.at if staff.keeping == "bracket" else None


def _note_sighting(world: World, seat: str, staff: Staff) -> None:
    sighted = world.part(StaffWorking).sighted
    sighted[seat] = list(dict.fromkeys([*sighted.get(seat, []), staff.id]))


def move_staff(world: World, staff: Staff, keeping: Keeping, at: str, mover: str | None) -> None:
    # One staff looks much like another, so only whoever moved it still knows which it is.
    for seat in staff.read_by:
        if world.place_of(seat):
            _note_sighting(world, seat, staff)
    staff.keeping, staff.at = keeping, at
    staff.read_by = [seat for seat in staff.read_by if seat == mover]


def notice(
    world: World,
    seat: str,
    section: str,
    token: TokenKind,
    trouble: Trouble | Literal["found"],
    text: str,
) -> None:
    working = world.part(StaffWorking)
    others = [m for m in working.mishaps if (m.seat, m.section, m.token) != (seat, section, token)]
    working.mishaps = [*others, Mishap(seat, section, token, trouble, world.now)]
    world.emit(events.MishapNoticed(seat, section, token, trouble), text, alert=[seat])


def _onlookers(world: World, seat: str) -> list[str]:
    place = world.place_of(seat)
    return world.people_at(place) if place else [seat]


def _aboard(world: World, seat: str, token: str, section: str) -> None:
    if train := world.seats[seat].train:
        world.listener(events.TokenAboard(seat, token, section, train))


class GroundAction(Action):
    roles: ClassVar[Roles] = ("driver", "signaller")

    def impossible(self, world: World, seat: str) -> str | None:
        place = world.place_of(seat)
        if place is None:
            return "You must be standing at a station or siding to do that."
        return self.prevented(world, seat, place)

    def prevented(self, world: World, seat: str, place: str) -> str | None:
        return None

    @classmethod
    def guess(cls, world: World, seat: str, dice: Random) -> dict[str, Any] | None:
        tokens = world.state.tokens
        held = [s.id for s in tokens.staffs_with(seat)] + [t.id for t in tokens.tickets_with(seat)]
        pools = {"staff": list(tokens.staffs), "ticket": held, "item": held}
        wanted = {name: pool for name, pool in pools.items() if name in cls.model_fields}
        if not all(wanted.values()):
            return None
        return guess_blanks(cls, world, dice) | {k: dice.choice(v) for k, v in wanted.items()}


class StaffAction(GroundAction):
    staff: str
    """The staff's id. A log may name its section instead."""

    def find(self, world: World) -> Staff | None:
        return find_staff(world, self.staff)

    def prevented(self, world: World, seat: str, place: str) -> str | None:
        staff = self.find(world)
        return None if staff and staff.is_with(seat) else "You are not holding that staff."

    def apply(self, world: World, seat: str) -> None:
        if staff := self.find(world):
            self.handle(world, seat, staff)

    def handle(self, world: World, seat: str, staff: Staff) -> None:
        raise NotImplementedError


def find_staff(world: World, name: str) -> Staff | None:
    return next((s for s in world.state.tokens.staffs.values() if name in {s.id, s.section}), None)


@system.action
class TakeStaff(StaffAction):
    roles = STAFF_HOLDERS

    def prevented(self, world: World, seat: str, place: str) -> str | None:
        staff = self.find(world)
        on_bracket = staff and (staff.keeping, staff.at) == ("bracket", place)
        return None if on_bracket else "That staff is not on a bracket here."

    def handle(self, world: World, seat: str, staff: Staff) -> None:
        move_staff(world, staff, "hand", seat, seat)
        world.emit(
            Noted(),
            f"{world.person(seat)} takes a staff from its bracket.",
            _onlookers(world, seat),
        )
        _aboard(world, seat, staff.id, staff.section)


@system.action
class ReadStaff(StaffAction):
    """Turn a staff over to see its engraving, colour and aperture."""

    roles = STAFF_HOLDERS

    def impossible(self, world: World, seat: str) -> str | None:
        staff, place = self.find(world), world.place_of(seat)
        if staff and (staff.is_with(seat) or (place and staff_location(world, staff) == place)):
            return None
        return "That staff is not here to be read."

    def handle(self, world: World, seat: str, staff: Staff) -> None:
        staff.read_by = list(dict.fromkeys([*staff.read_by, seat]))
        section = world.line.sections[staff.section]
        marks = f"{section.name}, {section.colour}, {section.aperture}"
        world.emit(Noted(), f"{world.person(seat)} reads a staff: {marks}.", [seat])
        known = [(m.seat, m.section, m.trouble) for m in world.part(StaffWorking).mishaps]
        if staff.damaged and (seat, staff.section, "damaged") not in known:
            text = f"The {section.name} staff is cracked through its engraving."
            notice(world, seat, staff.section, "staff", "damaged", text)


@system.action
class ReturnStaff(StaffAction):
    """Put a staff in its place."""

    roles = STAFF_HOLDERS

    def handle(self, world: World, seat: str, staff: Staff) -> None:
        place = world.place_of(seat) or ""
        move_staff(world, staff, "bracket", place, seat)
        text = f"{world.person(seat)} puts a staff on its bracket at {world.line.name_of(place)}."
        world.emit(
            events.StaffReturned(seat, staff.id, staff.section, place),
            text,
            _onlookers(world, seat),
        )


@system.action
class SecureStaff(StaffAction):
    """Lock a staff away, out of use for the rest of the drill."""

    def handle(self, world: World, seat: str, staff: Staff) -> None:
        move_staff(world, staff, "secured", world.place_of(seat) or "", seat)
        text = f"{world.person(seat)} locks a staff away, out of use."
        world.emit(
            events.StaffSecured(seat, staff.id, staff.section), text, _onlookers(world, seat)
        )


@system.action
class HandOver(GroundAction):
    roles = STAFF_HOLDERS

    item: str
    """A ticket or a staff."""
    to: SeatId

    def prevented(self, world: World, seat: str, place: str) -> str | None:
        staff, ticket = find_staff(world, self.item), world.state.tokens.tickets.get(self.item)
        if not ((staff and staff.is_with(seat)) or (ticket and ticket.holder == seat)):
            return "You are not holding that."
        if (
            self.to == seat
            or world.place_of(self.to) != place
            or world.role(self.to) not in self.roles
        ):
            return f"{world.person(self.to)} is not here to take it."
        if ticket and world.role(self.to) not in GroundAction.roles:
            return f"{world.person(self.to)} has no use for a ticket."
        return None

    def apply(self, world: World, seat: str) -> None:
        token: Staff | Ticket
        if staff := find_staff(world, self.item):
            token = staff
            move_staff(world, staff, "hand", self.to, seat)
        else:
            token = world.state.tokens.tickets[self.item]
            token.holder = self.to
        taker = world.person(self.to).replace("The", "the", 1)
        text = f"{world.person(seat)} hands a {'staff' if staff else 'ticket'} to {taker}."
        event = events.TokenHanded(seat, token.id, token.section, self.to)
        world.emit(event, text, _onlookers(world, seat), [self.to])
        _aboard(world, self.to, token.id, token.section)


class BoxAction(GroundAction):
    section: SectionId

    def prevented(self, world: World, seat: str, place: str) -> str | None:
        box = world.state.tokens.box(self.section, place)
        if box is None:
            return f"There is no staff box for {world.line.name_of(self.section)} here."
        return self.jammed(world, seat, box)

    def jammed(self, world: World, seat: str, box: Box) -> str | None:
        raise NotImplementedError

    def apply(self, world: World, seat: str) -> None:
        if box := world.state.tokens.box(self.section, world.place_of(seat)):
            self.use(world, seat, box)

    def use(self, world: World, seat: str, box: Box) -> None:
        raise NotImplementedError

    def tell(self, world: World, seat: str, verb: str) -> None:
        text = f"{world.person(seat)} {verb} the {world.line.name_of(self.section)} box."
        world.emit(Noted(), text, _onlookers(world, seat))


@system.action
class UnlockBox(BoxAction):
    staff: str

    def jammed(self, world: World, seat: str, box: Box) -> str | None:
        staff, sections = find_staff(world, self.staff), world.line.sections
        if staff is None or not staff.is_with(seat):
            return "You are not holding that staff."
        if box.covered:
            return "That box has an emergency cover over it."
        if sections[staff.section].aperture != sections[self.section].aperture:
            return "That staff does not fit this box."
        return None

    def use(self, world: World, seat: str, box: Box) -> None:
        staff = find_staff(world, self.staff)
        box.open, box.opened_with = True, staff.id if staff else None
        if staff and staff.section == box.section:
            _note_sighting(world, seat, staff)
        self.tell(world, seat, "unlocks")


@system.action
class LockBox(BoxAction):
    def jammed(self, world: World, seat: str, box: Box) -> str | None:
        return None if box.open else "That box is already locked."

    def use(self, world: World, seat: str, box: Box) -> None:
        box.open, box.opened_with = False, None
        self.tell(world, seat, "locks")


@system.action
class IssueTicket(BoxAction):
    """Fill in a ticket from an open box, which locks again."""

    train: TrainId

    def jammed(self, world: World, seat: str, box: Box) -> str | None:
        if box.covered:
            return "That box has an emergency cover over it."
        return None if box.open else "The tickets are locked in the box."

    def use(self, world: World, seat: str, box: Box) -> None:
        tokens = world.state.tokens
        ticket = Ticket(
            tokens.next_ticket_id(), box.section, box.location, self.train, world.now, seat
        )
        tokens.tickets[ticket.id] = ticket
        name = world.line.name_of(box.section)
        text = f"{world.person(seat)} makes out a {name} ticket for {self.train}."
        event = events.TicketIssued(seat, ticket.id, box.section, box.location)
        world.emit(event, text, _onlookers(world, seat))
        box.open, box.opened_with = False, None
        _aboard(world, seat, ticket.id, ticket.section)


@system.action
class CoverBox(BoxAction):
    """Put a blue emergency cover over a box, or take it off."""

    on: bool = True

    def jammed(self, world: World, seat: str, box: Box) -> str | None:
        if box.covered == self.on:
            return f"That box is {'already' if self.on else 'not'} covered."
        return None

    def use(self, world: World, seat: str, box: Box) -> None:
        box.covered = self.on
        self.tell(world, seat, "puts a blue cover over" if self.on else "takes the cover off")
        if not self.on:
            world.listener(events.CoverLifted(seat, self.section))


@system.action
class FulfilTicket(GroundAction):
    """Write across a ticket, so that it can never be used again."""

    ticket: str

    def impossible(self, world: World, seat: str) -> str | None:
        ticket = world.state.tokens.tickets.get(self.ticket)
        return None if ticket and ticket.holder == seat else "You are not holding that ticket."

    def apply(self, world: World, seat: str) -> None:
        ticket = world.state.tokens.tickets.pop(self.ticket)
        text = f"{world.person(seat)} writes FULFILLED across the ticket for {ticket.train}."
        event = events.TicketFulfilled(seat, ticket.id, ticket.section, ticket.train)
        world.emit(event, text, _onlookers(world, seat))


@system.action
class WriteRegister(GroundAction):
    train: TrainId
    movement: Annotated[Movement, one_of(arrived="arrived", departed="departed")]
    token: Annotated[Literal["staff", "ticket", "spa", "none"], one_of(**REGISTER_TOKENS)]

    def apply(self, world: World, seat: str) -> None:
        place = world.place_of(seat) or ""
        book = world.state.registers[place]
        book[:] = [
            *book[1 - PAGE :],
            RegisterEntry(world.now, self.train, self.movement, self.token, seat),
        ]
        entry = f"{self.train} {self.movement}, {REGISTER_TOKENS[self.token]}"
        text = f"{world.person(seat)} writes in the {world.line.name_of(place)} register: {entry}."
        event = events.RegisterWritten(seat, place, self.train, self.movement, self.token)
        world.emit(event, text, _onlookers(world, seat))
