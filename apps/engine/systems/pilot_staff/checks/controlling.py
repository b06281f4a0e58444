"""What the controller must see to before each decision, once the method is in force."""

from dataclasses import dataclass

from apps.engine.kit.view import View
from apps.engine.systems.pilot_staff.book import Book, Move, Post, Sign
from apps.engine.systems.pilot_staff.checks import assurances, people, protection
from apps.engine.systems.pilot_staff.checks.checklist import Checklist, Verdict, verdict
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.panels import Circumstances
from apps.engine.systems.pilot_staff.spec import Equipment, PossessionSpec
from apps.engine.systems.pilot_staff.terms import ENTRY_HALF, JOBS, SOLE_JOBS
from apps.engine.units import Ms


@dataclass(frozen=True, slots=True)
class Movement:
    limits: Limits
    move: Move

    @property
    def goes_through(self) -> bool:
        return self.move.to == self.limits.exit_end(self.move.direction).id


@dataclass(frozen=True, slots=True)
class Posting:
    """A worker's post as it is, and as it is to be."""

    limits: Limits
    old: Post | None
    new: Post | None


MOVING = Checklist[Movement]()
POSTING = Checklist[Posting]()
RETURNING = Checklist[Movement]()
CARRYING = Checklist[Limits]()
SUSPENDING = Checklist[Limits]()
ENDING = Checklist[Limits]()


def _reported_up(view: View) -> list[Sign]:
    return [sign for sign in view[Book].signs if sign.up]


@MOVING("PS-46")
def is_not_suspended(view: View, _case: Movement) -> Verdict | None:
    return Verdict(False, "during a suspension") if view[Book].status == "suspended" else None


@MOVING("PS-16")
def has_handsignallers(view: View, case: Movement) -> Verdict | None:
    needs = protection.needs(view, case.limits, case.move.direction)
    for need in needs:
        posted = protection.posted_for(view, need)
        if posted is None or not posted[1].ready:
            return Verdict(False, f"with no handsignaller reported at {need.what}")
    return Verdict(True, "with a handsignaller wherever one was needed") if needs else None


@MOVING("PS-17")
def waits_for_block_posts(view: View, _case: Movement) -> Verdict | None:
    if all(post.ready for post in protection.block_posts(view).values()):
        return None
    return Verdict(False, "while a block post was still being set up or removed")


@MOVING("PS-22")
def has_stop_signs(view: View, case: Movement) -> Verdict | None:
    if not case.goes_through:
        return None
    return protection.stop_signs(view, case.limits, case.move.direction, _reported_up(view))


@MOVING("PS-23")
def has_post_signs(view: View, case: Movement) -> Verdict | None:
    return protection.post_signs(view, case.limits, case.move.direction, _reported_up(view))


@MOVING("PS-24")
def has_speed_signs(view: View, case: Movement) -> Verdict | None:
    return protection.sides_and_speeds(view, case.limits, case.move.direction, _reported_up(view))


@MOVING("PS-37")
def sends_the_staff_itself(_view: View, case: Movement) -> Verdict | None:
    move = case.move
    if move.kind == "possession" or (move.turn_at is None and move.origin in case.limits.ends):
        return None
    how = "from an intermediate place" if move.turn_at is None else "out and back"
    fault = f"{how} with a train to follow, which would put it on a ticket"
    return verdict(fault if move.kind == "followed" else None, f"{how} with the staff")


def possession_of(view: View, move: Move) -> PossessionSpec | None:
    possessions = view[Circumstances].possessions
    return next((held for held in possessions if held.location in {move.origin, move.to}), None)


@MOVING("PS-40")
def is_assured_for_the_possession(view: View, case: Movement) -> Verdict | None:
    held = possession_of(view, case.move)
    if held is None:
        is_claimed = case.move.kind == "possession"
        return Verdict(False, "for a possession that it would not reach") if is_claimed else None
    others = [move for move in view[Book].outstanding if move.train != case.move.train]
    fault = people.occupation(view, case.limits, or_to_come=bool(others))
    wanted = assurances.for_possession(view, case.limits, held.holder)
    fault = fault or assurances.without_assurance(view, wanted)
    return verdict(fault, "for the possession, with the section empty and its staff secured")


@MOVING("PS-42")
def keeps_to_one_direction(_view: View, case: Movement) -> Verdict | None:
    if case.limits.plan.staff != ENTRY_HALF or case.move.kind == "possession":
        return None
    is_against = case.move.direction != case.limits.direction
    fault = "against the one direction that the half-staff is good for" if is_against else None
    return verdict(fault, "in the direction that the half-staff is good for")


@POSTING("PS-17")
def changes_block_posts_when_empty(view: View, case: Posting) -> Verdict | None:
    if not any(post and post.job == "block_post" for post in (case.old, case.new)):
        return None
    if view.role != "controller":
        return Verdict(False, "though only the controller may set up or remove a block post")
    return verdict(people.occupation(view, case.limits), "with the section empty, and to stay so")


@POSTING("PS-18")
def keeps_trains_off_crossings(view: View, case: Posting) -> Verdict | None:
    post = case.new
    if post is None or post.job != "block_post" or post.facing is None:
        return None
    name = protection.fouled_crossing(view, post.at, post.facing)
    fault = name and f"where a waiting train would stand on {name} crossing or its track circuits"
    return verdict(fault, "where no waiting train would stand on a level crossing")


def told_of_return(view: View, limits: Limits) -> list[str]:
    return [*people.signallers(view, limits), *protection.block_posts(view)]


@RETURNING("PS-38")
def tells_of_the_return(view: View, case: Movement) -> Verdict:
    told = told_of_return(view, case.limits)
    fault = people.without_telling(view, "return", told, case.move.since)
    return verdict(fault, "after the signallers and block posts were told")


@RETURNING("PS-37")
def turns_back_no_ticket(_view: View, case: Movement) -> Verdict | None:
    is_on_a_ticket = case.move.kind == "followed"
    return Verdict(False, "though it was sent in on a ticket") if is_on_a_ticket else None


def _let_in(view: View, limits: Limits) -> str | None:
    """A train that needs nothing more to enter is as good as in the section."""
    for move in view[Book].outstanding:
        is_waiting = move.entered_at is None and move.origin in limits.ends
        if is_waiting and (gate := people.open_gate(view, limits, move.origin)):
            return f"with {move.train} free to enter past {gate}"
    return None


@CARRYING("PS-43")
def transfers_with_the_section_empty(view: View, limits: Limits) -> Verdict:
    told, since = people.signallers(view, limits), view[Book].staff_moved_at
    fault = people.occupation(view, limits, or_to_come=False) or _let_in(view, limits)
    fault = fault or people.without_telling(view, "transfer", told, since)
    return verdict(fault, "with the section empty and the signallers told")


def _in_transit(view: View, limits: Limits) -> str | None:
    book = view[Book]
    places = (book.staff_at[staff] for staff in limits.staffs(view.features(Equipment)))
    is_away = book.errands or any(place not in limits.ends for place in places)
    return "with a staff still away from both ends" if is_away else None


def news_since(view: View) -> Ms:
    """Word of a suspension or an end that came before the last movement is stale."""
    book = view[Book]
    return max([book.since, *(move.since for move in book.moves.values())])


@SUSPENDING("PS-45")
def suspends_an_idle_section(view: View, limits: Limits) -> Verdict:
    wanted = assurances.from_each("staffs_secured", people.issuers(view, limits))
    fault = (
        people.occupation(view, limits)
        or people.without_telling(
            view, "suspending", people.workers(view, limits), news_since(view)
        )
        or _in_transit(view, limits)
        or assurances.without_assurance(view, wanted)
    )
    return verdict(fault, "with the section empty, the workers told and the staff secured")


@ENDING("PS-47")
def ends_with_all_restored(view: View, limits: Limits) -> Verdict:
    left = [post.job for post in view[Book].posts.values() if post.job in SOLE_JOBS]
    fault = (
        people.occupation(view, limits)
        or people.without_telling(view, "ending", people.workers(view, limits), news_since(view))
        or (f"with the {JOBS[left[0]]} not yet removed" if left else None)
        or _in_transit(view, limits)
        or assurances.without_assurance(view, assurances.for_ending(view, limits))
    )
    return verdict(fault, "with the section empty, posts removed and every staff put away")
