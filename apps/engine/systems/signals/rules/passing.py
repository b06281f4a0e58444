"""Who may pass which signal at STOP, and after what checks."""

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.systems.signals import block
from apps.engine.systems.signals.actions import Handsignalled
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.effects import (
    assisted_by,
    has_authority_to_pass,
    holds_token,
    is_told_to_remain,
    unconfirmed_authority,
)
from apps.engine.systems.signals.state import Approach, Signalling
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


@system.rule("SG-01")
def absolute_needs_authority(world: World, event: SignalPassed) -> Findings:
    passing = Passing.of(world, event)
    if not passing or not block.is_absolute(world, passing.signal):
        return
    train, signal = passing.train, passing.signal
    if is_told_to_remain(train, signal):
        yield Broken(passing.driver, f"{passing.words} after being told to remain.")
    elif not has_authority_to_pass(world, train, signal):
        message = f"{passing.words} with no authority. It is an absolute signal."
        yield Broken(passing.driver, message)
    elif not unconfirmed_authority(world, train, signal):
        yield Kept(passing.driver, f"{passing.words}, with authority to do so.")


@system.rule("SG-01")
def handsignals_only_as_instructed(world: World, event: Handsignalled) -> Findings:
    signalling = world.part(Signalling)
    if signalling.approach(event.train, event.signal).handsignalled:
        return  # Waving again adds nothing to the first handsignal.
    waved = f"{world.person(event.seat)} waved {event.train} past {event.signal}"
    instructed = signalling.instructed.get(event.signal) == event.train
    fault = None if instructed else f"{waved} with no instruction from the signaller."
    yield judged(event.seat, fault, f"{waved}, as instructed.")


@system.rule("SG-02")
def stays_if_told_or_unsafe(world: World, event: SignalPassed) -> Findings:
    passing = Passing.of(world, event)
    if not passing or not passing.permissive:
        return
    train, driver = passing.train, passing.driver
    hazard = sight.hazard_in_sight(world, train)
    against = sight.set_against(world, sight.ahead_of(world, train, world.line.sighting))
    if is_told_to_remain(train, passing.signal):
        yield Broken(driver, f"{passing.words} after being told to remain.")
    elif hazard and hazard.id != assisted_by(train):
        yield Broken(driver, f"{passing.words} with {hazard.what} in sight on the line ahead.")
    elif not train.held and not against:
        yield Kept(driver, f"{passing.words}, not held and with nothing in sight against it.")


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


def _check_missed(world: World, passing: Passing) -> str | None:
    train, signal, held = passing.train, passing.signal, passing.train.authority
    path, berth = sight.way_in(world, signal.location, signal.direction)
    if train.walked != signal.location:
        return "without walking in to confirm that the place was unattended"
    for hazard in sight.hazards_on(world, path, train.number):
        if hazard.id != assisted_by(train):
            return f"with {hazard.what} on the line ahead"
    if other := _conflicting(world, passing):
        return f"while {other.number} was making a conflicting movement"
    if held and held.to == signal.location and held.named_road not in {None, berth.kind}:
        return "with the points not set for its road"
    return None


@system.rule("SG-13")
def makes_four_checks(world: World, event: SignalPassed) -> Findings:
    passing = Passing.of(world, event)
    if passing and passing.permissive and passing.signal.designation == "home":
        fault = _check_missed(world, passing)
        kept = f"{passing.words}: place unattended, line clear, nothing conflicting, route set."
        yield judged(passing.driver, fault and f"{passing.words} {fault}.", kept)


@system.rule("SG-14")
def holds_the_token(world: World, event: SignalPassed) -> Findings:
    passing = Passing.of(world, event)
    if not passing or not passing.permissive or passing.signal.designation != "starting":
        return
    section = block.block_of(world.line, passing.signal)
    if holds_token(world, passing.train, section, passing.signal.location):
        yield Kept(passing.driver, f"{passing.words}, holding what the section requires.")
    else:
        lacking = "neither the section's token nor a Special Proceed Authority"
        yield Broken(passing.driver, f"{passing.words} with {lacking}.")
