"""Keeps each seat's book from the calls that it hears."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeVar

from apps.engine.kit.papers import Delivered, Written
from apps.engine.kit.phrases import Agreed, CallEvent, Phrase, Told
from apps.engine.systems.circuits.passing import allow
from apps.engine.systems.circuits.state import Circuits, Permit
from apps.engine.systems.paperwork.papers import papers_of, write
from apps.engine.systems.pilot_staff import phrases, sheets, terms
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import (
    Book,
    Entry,
    Errand,
    Move,
    PilotBooks,
    Post,
    Sign,
    book_of,
)
from apps.engine.systems.pilot_staff.limits import Limits, Plan
from apps.engine.systems.pilot_staff.spec import Equipment, issued
from apps.engine.units import Ms, from_km, heading
from apps.engine.world.events import Event, SectionEntered
from apps.engine.world.track import Line
from apps.engine.world.world import World

P = TypeVar("P", bound=Phrase)


@dataclass(frozen=True)
class RecordFellDue(Event, happens=False):
    seat: str
    entry: Entry


@dataclass(frozen=True)
class RecordMade(Event, happens=False):
    seat: str
    entry: Entry


@dataclass(frozen=True)
class WorkingIntroduced(Event):
    """Or changed. It is not logged: the call is."""

    seat: str
    plan: Plan


@dataclass(frozen=True)
class WorkingEnded(Event):
    """For one seat that has now heard so. It is not logged."""

    seat: str


def _hearers(world: World, event: CallEvent[P]) -> Iterator[tuple[str, Book, P]]:
    """Each seat that heard a call, with its book and its own version of the call."""
    for seat in event.call.heard_by:
        held = event.held if isinstance(event, Agreed) and seat == event.receiver else event.phrase
        yield seat, book_of(world, seat), held


def _tell(book: Book, news: str, seat: str, now: Ms) -> None:
    book.told.setdefault(news, {})[seat] = now


def _to_record(world: World, seat: str, what: terms.Recordable, worker: str | None = None) -> None:
    book, entry = book_of(world, seat), Entry(what, worker, world.now)
    lately = world.now - world.period("paperwork_s")
    early = [e for e in book.recorded_ahead if (e.what, e.worker) == (what, worker)]
    world.listener(RecordFellDue(seat, entry))
    if early and early[-1].at >= lately:
        book.recorded_ahead.remove(early[-1])
        world.listener(RecordMade(seat, entry))
    else:
        book.unrecorded.append(entry)


@system.reaction
def note_record(world: World, written: Written[sheets.PilotRecord]) -> None:
    book, what = book_of(world, written.seat), written.sheet.what
    for worker in written.sheet.workers if what in {"placed", "removed"} else (None,):
        due = [entry for entry in book.unrecorded if (entry.what, entry.worker) == (what, worker)]
        book.unrecorded = [entry for entry in book.unrecorded if entry not in due]
        if due:
            world.listener(RecordMade(written.seat, due[0]))
        else:
            book.recorded_ahead.append(Entry(what, worker, world.now))


@system.reaction
def note_proposal(world: World, told: Told[phrases.ProposeWorking]) -> None:
    for _, book, phrase in _hearers(world, told):
        is_first = book.status == "none" and book.proposed is None
        if not is_first and not phrase.plan.has_limits_of(book.proposed):
            book.proposed_at = world.now
        book.proposed = None if phrase.plan == book.working else phrase.plan
        _tell(book, "proposal", told.receiver, world.now)


@system.reaction
def note_introduction(world: World, agreed: Agreed[phrases.IntroduceWorking]) -> None:
    if world.role(agreed.sender) != "controller":
        return
    is_new = book_of(world, agreed.sender).working != agreed.phrase.plan
    for _, book, phrase in _hearers(world, agreed):
        if book.working != phrase.plan:
            if not phrase.plan.has_limits_of(book.working):
                book.told.pop("warning", None)
            book.status, book.since, book.plan = "in_force", world.now, phrase.plan
            book.staff_used_at = world.now
        book.proposed = None
        _tell(book, "introduced", agreed.receiver, world.now)
    if is_new:
        world.listener(WorkingIntroduced(agreed.sender, agreed.phrase.plan))
        _to_record(world, agreed.sender, "introduced")
    copies = papers_of(world, sheets.PilotIntroduction, agreed.receiver)
    if not any(sheet.plan == agreed.held.plan and not paper.endorsed for paper, sheet in copies):
        write(world, agreed.receiver, sheets.PilotIntroduction.read(agreed.held.filled()))


def _learn_of(world: World, driver: str, plan: Plan) -> None:
    book = book_of(world, driver)
    if book.working is None and plan.start != plan.end:
        book.status, book.since, book.plan = "in_force", world.now, plan


@system.reaction
def note_warning(world: World, agreed: Agreed[phrases.WarnOfWorking]) -> None:
    _learn_of(world, agreed.receiver, agreed.held.plan)
    for _, book, phrase in _hearers(world, agreed):
        if phrase.plan.has_limits_of(book.working):
            _tell(book, "warning", agreed.receiver, world.now)


@system.reaction
def take_notice(world: World, delivered: Delivered[sheets.PilotNotice]) -> None:
    notice, holder = delivered.sheet, delivered.paper.holder
    if world.seats[holder].train != notice.train:
        return
    _learn_of(world, holder, notice.plan)
    for signal in notice.pass_signals:
        allow(world, notice.train, signal, Permit(delivered.seat, "notice"))


@system.reaction
def note_turn(world: World, agreed: Agreed[phrases.Turn]) -> None:
    if world.role(agreed.sender) != "controller":
        return
    for seat, book, phrase in _hearers(world, agreed):
        before = book.status
        if book.working and isinstance(phrase, phrases.SuspendWorking):
            book.status = "suspended"
        elif book.working and isinstance(phrase, phrases.ResumeWorking):
            book.status = "in_force"
        elif book.working and isinstance(phrase, phrases.EndWorking):
            book.status, book.proposed = "ended", None
            book.moves = {train: move for train, move in book.moves.items() if move.out}
            if seat in {agreed.sender, agreed.receiver} or _has_the_form(world, seat):
                world.listener(WorkingEnded(seat))
                _to_record(world, seat, "ended")
        book.since = book.since if book.status == before else world.now
        _tell(book, phrase.name, agreed.receiver, world.now)


def _has_the_form(world: World, seat: str) -> bool:
    return any(not paper.endorsed for paper, _ in papers_of(world, sheets.PilotIntroduction, seat))


@system.reaction
def note_news(world: World, told: Told[phrases.AdviseWorkers] | Told[phrases.Confer]) -> None:
    for _, book, phrase in _hearers(world, told):
        _tell(book, getattr(phrase, "news", phrase.name), told.receiver, world.now)
        if isinstance(phrase, phrases.Confer):
            _tell(book, phrase.name, told.sender, world.now)


@system.reaction
def note_question(world: World, told: Told[phrases.AskAssurance]) -> None:
    book = book_of(world, told.receiver)
    book.asked = list(dict.fromkeys([*book.asked, *told.phrase.matters]))
    book.asked_by, book.times_asked = told.sender, book.times_asked + 1


@system.reaction
def note_assurance(world: World, told: Told[phrases.GiveAssurance]) -> None:
    for _, book, phrase in _hearers(world, told):
        for matter in phrase.matters:
            book.assured.setdefault(matter, {})[told.sender] = world.now
    own = book_of(world, told.sender)
    own.asked = [matter for matter in own.asked if matter not in told.phrase.matters]


def _records_posts(world: World, seat: str, worker: str, job: str) -> bool:
    plan = book_of(world, seat).target
    if world.role(seat) == "signaller":
        return plan is not None and world.seats[seat].location in {plan.start, plan.end}
    return world.role(seat) == "controller" or (seat == worker and job in terms.SOLE_JOBS)


@system.reaction
def note_post(world: World, agreed: Agreed[phrases.TakePost]) -> None:
    worker = agreed.receiver
    _give_up_local_control(world, worker)
    for seat, book, phrase in _hearers(world, agreed):
        book.posts[worker] = Post(phrase.job, from_km(phrase.km), phrase.facing)
        book.leaving = [other for other in book.leaving if other != worker]
        if _records_posts(world, seat, worker, phrase.job):
            _to_record(world, seat, "placed", worker)


@system.reaction
def note_sign(world: World, agreed: Agreed[phrases.PutUpSign]) -> None:
    worker = agreed.receiver
    for _, book, order in _hearers(world, agreed):
        light = terms.LIGHT_OF.get(order.kind, "none")
        new = Sign(
            order.kind, order.line, from_km(order.km), order.facing, order.side, light, worker
        )
        # A fresh order for a sign that this worker was given moves it.
        same = (new.kind, new.line, new.facing, worker)
        kept = (s for s in book.signs if (s.kind, s.line, s.facing, s.worker) != same)
        book.signs = [*(s for s in kept if s.id != new.id), new]
        book.leaving = [other for other in book.leaving if other != worker]
        if post := book.posts.get(worker):
            post.ready = False


@system.reaction
def note_in_position(world: World, told: Told[phrases.InPosition]) -> None:
    for _, book, _ in _hearers(world, told):
        for ordered in book.signs_of(told.sender):
            ordered.up = True
        if post := book.posts.get(told.sender):
            post.ready = True
    post, place = book_of(world, told.sender).posts.get(told.sender), world.place_of(told.sender)
    if post and post.job == "signaller" and place:
        world.part(Circuits).local[place] = told.sender


def _give_up_local_control(world: World, worker: str) -> None:
    circuits = world.part(Circuits)
    circuits.local = {place: seat for place, seat in circuits.local.items() if seat != worker}


@system.reaction
def note_standing_down(world: World, agreed: Agreed[phrases.LeavePost]) -> None:
    worker = agreed.receiver
    _give_up_local_control(world, worker)
    for seat, book, _ in _hearers(world, agreed):
        post, is_new = book.posts.get(worker), worker not in book.leaving
        book.leaving += [worker] if is_new else []
        book.signs = [other for other in book.signs if other.worker != worker]
        if post:
            post.ready = False
            if is_new and _records_posts(world, seat, worker, post.job):
                _to_record(world, seat, "removed", worker)


@system.reaction
def note_removal(world: World, told: Told[phrases.PostRemoved]) -> None:
    _give_up_local_control(world, told.sender)
    for _, book, _ in _hearers(world, told):
        book.posts.pop(told.sender, None)
        book.signs = [other for other in book.signs if other.worker != told.sender]
        book.leaving = [other for other in book.leaving if other != told.sender]


def move_of(line: Line, phrase: phrases.AuthoriseMovement, now: Ms) -> Move:
    turn_at = None if phrase.turn_km is None else from_km(phrase.turn_km)
    start, end = (line.locations[place].at for place in (phrase.origin, phrase.to))
    direction = heading(start, end if turn_at is None else turn_at)
    return Move(phrase.train, phrase.origin, phrase.to, phrase.kind, direction, now, turn_at)


@system.reaction
def note_movement(world: World, agreed: Agreed[phrases.AuthoriseMovement]) -> None:
    for _, book, phrase in _hearers(world, agreed):
        move = move_of(world.line, phrase, world.now)
        if earlier := book.move(phrase.train):
            move.entered_at, move.past = earlier.entered_at, earlier.past
        if move.entered_at is None:
            book.moves.pop(phrase.train, None)
            book.returns = [train for train in book.returns if train != phrase.train]
        book.moves[phrase.train] = move


@system.reaction
def note_cancellation(world: World, agreed: Agreed[phrases.CancelMovement]) -> None:
    for _, book, phrase in _hearers(world, agreed):
        if (move := book.move(phrase.train)) and move.entered_at is None:
            del book.moves[phrase.train]


@system.reaction
def note_entry(world: World, event: SectionEntered) -> None:
    """It shows on the diagram."""
    for book in world.part(PilotBooks).by_seat.values():
        move, plan = book.move(event.train), book.working
        is_waiting = move is not None and move.entered_at is None
        if plan and move and is_waiting and event.section in Limits(world.line, plan).sections:
            move.entered_at = world.now
            if move.kind != "possession":
                book.staff_used_at = world.now


@system.reaction
def note_word_to_driver(
    world: World,
    agreed: Agreed[phrases.AuthoriseReturn]
    | Agreed[phrases.PassLimitSign]
    | Agreed[phrases.RestrainInSiding],
) -> None:
    train = world.train_of(agreed.receiver).number
    for _, book, phrase in _hearers(world, agreed):
        _tell(book, phrase.name, agreed.receiver, world.now)
        book.returns += [train] if isinstance(phrase, phrases.AuthoriseReturn) else []
    if isinstance(agreed.held, phrases.RestrainInSiding):
        write(
            world, agreed.receiver, sheets.NetworkCondition(train=train, siding=agreed.held.siding)
        )


@system.reaction
def note_progress(
    world: World, told: Told[phrases.PassedComplete] | Told[phrases.StaffOnHand]
) -> None:
    for _, book, phrase in _hearers(world, told):
        move, post = book.moves.get(told.phrase.train), book.posts.get(told.sender)
        if move and post and isinstance(phrase, phrases.StaffOnHand):
            move.on_hand = move.on_hand or post.job in terms.END_JOBS
        elif move and post and move.entered_at is not None and not move.is_past(post.at):
            move.past = post.at


@system.reaction
def note_out(world: World, told: Told[phrases.OutOfPilotSection]) -> None:
    staffs = issued(world)
    for _, book, phrase in _hearers(world, told):
        move, plan = book.move(phrase.train), book.working
        if plan is None or move is None or move.entered_at is None:
            continue
        move.out, book.staff_moved_at = True, world.now
        for staff in Limits(world.line, plan).staffs(world.features(Equipment)):
            if move.kind == "alone" or (move.kind == "last" and staffs[staff].home == move.to):
                book.staff_at[staff], book.staff_used_at = move.to, world.now


@system.reaction
def note_errand(world: World, agreed: Agreed[phrases.CarryStaff]) -> None:
    for _, book, phrase in _hearers(world, agreed):
        book.errands[agreed.receiver] = Errand(phrase.staff, phrase.origin, phrase.to)
        book.staff_moved_at = book.staff_used_at = world.now


@system.reaction
def note_whereabouts(world: World, told: Told[phrases.StaffIsAt]) -> None:
    for _, book, phrase in _hearers(world, told):
        book.staff_at[phrase.staff] = phrase.location
        book.errands = {
            worker: errand
            for worker, errand in book.errands.items()
            if (errand.staff, errand.to) != (phrase.staff, phrase.location)
        }


@system.reaction
def note_query(world: World, told: Told[phrases.QueryAuthority]) -> None:
    book, train = book_of(world, told.receiver), world.train_of(told.sender).number
    book.queries = list(dict.fromkeys([*book.queries, train]))
