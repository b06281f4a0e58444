"""Times each train's wait at a signal at STOP."""

from typing import Final

from apps.engine.systems.signals import block
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.effects import holds_token
from apps.engine.systems.signals.state import Approach, Signalling, WaitBegan, WaitEnded
from apps.engine.units import METRE, Mm, Ms
from apps.engine.world import events, sight
from apps.engine.world.forecast import far_bound
from apps.engine.world.track import Signal
from apps.engine.world.trains import Train
from apps.engine.world.world import World

DRAWING_UP: Final[Mm] = 100 * METRE
"""Time spent moving up from this close is part of the wait. From further off, it is travel."""


def stopped_at(world: World, train: Train) -> Signal | None:
    """The signal at STOP that a train is standing in sight of, however far short."""
    signal = None if train.moving else sight.next_signal(world, train)
    return signal if signal and world.aspect(signal.id) == "stop" else None


def is_free_to_go(world: World, train: Train, signal: Signal) -> bool:
    """It has authority to run beyond the signal, and any token that it needs there."""
    if (far_bound(train) - signal.at) * train.way <= 0:
        return False
    ahead = block.block_of(world.line, signal)
    return not signal.admits_to_section or holds_token(world, train, ahead, signal.location)


def _earliest(world: World, train: Train) -> Ms:
    """A wait does not begin before the time that the train's authority names."""
    return max(world.now, (train.authority.not_before if train.authority else None) or 0)


def _is_kept_waiting(world: World, train: Train, signal: Signal) -> bool:
    """Nothing but this signal stands between the train and its next move."""
    if train.held or train.disabled or not is_free_to_go(world, train, signal):
        return False
    to_signal = sight.ahead_of(world, train, train.distance_to(signal.at, world.now))
    if sight.hazards_on(world, to_signal, train.number):
        return False
    # Where the crew works the levers, a starting signal that nobody has pulled is not late.
    is_tried = world.signaller(signal.location) or world.state.signals[signal.id].pulled
    return bool(is_tried) or not signal.admits_to_section


@system.reaction
def watch_standing_trains(world: World, _event: events.Settled) -> None:
    signalling = world.part(Signalling)
    for train in world.trains():
        if standing_at := stopped_at(world, train):
            signalling.begin(train.number, standing_at.id).found_at_stop = True
        approaches = signalling.approaches.get(train.number, {})
        for name, approach in approaches.items():
            signal = world.line.signals[name]
            is_here = signal is standing_at
            began = approach.stood_since
            if began is not None and max(began, world.now) != _earliest(world, train):
                # A fresh authority has changed the time, so the wait is counted again.
                _time_stand(world, train, signal, approach, is_here=False)
                _time_wait(world, train, signal, approach, is_here=False)
            _time_stand(world, train, signal, approach, is_here=is_here)
            _time_wait(world, train, signal, approach, is_here=is_here)
            if world.aspect(name) != "stop":
                # Should it go back to STOP, that is a new matter: nothing said so far covers it.
                approaches[name] = Approach(found_at_stop=approach.found_at_stop)


def _time_stand(
    world: World, train: Train, signal: Signal, approach: Approach, *, is_here: bool
) -> None:
    if train.direction != signal.direction or not is_free_to_go(world, train, signal):
        approach.stood_since, approach.drawing_up_since, approach.longest_stand = None, None, 0
    elif is_here and approach.stood_since is None:
        approach.stood_since = _earliest(world, train)
        if approach.drawing_up_since is not None:
            approach.longest_stand += world.now - approach.drawing_up_since
    elif not is_here and approach.stood_since is not None:
        approach.longest_stand += max(0, world.now - approach.stood_since)
        is_close = train.distance_to(signal.at, world.now) <= DRAWING_UP
        approach.stood_since, approach.drawing_up_since = None, world.now if is_close else None


def _time_wait(
    world: World, train: Train, signal: Signal, approach: Approach, *, is_here: bool
) -> None:
    waiting = is_here and _is_kept_waiting(world, train, signal)
    if waiting and approach.waiting_since is None:
        approach.waiting_since = _earliest(world, train)
        if approach.called_at is None and not approach.answered and approach.call_due is None:
            allowed = world.period("signal_expected_s") + world.period("call_within_s")
            approach.call_due = approach.waiting_since + allowed
        world.listener(WaitBegan(train.number, signal.id))
    elif not waiting and approach.waiting_since is not None:
        approach.waiting_since = None
        if not approach.is_late_to_call(world.now):
            approach.call_due = None
        world.listener(WaitEnded(train.number, signal.id))
