"""How a controller gets workers, signs, staffs and assurances where they are needed."""

from collections.abc import Iterable

from apps.engine.kit.conduct import Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.circuits.conduct.signaller import first_of
from apps.engine.systems.general.conduct.calling import ask
from apps.engine.systems.pilot_staff import phrases
from apps.engine.systems.pilot_staff.book import Book, Post
from apps.engine.systems.pilot_staff.checks import assurances, controlling, people, protection
from apps.engine.systems.pilot_staff.conduct.planning import Duty, Journey, duties
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.spec import Equipment
from apps.engine.systems.pilot_staff.terms import END_JOBS, JOBS, NEWS, SIGNS, News
from apps.engine.units import Mm, Ms, from_km


def _free_worker(view: View, near: Mm) -> str | None:
    def distance(worker: str) -> Mm:
        seat = view.roster[worker]
        start = view.line.locations[seat.location].at if seat.location else from_km(seat.km or 0)
        return abs(start - near)

    free = filter(view[Book].is_free, view.in_role("handsignaller"))
    return min(free, key=distance, default=None)


def _assign(view: View, limits: Limits, duty: Duty) -> Step | Wait | None:
    book, post, at = view[Book], duty.post, from_km(duty.post.km)
    if post.job in END_JOBS:
        posted = next(
            ((w, p) for w, p in book.posts.items() if (p.job, p.at) == (post.job, at)), None
        )
    else:
        posted = protection.posted_for(view, protection.Need(post.job, at, ""))
    ordered = {(s.kind, s.line, s.facing, s.at): s.worker for s in book.signs}
    wanted = {(s.kind, s.line, s.facing, from_km(s.km)): s for s in duty.signs}
    begun = next((ordered[sign] for sign in wanted if sign in ordered), None)
    worker = posted[0] if posted else begun or _free_worker(view, at)
    if worker is None:
        return Wait(f"{duty.why} Wait for a worker to come free.")
    posting = controlling.Posting(limits, None, Post(post.job, at, post.facing))
    if not posted and (hold := controlling.POSTING.hold(view, posting, "set up a block post")):
        return hold
    for sign in (order for key, order in wanted.items() if key not in ordered):
        return ask(
            view, worker, sign, f"{duty.why} Have the {SIGNS[sign.kind]} placed.", book.since
        )
    if posted:
        return None
    return ask(view, worker, post, f"{duty.why} Post a {JOBS[post.job]}.", book.since)


def _is_covered(view: View, limits: Limits, duty: Duty) -> bool:
    """Someone else's arrangement of a STOP sign will do, if it meets the rule."""
    if duty.post.job != "stop_sign":
        return False
    way, signs = duty.signs[0].facing, view[Book].signs
    needs = (need for need in protection.needs(view, limits, way) if need.job == "stop_sign")
    checks = (protection.stop_signs, protection.sides_and_speeds)
    is_signed = all(found.ok for check in checks if (found := check(view, limits, way, signs)))
    return is_signed and all(protection.posted_for(view, need) for need in needs)


def post_workers(view: View, limits: Limits, journeys: list[Journey]) -> Step | Wait | None:
    wanted = (d for d in duties(view, limits, journeys) if not _is_covered(view, limits, d))
    if advice := first_of(_assign(view, limits, duty) for duty in wanted):
        return advice
    book = view[Book]
    for worker, post in book.posts.items():
        if not post.ready and worker not in book.leaving:
            return Wait(f"Wait for {view.call_sign(worker)} to report in position.")
    return None


def advise(view: View, news: News, seats: Iterable[str], since: Ms) -> Step | None:
    for seat in people.untold(view, news, seats, since):
        why = f"Tell {view.call_sign(seat)} that {NEWS[news]}."
        if step := ask(view, seat, phrases.AdviseWorkers(news=news), why, since):
            return step
    return None


def gather(view: View, wanted: assurances.Wanted) -> Step | Wait | None:
    lacking = assurances.lacking(view, wanted)
    for seat in people.unique(who for _, who in lacking):
        matters = tuple(matter for matter, who in lacking if who == seat)
        since = max(assurances.fresh_since(view, matter) for matter in matters)
        why = f"Ask {view.call_sign(seat)} for the assurances that you need."
        if step := ask(view, seat, phrases.AskAssurance(matters=matters), why, since):
            return step
    return Wait(f"Wait for {view.call_sign(lacking[0][1])} to assure you.") if lacking else None


def fetch(view: View, limits: Limits, staff: str, to: str) -> Step | Wait | None:
    """Have a staff taken by road, unless it is already there."""
    book = view[Book]
    origin, name = book.staff_at[staff], view.features(Equipment).staffs(view.line)[staff].name
    if book.errands:
        return Wait(f"Wait for {view.call_sign(next(iter(book.errands)))} to deliver the staff.")
    if origin == to:
        return None
    if fault := people.occupation(view, limits, or_to_come=False):
        return Wait(f"Do not send a staff by road {fault}.")
    if (worker := _free_worker(view, view.line.locations[origin].at)) is None:
        return Wait(f"Wait for a worker to come free, to carry {name}.")
    why = f"The {name} is needed at {view.line.name_of(to)}. Send it by road."
    order = phrases.CarryStaff(staff=staff, origin=origin, to=to)
    return (
        advise(view, "transfer", people.signallers(view, limits), book.staff_moved_at)
        or controlling.CARRYING.hold(view, limits, "send a staff by road")
        or ask(view, worker, order, why, book.staff_moved_at)
        or Wait("Wait for the staff to be sent.")
    )


def bring_the_staff(view: View, limits: Limits, to: str) -> Step | Wait | None:
    staffs = limits.staffs(view.features(Equipment))
    return next(filter(None, (fetch(view, limits, staff, to) for staff in staffs)), None)


def stand_down(view: View, limits: Limits) -> Step | Wait | None:
    """Everyone but those who attend the ends, who are needed until the end."""
    book = view[Book]
    for worker in people.unique((*book.posts, *(sign.worker for sign in book.signs))):
        post = book.posts.get(worker)
        if worker in book.leaving or (post and post.job in END_JOBS):
            continue
        hold = controlling.POSTING.hold(view, controlling.Posting(limits, post, None), "remove it")
        why = f"The last train is through. Stand {view.call_sign(worker)} down."
        if advice := hold or ask(view, worker, phrases.LeavePost(), why, book.since):
            return advice
    if book.leaving:
        return Wait(f"Wait for {view.call_sign(book.leaving[0])} to report the post removed.")
    return None
