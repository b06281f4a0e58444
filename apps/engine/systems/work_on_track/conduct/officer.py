"""The person in charge: getting the track, briefing, working, keeping time, and giving it back."""

from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general import phrases
from apps.engine.systems.general.conduct.calling import CHASE, ask, tell
from apps.engine.systems.general.panels import Heard, RadioPanel
from apps.engine.systems.ground.panels import Ground, go_to
from apps.engine.systems.work_on_track import records
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.closure import sections_involved
from apps.engine.systems.work_on_track.conduct import travelling
from apps.engine.systems.work_on_track.conduct.clerical import write_up
from apps.engine.systems.work_on_track.conduct.needs import (
    WRAP_UP,
    Need,
    goal_under,
    need_of,
    unfit,
)
from apps.engine.systems.work_on_track.panels import TrackJob
from apps.engine.systems.work_on_track.phrases import access as calls
from apps.engine.systems.work_on_track.sitework import BriefGroup, ShowHandsignal, WorkBeside
from apps.engine.systems.work_on_track.terms import Measure, Protection, Stretch, Terms
from apps.engine.systems.worksites.conduct import get_everyone_off, look_over_sites
from apps.engine.systems.worksites.gangs import ON_SITE, CallOff, SendOn
from apps.engine.systems.worksites.panels import Charges
from apps.engine.units import MINUTE, Ms, to_km

OFFICER: Final = ("protection_officer",)
FORGETS: Final = system.slip(
    "forgets_to_report", OFFICER, "Finishes, and says nothing until called.", "WT-13"
)
ASKS_TOO_LITTLE: Final = system.slip(
    "asks_for_too_little", OFFICER, "Asks for a lesser protection than the job needs."
)

_SPARE: Final[Ms] = 15 * MINUTE
_ROUNDED_TO: Final[Ms] = 5 * MINUTE
_WHY: Final[dict[Protection, str]] = {
    "travel": "A hi-rail is light equipment, so running information will do.",
    "work": "Light work that leaves the track whole can be done on running information.",
    "adjacent": "Nobody will come within 3 metres of the line, so this is adjacent work.",
    "toa": "Running information is not enough for this job.",
    "twa": "Trains are to keep running past this job.",
    "possession": "This job needs the track closed.",
    "train_authority": "Machines that go beyond one section need a Train Authority.",
}


def _time_wanted(view: View, need: Need) -> str:
    return view.time_of_day(-(-(view.now + need.takes + _SPARE) // _ROUNDED_TO) * _ROUNDED_TO)


def _here(view: View) -> float:
    ground = view[Ground]
    return round(to_km(ground.at or ground.bound_for or 0), 2)


@system.objection
def will_not_do(view: View, grant: calls.AccessGrant) -> str | None:
    if view.get(TrackJob) is None or (need := need_of(view)) is None:
        return "You have no more work to do."
    terms, charges = grant.terms(view), view[Charges]
    seen = next((one for one in view[Ground].sightings if one.train == terms.behind), None)
    at_work = [Stretch(s.lo, s.hi) for s in charges.sites if s.status != "clear"]
    if terms.behind and not (seen and seen.end_marker and seen.locomotive):
        return f"You have not seen {terms.behind} go by complete."
    if (terms.clear_by or 0) < view.now + WRAP_UP + 3 * MINUTE:
        return "It leaves you no time."
    if terms.report_by is not None and terms.report_by < view.now + 3 * MINUTE:
        return "You could not report by then."
    if not all(terms.limits.holds(site) and terms.protection != "adjacent" for site in at_work):
        return "It would leave people on the track unprotected."
    if need.vehicles and abs(goal_under(need, terms) - need.start) <= ON_SITE:
        return "It takes you nowhere."
    is_moving = any(vehicle.moving for vehicle in need.vehicles)
    return "Stop before you take it." if is_moving else unfit(view, need, terms)


@system.objection
def is_too_soon(view: View, change: calls.NewClearanceTime) -> str | None:
    job = view.get(TrackJob)
    clear_by = job.held.clear_by if job and job.held else None
    if clear_by is None:
        return "You hold nothing that has a clearance time."
    is_sooner = view.when(change.clear_by) < min(clear_by, view.now + 2 * WRAP_UP)
    return "You could not be clear by then." if is_sooner else None


@system.conduct(Priority.BRAKE, *OFFICER)
def call_an_emergency(view: View) -> Step | None:
    job = view.get(TrackJob)
    for thing in job.obstructions if job else ():
        call = phrases.Emergency(what="obstruction", km=round(to_km(thing.at), 2))
        sections = sections_involved(view.line, thing.at)
        if job and any(section.id not in job.closed for section in sections):
            why = f"The line is obstructed by {thing.what}. Make an emergency call at once."
            return ask(view, view.controller, call, why, thing.since)
    return None


def _has_forgotten(view: View) -> bool:
    called = any(call.to == view.seat for call, _ in view[Heard].of(calls.YouAreOverdue))
    return view.slip_made(FORGETS) and not called


@system.conduct(Priority.REPORT, *OFFICER)
def keep_time(view: View) -> Step | Wait | None:
    job = view.get(TrackJob)
    access = job.party.access if job else None
    if job is None or access is None or _has_forgotten(view):
        return None
    held, need, report = access.held, need_of(view), calls.ReportWithoutClearing(km=_here(view))
    is_going_on = need is not None and not unfit(view, need, held)
    mine = [
        call.at
        for call in view[Heard].calls
        if (call.sender, call.to) == (view.seat, view.controller)
    ]
    chased = [call.at for call, _ in view[Heard].of(calls.YouAreOverdue) if call.to == view.seat]
    if chased and chased[0] >= max(mine, default=0) and is_going_on:
        return tell(view, view.controller, report, "Train Control is calling. Report.", chased[0])
    if need and is_going_on and view.now + need.takes + WRAP_UP > (held.clear_by or 0):
        asked = [c.at for c, _ in view[Heard].of(calls.RequestMoreTime) if c.sender == view.seat]
        if not asked or view.now - asked[0] >= CHASE:
            why = "You will not be clear in time. Ask for longer now, before the time runs out."
            more = calls.RequestMoreTime(until=_time_wanted(view, need))
            return ask(view, view.controller, more, why, access.since)
    if held.report_by is None or access.reported:
        return None
    if view.now < (due := held.report_by - WRAP_UP):
        return None if is_going_on else Wait("Keep an eye on the time.", due)
    tried = [
        c for c, _ in view[Heard].of(calls.ReportWithoutClearing, due) if c.sender == view.seat
    ]
    if tried and not view[RadioPanel].working:
        return None
    return tell(
        view, view.controller, report, "Report now, before the agreed time.", view.now - MINUTE
    )


@system.conduct(Priority.PREPARE, *OFFICER)
def do_the_job(view: View) -> Step | Wait | None:
    if (job := view.get(TrackJob)) is None:
        return None
    need, held = need_of(view), job.held
    if step := write_up(view, job.party):
        return step
    if any(call.to == view.seat for call in view[RadioPanel].open_calls):
        return None
    if held is None:
        return _obtain(view, job, need) if need else None
    if need is None or (held.protection != "train_authority" and unfit(view, need, held)):
        return _give_back(view, job, "That work is done.")
    if held.clear_by is not None and view.now >= held.clear_by - WRAP_UP:
        return _give_back(view, job, "Your time is nearly up.")
    lead = need.vehicles[-1] if need.vehicles and held.clear_by else None
    if lead and not lead.moving and abs(goal_under(need, held) - lead.at) <= ON_SITE:
        return _give_back(view, job, "You are at the end of your limits.")
    advice = _exchange_contacts(view, job) or _brief(view, job, need, held)
    if advice or need.site is None:
        return advice or travelling.travel(view, job, need, held)
    return _work(view, job, need, held)


def _exchange_contacts(view: View, job: TrackJob) -> Step | Wait | None:
    party = job.party
    is_right = (party.mobile, party.emergency_contact) == (job.mobile, job.all_hours)
    if is_right and party.emergency_number:
        return None
    contacts = calls.GiveContacts(mobile=job.mobile, emergency_contact=job.all_hours)
    why = "Before any access, give your own number and your organisation's 24-hour contact."
    return ask(view, view.controller, contacts, why, 0) or Wait(
        "Wait for Train Control's emergency number."
    )


def _obtain(view: View, job: TrackJob, need: Need) -> Step | Wait | None:
    if not job.machines and (advice := get_everyone_off(view, "You hold no protection.")):
        return advice
    advice = (
        None
        if view[Ground].riding
        else go_to(view, need.muster_at, "where your people are", ON_SITE)
    )
    advice = advice or _exchange_contacts(view, job) or travelling.report_passing(view, job, need)
    return advice or _request(view, job, need)


def _request(view: View, job: TrackJob, need: Need) -> Step | Wait:
    waiting, asked = (
        Wait("Keep everyone off the track until Train Control gives it to you."),
        job.party.request,
    )
    if asked and view.now - asked.at < 4 * CHASE and not unfit(view, need, asked.terms):
        return waiting
    if asked and view.slip_made(ASKS_TOO_LITTLE) and view.now - asked.at < CHASE:
        return waiting
    protection, slip = need.protection, None
    if view.slip_due(ASKS_TOO_LITTLE) and protection in {"toa", "train_authority"}:
        lesser: Protection = "work" if need.site else "travel"
        protection, slip = "toa" if protection == "train_authority" else lesser, ASKS_TOO_LITTLE
    request = calls.RequestTrackAccess.read(
        {
            "start": round(to_km(need.start), 3),
            "end": round(to_km(need.end), 3),
            "protection": protection,
            "nature": need.nature,
            "road": need.road if need.road != "siding" else None,
            "vehicles": sorted(vehicle.id for vehicle in need.vehicles),
            "until": None if protection == "train_authority" else _time_wanted(view, need),
        }
    )
    since = max(view.now - CHASE, *(access.ended or 0 for access in job.party.accesses), 0)
    why = f"Ask Train Control for the track. {_WHY[protection]}"
    return tell(view, view.controller, request, why, since, slip) or waiting


def _brief(view: View, job: TrackJob, need: Need, held: Terms) -> Step | Wait | None:
    party = job.party
    if not records.briefing_fault(party.briefing, held) and records.passed_on_number(party):
        return None
    if not view[Ground].riding and (
        advice := go_to(view, need.muster_at, "to brief the group", ON_SITE)
    ):
        return advice
    measures: dict[Protection, Measure] = {"twa": "handsignals", "adjacent": "keep_clear"}
    briefing = BriefGroup.read(
        {
            "protection": held.protection,
            "start": to_km(held.start),
            "end": to_km(held.end),
            "road": held.road,
            "clear_by": None if held.clear_by is None else view.time_of_day(held.clear_by),
            "measure": measures.get(held.protection, "lookout"),
            "measure_km": round(
                to_km(held.start if held.protection == "twa" else need.muster_at), 2
            ),
            "next_train": held.next_train,
            "emergency_number": party.emergency_number,
        }
    )
    why = "Brief the group: the protection, its limits and time, the site protection, any train"
    why += " expected, and Train Control's emergency number."
    return Step(briefing, f"Things have changed. {why}" if party.briefing else why)


def _work(view: View, job: TrackJob, need: Need, held: Terms) -> Step | Wait | None:
    site, party = need.site, job.party
    if site is None or party.called_by or party.all_clear or party.let_in:
        return None
    until = None if held.clear_by is None else held.clear_by - WRAP_UP
    if site.status != "clear" or site.id in party.beside:
        return Wait(f"Watch over {site.name}, and keep an eye on the time.", until)
    if advice := go_to(view, need.muster_at, "to start the work", ON_SITE):
        return advice
    if need.protection == "adjacent":
        return Step(WorkBeside(site=site.id), f"Set {site.name} to work, 3 metres from the rail.")
    if held.protection == "twa" and party.handsignal != "stop":
        return Step(
            ShowHandsignal(show="stop"), "Have stop shown at each limit before anyone goes on."
        )
    done = next((s for s in view[Charges].sites if s.finished and s.status == "working"), None)
    if done:
        return Step(CallOff(site=done.id), f"Call {done.name} off: it has finished.")
    return Step(SendOn(site=site.id), f"You hold the track. Send {site.name} on.")


def _give_back(view: View, job: TrackJob, why: str) -> Step | Wait | None:
    if advice := get_everyone_off(view, why):
        is_slip = isinstance(advice, Step) and view.slip_due(FORGETS)
        return (
            Step(advice.action, advice.why, FORGETS)
            if is_slip and isinstance(advice, Step)
            else advice
        )
    if job.party.let_in or _has_forgotten(view):
        return Wait("Wait for the train to go by.")
    if advice := look_over_sites(view):
        return advice
    worked = [site for site in view[Charges].sites if site.started]
    due = job.held.clear_by if job.held else None
    if any(not site.certified for site in worked) and view.now < (due or 0) - 2 * MINUTE:
        return Wait("Wait for the line to be certified fit for trains.", (due or 0) - 2 * MINUTE)
    if job.obstructions and job.held and job.held.shuts_out_trains:
        return _keep_the_site(view, job, job.held)
    kmh = min(filter(None, (site.restriction_kmh for site in worked)), default=None)
    report = calls.ReportTrackClear(km=_here(view), restriction_kmh=kmh)
    since = job.party.accesses[-1].since if job.party.accesses else 0
    why = "Everyone and everything is off the track. Report clear."
    return tell(view, view.controller, report, why, since) or Wait("Keep trying Train Control.")


def _keep_the_site(view: View, job: TrackJob, held: Terms) -> Step | Wait | None:
    """Track that is still obstructed cannot be reported clear."""
    need, due = need_of(view), (held.clear_by or 0) - WRAP_UP
    waiting = Wait("The line is still obstructed, so it cannot be reported clear.", due)
    reports = view[Heard].of(calls.ReportWithoutClearing, due)
    if view.now >= due and not any(call.sender == view.seat for call, _ in reports):
        why = "The line is still obstructed. Report without clearing, before your time is up."
        return tell(view, view.controller, calls.ReportWithoutClearing(km=_here(view)), why, due)
    step = _request(view, job, need) if need and unfit(view, need, held) else None
    return step if isinstance(step, Step) else waiting
