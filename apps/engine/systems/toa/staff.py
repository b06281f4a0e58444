"""The section's staff in an officer's keeping, and Train Control's record of it."""

from apps.engine.kit.phrases import Agreed, Told
from apps.engine.systems.staff_ticket.events import StaffReturned, TokenHanded
from apps.engine.systems.staff_ticket.handling import staff_location
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.phrases.ending import HandBack, ReplaceTheStaff, StaffReplaced
from apps.engine.systems.toa.phrases.obtaining import TakeTheStaff
from apps.engine.systems.toa.state import Toa, ToaBook
from apps.engine.world.events import Noted, Settled
from apps.engine.world.tokens import Staff
from apps.engine.world.world import World


def staff_for(world: World, toa: Toa) -> Staff | None:
    limits = toa.officer.terms.limits if toa.officer.terms else toa.officer.asked_for
    section = limits.stretch(world.line).staff_section(world.line) if limits else None
    return world.state.tokens.staff_of(section.id) if section else None


def holds_staff(world: World, toa: Toa) -> bool:
    staff = staff_for(world, toa)
    return staff is not None and staff.is_with(toa.holder)


@system.reaction
def note_direction(world: World, agreed: Agreed[TakeTheStaff]) -> None:
    toa = world.part(ToaBook).current(agreed.receiver)
    toa.desk.staff_from, toa.officer.staff_from = agreed.phrase.location, agreed.held.location
    toa.officer.staff_absent = False
    staff = staff_for(world, toa)
    record = world.part(StaffWorking).records[staff.section] if staff else None
    if record and record.at == agreed.phrase.location:
        record.at, record.held_by = None, toa.holder


@system.reaction
def look_for_the_staff(world: World, _event: Settled) -> None:
    for toa in world.part(ToaBook).toas:
        side = toa.officer
        if side.ended_at is not None or side.staff_taken:
            continue
        staff, place = staff_for(world, toa), side.staff_from
        side.staff_taken = holds_staff(world, toa)
        if (
            side.staff_taken
            or side.staff_absent
            or not place
            or world.place_of(toa.holder) != place
        ):
            continue
        if staff is None or staff_location(world, staff) != place:
            side.staff_absent = True
            text = f"There is no staff for your limits at {world.line.name_of(place)}."
            world.emit(Noted(), text, alert=[toa.holder])


@system.reaction
def note_where_it_is_to_go(world: World, agreed: Agreed[ReplaceTheStaff]) -> None:
    if toa := world.part(ToaBook).latest(agreed.receiver):
        toa.desk.staff_to, toa.officer.staff_to = agreed.phrase.location, agreed.held.location


def _restore(world: World, holder: str, location: str | None) -> None:
    for record in world.part(StaffWorking).records.values():
        if record.held_by == holder:
            record.at, record.held_by = location, None


@system.reaction
def note_it_is_back(world: World, told: Told[StaffReplaced]) -> None:
    toa = world.part(ToaBook).latest(told.sender)
    if toa and (staff := staff_for(world, toa)):
        toa.officer.staff_left_at = None
        if not (record := world.part(StaffWorking).records[staff.section]).with_train:
            record.at, record.held_by = told.phrase.location, None


@system.reaction
def remember_where_it_was_left(world: World, event: StaffReturned | TokenHanded) -> None:
    toa = world.part(ToaBook).latest(event.seat)
    if toa and (staff := staff_for(world, toa)) and staff.id == event.token:
        toa.officer.staff_left_at = world.place_of(event.seat)


@system.reaction
def it_never_left(world: World, told: Told[HandBack]) -> None:
    toa = world.part(ToaBook).latest(told.sender)
    if toa and toa.officer.ended_at is not None and not toa.officer.staff_taken:
        _restore(world, toa.holder, toa.desk.staff_from)
