"""Train Control deals with missing tokens and disabled trains."""

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.levers import Block
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.panels import Control, Heard
from apps.engine.systems.general.phrases import CancelAuthority
from apps.engine.systems.signals.phrases import CanWarning
from apps.engine.systems.staff_ticket import office, phrases
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.conduct.planning import Plan
from apps.engine.systems.staff_ticket.panels import StaffBoard
from apps.engine.systems.staff_ticket.state import StaffRecord
from apps.engine.units import MINUTE, Ms, heading, to_km
from apps.engine.world.authority import Authority
from apps.engine.world.board import TrainRecord
from apps.engine.world.track import Section

SEARCH: Ms = 2 * MINUTE
"""How long a missing staff is looked for before it is declared lost."""


@system.conduct(Priority.REPORT, "controller")
def cancel_for_want_of_a_token(view: View) -> Step | None:
    heard = view[Heard]
    for record in view[Control].board.others(""):
        held, driver = record.authority, view.driver(record.number)
        if (
            not held
            or not held.origin
            or record.at != held.origin
            or held.token not in {"staff", "ticket"}
        ):
            continue
        reporters = {driver, view.signaller(held.origin)}
        reports = heard.of(phrases.TokenTrouble, held.given_at)
        in_trouble = any(
            c.delivered and c.sender in reporters and p.section == held.section for c, p in reports
        )
        if in_trouble or view[StaffBoard].records[held.section].trouble:
            why = f"{record.number} has no token to go on. Cancel its authority."
            if step := tell(view, driver, CancelAuthority(), why, held.given_at):
                return step
    return None


@system.conduct(Priority.REPORT, "controller")
def follow_up_a_staff(view: View) -> Step | Wait | None:
    records = view[StaffBoard].records
    advice = [
        found
        for section, record in records.items()
        if record.trouble and (found := _follow_up(view, view.line.sections[section], record))
    ]
    return next((step for step in advice if isinstance(step, Step)), next(iter(advice), None))


def _follow_up(view: View, section: Section, record: StaffRecord) -> Step | Wait | None:
    manager, since = next(iter(view.in_role("operations_manager")), None), record.trouble_at
    news = phrases.StaffOutOfUse(section=section.id, trouble=record.trouble or "missing")
    if not record.manager_told and (
        step := tell(view, manager, news, "Tell the operations manager about the staff.", since)
    ):
        return step
    bare = section.tickets and len(record.covers_asked) < len(section.ends)
    covers = phrases.CoverBoxes(section=section.id)
    if bare and (step := tell(view, manager, covers, "Have both boxes covered.", since)):
        return step
    if record.found_at is not None and not record.found_passed_on:
        found = phrases.StaffFound(section=section.id, now="secured")
        if step := tell(
            view,
            manager,
            found,
            "Tell the operations manager that the staff is found and locked away.",
            record.found_at,
        ):
            return step
    if record.declared_lost:
        return _publicise(view, section, record)
    if record.trouble != "missing" or record.found_at is not None:
        return None
    if view.now < since + SEARCH:
        return Wait("Give them a little time to search for the staff.", since + SEARCH)
    return Step(
        office.DeclareLost(section=section.id), "The staff has not been found. Declare it lost."
    )


def _publicise(view: View, section: Section, record: StaffRecord) -> Step | None:
    for end in section.ends:
        if end not in record.advertised:
            return Step(
                office.AdvertiseLoss(section=section.id, location=end),
                f"Advertise the loss at {view.line.name_of(end)}.",
            )
    if not record.report_issued:
        return Step(
            office.IssueControlReport(section=section.id), "Put the loss in a Train Control Report."
        )
    return None


@system.conduct(Priority.FINISH, "controller")
def assist_disabled_trains(view: View) -> Step | Wait | None:
    control = view[Control]
    for name in control.blocked:
        if (
            not control.board.in_section(name, "")
            and name not in control.board.reserved
            and control.board.sections[name].condition != "obstructed"
        ):
            return Step(
                Block(section=name, on=False), "The section is reported clear. Lift its blocking."
            )
    for record in control.board.others(""):
        section = (
            view.line.section_at(record.position) if record.disabled and record.position else None
        )
        if section and section.id not in control.blocked and section.id in record.occupying:
            return Step(
                Block(section=section.id),
                f"{record.number} is disabled. Put blocking on its section.",
            )
        if section and (advice := _send_help(Plan(view), record, section)):
            return advice
    return None


def _send_help(plan: Plan, failed: TrainRecord, section: Section) -> Step | Wait | None:
    view, staff, at = plan.view, plan.staffs[section.id], failed.position or 0
    if len(plan.board.in_section(section.id, "")) != 1:
        return None
    for assistant in plan.board.others(failed.number):
        if (
            assistant.at not in section.ends
            or assistant.at is None
            or assistant.authority
            or assistant.disabled
            or assistant.held
        ):
            continue
        token = (
            "none"
            if staff.with_train == failed.number
            else "staff"
            if staff.at == assistant.at
            else None
        )
        direction = heading(view.line.locations[assistant.at].at, at)
        held = Authority(
            "assist", section.id, direction, "staff", assistant.at, None, other_train=failed.number
        )
        if token is None or plan.proposal(assistant.number, held).against():
            continue
        driver, km = view.driver(assistant.number), round(to_km(at), 3)
        warning = CanWarning(train=failed.number, km=km)
        call = view[Heard].last(view.seat, driver, warning, failed.reported_at)
        if call is None or call.status != "confirmed":
            why = f"First, warn {assistant.number} of where {failed.number} is standing."
            return tell(view, driver, warning, why, failed.reported_at) or Wait(
                "Wait for the warning to be read back."
            )
        assist = phrases.Assist.read(
            {"origin": assistant.at, "km": km, "train": failed.number, "token": token}
        )
        return tell(
            view,
            driver,
            assist,
            f"Authorise {assistant.number} to assist {failed.number}.",
            failed.reported_at,
        )
    return None
