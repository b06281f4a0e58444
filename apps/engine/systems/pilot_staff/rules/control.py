"""The controller's decisions, and the assurances on which they rest."""

from dataclasses import replace
from typing import Any, Final

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.kit.phrases import CallEvent, Given, Told
from apps.engine.systems.circuits.judging import view_of, when_stood_by
from apps.engine.systems.pilot_staff import phrases, terms
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Move, Post, book_of, control_book
from apps.engine.systems.pilot_staff.checks import assurances, controlling, people
from apps.engine.systems.pilot_staff.checks.controlling import Movement, Posting
from apps.engine.systems.pilot_staff.checks.introducing import INTRODUCING
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.notes import move_of
from apps.engine.systems.pilot_staff.rules.binding import Decision, judge_calls
from apps.engine.systems.pilot_staff.spec import Equipment
from apps.engine.units import from_km, km_words
from apps.engine.world.events import YardEntered
from apps.engine.world.track import overlaps
from apps.engine.world.world import World

_DUTY_OF_MATTER: Final = {
    "signals": "PS-27",
    "half_secured": "PS-42",
    "work": "PS-25",
    "traffic": "PS-40",
}
"""Any other untrue assurance is a breach of general practice."""


def _introduction(
    world: World, call: CallEvent[phrases.IntroduceWorking]
) -> Decision[Limits] | None:
    plan = call.phrase.plan
    if world.role(call.sender) != "controller" or book_of(world, call.sender).working == plan:
        return None
    deed = f"{world.person(call.sender)} introduced pilot staff working"
    return Decision(view_of(world, call.sender), Limits(world.line, plan), deed)


def _movement(
    world: World, call: CallEvent[phrases.AuthoriseMovement]
) -> Decision[Movement] | None:
    view, move = view_of(world, call.sender), move_of(world.line, call.phrase, world.now)
    limits, deed = (
        people.working_limits(view),
        f"{world.person(call.sender)} authorised {move.train}",
    )
    return Decision(view, Movement(limits, move), deed) if limits else None


def _posting(world: World, call: CallEvent[Any]) -> Decision[Posting] | None:
    view, order = view_of(world, call.sender), call.phrase
    limits, old = people.target_limits(view), book_of(world, call.sender).posts.get(call.receiver)
    worker, new = world.call_sign(call.receiver), None
    deed = f"{world.person(call.sender)} stood {worker} down"
    if isinstance(order, phrases.TakePost):
        new = Post(order.job, from_km(order.km), order.facing)
        deed = f"{world.person(call.sender)} posted {worker} at {km_words(new.at)}"
    is_repeat = old is not None and new == replace(old, ready=False)
    return Decision(view, Posting(limits, old, new), deed) if limits and not is_repeat else None


def _return(world: World, call: CallEvent[phrases.AuthoriseReturn]) -> Decision[Movement] | None:
    view, train = view_of(world, call.sender), world.train_of(call.receiver)
    move = book_of(world, call.sender).move(train.number)
    move = move or Move(train.number, "", "", "alone", train.direction, train.since)
    limits = people.working_limits(view)
    deed = f"{world.person(call.sender)} authorised {train.number} to return"
    return Decision(view, Movement(limits, move), deed) if limits else None


def _transfer(world: World, call: CallEvent[phrases.CarryStaff]) -> Decision[Limits] | None:
    view, deed = view_of(world, call.sender), f"{world.person(call.sender)} sent a staff by road"
    limits = people.target_limits(view)
    return Decision(view, limits, deed) if limits else None


def _turn(world: World, call: CallEvent[phrases.Turn]) -> Decision[Limits] | None:
    is_end, book = isinstance(call.phrase, phrases.EndWorking), book_of(world, call.sender)
    is_repeat = book.status == "suspended" and not is_end
    if book.working is None or is_repeat or world.role(call.sender) != "controller":
        return None
    deed = f"{world.person(call.sender)} {'ended' if is_end else 'suspended'} pilot staff working"
    return Decision(view_of(world, call.sender), Limits(world.line, book.working), deed)


judge_calls(INTRODUCING, phrases.IntroduceWorking, _introduction)
judge_calls(controlling.MOVING, phrases.AuthoriseMovement, _movement)
judge_calls(controlling.POSTING, phrases.TakePost, _posting)
judge_calls(controlling.POSTING, phrases.LeavePost, _posting)
judge_calls(controlling.RETURNING, phrases.AuthoriseReturn, _return)
judge_calls(controlling.CARRYING, phrases.CarryStaff, _transfer)
judge_calls(controlling.SUSPENDING, phrases.SuspendWorking, _turn)
judge_calls(controlling.ENDING, phrases.EndWorking, _turn)


def _is_the_controllers(world: World, call: CallEvent[phrases.Method]) -> Findings:
    if world.role(call.sender) != "controller":
        does = "introduce" if isinstance(call.phrase, phrases.IntroduceWorking) else "suspend"
        who = world.person(call.sender)
        yield Broken(
            call.sender, f"{who} made to {does} the method, which only the controller may."
        )


def _follows_an_introduction(world: World, call: CallEvent[phrases.AuthoriseMovement]) -> Findings:
    if book_of(world, call.sender).working is None:
        authorised = f"{world.person(call.sender)} authorised {call.phrase.train}"
        yield Broken(call.sender, f"{authorised} under a method that had not been introduced.")


when_stood_by(system, "PS-09", phrases.IntroduceWorking, _is_the_controllers)
when_stood_by(system, "PS-45", phrases.SuspendWorking, _is_the_controllers)
when_stood_by(system, "PS-09", phrases.AuthoriseMovement, _follows_an_introduction)


@system.rule("PS-46")
def kept_everything_out(
    world: World, given: Given[phrases.ResumeWorking] | Given[phrases.EndWorking]
) -> Findings:
    book, view = book_of(world, given.sender), view_of(world, given.sender)
    limits, tallies = people.working_limits(view), world.state.ledger.tallies.values()
    if book.status == "suspended" and limits and not any("PS-46" in t.broken for t in tallies):
        for seat in (given.sender, *people.signallers(view, limits)):
            yield Kept(seat, f"{world.person(seat)} let nothing in during the suspension.")


@system.rule("PS-15")
def warns_in_good_time(world: World, event: YardEntered) -> Findings:
    """By the entry end's home signal, the warning about that signal is too late."""
    book, train = control_book(world), world.state.trains[event.train]
    driver, calls = world.driver(event.train), world.state.radio.calls
    was_called = any((c.phrase, c.to) == (phrases.WarnOfWorking.name, driver) for c in calls)
    if book.working is None or was_called or book.was_told("warning", driver):
        return
    limits, work = Limits(world.line, book.working), world.timetable(event.train).work
    last = work[-1] if work else None
    if last is None:
        return
    end = world.line.locations[last.to].at if last.to else from_km(last.km or 0)
    goes_in = (end - (limits.lo if train.way > 0 else limits.hi)) * train.way > 0
    had_time = world.now - book.since > world.period("put_right_s")
    if goes_in and had_time and event.location == limits.entry_end(train.direction).id:
        place = world.line.name_of(event.location)
        message = (
            f"{event.train} reached {place} with its driver not warned of pilot staff working."
        )
        yield Broken(world.in_role("controller")[0], message)


@system.rule("PS-15")
def warns_a_driver(world: World, given: Given[phrases.WarnOfWorking]) -> Findings:
    if given.phrase.plan.has_limits_of(book_of(world, given.sender).working):
        warned = f"{world.person(given.sender)} warned {world.call_sign(given.receiver)}"
        yield Kept(given.sender, f"{warned} of pilot staff working.")


def _left_midway(world: World, seat: str) -> list[str]:
    """The intermediate places at which a train has left the section's staff."""
    book = book_of(world, seat)
    if book.working is None:
        return []
    limits = Limits(world.line, book.working)
    places = [book.staff_at[staff] for staff in limits.staffs(world.features(Equipment))]
    ended = (move.to for move in book.moves.values() if move.kind in {"alone", "last"})
    return [
        place
        for place in ended
        if place not in limits.ends and (place in places or book.outstanding)
    ]


@system.rule("PS-36")
def has_the_staff_collected(world: World, given: Given[phrases.CarryStaff]) -> Findings:
    if given.phrase.origin in _left_midway(world, given.sender):
        sent = f"{world.person(given.sender)} sent a worker to collect the staff"
        yield Kept(given.sender, f"{sent} from {world.line.name_of(given.phrase.origin)}.")


@system.rule("PS-36")
def leaves_no_staff_behind(world: World, given: Given[phrases.EndWorking]) -> Findings:
    sent_to = [errand.origin for errand in book_of(world, given.sender).errands.values()]
    for place in _left_midway(world, given.sender):
        if place not in sent_to:
            sent = f"{world.person(given.sender)} sent nobody to collect the staff"
            yield Broken(given.sender, f"{sent} from {world.line.name_of(place)}.")


def _assures_truly(duty: str) -> None:
    def rule(world: World, told: Told[phrases.GiveAssurance]) -> Findings:
        view = view_of(world, told.sender)
        limits = people.target_limits(view)
        for matter in told.phrase.matters:
            if limits and _DUTY_OF_MATTER.get(matter, "AS-09") == duty:
                gave = f"{world.person(told.sender)} gave an assurance that {terms.MATTERS[matter]}"
                untrue = assurances.untruth(view, limits, matter)
                yield judged(told.sender, untrue and f"{gave}, but {untrue}.", f"{gave}.")

    system.rule(duty)(rule)


for _duty in ("AS-09", *_DUTY_OF_MATTER.values()):
    _assures_truly(_duty)


def _is_really_out(world: World, told: Told[phrases.OutOfPilotSection]) -> Findings:
    plan, train = book_of(world, told.sender).working, world.on_track(told.phrase.train)
    if plan:
        is_in = overlaps(train.spans(world.line, world.now), [Limits(world.line, plan).span])
        said = f"{world.person(told.sender)} reported {train.number} out of the section"
        yield judged(told.sender, f"{said}, but it was not." if is_in else None, f"{said}, truly.")


@system.rule("AS-08")
def driver_reports_out_truly(world: World, told: Told[phrases.OutOfPilotSection]) -> Findings:
    if world.role(told.sender) == "driver":
        yield from _is_really_out(world, told)


@system.rule("AS-09")
def signaller_reports_out_truly(world: World, told: Told[phrases.OutOfPilotSection]) -> Findings:
    if world.role(told.sender) != "driver":
        yield from _is_really_out(world, told)
