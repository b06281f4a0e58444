"""The person in charge, when a train comes: stopping work for it, and piloting it."""

from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.panels import Heard
from apps.engine.systems.ground.panels import go_to
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.panels import TrackJob
from apps.engine.systems.work_on_track.phrases.crews import AllClear, RequestAllClear
from apps.engine.systems.work_on_track.pilots import CREW, PilotCallsOn, PilotStops
from apps.engine.systems.work_on_track.sitework import ShowHandsignal
from apps.engine.systems.worksites.conduct import get_everyone_off, look_over_sites
from apps.engine.systems.worksites.gangs import ON_SITE
from apps.engine.units import SECOND, Ms

_SPEAKS_EVERY: Final[Ms] = 50 * SECOND


@system.conduct(Priority.REPORT, "protection_officer")
def let_a_train_by(view: View) -> Step | Wait | None:
    job = view.get(TrackJob)
    if job is None or not (job.party.called_by or job.party.let_in):
        return None
    party, held = job.party, job.held
    is_twa = held is not None and held.protection == "twa"
    if held and not is_twa and not held.berth(view.line):
        return None
    if held and (advice := get_everyone_off(view, "A train is coming, so all work stops.")):
        return advice
    if is_twa and party.handsignal == "stop" and set(party.called_by) - set(party.let_in):
        why = "Everyone and everything is off the track. Have the train signalled through."
        return look_over_sites(view) or Step(ShowHandsignal(show="proceed"), why)
    for call, _ in view[Heard].of(RequestAllClear):
        train = view.roster[call.sender].train
        if call.to == view.seat and train in party.called_by and train not in party.all_clear:
            why = "Work has stopped, and everyone is in a safe place. Give the crew the all clear."
            return tell(view, call.sender, AllClear(), why, call.at)
    return Wait("Keep everyone clear, and stay by the radio, until the train has gone by.")


@system.conduct(Priority.BRAKE, "protection_officer")
def pilot_a_train(view: View) -> Step | Wait | None:
    job = view.get(TrackJob)
    for one in job.piloting if job and job.pilots_at else ():
        crossing, driver = one.crossing, view.driver(one.train)
        if crossing.pilot == CREW:
            continue
        if crossing.danger and not crossing.stopped:
            why = "A wheel is lifting. Stop the train at once."
            return tell(view, driver, PilotStops(), why, view.now - _SPEAKS_EVERY // 5)
        if crossing.danger:
            return Wait("Hold the train until the track under it has been packed.")
        due = crossing.spoke_at + _SPEAKS_EVERY
        is_under_way = crossing.entered and one.moving
        if crossing.pilot is None or crossing.stopped or (is_under_way and view.now >= due):
            why = "Keep talking to the crew until the last vehicle is over."
            why = why if is_under_way else "You can see the slow track. Call the train on."
            return tell(view, driver, PilotCallsOn(), why, view.now - _SPEAKS_EVERY // 5)
        return Wait(f"Watch the wheels of {one.train} over the slow track.", due)
    return None


@system.conduct(Priority.IDLE, "protection_officer")
def attend_as_pilot(view: View) -> Step | Wait | None:
    job = view.get(TrackJob)
    if job is None or job.pilots_at is None or job.held:
        return None
    spot, half = (
        (job.pilots_at.lo + job.pilots_at.hi) // 2,
        (job.pilots_at.hi - job.pilots_at.lo) // 2,
    )
    return go_to(view, spot, "to pilot trains over the slow track", half + ON_SITE) or Wait(
        "Stay at the slow track, to pilot the next train."
    )
