"""A Protection Officer sees a job through: protecting it, working it, watching the clock."""

from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.levers import ClipPoints
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.conduct.routes import set_route
from apps.engine.systems.general.panels import Heard, Yard
from apps.engine.systems.ground.panels import Ground, go_to
from apps.engine.systems.paperwork.actions import Amend, FillIn
from apps.engine.systems.toa.actions import ITEM_WORDS, REACH, LiftProtection, PlaceProtection
from apps.engine.systems.toa.approach import Approach
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.conduct.ending import close_the_books, pack_up
from apps.engine.systems.toa.conduct.obtaining import formalities, request
from apps.engine.systems.toa.conduct.planning import Plan, plan_of, rounded_up
from apps.engine.systems.toa.phrases import ending
from apps.engine.systems.toa.phrases.obtaining import WorkStarted
from apps.engine.systems.toa.sheets import ToaNote
from apps.engine.systems.worksites.conduct import get_everyone_off, make_journey
from apps.engine.systems.worksites.gangs import ON_SITE, CallOff, SendOn, subject
from apps.engine.units import METRE, MINUTE, Ms, km_words, to_km
from apps.engine.world.track import overlaps

PACKING_UP: Final[Ms] = 20 * MINUTE
"""What an officer allows between the end of the work and the end of the TOA."""
LAST_MOMENT: Final[Ms] = 4 * MINUTE
"""With no more time than this left, everyone comes off."""


def _must_stop(plan: Plan) -> str | None:
    if plan.toa.intruded:
        return "A train has come on to your protection."
    return "Your time is nearly up." if plan.time_left <= LAST_MOMENT else None


@system.conduct(Priority.BRAKE, "protection_officer")
def keep_people_safe(view: View) -> Step | Wait | None:
    plan = plan_of(view)
    if plan is None or plan.toa.terms is None or plan.toa.ended_at is not None:
        return None
    if why := _must_stop(plan):
        return get_everyone_off(view, why)
    for site in (site for site in plan.charges.sites if site.status == "working"):
        if site.finished:
            return Step(CallOff(site=site.id), f"{subject(site.name)} has finished. Call it off.")
        if plan.toa.blocking_said is False:
            return get_everyone_off(view, "You have been told that blocking is not on.")
    return None


@system.conduct(Priority.REPORT, "protection_officer")
def watch_the_clock(view: View) -> Step | None:
    plan = plan_of(view)
    if plan is None or plan.toa.terms is None:
        return None
    side, record = plan.toa, plan.record
    if (
        (given := side.extension)
        and not side.fulfilled
        and not (record and record[1].records(given))
    ):
        values = {"extended_to": given.until, "extended_by": given.manager}
        why = "Record the new expiry, and the name of the manager who gave it."
        if record:
            return Step(Amend(paper=record[0].id, values=dict(values)), why)
        return Step(FillIn.of(ToaNote.read(values)), why)
    needs = max((site.work_left for site in plan.charges.sites), default=0) + PACKING_UP
    asked_lately = view.now - (side.extension_asked_at or -PACKING_UP) < 5 * MINUTE
    if side.ended_at is not None or needs <= plan.time_left or asked_lately:
        return None
    until = view.time_of_day(rounded_up(view.now + needs + 15 * MINUTE))
    why = "The work and the packing up will not fit in the time left. Ask for more, now."
    return tell(view, plan.manager, ending.AskExtension(until=until), why, view.now)


@system.conduct(Priority.PREPARE, "protection_officer")
def see_the_job_through(view: View) -> Step | Wait | None:
    plan = plan_of(view)
    if plan is None or plan.is_on_a_call:
        return None
    if (terms := plan.toa.terms) is None:
        return request(plan)
    if plan.toa.ended_at is not None:
        return close_the_books(plan, terms)
    if plan.charges.is_finished or _must_stop(plan):
        return pack_up(plan)
    if view.now < plan.toa.starts:
        return Wait(f"Your TOA does not start until {terms.starts}.", plan.toa.starts)
    return formalities(plan, terms) or _protect(plan) or _work(plan)


def _protect(plan: Plan) -> Step | Wait | None:
    here = plan.view[Ground].at or plan.view[Ground].bound_for or 0
    waiting = [site for site in plan.sites if site.status == "clear" and not site.finished]
    sides = [(site, side) for site in waiting for side in plan.sides(site)]
    sides.sort(key=lambda pair: abs(pair[1].spot(min(pair[1].required, pair[1].limit)) - here))
    for site, side in sides:
        if advice := _clip(plan, side):
            return advice
        reason = plan.why_detonators(site, has_staff=plan.staff is not None)
        if reason and not side.is_protected(plan.job.items, plan.others(site)):
            return _lay(plan, side, site.name) or Wait(f"{subject(site.name)} cannot be protected.")
    return None


def _clip(plan: Plan, side: Approach) -> Step | Wait | None:
    view, signal = plan.view, side.signal
    if signal is None or not side.is_close(signal):
        return None
    lies = side.diversions(signal, plan.job.unclippable)
    if any(plan.job.clips.get(points) == lie for points, lie in lies.items()):
        return None
    if not lies:
        return Wait(f"{signal.id} is too close to protect the site, and no points can be clipped.")
    points, yard = view.line.points[next(iter(lies))], view.get(Yard)
    close = f"{signal.id} is only {side.out(signal.at) // METRE} m from the site"
    if yard is None or yard.location != points.location:
        return go_to(view, points.at, f"to secure {points.id} points: {close}")
    if advice := set_route(yard, {points.id: lies[points.id]}, "to lead away from the worksite"):
        return advice
    if (lever := yard.points[points.id]).padlocked:
        return Wait(f"Someone else has locked {points.id} points.")
    if lever.clipped:
        return Step(
            ClipPoints(points=points.id, on=False), "Take that clip off, to put on your own."
        )
    return Step(ClipPoints(points=points.id), f"{close}. Clip and lock {points.id} points.")


def _lay(plan: Plan, side: Approach, name: str) -> Step | Wait | None:
    out = {(item.kind, item.road, item.at): item for item in plan.job.items}
    wanted = list(side.by_the_book())
    for item in wanted:
        placed = out.get((item.kind, item.road, item.at))
        if placed and placed.position == "four_foot":
            continue
        middle = (wanted[0].at + wanted[-1].at) // 2
        why = f"to protect {name} on {side.words}"
        if advice := go_to(plan.view, middle, why, REACH - abs(item.at - middle)):
            return advice
        if overlaps([(item.road, item.at - METRE, item.at + METRE)], plan.job.trains_in_sight):
            return Wait("Stand clear until the train has gone.")
        if placed:
            return Step(
                LiftProtection(item=placed.id), "That flag is not between the rails. Lift it."
            )
        where = f"{side.out(item.at) // METRE} m from the site"
        if side.out(item.at) < side.required:
            where += ", at the limit of your TOA"
        if item.kind == "flag":
            where = "between the rails, beside the detonator nearest the site"
        place = PlaceProtection(item=item.kind, km=to_km(item.at), road=item.road)
        road = plan.line.roads[item.road].name
        return Step(
            place, f"Put {ITEM_WORDS[item.kind]} on the {road} at {km_words(item.at)}, {where}."
        )
    return None


def _work(plan: Plan) -> Step | Wait | None:
    view = plan.view
    for site in (site for site in plan.sites if site.status == "clear" and not site.finished):
        return Step(SendOn(site=site.id), f"The site is protected. Send {site.name} on.")
    for vehicle in plan.charges.vehicles:
        is_to_start = not vehicle.on_track and not vehicle.arrived and vehicle.to is not None
        if is_to_start and (advice := go_to(view, vehicle.at, f"to join {vehicle.name}", ON_SITE)):
            return advice
        if isinstance(advice := make_journey(view, vehicle), Step):
            return advice
    working = [site for site in plan.sites if site.status == "working"]
    if working and not plan.toa.handed_over and not view[Heard].of(WorkStarted, plan.toa.issued_at):
        why = "Let Train Control know that work has started."
        if step := tell(view, view.controller, WorkStarted(), why, plan.toa.issued_at):
            return step
    if working and (advice := go_to(view, working[-1].lo, "to be with the gang", 2 * ON_SITE)):
        return advice
    return Wait("Keep a lookout, and an eye on the time, while the work goes on.")
