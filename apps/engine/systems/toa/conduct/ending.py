"""An officer packs up, hands the track back, and gives up the staff and the form."""

from apps.engine.kit.conduct import Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.levers import ClipPoints
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.conduct.routes import set_route
from apps.engine.systems.general.panels import Yard
from apps.engine.systems.ground.panels import Ground, go_to
from apps.engine.systems.paperwork.actions import Endorse
from apps.engine.systems.staff_ticket.handling import ReadStaff, ReturnStaff
from apps.engine.systems.staff_ticket.panels import TokensPanel
from apps.engine.systems.toa.actions import REACH, LiftProtection
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.conduct.obtaining import request, write_it_down
from apps.engine.systems.toa.conduct.planning import Plan, plan_of
from apps.engine.systems.toa.judging import is_passed_on
from apps.engine.systems.toa.phrases import ending
from apps.engine.systems.toa.phrases.obtaining import TakeTheStaff
from apps.engine.systems.toa.state import Terms
from apps.engine.systems.worksites.conduct import get_everyone_off, look_over_sites
from apps.engine.units import MINUTE, to_km


def pack_up(plan: Plan) -> Step | Wait | None:
    view = plan.view
    advice = get_everyone_off(view, "The job is over.") or look_over_sites(view) or _lift(plan)
    if advice:
        return advice
    for site in (site for site in plan.charges.sites if site.started):
        if not site.certified:
            return Wait(f"Wait for the leader of {site.name} to certify the line.")
    why = "Everyone and everything is clear. Hand the track back to the operations manager."
    return _pass_on_restrictions(plan) or tell(view, plan.manager, ending.HandBack(), why, view.now)


def _lift(plan: Plan) -> Step | Wait | None:
    view = plan.view
    here, yard = view[Ground].at or 0, view.get(Yard)
    if plan.job.items:
        nearest = min(plan.job.items, key=lambda item: abs(item.at - here))
        lift = Step(LiftProtection(), "Lift the detonators and flags that are here.")
        return go_to(view, nearest.at, "to lift your protection", REACH) or lift
    for points in (view.line.points[name] for name in plan.job.clips):
        if yard is None or yard.location != points.location:
            return go_to(view, points.at, f"to take the clip off {points.id} points")
        return Step(
            ClipPoints(points=points.id, on=False), f"Take your clip off {points.id} points."
        )
    if yard and not yard.attended and plan.protection(has_staff=False) == "clips":
        sides = (side for site in plan.sites for side in plan.sides(site))
        used = (p for side in sides if side.signal for p in side.diversions(side.signal, ()))
        mine = (p for p in used if p in yard.points and not yard.points[p].clipped)
        step = set_route(yard, dict.fromkeys(mine, "normal"), "as you found them")
        return step if isinstance(step, Step) else None
    return None


def _pass_on_restrictions(plan: Plan) -> Step | Wait | None:
    view = plan.view
    for site in plan.charges.sites:
        if site.restriction_kmh and not is_passed_on(site, plan.toa.restrictions):
            news = ending.TrackRestriction(
                kmh=site.restriction_kmh, km=to_km(site.lo), to_km=to_km(site.hi)
            )
            why = "Give Train Control the restriction, so that no train runs without it."
            return ask(view, view.controller, news, why, 0) or Wait("Wait for the channel.")
    return None


def close_the_books(plan: Plan, terms: Terms) -> Step | Wait | None:
    if advice := _pass_on_restrictions(plan) or _give_up_the_staff(plan):
        return advice
    if not plan.toa.fulfilled:
        if plan.record is None:
            return write_it_down(plan, terms)
        return Step(Endorse(paper=plan.record[0].id), "Mark your TOA fulfilled, and keep it.")
    if not (plan.charges.is_finished or plan.toa.intruded):
        return request(plan)
    return Wait("Your part is done. The drill ends when everyone else has finished theirs.")


def _give_up_the_staff(plan: Plan) -> Step | Wait | None:
    view, side, ended = plan.view, plan.toa, plan.toa.ended_at or 0
    for staff in view[TokensPanel].held_by(view.seat):
        if staff.section is None:
            return Step(ReadStaff(staff=staff.id), "Read the staff that is in your hand.")
        if side.staff_to is None and view.now < ended + MINUTE:
            return Wait("The operations manager may say where the staff is to go.", ended + MINUTE)
        ends, here = view.line.sections[staff.section].ends, view[Ground].location
        told = side.staff_to or side.staff_from if staff is plan.staff else None
        place = view.line.locations[told or next((end for end in ends if end == here), ends[0])]
        if here != place.id:
            return go_to(view, place.at, f"to replace the staff at {place.name}")
        return Step(ReturnStaff(staff=staff.id), "Put the staff back on its bracket.")
    if side.staff_left_at is None:
        return None
    why = "Tell the operations manager that the staff is back, so that trains can run."
    report = ending.StaffReplaced(location=side.staff_left_at)
    return ask(view, plan.manager, report, why, ended)


@system.objection
def not_that_staff(view: View, phrase: ending.ReplaceTheStaff | TakeTheStaff) -> str | None:
    plan = plan_of(view)
    if plan is None or plan.section is None:
        return "No one staff covers your limits."
    if (plan.staff is None) != isinstance(phrase, TakeTheStaff):
        return "You already hold the staff." if plan.staff else "You hold no staff."
    return None if phrase.location in plan.section.ends else "That is not an end of its section."
