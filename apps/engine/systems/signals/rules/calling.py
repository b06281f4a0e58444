"""Calling about a signal that does not clear, and waiting when nobody answers."""

from apps.engine.kit.findings import Broken, Excused, Findings, Kept, Owed, judged
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.general import phrases as general
from apps.engine.systems.signals import phrases
from apps.engine.systems.signals.actions import Handsignalled
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.effects import first_at_stop, has_authority_to_pass, is_a_fair_try
from apps.engine.systems.signals.rules.passing import Passing
from apps.engine.systems.signals.state import Signalling, WaitBegan, WaitEnded
from apps.engine.systems.signals.waiting import is_free_to_go, stopped_at
from apps.engine.units import SECOND
from apps.engine.world import sight
from apps.engine.world.events import SignalPassed
from apps.engine.world.world import World


@system.rule("SG-04")
def owes_a_call(world: World, event: WaitBegan) -> Findings:
    approach = world.part(Signalling).approach(event.train, event.signal)
    train, signal = world.state.trains[event.train], world.line.signals[event.signal]
    if approach.call_due is None or approach.is_late_to_call(world.now):
        return
    if not has_authority_to_pass(world, train, signal):
        driver, words = world.driver(event.train), world.line.signal_words(event.signal)
        message = f"{world.person(driver)} stood at {words} and did not try to call in time."
        yield Owed(driver, event.train, message, approach.call_due - world.now)


@system.rule("SG-04")
def no_longer_waiting(world: World, event: WaitEnded | Handsignalled) -> Findings:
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
        if not world.part(Signalling).approach(train.number, signal.id).is_late_to_call(world.now):
            who = world.person(said.sender)
            yield Kept(said.sender, f"{who} called about {signal.id}, which had not cleared.")


@system.rule("SG-04")
def calls_before_passing(world: World, event: SignalPassed) -> Findings:
    passing = Passing.of(world, event)
    if not passing or passing.signal.sign:
        return
    approach = passing.approach
    overdue = approach.longest_stand >= world.period("signal_expected_s")
    spoke = approach.called_at is not None or approach.answered
    already_charged = approach.is_late_to_call(world.now)
    allowed = has_authority_to_pass(world, passing.train, passing.signal)
    if overdue and not (spoke or already_charged or allowed):
        yield Broken(passing.driver, f"{passing.words} without trying to call.")


@system.rule("SG-05")
def gives_train_and_signal(world: World, said: Said[phrases.AtSignal]) -> Findings:
    train, call, who = world.train_of(said.sender), said.phrase, world.person(said.sender)
    signal = first_at_stop(world, train) or sight.next_signal(world, train)
    if signal is None:
        return
    # A driver's call sign is the train's number.
    number = call.train or (train.number if said.call.caller == said.sender else None)
    nearest = sight.next_signal(world, train) or signal
    fault = None
    if number != train.number:
        gave = "the wrong" if number else "no"
        fault = f"{who} gave {gave} train number when calling about a signal."
    elif call.signal not in {signal.id, nearest.id}:
        fault = f"{who} was at {signal.id}, but named {call.signal or 'no signal'}."
    yield judged(said.sender, fault, f"{who} gave the train number and identified {call.signal}.")


@system.rule("SG-12")
def waits_the_extra_minute(world: World, event: SignalPassed) -> Findings:
    passing = Passing.of(world, event)
    if not passing or not passing.permissive or passing.signal.sign or passing.approach.answered:
        return
    if not is_free_to_go(world, passing.train, passing.signal):
        return  # No length of wait would have made it lawful, and other duties say so.
    needed = world.period("signal_expected_s") + world.period("permissive_extra_s")
    stood = passing.approach.longest_stand
    after = f"{passing.words} after waiting {stood // SECOND} s, with no word on the block ahead"
    fault = f"{after}. It had to wait {needed // SECOND} s." if stood < needed else None
    yield judged(passing.driver, fault, f"{after}.")
