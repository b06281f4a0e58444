"""A staff that turns up after a Train Control Report has said that it is lost."""

from apps.engine.kit.findings import Broken, Done, Findings, Owed
from apps.engine.kit.phrases import Given, Grant, Said, Told
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.events import MishapNoticed, StaffSecured, TokenHanded
from apps.engine.systems.staff_ticket.phrases import StaffFound
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.world.events import SectionEntered, Stopped
from apps.engine.world.world import World


def _is_condemned(world: World, section: str) -> bool:
    return world.state.tokens.staff_of(section).id in world.part(StaffWorking).condemned


def _owes_securing(world: World, seat: str, section: str, *, renew: bool = True) -> Owed:
    had = f"{world.person(seat)} had the lost {world.line.name_of(section)} staff"
    return Owed(seat, f"{section}:secure", f"{had}, and never locked it away.", renew=renew)


@system.rule("ST-26")
def finder_owes(world: World, event: MishapNoticed) -> Findings:
    if event.trouble == "found" and _is_condemned(world, event.section):
        name = world.line.name_of(event.section)
        found = f"{world.person(event.seat)} found the lost {name} staff"
        yield Owed(event.seat, f"{event.section}:tell", f"{found}, and never told Train Control.")
        if world.place_of(event.seat):
            yield _owes_securing(world, event.seat, event.section)


@system.rule("ST-26")
def owes_securing_at_the_next_stand(world: World, event: Stopped) -> Findings:
    driver = world.driver(event.train)
    for staff in world.state.tokens.staffs_with(driver):
        if _is_condemned(world, staff.section) and world.place_of(driver):
            yield _owes_securing(world, driver, staff.section, renew=False)


@system.rule("ST-26")
def signaller_takes_it_on(world: World, event: TokenHanded) -> Findings:
    if event.token in world.part(StaffWorking).condemned and world.role(event.to) == "signaller":
        yield _owes_securing(world, event.to, event.section)


@system.rule("ST-26")
def secures_it(world: World, event: StaffSecured) -> Findings:
    message = f"{world.person(event.seat)} locked the found staff away."
    yield Done(f"{event.section}:secure", message, event.seat)


@system.rule("ST-26")
def tells_train_control(world: World, said: Said[StaffFound]) -> Findings:
    if world.role(said.call.to) == "controller":
        found = f"the {world.line.name_of(said.phrase.section)} staff was found"
        message = f"{world.person(said.sender)} told Train Control that {found}."
        yield Done(f"{said.phrase.section}:tell", message, said.sender)


@system.rule("ST-26")
def passes_the_word(world: World, told: Told[StaffFound]) -> Findings:
    section = told.phrase.section
    record, key = world.part(StaffWorking).records[section], f"{section}:manager"
    news = f"the operations manager that the {world.line.name_of(section)} staff was found"
    if world.role(told.sender) == "controller":
        is_secured = world.state.tokens.staff_of(section).keeping == "secured"
        if told.phrase.now == "secured" or not is_secured:
            yield Done(key, f"Train Control told {news}.")
    elif (
        world.role(told.receiver) == "controller"
        and record.report_issued
        and record.found_at is None
        and world.in_role("operations_manager")
    ):
        yield Owed(told.receiver, key, f"Train Control never told {news} and secured.")


@system.rule("ST-26")
def is_not_carried(world: World, event: SectionEntered) -> Findings:
    driver, held = world.driver(event.train), world.state.trains[event.train].authority
    is_relied_on = not held or held.token != "spa"
    is_aboard = world.state.tokens.staff_of(event.section).is_with(driver)
    if is_relied_on and is_aboard and _is_condemned(world, event.section):
        yield Broken(driver, f"{event.train} travelled on a staff that had been reported lost.")


@system.rule("ST-26")
def is_not_authorised(world: World, given: Given[Grant]) -> Findings:
    held = given.phrase.authority(world, world.train_of(given.receiver).number)
    needs_the_staff = held.origin and held.token in {"staff", "ticket"}
    if needs_the_staff and world.part(StaffWorking).records[held.section].report_issued:
        staff = f"the {world.line.name_of(held.section)} staff"
        message = f"Train Control authorised a train on {staff} after reporting it lost."
        yield Broken(given.sender, message)
