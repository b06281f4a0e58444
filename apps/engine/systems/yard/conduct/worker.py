"""Someone on foot in a yard: getting access, doing each job in turn, and leaving."""

from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.papers import Endorsement
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.radio import Say, Withdraw
from apps.engine.systems.general.conduct.calling import CHASE, TRY_AGAIN, tell
from apps.engine.systems.general.panels import Heard, RadioPanel
from apps.engine.systems.ground.panels import Ground
from apps.engine.systems.paperwork.actions import Endorse, FillIn
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.yard import readiness
from apps.engine.systems.yard.actions.work import AttendFacility
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.conduct import jobs, shunting, tidying
from apps.engine.systems.yard.conduct.hand import Advice, Awaiting, Hand
from apps.engine.systems.yard.panels import OnTheGround
from apps.engine.systems.yard.phrases import access, attending
from apps.engine.systems.yard.phrases.base import WORKERS
from apps.engine.systems.yard.phrases.shunting import ShuntMove
from apps.engine.systems.yard.spec import Job
from apps.engine.units import MINUTE, Ms

TIME_TO_LEAVE: Final[Ms] = 15 * MINUTE
SKIMPS = system.slip(
    "omits_emergency_contact",
    WORKERS,
    "Asks for yard access without an all-hours emergency number.",
    "YA-02",
)


@system.conduct(Priority.BRAKE, *WORKERS)
def take_it_down(view: View) -> Step | None:
    if (me := view.get(OnTheGround)) is None or me.card is None:
        return None
    calls = view[RadioPanel].open_calls
    heard = [
        c.values for c in calls if (c.to, c.phrase) == (view.seat, access.GrantYardAccess.name)
    ]
    held = [me.access.values] if me.access and not me.access.ended else []
    forms = [
        form for paper, form in view[Clipboard].of(access.YardAccessForm) if not paper.endorsed
    ]
    for values in held + heard:
        if all(form.differs(values) for form in forms):
            form = access.YardAccessForm.of(values, view.seat, me.card.emergency_phone)
            return Step(FillIn.of(form), "Write the Yard Access Authority down, as it is given.")
    return None


@system.conduct(Priority.BRAKE, "shunter")
def think_again(view: View) -> Step | None:
    """A movement is confirmed only if it is still the one to call."""
    for call in view[RadioPanel].open_calls:
        is_movement = call.phrase in {ShuntMove.name, attending.AdmitTrain.name}
        if call.sender == view.seat and is_movement and Hand.of(view):
            is_slip = view.slip_made(shunting.HURRIES) and view.now - call.at < 2 * MINUTE
            if not is_slip and not isinstance(work(view), Awaiting):
                return Step(Withdraw(call=call.id), "That movement is not right now. Withdraw it.")
    return None


@system.objection
def not_what_was_asked(view: View, grant: access.GrantYardAccess) -> str | None:
    card = me.card if (me := view.get(OnTheGround)) else None
    if card is None:
        return "You have not asked for yard access."
    return None if grant.purpose == card.purpose else "It is not for the work that you asked for."


def _roads_needed(hand: Hand) -> tuple[str, ...]:
    left = [job for job in hand.me.jobs if job.id not in hand.yard.jobs_done]
    standing = [job.vehicle for job in left if job.vehicle and hand.yard.rake_of(job.vehicle)]
    roads = {job.road for job in left if job.road} | {hand.plan.road_of(one) for one in standing}
    return tuple(sorted(roads))


def _contacts(hand: Hand) -> list[str]:
    me = hand.me
    known = [*me.representatives, *(me.access.others if me.access else ()), *me.intentions]
    return [seat for seat in dict.fromkeys(known) if seat != hand.seat]


@system.conduct(Priority.REPORT, *WORKERS)
def keep_in_touch(view: View) -> Advice:
    me = view.get(OnTheGround)
    if me is None or me.access is None or not me.access.in_force(view.now):
        return None
    hand, due = Hand(view, me), me.access.report_at
    if due is not None and view.now >= due:
        why = "It is the time at which you were told to report. Call Train Control."
        return tell(view, view.controller, access.YardProgress(), why, due)
    for seat in _contacts(hand):
        told, roads = me.told.get(seat), _roads_needed(hand)
        is_stale = told and me.card and me.card.network and tuple(told.roads) != roads
        if told is None or is_stale:
            why = f"Tell {view.call_sign(seat)} which roads you need, and hear what they need."
            since = told.at + 1 if told else 0
            if step := tell(view, seat, access.YardIntentions(roads=roads), why, since):
                return step
    return None


def _get_access(hand: Hand) -> Advice:
    view, card, held = hand.view, hand.me.card, hand.me.access
    if card is None or any(call.to == hand.seat for call in view[RadioPanel].open_calls):
        return None
    heard, since = view[Heard], max(view.now - CHASE, held.since if held else 0)
    prompts = [
        call.at for call, _ in heard.of(access.AskAccessDetails, since) if call.to == hand.seat
    ]
    asked = heard.of(access.RequestYardAccess, max([since, *prompts]))
    if any(call.sender == hand.seat for call, _ in asked) or view[RadioPanel].emergency_by:
        return Wait("Wait for Train Control’s answer. Do nothing in the yard until you have it.")
    is_slip = view.slip_due(SKIMPS)
    request = access.RequestYardAccess(
        location=hand.plan.facility.location,
        purpose=card.purpose,
        hours=card.hours,
        phone=card.phone,
        emergency_phone=None if is_slip else card.emergency_phone,
    )
    why = "Ask for yard access: give the work, how long it will take, and both of your numbers."
    return Step(Say.of(view.controller, request), why, SKIMPS if is_slip else None)


def _unheard_from(hand: Hand) -> Advice:
    me = hand.me
    for seat in _contacts(hand):
        who, told = hand.view.call_sign(seat), me.told.get(seat)
        if told is None:
            return Wait(f"Do not start until you have been in touch with {who}.")
        if seat not in me.intentions and hand.view.now < told.at + TRY_AGAIN:
            return Wait(f"Wait to hear what {who} needs.", told.at + TRY_AGAIN)
    return None


def _leave(hand: Hand) -> Advice:
    view, plan, held = hand.view, hand.plan, hand.me.access
    is_closing = hand.job is None and hand.yard.attended_by == hand.seat
    if step := (
        hand.stand_clear()
        or tidying.lift_guards(hand, None)
        or tidying.restore(hand, anyones=is_closing)
        or tidying.set_points_away(hand)
    ):
        return step
    place = plan.facility.location
    if is_closing and attending.IntendToClose.name not in hand.me.matters:
        why = "Tell Train Control that you mean to close the facility."
        return hand.say(view.controller, attending.IntendToClose(location=place), why)
    if held and not held.ended and view.controller:
        why = "Everything is left safe. Tell Train Control, and fulfil your Yard Access Authority."
        return hand.say(view.controller, access.FulfilYardAccess(location=place), why, held.since)
    if is_closing and not readiness.unsecured_safeguards(plan):
        return Step(AttendFacility(on=False), "Close the facility.")
    return None


def _endorse(hand: Hand) -> Step | None:
    held, form = hand.me.access, hand.view[Clipboard].current(access.YardAccessForm)
    is_granting = any(call.to == hand.seat for call in hand.view[RadioPanel].open_calls)
    if held is None or not held.ended or form is None or is_granting:
        return None
    mark: Endorsement = "cancelled" if held.cancelled else "fulfilled"
    return Step(Endorse(paper=form[0].id, mark=mark), f"Mark your form {mark}.")


def _do(hand: Hand, job: Job) -> Advice:
    kept = {"track_work": job.road, "repair": job.vehicle and hand.plan.road_of(job.vehicle)}
    if step := tidying.lift_guards(hand, kept.get(job.do)):
        return step
    if job.do == "repair":
        return jobs.repair(hand, job)
    if job.do in {"track_work", "admit"}:
        return hand.stand_clear() or (jobs.admit if job.do == "admit" else jobs.track_work)(
            hand, job
        )
    return shunting.shunt(hand, hand.locomotive, job) if hand.locomotive else None


@system.conduct(Priority.PREPARE, *WORKERS)
def work(view: View) -> Advice:
    if (hand := Hand.of(view)) is None:
        return None
    held, job, one = hand.me.access, hand.job, hand.locomotive
    may_work = held is not None and held.in_force(view.now + TIME_TO_LEAVE)
    if one and (one.move or hand.plan.bodies[one.train].moving):
        return shunting.see_it_through(hand, one, may_go_on=may_work)
    if (arrives := view[Ground].arrives) is not None:
        return Wait("You are on your way.", arrives)
    if view[Ground].location != (place := hand.plan.facility.location):
        return hand.walk(view.line.locations[place].at, f"back to {hand.plan.facility.name}")
    if step := tidying.finish_with_vehicles(hand) or _endorse(hand):
        return step
    if job and job.do == "look_out":
        return jobs.look_out(hand, job)
    if job is None or (held and not held.ended and not may_work):
        return _leave(hand)
    if not may_work:
        return _get_access(hand)
    if job.after not in {None, *hand.yard.jobs_done}:
        waiting = Wait("Your next job has to wait for someone else’s.")
        return hand.stand_clear() or tidying.restore(hand) or waiting
    return _unheard_from(hand) or _do(hand, job)
