"""Desk work about staffs: sending one by road, covering its boxes, and declaring it lost."""

from typing import ClassVar

from apps.engine.kit.actions import Action, Happening, Roles
from apps.engine.kit.fields import LocationId, SectionId
from apps.engine.systems.staff_ticket import events
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.handling import move_staff
from apps.engine.systems.staff_ticket.state import StaffRecord, StaffWorking
from apps.engine.world.events import Noted
from apps.engine.world.world import World


class OfficeAction(Action):
    roles: ClassVar[Roles] = ("controller",)

    section: SectionId

    def record(self, world: World) -> StaffRecord:
        return world.part(StaffWorking).records[self.section]

    def staff_words(self, world: World) -> str:
        return f"the {world.line.name_of(self.section)} staff"


@system.action
class SendStaffByRoad(OfficeAction):
    """Have a stranded staff fetched from its bracket."""

    to: LocationId

    def impossible(self, world: World, seat: str) -> str | None:
        record = self.record(world)
        if self.to not in world.line.sections[self.section].ends:
            return f"{world.line.name_of(self.to)} is not an end of that section."
        if record.at in {None, self.to} or record.trouble:
            return "By your record, that staff is not waiting anywhere else."
        return None

    def apply(self, world: World, seat: str) -> None:
        record, staff = self.record(world), world.state.tokens.staff_of(self.section)
        origin = world.line.name_of(record.at or self.to)
        text = f"Train Control sends for {self.staff_words(world)} at {origin}, to go by road."
        world.emit(Noted(), text, [seat, *world.people_at(record.at or self.to)])
        if (staff.keeping, staff.at) == ("bracket", record.at):
            move_staff(world, staff, "road", self.to, None)
        record.at, record.by_road_to = None, self.to
        world.schedule(
            world.period("road_transfer_s"), CourierArrives.name, {"section": self.section}
        )


@system.happening
class CourierArrives(Happening):
    section: SectionId

    def occur(self, world: World) -> None:
        record = world.part(StaffWorking).records[self.section]
        staff, name = world.state.tokens.staff_of(self.section), world.line.name_of(self.section)
        desk, to, record.by_road_to = world.in_role("controller"), record.by_road_to, None
        if staff.keeping == "road":
            move_staff(world, staff, "bracket", staff.at, None)
            record.at, record.with_train = staff.at, None
            place = world.line.name_of(staff.at)
            text = f"The {name} staff has come by road, and is on its bracket at {place}."
            world.emit(Noted(), text, world.people_at(staff.at), desk)
        elif to:
            # Nobody found it where the record had it, so its whereabouts are now unknown.
            world.emit(
                Noted(), f"The courier did not find the {name} staff on its bracket.", alert=desk
            )


@system.action
class SendCovers(OfficeAction):
    """Have blue covers put over both of a section's boxes."""

    roles = ("operations_manager",)

    def impossible(self, world: World, seat: str) -> str | None:
        if not world.line.sections[self.section].tickets:
            return "That section has no staff boxes."
        return None

    def apply(self, world: World, seat: str) -> None:
        section = world.line.sections[self.section]
        for box in world.state.tokens.boxes:
            box.covered = box.covered or box.section == self.section
        people = [seat, *(person for end in section.ends for person in world.people_at(end))]
        world.emit(Noted(), f"Blue covers are put over both {section.name} boxes.", people)


@system.action
class DeclareLost(OfficeAction):
    def impossible(self, world: World, seat: str) -> str | None:
        record = self.record(world)
        if record.trouble != "missing" or record.found_at is not None:
            return "By your record, that staff is not missing."
        return "That staff is already declared lost." if record.declared_lost else None

    def apply(self, world: World, seat: str) -> None:
        self.record(world).declared_lost = True
        text = f"Train Control declares {self.staff_words(world)} lost."
        world.emit(events.LossDeclared(seat, self.section), text, [seat])


class LossAction(OfficeAction):
    def impossible(self, world: World, seat: str) -> str | None:
        return None if self.record(world).declared_lost else "That staff is not declared lost."


@system.action
class AdvertiseLoss(LossAction):
    location: LocationId

    def apply(self, world: World, seat: str) -> None:
        record = self.record(world)
        record.advertised = list(dict.fromkeys([*record.advertised, self.location]))
        place = world.line.name_of(self.location)
        text = f"A notice goes up at {place}: {self.staff_words(world)} is lost."
        event = events.LossAdvertised(self.section, self.location)
        world.emit(event, text, [seat, *world.people_at(self.location)])


@system.action
class IssueControlReport(LossAction):
    """A Train Control Report goes to everyone on duty."""

    def apply(self, world: World, seat: str) -> None:
        self.record(world).report_issued = True
        text = f"Train Control Report: {self.staff_words(world)} is lost, and is not to be used."
        world.emit(events.LossReported(self.section), text, world.seats)
