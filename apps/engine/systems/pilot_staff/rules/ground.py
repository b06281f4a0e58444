"""A handsignaller's signs, post and reports."""

from collections.abc import Callable
from typing import Final, TypeAlias

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Owed, judged
from apps.engine.kit.phrases import Agreed, Told
from apps.engine.kit.view import View
from apps.engine.systems.circuits.judging import view_of
from apps.engine.systems.circuits.passing import WavedOn
from apps.engine.systems.circuits.routes import signed
from apps.engine.systems.circuits.state import Circuits
from apps.engine.systems.general.actions.levers import PointsClipped, PointsMoved
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.ground.travel import SetOff
from apps.engine.systems.ground.watching import SawRear, Sightings
from apps.engine.systems.pilot_staff import phrases, terms
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book, Post, Sign, book_of
from apps.engine.systems.pilot_staff.checks import people, protection
from apps.engine.systems.pilot_staff.checks.admitting import beyond_my_post
from apps.engine.systems.pilot_staff.checks.checklist import Verdict
from apps.engine.systems.pilot_staff.handling import PilotStaffHanded, PilotStaffTaken
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.lineside import PilotSignPlaced
from apps.engine.systems.pilot_staff.panels import SignKit
from apps.engine.systems.pilot_staff.staffs import PilotStaffs
from apps.engine.units import Direction, Mm, from_metres, km_words
from apps.engine.world.world import World

SignCheck: TypeAlias = Callable[[View, Limits, Direction, list[Sign]], Verdict | None]

_SIGN_DUTIES: Final[dict[str, tuple[SignCheck, tuple[str, ...]]]] = {
    "PS-22": (protection.stop_signs, ("stop_sign", "distant_warning")),
    "PS-23": (protection.post_signs, ("block_post", "block_post_warning")),
    "PS-24": (protection.sides_and_speeds, ("speed_sign",)),
}


def _is_near(world: World, one: Mm | None, other: Mm) -> bool:
    return one is not None and abs(one - other) <= from_metres(world.figure("at_post_m"))


def _post_held(world: World, seat: str) -> Post | None:
    book = book_of(world, seat)
    post = book.posts.get(seat)
    return post if post and post.ready and book.target else None


def _not_as_ordered(world: World, order: Sign, placed: list[Sign]) -> bool:
    wanted = (order.kind, order.line, order.facing, order.light)
    like = (s for s in placed if (s.kind, s.line, s.facing, s.light) == wanted)
    return not any(_is_near(world, one.at, order.at) for one in like)


def _sign_fault(world: World, view: View, duty: str, way: Direction) -> str | None:
    """What is wrong with the signs through this worker's doing, rather than the orders'."""
    (check, kinds), book, placed = _SIGN_DUTIES[duty], view[Book], view[SignKit].placed
    if limits := people.target_limits(view):
        standing = [*placed, *(sign for sign in book.signs if sign.worker != view.seat)]
        ordered, actual = (check(view, limits, way, signs) for signs in (book.signs, standing))
        if actual and (actual.ok or (ordered and ordered.ok)):
            return None if actual.ok else actual.words
    for order in book.signs_of(view.seat):
        if order.kind in kinds and order.facing == way and _not_as_ordered(world, order, placed):
            return f"with no {terms.SIGNS[order.kind]} as ordered at {km_words(order.at)}"
    return None


def _places_signs_as_ordered(duty: str) -> None:
    def rule(world: World, told: Told[phrases.InPosition]) -> Findings:
        kinds, view = _SIGN_DUTIES[duty][1], view_of(world, told.sender)
        orders = [sign for sign in view[Book].signs_of(told.sender) if not sign.up]
        # Every sign has a side, so that duty bears on any which was to go on the right.
        mine = [s for s in orders if s.kind in kinds or (duty, s.side) == ("PS-24", "right")]
        said = f"{world.person(told.sender)} reported the signs up"
        for way in dict.fromkeys(sign.facing for sign in mine):
            fault = _sign_fault(world, view, duty, way)
            yield judged(told.sender, fault and f"{said}, {fault}.", f"{said}, and they were.")

    system.rule(duty)(rule)


for _duty in _SIGN_DUTIES:
    _places_signs_as_ordered(_duty)


@system.rule("AS-09")
def has_taken_the_signs_down(world: World, told: Told[phrases.PostRemoved]) -> Findings:
    for sign in view_of(world, told.sender)[SignKit].placed[:1]:
        left = f"the {terms.SIGNS[sign.kind]} at {km_words(sign.at)}"
        yield Broken(
            told.sender, f"{world.person(told.sender)} reported all down, but left {left}."
        )


@system.rule("PS-16")
def is_really_in_position(world: World, told: Told[phrases.InPosition]) -> Findings:
    if post := book_of(world, told.sender).posts.get(told.sender):
        said = f"{world.person(told.sender)} reported in position at {km_words(post.at)}"
        is_there = _is_near(world, world.spot_of(told.sender), post.at)
        yield judged(told.sender, None if is_there else f"{said}, but was not there.", f"{said}.")


def _deserts(world: World, event: SetOff, *, sole: bool) -> Findings:
    post = _post_held(world, event.seat)
    if post and (post.job in terms.SOLE_JOBS) == sole and not _is_near(world, event.to, post.at):
        left = f"{world.person(event.seat)} left the post of {terms.JOBS[post.job]}"
        yield Broken(event.seat, f"{left} without being stood down.", f"post {event.seat}")


@system.rule("PS-16")
def stays_at_the_post(world: World, event: SetOff) -> Findings:
    yield from _deserts(world, event, sole=False)


@system.rule("PS-16")
def was_there_for_the_train(world: World, event: SawRear) -> Findings:
    post = _post_held(world, event.seat)
    if post and post.job not in terms.SOLE_JOBS:
        kept = f"{world.person(event.seat)} was at the post as {event.train} went by."
        yield from kept_unless_broken(world, "PS-16", Kept(event.seat, kept, f"post {event.seat}"))


@system.rule("PS-19")
def stays_at_the_block_post(world: World, event: SetOff) -> Findings:
    yield from _deserts(world, event, sole=True)


@system.rule("PS-19")
def does_no_other_work(
    world: World,
    event: PointsMoved | PointsClipped | PilotSignPlaced | PilotStaffTaken | PilotStaffHanded,
) -> Findings:
    post = _post_held(world, event.seat)
    is_own_sign = isinstance(event, PilotSignPlaced) and event.kind == "block_post"
    if post and post.job in terms.SOLE_JOBS and not is_own_sign:
        did = f"{world.person(event.seat)} did other work while posted as {terms.JOBS[post.job]}."
        yield Broken(event.seat, did, f"post {event.seat}")


@system.rule("PS-19")
def attended_to_the_post(world: World, event: SawRear) -> Findings:
    post = _post_held(world, event.seat)
    if post and post.job in terms.SOLE_JOBS:
        kept = f"{world.person(event.seat)} did nothing but the work of {terms.JOBS[post.job]}."
        yield from kept_unless_broken(world, "PS-19", Kept(event.seat, kept, f"post {event.seat}"))


@system.rule("PS-20")
def owes_a_clearance_report(world: World, event: SawRear) -> Findings:
    post, move = _post_held(world, event.seat), book_of(world, event.seat).moves.get(event.train)
    is_through = move is not None and move.entered_at is not None
    if (
        post
        and post.job == "clearance"
        and is_through
        and world.state.trains[event.train].end_marker
    ):
        message = f"{world.person(event.seat)} did not report {event.train} past complete."
        yield Owed(event.seat, f"{event.seat}:{event.train}", message, world.period("put_right_s"))


def _saw_it_complete(world: World, told: Told[phrases.PassedComplete]) -> bool:
    seen = world.part(Sightings).of(told.sender, told.phrase.train)
    return seen is not None and seen.gone_by and seen.end_marker


def _reported(world: World, told: Told[phrases.PassedComplete]) -> str:
    return f"{world.person(told.sender)} reported {told.phrase.train} past complete"


@system.rule("PS-20")
def reports_past_complete(world: World, told: Told[phrases.PassedComplete]) -> Findings:
    post = _post_held(world, told.sender)
    if post is None or post.job != "clearance":
        return
    if not _saw_it_complete(world, told):
        yield Broken(told.sender, f"{_reported(world, told)}, without having seen its rear go by.")
    elif world.role(told.receiver) != "controller":
        yield Done(f"{told.sender}:{told.phrase.train}", f"{_reported(world, told)}.")


@system.rule("PS-20")
def is_stood_down(_world: World, agreed: Agreed[phrases.Order]) -> Findings:
    yield Excused(agreed.receiver)


@system.rule("PS-03")
def frees_the_block_truly(world: World, told: Told[phrases.PassedComplete]) -> Findings:
    post = book_of(world, told.sender).posts.get(told.sender)
    if post and post.job != "clearance" and not _saw_it_complete(world, told):
        yield Broken(told.sender, f"{_reported(world, told)}, without having seen its rear go by.")


@system.rule("PS-03")
def waves_on_into_a_clear_block(world: World, event: WavedOn) -> Findings:
    stop = signed(world).stops[event.stop]
    if stop.location is None and not world.part(Circuits).permit(event.train, event.stop):
        ahead = beyond_my_post(view_of(world, event.seat), event.train, stop.at, stop.direction)
        waved = f"{world.person(event.seat)} waved {event.train} past the block post"
        fault = f"{waved} before {ahead[0].train} was reported clear." if ahead else None
        yield judged(event.seat, fault, f"{waved} with the block ahead clear.")


@system.rule("PS-43")
def carries_only_when_sent(world: World, event: SetOff) -> Findings:
    book, place = book_of(world, event.seat), world.place_of(event.seat)
    held = [p.id for p in world.part(PilotStaffs).pieces.values() if p.is_with(event.seat)]
    yard = world.line.locations[place] if place else None
    if not held or book.target is None or (yard and yard.lo <= event.to <= yard.hi):
        return
    errand, went = book.errands.get(event.seat), f"{world.person(event.seat)} set off with a staff"
    fault = None if errand and errand.staff in held else f"{went}, unsent by the controller."
    yield judged(event.seat, fault, f"{went}, as the controller had authorised.")
