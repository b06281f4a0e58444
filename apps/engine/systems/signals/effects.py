"""Follows each train's approach to a signal at STOP, and what binds it once past."""

from typing import Final

from apps.engine.kit.phrases import Agreed, Said, Told
from apps.engine.systems.general import phrases as general
from apps.engine.systems.signals import block, phrases
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.state import (
    Approach,
    Enquiry,
    Inspection,
    Restriction,
    Signalling,
    WaitBegan,
    WaitEnded,
)
from apps.engine.units import METRE, Mm, from_km, from_metres
from apps.engine.world import events, sight
from apps.engine.world.track import Signal
from apps.engine.world.trains import Train
from apps.engine.world.world import World

AT_THE_SIGNAL: Final[Mm] = 100 * METRE


def holds_token(world: World, train: Train, section: str, origin: str) -> bool:
    """The section's staff, a ticket made out for this train from here, or a special authority."""
    tokens, driver, held = world.state.tokens, world.driver(train.number), train.authority
    if held and held.section == section:
        assisted = held.other_train if held.kind == "assist" else None
        if held.token == "spa" or (
            assisted and tokens.staff_of(section).is_with(world.driver(assisted))
        ):
            return True
    wanted = (section, origin, train.number)
    has_ticket = any((t.section, t.origin, t.train) == wanted for t in tokens.tickets_with(driver))
    return has_ticket or tokens.staff_of(section).is_with(driver)


def has_authority_to_pass(world: World, train: Train, signal: Signal) -> bool:
    """Someone entitled to has let this train past an absolute signal or an indicator."""
    approach, held = world.part(Signalling).approach(train.number, signal.id), train.authority
    special = held and held.token == "spa" and held.section == block.block_of(world.line, signal)
    return approach.authorised or approach.handsignalled or bool(special)


def answers_for(world: World, seat: str, signal: Signal) -> bool:
    return world.role(seat) == "controller" or world.signaller(signal.location) == seat


def stopped_at(world: World, train: Train) -> Signal | None:
    """The signal at STOP that a train is standing at."""
    signal = None if train.moving else sight.next_signal(world, train)
    if signal is None or world.aspect(signal.id) != "stop":
        return None
    in_road = signal.admits_to_section and train.berth(world.line, world.now) is not None
    return signal if in_road or train.distance_to(signal.at, world.now) <= AT_THE_SIGNAL else None


def _is_kept_waiting(world: World, train: Train, signal: Signal) -> bool:
    """Nothing but this signal stands between the train and a move that it is authorised for."""
    limit = train.bounds[train.direction == "down"]
    if train.held or train.disabled or (limit - signal.at) * train.way <= 0:
        return False
    if not signal.admits_to_section:
        return True
    # Where the crew works the levers, a signal that nobody has pulled is not late.
    is_tried = world.signaller(signal.location) or world.state.signals[signal.id].pulled
    return bool(is_tried) and holds_token(
        world, train, block.block_of(world.line, signal), signal.location
    )


@system.reaction
def watch_standing_trains(world: World, _event: events.Settled) -> None:
    signalling = world.part(Signalling)
    for train in world.trains():
        signal = stopped_at(world, train)
        if signal:
            signalling.begin(train.number, signal.id)
        for name, approach in signalling.approaches.get(train.number, {}).items():
            here = signal if signal and signal.id == name else None
            _time_stand(world, approach, is_standing=here is not None)
            waiting = here is not None and _is_kept_waiting(world, train, here)
            if waiting and approach.waiting_since is None:
                approach.waiting_since = world.now
                world.listener(WaitBegan(train.number, name))
            elif not waiting and approach.waiting_since is not None:
                approach.waiting_since = None
                world.listener(WaitEnded(train.number, name))


def _time_stand(world: World, approach: Approach, *, is_standing: bool) -> None:
    if is_standing and approach.stood_since is None:
        approach.stood_since = world.now
    elif not is_standing and approach.stood_since is not None:
        approach.longest_stand = max(approach.longest_stand, world.now - approach.stood_since)
        approach.stood_since = None


def _approach_in_sight(world: World, driver: str) -> Approach | None:
    train = world.train_of(driver)
    signal = sight.next_signal(world, train)
    return world.part(Signalling).begin(train.number, signal.id) if signal else None


@system.reaction
def note_call(world: World, said: Said[phrases.AtSignal]) -> None:
    if is_a_fair_try(world, said) and (approach := _approach_in_sight(world, said.sender)):
        approach.called_at = world.now


def is_a_fair_try(world: World, said: Said[phrases.AtSignal]) -> bool:
    return world.role(said.call.to) in said.phrase.receivers


@system.reaction
def note_answer(world: World, told: Told[general.Roger] | Told[general.Resume]) -> None:
    if world.role(told.receiver) == "driver" and world.role(told.sender) in {
        "controller",
        "signaller",
    }:
        approach = _approach_in_sight(world, told.receiver)
        if approach and (approach.called_at is not None or isinstance(told.phrase, general.Resume)):
            approach.answered = True


@system.reaction
def note_advice(world: World, told: Told[phrases.BlockAdvice]) -> None:
    approach = world.part(Signalling).begin(
        world.train_of(told.receiver).number, told.phrase.signal
    )
    approach.answered, approach.news = True, told.phrase.news


@system.reaction
def note_authority(world: World, agreed: Agreed[phrases.PassSignal]) -> None:
    train, signal = world.train_of(agreed.receiver), world.line.signals[agreed.held.signal]
    approach = world.part(Signalling).begin(train.number, signal.id)
    approach.answered, approach.news = True, agreed.held.news
    if answers_for(world, agreed.sender, signal):
        approach.authorised = True
        train.held, train.can_stop_by = False, None
        world.state.board.trains[train.number].held = False


@system.reaction
def note_far_end(world: World, told: Told[phrases.AskBlock] | Told[phrases.BlockAnswer]) -> None:
    """Asking is the enquiry: a far end that never answers has nothing available to give."""
    section = world.line.sections[told.phrase.section]
    asked = isinstance(told.phrase, phrases.AskBlock)
    seat, far_end = (told.sender, told.receiver) if asked else (told.receiver, told.sender)
    if world.seats[far_end].location in section.ends:
        answer = "Asked; no answer yet." if asked else f"{told.phrase.words(world)}."
        world.part(Signalling).enquire(Enquiry(seat, section.id, "far_end", world.now, answer))


@system.reaction
def note_condition(world: World, told: Told[phrases.BlockCondition]) -> None:
    report = told.phrase
    if record := world.state.board.sections.get(report.block):
        record.condition = report.condition
        obstructed = report.condition == "obstructed" and report.km is not None
        record.obstruction_at = from_km(report.km or 0) if obstructed else None


@system.reaction
def note_warning(world: World, told: Told[phrases.CanWarning]) -> None:
    if told.phrase.km is not None:
        train = world.train_of(told.receiver).number
        world.part(Signalling).warnings[train] = (told.phrase.train, from_km(told.phrase.km))


@system.reaction
def note_inspection(world: World, said: Said[phrases.BlockCondition]) -> None:
    if inspection := reports_on_inspection(world, said):
        inspection.reported = True


def reports_on_inspection(world: World, said: Said[phrases.BlockCondition]) -> Inspection | None:
    """A block can be called obstructed at any time, but clear only by one who has seen it all."""
    train = world.train_of(said.sender)
    inspection = world.part(Signalling).inspections.get(train.number)
    if (
        not inspection
        or inspection.block != said.phrase.block
        or world.role(said.call.to) != "controller"
    ):
        return None
    section = world.line.sections.get(inspection.block)
    end = (
        (section.hi if train.direction == "down" else section.lo)
        if section
        else train.head(world.now)
    )
    seen_all = (
        inspection.left_at is not None or train.distance_to(end, world.now) <= world.line.sighting
    )
    return inspection if seen_all or said.phrase.condition == "obstructed" else None


@system.reaction
def note_instruction(world: World, agreed: Agreed[phrases.InstructHandsignaller]) -> None:
    if answers_for(world, agreed.sender, world.line.signals[agreed.held.signal]):
        world.part(Signalling).instructed[agreed.held.signal] = agreed.held.train


@system.reaction
def pass_signal(world: World, event: events.SignalPassed) -> None:
    signalling, signal = world.part(Signalling), world.line.signals[event.signal]
    approach = signalling.approach(event.train, event.signal)
    before = signalling.restrictions.pop(event.train, None)
    signalling.approaches.get(event.train, {}).pop(event.signal, None)
    after = None
    if event.aspect == "stop" and not event.unavoidable:
        after = _restriction(world, world.state.trains[event.train], signal, approach)
        if approach.news and approach.news.is_unknown:
            signalling.inspections[event.train] = Inspection(
                block.block_of(world.line, signal), world.now
            )
    elif before and before.kind == "permissive" and not approach.longest_stand:
        after = Restriction(before.signal, "second_signal", before.since)
    elif before and before.kind == "absolute" and signal.designation == "distant":
        after = before
    if after:
        signalling.restrictions[event.train] = after


def _restriction(
    world: World, train: Train, signal: Signal, approach: Approach
) -> Restriction | None:
    if block.is_permissive(world, signal):
        return Restriction(
            signal.id,
            "permissive",
            world.now,
            sign_kmh=signal.sign.max_kmh if signal.sign else None,
        )
    news, held = approach.news, train.authority
    if news is None:
        return (
            None if held and held.token == "spa" else Restriction(signal.id, "absolute", world.now)
        )
    if news.is_clear:
        return None
    places = [] if news.last_train == "left_complete" else [news.last_train_at]
    places += [] if news.condition == "clear" else [news.obstruction_at]
    known = [at for at in places if at is not None]
    if len(known) < len(places):
        return Restriction(signal.id, "absolute", world.now)
    nearest = min(known, key=lambda at: at * train.way)
    return Restriction(
        signal.id,
        "absolute",
        world.now,
        nearest - train.way * from_metres(world.figure("warning_distance_m")),
    )


@system.reaction
def leave_block(world: World, event: events.SectionCleared | events.YardCleared) -> None:
    signalling = world.part(Signalling)
    left = event.section if isinstance(event, events.SectionCleared) else event.location
    inspection = signalling.inspections.get(event.train)
    if inspection and inspection.block == left and inspection.left_at is None:
        inspection.left_at = world.now
    restriction = signalling.restrictions.get(event.train)
    if restriction and restriction.kind == "absolute":
        passed = world.line.signals[restriction.signal]
        if block.block_of(world.line, passed) == left:
            del signalling.restrictions[event.train]


@system.reaction
def turn_back(world: World, event: events.Started) -> None:
    """A train that goes back the way it came is running over track that it has seen."""
    signalling, way = world.part(Signalling), world.state.trains[event.train].direction
    restriction = signalling.restrictions.get(event.train)
    if restriction and world.line.signals[restriction.signal].direction != way:
        del signalling.restrictions[event.train]


@system.reaction
def forget_old_authorities(world: World, agreed: Agreed[general.CancelAuthority]) -> None:
    for approach in (
        world.part(Signalling).approaches.get(world.train_of(agreed.receiver).number, {}).values()
    ):
        approach.authorised, approach.answered, approach.called_at = False, False, None
