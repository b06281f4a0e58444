"""The controller, when a party is overdue or there is an emergency."""

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general import phrases
from apps.engine.systems.general.actions.levers import Block
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.panels import Control
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.closure import CloseSection, ReopenSection, emergencies_over
from apps.engine.systems.work_on_track.overdue import StartEmergencyResponse, Telephone
from apps.engine.systems.work_on_track.panels import TrackDesk
from apps.engine.systems.work_on_track.phrases.access import YouAreOverdue
from apps.engine.systems.work_on_track.state import Emergency
from apps.engine.systems.work_on_track.traffic import Traffic
from apps.engine.units import MINUTE


@system.conduct(Priority.REPORT, "controller")
def chase_an_overdue_party(view: View) -> Step | Wait | None:
    desk = view.get(TrackDesk)
    for entry in desk.entries if desk else ():
        access, who = entry.party.access, view.call_sign(entry.officer)
        match access.overdue if access else None:
            case "call":
                why = f"{who} is overdue. First, try to call them."
                return tell(view, entry.officer, YouAreOverdue(), why, view.now)
            case "phone" if entry.party.emergency_contact:
                why = f"{who} cannot be raised. Telephone their organisation's emergency contact."
                return Step(Telephone(number=entry.party.emergency_contact), why)
            case "respond":
                why = f"Nobody can be reached about {who}. Start the emergency response."
                return Step(StartEmergencyResponse(party=entry.officer), why)
            case "calling" | "done":
                return Wait(f"Keep trains off that track until {who} has reported clear.")
    return None


def _runs_into(train: Traffic, emergency: Emergency) -> bool:
    is_short = emergency.at is not None and not train.is_past(emergency.at)
    return train.is_train and is_short and any(b.place == emergency.section for b in train.blocks)


@system.conduct(Priority.BRAKE, "controller")
def close_the_section(view: View) -> Step | None:
    desk = view.get(TrackDesk)
    for emergency in desk.emergencies if desk else ():
        name = view.line.name_of(emergency.section)
        for train in desk.traffic if desk else ():
            why = f"{train.train} holds authority towards the emergency. Stop it."
            driver = train.seat if _runs_into(train, emergency) and not train.held else None
            if step := tell(view, driver, phrases.Remain(), why, emergency.since):
                return step
        if emergency.ink != "red":
            why = f"Close {name}: endorse it on the graph in red."
            return Step(CloseSection(section=emergency.section, ink="red"), why)
        if emergency.section not in view[Control].blocked:
            return Step(Block(section=emergency.section), f"Put blocking on {name} as well.")
    return None


@system.conduct(Priority.FINISH, "controller")
def open_it_again(view: View) -> Step | None:
    if (desk := view.get(TrackDesk)) is None:
        return None
    line, control = view.line, view[Control]
    held = [entry.party.access.terms for entry in desk.entries if entry.party.access]
    for emergency in (one for one in desk.emergencies if one.made_safe or one.at is None):
        if not any(emergencies_over(line, [emergency], terms.limits) for terms in held):
            why = f"The site is reported clear. Open {line.name_of(emergency.section)} again."
            return Step(ReopenSection(section=emergency.section), why)
    for section in control.blocked:
        closure = control.board.areas.get(f"closure-{section}")
        if closure and closure.ended is not None:
            return Step(Block(section=section, on=False), "The closure is over. Lift the blocking.")
    for train in (train for train in desk.traffic if train.held):
        is_barred = any(_runs_into(train, emergency) for emergency in desk.emergencies)
        if not is_barred and not any(
            t.shuts_out_trains and train.claims(line, t.limits) for t in held
        ):
            why = f"The line is open again. Let {train.train} go on."
            return tell(view, train.seat, phrases.Resume(), why, view.now - MINUTE)
    return None
