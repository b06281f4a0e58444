"""What lets a train past a signal at STOP, and what calls about one do."""

from apps.engine.kit.phrases import Agreed, Said, Told
from apps.engine.systems.general import phrases as general
from apps.engine.systems.signals import block, phrases
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.state import Approach, Enquiry, Signalling
from apps.engine.units import from_km
from apps.engine.world import events, sight
from apps.engine.world.radio import Call
from apps.engine.world.track import Signal
from apps.engine.world.trains import Train
from apps.engine.world.world import World


def holds_special_authority(train: Train, section: str, origin: str) -> bool:
    """A Special Proceed Authority is good for one entry, from one end."""
    held = train.authority
    if held is None or held.entered:
        return False
    return (held.token, held.section, held.origin) == ("spa", section, origin)


def assisted_by(train: Train) -> str | None:
    held = train.authority
    return held.other_train if held and held.kind == "assist" else None


def holds_token(world: World, train: Train, section: str, origin: str) -> bool:
    """The section's staff, a ticket made out for this train from here, or a special authority."""
    tokens, driver, held = world.state.tokens, world.driver(train.number), train.authority
    staff, wanted = tokens.staff_of(section), (section, origin, train.number)
    assisted = assisted_by(train) if held and held.section == section else None
    return (
        staff.is_with(driver)
        or any((t.section, t.origin, t.train) == wanted for t in tokens.tickets_with(driver))
        or holds_special_authority(train, section, origin)
        or (assisted is not None and staff.is_with(world.driver(assisted)))
        # A driver who is sent in with no token can only take Train Control's word for it.
        or (assisted is not None and held is not None and held.token == "none")
    )


def answers_for(world: World, seat: str, signal: Signal) -> bool:
    return world.role(seat) == "controller" or world.signaller(signal.location) == seat


def is_told_to_remain(train: Train, signal: Signal) -> bool:
    """Told in time to stop at this signal."""
    stop = train.can_stop_by
    return train.held and (stop is None or (signal.at - stop) * train.way >= 0)


def unconfirmed_authority(world: World, train: Train, signal: Signal) -> Call | None:
    """An authority still being read back, where the driver has no other."""
    approach = world.part(Signalling).approach(train.number, signal.id)
    if approach.authorised or approach.handsignalled:
        return None
    wanted = (phrases.PassSignal.name, world.driver(train.number), signal.id)
    for call in world.state.radio.open_calls():
        if (call.phrase, call.to, call.values.get("signal")) == wanted:
            return call if answers_for(world, call.sender, signal) else None
    return None


def has_authority_to_pass(world: World, train: Train, signal: Signal) -> bool:
    """Someone entitled to has let this train past an absolute signal or an indicator.

    Going on a word not yet confirmed is a fault of the read-back, and is charged there.
    """
    approach = world.part(Signalling).approach(train.number, signal.id)
    return not is_told_to_remain(train, signal) and (
        approach.authorised
        or approach.handsignalled
        or holds_special_authority(train, block.block_of(world.line, signal), signal.location)
        or unconfirmed_authority(world, train, signal) is not None
    )


def first_at_stop(world: World, train: Train) -> Signal | None:
    """The nearest signal at STOP that the driver can see."""
    seen = sight.signals_on(world, sight.ahead_of(world, train, world.line.signal_sighting))
    return next((signal for signal in seen if world.aspect(signal.id) == "stop"), None)


def is_a_fair_try(world: World, said: Said[phrases.AtSignal]) -> bool:
    return world.role(said.call.to) in said.phrase.receivers


def _approach_in_sight(world: World, driver: str) -> Approach | None:
    train = world.train_of(driver)
    signal = first_at_stop(world, train)
    return world.part(Signalling).begin(train.number, signal.id) if signal else None


@system.reaction
def note_call(world: World, said: Said[phrases.AtSignal]) -> None:
    if is_a_fair_try(world, said) and (approach := _approach_in_sight(world, said.sender)):
        approach.called_at = world.now
        if not approach.is_late_to_call(world.now):
            approach.call_due = None


@system.reaction
def note_answer(world: World, told: Told[general.Roger] | Told[general.Resume]) -> None:
    in_charge = world.role(told.sender) in {"controller", "signaller"}
    if in_charge and world.role(told.receiver) == "driver":
        approach = _approach_in_sight(world, told.receiver)
        if approach and (approach.called_at is not None or isinstance(told.phrase, general.Resume)):
            approach.answered = True


@system.reaction
def note_advice(world: World, told: Told[phrases.BlockAdvice]) -> None:
    train = world.train_of(told.receiver).number
    world.part(Signalling).begin(train, told.phrase.signal).hear(told.phrase.news)


@system.reaction
def note_authority(world: World, agreed: Agreed[phrases.PassSignal]) -> None:
    train, signal = world.train_of(agreed.receiver), world.line.signals[agreed.held.signal]
    approach = world.part(Signalling).begin(train.number, signal.id)
    approach.hear(agreed.held.news)
    if answers_for(world, agreed.sender, signal):
        approach.authorised, approach.route_vouched_at = True, world.now
        train.held, train.can_stop_by = False, None
        world.state.board.trains[train.number].held = False


@system.reaction
def note_instruction(world: World, agreed: Agreed[phrases.InstructHandsignaller]) -> None:
    signalling, held = world.part(Signalling), agreed.held
    if answers_for(world, agreed.sender, world.line.signals[held.signal]):
        signalling.instructed[held.signal] = held.train
        signalling.begin(held.train, held.signal).route_vouched_at = world.now


@system.reaction
def note_far_end(world: World, told: Told[phrases.AskBlock] | Told[phrases.BlockAnswer]) -> None:
    """Asking is the enquiry: a far end that never answers has nothing available to give."""
    section = world.line.sections[told.phrase.section]
    asked = isinstance(told.phrase, phrases.AskBlock)
    seat, far_end = (told.sender, told.receiver) if asked else (told.receiver, told.sender)
    if world.seats[far_end].location in section.ends:
        answer = "Asked; no answer yet." if asked else f"{told.phrase.words(world)}."
        enquiry = Enquiry(seat, section.id, "far_end", world.now, answer, far_end)
        world.part(Signalling).enquire(enquiry)


@system.reaction
def note_condition(world: World, told: Told[phrases.BlockCondition]) -> None:
    report = told.phrase
    if record := world.state.board.sections.get(report.block):
        km = report.km if report.condition == "obstructed" else None
        record.condition = report.condition
        record.obstruction_at = None if km is None else from_km(km)


@system.reaction
def note_warning(world: World, told: Told[phrases.CanWarning]) -> None:
    if told.phrase.km is not None:
        train = world.train_of(told.receiver).number
        world.part(Signalling).warnings[train] = (told.phrase.train, from_km(told.phrase.km))


def forget(world: World, train: str, signal: str) -> None:
    signalling = world.part(Signalling)
    signalling.approaches.get(train, {}).pop(signal, None)
    if signalling.instructed.get(signal) == train:
        del signalling.instructed[signal]


@system.reaction
def forget_other_visits(world: World, event: events.YardEntered | events.YardCleared) -> None:
    """A word about a signal is for one visit. It lapses on leaving, or on turning up elsewhere."""
    leaving = isinstance(event, events.YardCleared)
    for name in list(world.part(Signalling).approaches.get(event.train, {})):
        if (world.line.signals[name].location == event.location) == leaving:
            forget(world, event.train, name)


@system.reaction
def forget_cancelled_words(world: World, agreed: Agreed[general.CancelAuthority]) -> None:
    train = world.train_of(agreed.receiver).number
    for approach in world.part(Signalling).approaches.get(train, {}).values():
        approach.authorised = approach.handsignalled = approach.answered = False
        approach.called_at = approach.call_due = approach.news = approach.route_vouched_at = None
