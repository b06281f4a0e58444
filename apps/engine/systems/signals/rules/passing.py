"""Who may pass which signal at STOP, and after what."""

from apps.engine.kit.findings import Broken, Excused, Findings, Kept, Owed, judged
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.general import phrases as general
from apps.engine.systems.signals import block, phrases
from apps.engine.systems.signals.actions import Handsignalled
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.effects import (
    has_authority_to_pass,
    holds_token,
    is_a_fair_try,
    stopped_at,
)
from apps.engine.systems.signals.state import Approach, Signalling, WaitBegan, WaitEnded
from apps.engine.units import SECOND
from apps.engine.world import sight
from apps.engine.world.events import SignalPassed
from apps.engine.world.track import Signal
from apps.engine.world.trains import Train
from apps.engine.world.world import World


class Passing:
    """A train going by a signal at STOP that it could have stopped at."""

    def __init__(self, world: World, event: SignalPassed) -> None:
        self.train: Train = world.state.trains[event.train]
        self.signal: Signal = world.line.signals[event.signal]
        self.driver = world.driver(event.train)
        self.approach: Approach = world.part(Signalling).approach(event.train, event.signal)
        self.words = f"{event.train} passed {world.line.signal_words(event.signal)} at STOP"
        self.permissive = block.is_permissive(world, self.signal)

    @classmethod
    def of(cls, world: World, event: SignalPassed) -> "Passing | None":
        return cls(world, event) if event.aspect == "stop" and not event.unavoidable else None

    def is_assisting(self, other: str) -> bool:
        held = self.train.authority
        return held is not None and held.kind == "assist" and held.other_train == other


@system.rule("SG-01")
def absolute_needs_authority(world: World, event: SignalPassed) -> Findings:
    if (passing := Passing.of(world, event)) and block.is_absolute(world, passing.signal):
        allowed = has_authority_to_pass(world, passing.train, passing.signal)
        fault = None if allowed else f"{passing.words} with no authority. It is an absolute signal."
        yield judged(passing.driver, fault, f"{passing.words}, with authority to do so.")


@system.rule("SG-01")
def handsignals_only_as_instructed(world: World, event: Handsignalled) -> Findings:
    instructed = world.part(Signalling).instructed.get(event.signal) == event.train
    waved = f"{world.person(event.seat)} waved {event.train} past {event.signal}"
    yield judged(
        event.seat,
        None if instructed else f"{waved} with no instruction from the signaller.",
        f"{waved}, as instructed.",
    )


@system.rule("SG-02")
def stays_if_told_or_unsafe(world: World, event: SignalPassed) -> Findings:
    if not (passing := Passing.of(world, event)) or not passing.permissive:
        return
    hazard = sight.hazard_in_sight(world, passing.train)
    fault = None
    if passing.train.held:
        fault = f"{passing.words} after being told to remain."
    elif hazard and not passing.is_assisting(hazard.id):
        fault = f"{passing.words} with {hazard.what} in sight on the line ahead."
    yield judged(
        passing.driver, fault, f"{passing.words}, not held and with nothing in sight against it."
    )


@system.rule("SG-03")
def obeys_the_sign(world: World, event: SignalPassed) -> Findings:
    if not (passing := Passing.of(world, event)) or (sign := passing.signal.sign) is None:
        return
    stood, fault = passing.approach.longest_stand, None
    if stood < sign.wait_s * SECOND:
        fault = f"{passing.words} after standing for {stood // SECOND} s. Its sign says {sign.wait_s} s."
    elif sign.call and passing.approach.called_at is None and not passing.approach.answered:
        fault = f"{passing.words} without making the call that its sign asks for."
    yield judged(passing.driver, fault, f"{passing.words} as its instruction sign allows.")


@system.rule("SG-04")
def owes_a_call(world: World, event: WaitBegan) -> Findings:
    approach = world.part(Signalling).approach(event.train, event.signal)
    if approach.called_at is None and not approach.answered:
        driver = world.driver(event.train)
        message = f"{world.person(driver)} stood at {world.line.signal_words(event.signal)} and never tried to call."
        yield Owed(
            driver,
            event.train,
            message,
            world.period("signal_expected_s") + world.period("call_within_s"),
        )


@system.rule("SG-04")
def no_longer_waiting(world: World, event: WaitEnded) -> Findings:
    yield Excused(event.train)


@system.rule("SG-04")
def already_spoken_to(
    world: World, told: Told[phrases.AboutSignal] | Told[general.StandBy]
) -> Findings:
    if train := world.seats[told.receiver].train:
        yield Excused(train)


@system.rule("SG-04")
def tries_to_call(world: World, said: Said[phrases.AtSignal]) -> Findings:
    train = world.train_of(said.sender)
    if is_a_fair_try(world, said) and (signal := stopped_at(world, train)):
        yield Excused(train.number)
        yield Kept(
            said.sender,
            f"{world.person(said.sender)} called about {signal.id}, which had not cleared.",
        )


@system.rule("SG-04")
def calls_before_passing(world: World, event: SignalPassed) -> Findings:
    if not (passing := Passing.of(world, event)) or passing.signal.sign:
        return
    approach = passing.approach
    overdue = approach.longest_stand >= world.period("signal_expected_s")
    excused = approach.answered or has_authority_to_pass(world, passing.train, passing.signal)
    if overdue and approach.called_at is None and not excused:
        yield Broken(passing.driver, f"{passing.words} without trying to call.")


@system.rule("SG-05")
def gives_train_and_signal(world: World, said: Said[phrases.AtSignal]) -> Findings:
    train, call, who = world.train_of(said.sender), said.phrase, world.person(said.sender)
    signal, fault = sight.next_signal(world, train), None
    if signal is None:
        return
    if call.train != train.number:
        fault = f"{who} gave {'no' if call.train is None else 'the wrong'} train number when calling about a signal."
    elif call.signal != signal.id:
        fault = f"{who} was at {signal.id}, but named {call.signal or 'no signal'}."
    yield judged(said.sender, fault, f"{who} gave the train number and identified {signal.id}.")


@system.rule("SG-12")
def waits_the_extra_minute(world: World, event: SignalPassed) -> Findings:
    passing = Passing.of(world, event)
    if not passing or not passing.permissive or passing.signal.sign or passing.approach.answered:
        return
    needed = world.period("signal_expected_s") + world.period("permissive_extra_s")
    stood = passing.approach.longest_stand
    after = f"{passing.words} after {stood // SECOND} s, having spoken to nobody"
    yield judged(
        passing.driver,
        f"{after}. It had to wait {needed // SECOND} s." if stood < needed else None,
        f"{after}.",
    )


def _conflicting(world: World, passing: Passing) -> Train | None:
    """A train that was already coming the other way, in the yard or signalled into it."""
    own, location = passing.train, passing.signal.location
    homes = (s for s in world.line.signals_at(location) if s.designation == "home")
    far_home_clear = any(s is not passing.signal and world.aspect(s.id) == "proceed" for s in homes)
    for other in sight.trains_near(world, location):
        coming = other.moving and other.direction != own.direction and other.since <= own.since
        if coming and (far_home_clear or other.yard(world.line, world.now)):
            return other
    return None


@system.rule("SG-13")
def makes_four_checks(world: World, event: SignalPassed) -> Findings:
    passing = Passing.of(world, event)
    if not passing or not passing.permissive or passing.signal.designation != "home":
        return
    train, signal, held = passing.train, passing.signal, passing.train.authority
    path, berth = sight.way_in(world, signal.location, signal.direction)
    hazards = [
        h for h in sight.hazards_on(world, path, train.number) if not passing.is_assisting(h.id)
    ]
    fault = None
    if train.walked != signal.location:
        fault = "without walking in to confirm that the place was unattended"
    elif hazards:
        fault = f"with {hazards[0].what} on the line ahead"
    elif other := _conflicting(world, passing):
        fault = f"while {other.number} was making a conflicting movement"
    elif held and held.to == signal.location and held.named_road not in {None, berth.kind}:
        fault = "with the points not set for its road"
    kept = f"{passing.words}: place unattended, line clear, nothing conflicting, route set."
    yield judged(passing.driver, fault and f"{passing.words} {fault}.", kept)


@system.rule("SG-14")
def holds_the_token(world: World, event: SignalPassed) -> Findings:
    passing = Passing.of(world, event)
    if passing and passing.permissive and passing.signal.designation == "starting":
        holds = holds_token(
            world,
            passing.train,
            block.block_of(world.line, passing.signal),
            passing.signal.location,
        )
        fault = (
            None
            if holds
            else f"{passing.words} with neither the section's token nor a Special Proceed Authority."
        )
        yield judged(passing.driver, fault, f"{passing.words}, holding what the section requires.")


@system.rule("AS-01")
def waits_for_confirmation(world: World, event: SignalPassed) -> Findings:
    if (
        not (passing := Passing.of(world, event))
        or passing.permissive
        or passing.approach.authorised
    ):
        return
    for call in world.state.radio.open_calls():
        if (call.phrase, call.to, call.values.get("signal")) == (
            phrases.PassSignal.name,
            passing.driver,
            event.signal,
        ):
            yield Excused(str(call.id))
            yield Broken(
                passing.driver, f"{passing.words} before the authority was read back and confirmed."
            )
