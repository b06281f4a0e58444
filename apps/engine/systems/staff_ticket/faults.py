"""Tokens that go missing, break or turn up, and a box left open."""

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import LocationId, SeatId, SectionId, TrainId
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.handling import move_staff, notice
from apps.engine.systems.staff_ticket.state import StaffWorking, TokenKind
from apps.engine.world.events import Noted
from apps.engine.world.world import World


@system.happening
class TokenLost(Happening):
    """Whatever token a train carries."""

    title = "Token lost from a train"

    train: TrainId

    def occur(self, world: World) -> None:
        tokens, seat = world.state.tokens, world.driver(self.train)
        for ticket in tokens.tickets_with(seat):
            del tokens.tickets[ticket.id]
            self._lose(world, seat, ticket.section, "ticket", "has blown out of the cab")
        for staff in tokens.staffs_with(seat):
            move_staff(world, staff, "lost", "", None)
            self._lose(world, seat, staff.section, "staff", "has fallen from the cab")

    def _lose(self, world: World, seat: str, section: str, token: TokenKind, how: str) -> None:
        working, train = world.part(StaffWorking), world.state.trains[self.train]
        if section in train.sections:
            working.lost_on_the_way.append(self.train)
        elif train.authority and train.authority.section == section and not train.authority.entered:
            working.voided.append(self.train)
        text = f"The {token} that {self.train} was carrying {how}, and cannot be found."
        notice(world, seat, section, token, "missing", text)


@system.happening
class StaffGoesMissing(Happening):
    """From its bracket, unseen."""

    title = "Staff missing from its bracket"

    section: SectionId

    def occur(self, world: World) -> None:
        staff = world.state.tokens.staff_of(self.section)
        if staff.keeping == "bracket":
            move_staff(world, staff, "lost", "", None)
            world.emit(Noted(), f"The {world.line.name_of(self.section)} staff goes missing.")


@system.happening
class StaffDamaged(Happening):
    title = "Staff damaged"

    section: SectionId

    def occur(self, world: World) -> None:
        staff = world.state.tokens.staff_of(self.section)
        staff.damaged, staff.read_by = True, [s for s in staff.read_by if staff.is_with(s)]
        world.emit(Noted(), f"The {world.line.name_of(self.section)} staff is damaged.")


@system.happening
class StaffTurnsUp(Happening):
    title = "Lost staff found"

    section: SectionId
    finder: SeatId

    def occur(self, world: World) -> None:
        staff, working = world.state.tokens.staff_of(self.section), world.part(StaffWorking)
        if staff.keeping != "lost" or world.role(self.finder) not in {"driver", "signaller"}:
            return
        move_staff(world, staff, "hand", self.finder, None)
        staff.read_by = [self.finder]
        if working.records[self.section].report_issued:
            working.condemned.append(staff.id)
        text = f"{world.person(self.finder)} finds the {world.line.name_of(self.section)} staff."
        notice(world, self.finder, self.section, "staff", "found", text)


@system.happening
class BoxLeftOpen(Happening):
    title = "Ticket box left open"

    section: SectionId
    location: LocationId

    def occur(self, world: World) -> None:
        if box := world.state.tokens.box(self.section, self.location):
            box.open, box.opened_with = True, None
            place, section = (world.line.name_of(name) for name in (self.location, self.section))
            world.emit(Noted(), f"The {section} box at {place} has been left unlocked.")
