"""A driver's answer to each thing by the line, and anyone's to something wrong."""

from collections.abc import Iterator
from typing import Final

from apps.engine.kit.conduct import Priority, Restraint, Step
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.driving import Drive
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.conduct.driving import move_off, speed_to_stop_in
from apps.engine.systems.general.panels import Cab
from apps.engine.systems.lineside import horn
from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.gangs import HANDSIGNALLER
from apps.engine.systems.lineside.hazards import PERSON
from apps.engine.systems.lineside.horn import SoundHorn
from apps.engine.systems.lineside.locomotives import ChangeCab
from apps.engine.systems.lineside.panels import Lookout, RouteNotes, ToReport
from apps.engine.systems.lineside.reports import ON_THE_GROUND, DefectReport, ReportDefect
from apps.engine.systems.lineside.shunting import is_shunt
from apps.engine.systems.lineside.signs import CROSSING
from apps.engine.systems.paperwork.actions import FillIn
from apps.engine.units import METRE, Mm, to_km

SHORT_OF_THE_BRIDGE: Final[Mm] = 30 * METRE

_UNTIL: Final = {
    "temporary": "A temporary restriction of {} km/h holds from its start sign until your rear"
    " has passed its end sign.",
    "curve": "The curve's {} km/h holds from its sign until your rear is off the curve.",
    "blanket": "A blanket speed of {} km/h holds from its signs until you meet its end signs.",
    "loco": "Be down to {} km/h at the LOCO sign. It binds only the leading locomotive.",
    "crossing": "Keep to {} km/h from the CROSSING sign until the locomotive is over the crossing.",
}


@system.restraint
def lineside_limits(view: View) -> Iterator[Restraint]:
    if (lookout := view.get(Lookout)) is None:
        return
    way = view[Cab].way
    for zone, kmh in lookout.limits:
        yield Restraint("speed", _UNTIL[zone.kind].format(kmh), max_kmh=kmh)
    if any(gang.unanswered for gang in lookout.gangs):
        why = "No All Right handsignal has come from the gang, so slow to low speed."
        yield Restraint("speed", why, max_kmh=view.figure("gang_low_speed_kmh"))
    for ahead in lookout.rivers:
        if ahead.unsafe is not False:
            why = f"The stream flow indicator was {ahead.shows}: be able to stop at the bridge."
            kmh = speed_to_stop_in(view, ahead.judged_from - SHORT_OF_THE_BRIDGE)
            yield Restraint("speed", why, max_kmh=kmh)
        if ahead.unsafe:
            why = f"The {ahead.river.name} bridge is not safe to cross."
            yield Restraint("danger", why, ahead.river.at - way * SHORT_OF_THE_BRIDGE)


@system.restraint
def traction_limits(view: View) -> Iterator[Restraint]:
    notes = view.get(RouteNotes)
    if notes is None or notes.traction is None:
        return
    unit, cab = notes.traction, view[Cab]
    if unit.cab_failed:
        yield Restraint("traction", "The controls in this cab have failed.", cab.head)
    elif unit.long_end_leading and not unit.out_of_course and not is_shunt(cab):
        why = "The long end may lead on a running line only in an emergency or after a failure."
        yield Restraint("traction", why, cab.head)
    elif unit.long_end_leading:
        kmh = view.figure(f"long_end_{unit.body}_kmh")
        why = f"A {unit.body}-bodied locomotive keeps to {kmh:g} km/h with its long end leading."
        yield Restraint("speed", why, max_kmh=kmh)


@system.conduct(Priority.PREPARE, "driver")
def choose_a_cab(view: View) -> Step | None:
    unit, cab = view[RouteNotes].traction, view[Cab]
    if unit is None or cab.moving or cab.hauled_by or not unit.second_unit:
        return None
    if unit.cab_failed:
        why = "This cab has failed. Drive from the other unit: a failure lets the long end lead."
        return Step(ChangeCab(), why)
    if unit.long_end_leading and not unit.out_of_course and not is_shunt(cab):
        return Step(
            ChangeCab(), "Nothing calls for the long end to lead. Drive from the other unit."
        )
    return None


def _warn_ahead(view: View) -> Step | None:
    cab, lookout = view[Cab], view[Lookout]
    for thing in cab.ahead:
        if thing.sort == PERSON and horn.WARNING not in lookout.sounded[thing.id]:
            return Step(
                SoundHorn(code=horn.WARNING), "Someone is on the line. Sound one long blast."
            )
        if thing.sort == CROSSING and horn.FOR_A_CROSSING not in lookout.sounded[thing.id]:
            why = "A road crossing is ahead. Sound long, short, long."
            return Step(SoundHorn(code=horn.FOR_A_CROSSING), why)
        if thing.sort == HANDSIGNALLER and horn.FOR_A_WORKSITE not in lookout.sounded[thing.id]:
            why = "That handsignaller guards a worksite. Sound long, short."
            return Step(SoundHorn(code=horn.FOR_A_WORKSITE), why)
    for gang in () if cab.propelling else lookout.gangs:
        if horn.FOR_A_WORKSITE not in gang.sounded:
            why = "That is a gang whistle sign. Sound long, short, and look for a handsignal."
            return Step(SoundHorn(code=horn.FOR_A_WORKSITE), why)
        if gang.unanswered and gang.past_the_sign and not gang.called_again:
            why = "There is still no handsignal. Call for one again: long, short."
            return Step(SoundHorn(code=horn.FOR_A_WORKSITE), why)
    return None


@system.conduct(Priority.BRAKE, "driver")
def warn_on_the_run(view: View) -> Step | None:
    return _warn_ahead(view) if view[Cab].moving else None


@system.conduct(Priority.PREPARE, "driver")
def warn_before_moving(view: View) -> Step | None:
    cab = view[Cab]
    step = None if cab.moving or is_shunt(cab) else move_off(view)
    if not (isinstance(step, Step) and isinstance(step.action, Drive)):
        return None
    warned = view[Lookout].warned_of_moving
    if warned is None or view.now - warned > view.period("horn_before_moving_s") // 2:
        why = "You are about to move. Give one short blast first."
        return _warn_ahead(view) or Step(SoundHorn(code=horn.ABOUT_TO_MOVE), why)
    return None


@system.conduct(Priority.REPORT, *ON_THE_GROUND)
def report_what_is_wrong(view: View) -> Step | None:
    cab = view.get(Cab)
    for one in view[ToReport].notices:
        km = round(to_km(one.at), 1)
        if not one.heard:
            why = f"Tell Train Control at once of {one.words}."
            call = ReportDefect(what=one.what, km=km)
            if step := tell(view, view.controller, call, why, one.time):
                return step
        if one.spoken and not one.written and not (cab and cab.moving):
            form = DefectReport(what=one.what, km=km, time=view.time_of_day(one.time))
            why = f"Follow your call with a written report of {one.words}, for the supervisor."
            return Step(FillIn.of(form), why)
    return None
