"""What each call does to a TOA, and to Train Control's record of the line."""

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import SeatId
from apps.engine.kit.papers import Endorsed
from apps.engine.kit.phrases import Agreed, Told
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.judging import saw_go_by
from apps.engine.systems.toa.phrases import ending, joint, obtaining
from apps.engine.systems.toa.sheets import ToaForm, ToaNote
from apps.engine.systems.toa.spec import Jobs
from apps.engine.systems.toa.state import (
    Consultation,
    Extension,
    Repeat,
    Terms,
    Toa,
    ToaBook,
    ToaExpired,
)
from apps.engine.world.board import Area
from apps.engine.world.events import Settled
from apps.engine.world.world import World


def _open(world: World, holder: str) -> Toa:
    """Only an officer with a job can come to hold one."""
    book = world.part(ToaBook)
    return book.open(holder) if world.setup(Jobs).job(holder) else book.current(holder)


def _under_way(world: World, holder: str) -> Toa:
    """For a call that starts nothing. With no TOA under way, what it changes is thrown away."""
    return world.part(ToaBook).current(holder)


@system.reaction
def note_request(world: World, told: Told[obtaining.RequestToa]) -> None:
    toa = _open(world, told.sender)
    if toa.desk.terms is None:
        toa.desk.request, toa.officer.asked_for = told.phrase.filled(), told.phrase.limits
        toa.desk.requested_at = toa.officer.requested_at = world.now


@system.reaction
def note_watch(world: World, told: Told[obtaining.WatchForTrain]) -> None:
    _under_way(world, told.receiver).officer.watch_for = told.phrase.train


@system.reaction
def note_passing(world: World, told: Told[obtaining.TrainPassed]) -> None:
    toa = _open(world, told.sender)
    for train in (train for train in world.state.trains if told.phrase.names(world, train)):
        toa.desk.passed[train] = world.now
        if saw_go_by(world, told.sender, train) and train not in toa.officer.passed:
            toa.officer.passed.append(train)


@system.reaction
def note_staying_put(world: World, agreed: Agreed[obtaining.StayPut]) -> None:
    desk, train = _open(world, agreed.phrase.holder).desk, world.train_of(agreed.receiver).number
    desk.staying_put = list(dict.fromkeys([*desk.staying_put, train]))


@system.reaction
def note_consult(world: World, told: Told[joint.ConsultTwa]) -> None:
    toa = _open(world, told.receiver)
    toa.officer.consult = list(dict.fromkeys([*toa.officer.consult, told.phrase.twa]))
    toa.desk.told_to_consult = list(toa.officer.consult)


@system.reaction
def note_proposal(world: World, told: Told[joint.ProposeJoint]) -> None:
    proposal = Consultation(told.sender, told.phrase.filled(), world.now)
    world.part(ToaBook).consultations[told.receiver] = proposal


@system.reaction
def note_joint_answer(world: World, told: Told[joint.AnswerJoint]) -> None:
    book, agrees = world.part(ToaBook), told.phrase.answer == "agree"
    if (asked := book.consultations.get(told.sender)) and asked.officer == told.receiver:
        asked.agreed = agrees
    if world.role(told.receiver) == "operations_manager":
        for desk in (toa.desk for toa in book.toas if toa.desk.terms is None):
            others = [holder for holder in desk.twa_agrees if holder != told.sender]
            desk.twa_agrees = [*others, told.sender] if agrees else others


@system.reaction
def note_joint_plan(world: World, told: Told[joint.ConfirmJoint]) -> None:
    toa = _under_way(world, told.sender)
    toa.officer.joint_confirmed, toa.desk.joint_confirmed_at = told.phrase.filled(), world.now


@system.reaction
def note_asking(world: World, told: Told[obtaining.AskToIssue]) -> None:
    desk = _open(world, told.phrase.holder).desk
    desk.asked = True
    if told.phrase.area:
        desk.one_area = told.phrase.area == "one"


@system.reaction
def note_permit(world: World, agreed: Agreed[obtaining.AuthoriseToa]) -> None:
    permits = _open(world, agreed.phrase.holder).desk.permits
    permits[:] = dict.fromkeys([*(p for p in permits if p != agreed.held.terms), agreed.held.terms])


def bring_into_force(world: World, toa: Toa, number: int, terms: Terms) -> None:
    """On the desks' record."""
    desk, stretch = toa.desk, terms.limits.stretch(world.line)
    if (desk.number, desk.terms) != (number, terms):
        desk.manager_told, desk.extension, desk.expires = False, None, world.when(terms.until)
    desk.number, desk.terms, desk.issued_at, desk.repeat = number, terms, world.now, None
    since = getattr(world.state.board.areas.get(toa.id), "since", world.now)
    world.state.board.areas[toa.id] = Area(
        toa.id,
        "toa",
        f"TOA {number}",
        stretch.lo,
        stretch.hi,
        since,
        desk.expires,
        None,
        stretch.road,
    )


def hold(world: World, toa: Toa, number: int, terms: Terms) -> None:
    """In the officer's hands."""
    side = toa.officer
    if side.terms is None or side.terms.limits != terms.limits:
        side.blocking_said = None
    if (side.number, side.terms) != (number, terms):
        side.extension, side.repeat, side.starts = None, None, world.when(terms.starts)
        _expire_at(world, toa, terms.until)
    side.number, side.terms, side.issued_at = number, terms, side.issued_at or world.now


def _expire_at(world: World, toa: Toa, until: str) -> None:
    toa.officer.expires, toa.officer.extension_asked_at = world.when(until), None
    delay = max(1, toa.officer.expires + 1 - world.now)
    world.schedule(delay, TimeIsUp.name, {"who": toa.holder, "expiry": toa.officer.expires})


@system.happening
class TimeIsUp(Happening):
    who: SeatId
    expiry: int

    def occur(self, world: World) -> None:
        toa = world.part(ToaBook).current(self.who)
        if toa.in_force and toa.officer.expires == self.expiry:
            text = f"The time of TOA {toa.officer.number} has run out."
            world.emit(ToaExpired(self.who), text, alert=[self.who])


@system.reaction
def note_issue(world: World, agreed: Agreed[obtaining.IssueToa]) -> None:
    if world.setup(Jobs).job(agreed.receiver) is None:
        return
    toa = _open(world, agreed.receiver)
    toa.heard_by = agreed.call.heard_by
    bring_into_force(world, toa, agreed.phrase.number, agreed.phrase.terms)
    hold(world, toa, agreed.held.number, agreed.held.terms)


@system.reaction
def note_manager_told(world: World, told: Told[obtaining.ToaIssued]) -> None:
    for desk in (toa.desk for toa in world.part(ToaBook).toas):
        if (desk.holder, desk.number) == (told.phrase.holder, told.phrase.number):
            desk.manager_told = True


@system.reaction
def note_repeat(world: World, told: Told[obtaining.RepeatToa]) -> None:
    toa = _under_way(world, told.sender)
    toa.desk.repeat = Repeat(told.phrase.filled(), world.now)
    toa.officer.repeat = Repeat(told.phrase.filled(), world.now)


@system.reaction
def note_repeat_answer(world: World, told: Told[obtaining.AnswerRepeat]) -> None:
    toa = _under_way(world, told.receiver)
    for repeat in filter(None, (toa.desk.repeat, toa.officer.repeat)):
        repeat.correct = told.phrase.verdict == "right"


@system.reaction
def note_blocking_asked(world: World, told: Told[obtaining.AskBlocking]) -> None:
    _under_way(world, told.sender).desk.blocking_asked_at = world.now


@system.reaction
def note_blocking_answer(world: World, told: Told[obtaining.AnswerBlocking]) -> None:
    """Only the controller's word confirms it. Anyone's is enough to put it in doubt."""
    toa, is_on = _under_way(world, told.receiver), told.phrase.blocking == "applied"
    if world.role(told.sender) == "controller" or not is_on:
        toa.desk.blocking_said = toa.officer.blocking_said = is_on
        toa.desk.blocking_asked_at = None


@system.reaction
def note_work_started(world: World, told: Told[obtaining.WorkStarted]) -> None:
    _under_way(world, told.sender).desk.working_since = world.now


@system.reaction
def note_extension_asked(world: World, told: Told[ending.AskExtension]) -> None:
    toa = _under_way(world, told.sender)
    if toa.in_force:
        toa.desk.extension_asked, toa.officer.extension_asked_at = told.phrase.until, world.now


@system.reaction
def extend(world: World, agreed: Agreed[ending.GrantExtension]) -> None:
    toa, given, held = _under_way(world, agreed.receiver), agreed.phrase, agreed.held
    if toa.in_force:
        desk = toa.desk
        desk.extension = Extension(given.until, given.manager, world.now)
        desk.extension_asked, desk.expiry_passed_on = None, False
        desk.expires = world.state.board.areas[toa.id].until = world.when(given.until)
        toa.officer.extension = Extension(held.until, held.manager, world.now)
        _expire_at(world, toa, held.until)


@system.reaction
def note_expiry_passed_on(world: World, told: Told[ending.NewExpiry]) -> None:
    for desk in (toa.desk for toa in world.part(ToaBook).toas):
        is_it = desk.extension is not None and desk.extension.until == told.phrase.until
        if is_it and desk.holder == told.phrase.holder:
            desk.expiry_passed_on = True


@system.reaction
def hand_back(world: World, told: Told[ending.HandBack]) -> None:
    toa = _under_way(world, told.sender)
    if toa.in_force:
        toa.desk.ended_at = toa.officer.ended_at = world.now
        world.state.board.areas[toa.id].ended = world.now


@system.reaction
def note_restriction_told(world: World, told: Told[ending.TrackRestriction]) -> None:
    if toa := world.part(ToaBook).latest(told.sender):
        told_so_far = [*toa.officer.restrictions, told.phrase.restriction]
        toa.officer.restrictions = list(dict.fromkeys(told_so_far))


@system.reaction
def chart_restriction(world: World, agreed: Agreed[ending.TrackRestriction]) -> None:
    kmh, lo, hi = agreed.held.restriction
    name = f"restriction-{lo}-{hi}"
    world.state.board.areas[name] = Area(
        name, "restriction", f"{kmh} km/h", lo, hi, world.now, excludes_trains=False
    )


@system.reaction
def note_fulfilment(world: World, event: Endorsed[ToaForm] | Endorsed[ToaNote]) -> None:
    toa = world.part(ToaBook).latest(event.seat)
    if toa and toa.officer.terms and event.paper.endorsed == "fulfilled":
        toa.officer.fulfilled = True


@system.reaction
def keep_trains_out(world: World, _event: Settled) -> None:
    """Track is kept for a TOA once it is authorised, or as soon as it is blocked for a request."""
    state, toas = world.state, world.part(ToaBook).toas
    if not (toas or state.blocked_roads or state.board.reserved):
        return
    reserved = dict.fromkeys(state.blocked_roads, "work on the track")
    for desk in (toa.desk for toa in toas if toa.desk.ended_at is None):
        if terms := desk.terms or next(reversed(desk.permits), None):
            reserved |= dict.fromkeys(terms.limits.stretch(world.line).blocks(world.line), "a TOA")
        if desk.terms is None and (asked := obtaining.RequestToa.read(desk.request or {}).limits):
            blocks = asked.stretch(world.line).blocks(world.line)
            reserved |= {block: "a TOA" for block in blocks if block in state.blocking}
    state.board.reserved = reserved
