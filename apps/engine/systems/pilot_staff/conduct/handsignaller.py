"""A handsignaller puts up signs, keeps a post, reports trains, and carries a staff when sent."""

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.circuits.panels import Trackside
from apps.engine.systems.circuits.passing import GiveHandsignal
from apps.engine.systems.circuits.routes import Interlocking
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.panels import RadioPanel
from apps.engine.systems.ground.panels import Ground, go_to
from apps.engine.systems.pilot_staff import phrases
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book, Errand, Post, Sign
from apps.engine.systems.pilot_staff.checks import people
from apps.engine.systems.pilot_staff.checks.admitting import beyond_my_post
from apps.engine.systems.pilot_staff.handling import HandPilotStaff
from apps.engine.systems.pilot_staff.lineside import LiftPilotSign, PlacePilotSign
from apps.engine.systems.pilot_staff.panels import Rack, SignKit
from apps.engine.systems.pilot_staff.terms import END_JOBS, JOBS, LIGHTS, SIGNS, SOLE_JOBS
from apps.engine.units import MINUTE, Ms


@system.objection
def has_one_job_only(view: View, order: phrases.PutUpSign | phrases.CarryStaff) -> str | None:
    post = view[Book].posts.get(view.seat)
    if post and post.ready and (post.job in SOLE_JOBS or isinstance(order, phrases.CarryStaff)):
        return f"As {JOBS[post.job]} you cannot take that on. You must be stood down first."
    return None


def _lately(view: View) -> Ms:
    """A report that the book does not yet show is made again, unless the radio is dead."""
    return view.now if view[RadioPanel].working else view.now - MINUTE


def _looks(sign: Sign) -> tuple[str, str, str]:
    return sign.id, sign.side, sign.light


def _see_to_the_signs(view: View, post: Post | None) -> Step | Wait | None:
    here, placed, orders = (
        view[Ground].at or 0,
        view[SignKit].placed,
        view[Book].signs_of(view.seat),
    )
    spare = (sign for sign in placed if sign.id not in {order.id for order in orders})
    if sign := min(spare, key=lambda one: abs(one.at - here), default=None):
        lift = Step(LiftPilotSign(kind=sign.kind), f"Take down the {SIGNS[sign.kind]}.")
        return go_to(view, sign.at, f"to take down the {SIGNS[sign.kind]}") or lift
    missing = [order for order in orders if _looks(order) not in map(_looks, placed)]
    if not missing:
        return None
    # Work in towards the post, so as to finish there.
    end = post.at if post else missing[-1].at
    sign = max(missing, key=lambda one: (one.at == here, abs(one.at - end)))
    place = PlacePilotSign(
        kind=sign.kind, line=sign.line, facing=sign.facing, side=sign.side, light=sign.light
    )
    why = f"Place the {SIGNS[sign.kind]} on the {sign.side}, with {LIGHTS[sign.light]}."
    return go_to(view, sign.at, f"to place the {SIGNS[sign.kind]}") or Step(place, why)


def _run_the_errand(view: View, errand: Errand) -> Step | Wait | None:
    rack, places = view[Rack], view.line.locations
    staff = rack.staffs.get(errand.staff)
    is_held = staff is not None and staff.holder == view.seat
    if errand.collected and not is_held:
        report = phrases.StaffIsAt(staff=errand.staff, location=errand.to)
        return tell(view, view.controller, report, "Report the staff delivered.", _lately(view))
    place = places[errand.to if is_held else errand.origin]
    if rack.site != place.id:
        return go_to(view, place.at, "with the staff" if is_held else "to collect the staff")
    drivers = (seat for seat in rack.beside if view.roster[seat].train and not place.is_station)
    keeper = people.issuer(view, place.id) or next(drivers, None)
    if is_held and keeper and keeper in rack.beside:
        return Step(HandPilotStaff(staff=errand.staff, to=keeper), "Hand the staff over.")
    return Wait("Wait for someone to take the staff." if is_held else "Wait to be given the staff.")


def _give_back(view: View, post: Post | None) -> Step | Wait | None:
    """Nobody walks off with a staff that they were not sent for."""
    rack = view[Rack]
    if (post and post.ready and post.job in (*END_JOBS, *SOLE_JOBS)) or not rack.held_by(view.seat):
        return None
    keeper, staff = (
        people.issuer(view, rack.site) if rack.site else None,
        rack.held_by(view.seat)[0],
    )
    if keeper and keeper in rack.beside:
        why = "You were not sent for this staff. Hand it back."
        return Step(HandPilotStaff(staff=staff.id, to=keeper), why)
    return Wait("Stay here until someone can take the staff from you.")


@system.conduct(Priority.PREPARE, "handsignaller")
def carry_out_orders(view: View) -> Step | Wait | None:
    book = view[Book]
    post, is_leaving = book.posts.get(view.seat), view.seat in book.leaving
    if view[Ground].at is None:
        return go_to(view, 0, "")
    if view[RadioPanel].open_calls:
        return None
    if errand := book.errands.get(view.seat):
        return _run_the_errand(view, errand)
    if advice := _give_back(view, post) or _see_to_the_signs(view, post):
        return advice
    if is_leaving:
        why = "Your signs are down. Report the post removed."
        return tell(view, view.controller, phrases.PostRemoved(), why, _lately(view))
    if post and not post.ready and (way := go_to(view, post.at, f"as {JOBS[post.job]}")):
        return way
    if (post and not post.ready) or any(not sign.up for sign in book.signs_of(view.seat)):
        why = "Everything that you were ordered to do is done. Report it."
        return tell(view, view.controller, phrases.InPosition(), why, _lately(view))
    return None


@system.conduct(Priority.IDLE, "handsignaller")
def stand_by(view: View) -> Wait:
    post = view[Book].posts.get(view.seat)
    return Wait(f"Keep your post, as {JOBS[post.job]}." if post else "Wait for instructions.")


@system.conduct(Priority.REPORT, "handsignaller")
def work_the_post(view: View) -> Step | Wait | None:
    book = view[Book]
    post = book.posts.get(view.seat)
    if post is None or not post.ready or post.job not in SOLE_JOBS:
        return None
    for seen in view[Ground].sightings:
        move = book.moves.get(seen.train)
        if move is None or move.entered_at is None or seen.time < move.entered_at:
            continue
        end = move.to if post.job == "clearance" else move.origin
        to = people.operator(view, end) or next(iter(view.in_role("signaller")), None)
        why = f"{seen.train} has gone by with its end marker. Tell the signaller."
        call = phrases.PassedComplete(train=seen.train)
        if seen.end_marker and (step := tell(view, to, call, why, seen.time)):
            return step
    for coming in view[Trackside].approaching:
        stop = view[Interlocking].stops[coming.stop]
        if coming.waved or stop.location is not None:
            continue
        if ahead := beyond_my_post(view, coming.train, stop.at, stop.direction):
            return Wait(f"Hold {coming.train} until you hear that {ahead[0].train} is clear.")
        why = f"The block ahead is clear. Give {coming.train} a PROCEED handsignal."
        return Step(GiveHandsignal(train=coming.train), why)
    return None
