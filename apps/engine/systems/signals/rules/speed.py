"""Instruction signs, and speed beyond a signal that was passed at STOP."""

from collections.abc import Iterator
from typing import Final, TypeAlias

from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.systems.general.rules.driving import is_over
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.signals import beyond
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.rules.passing import Passing
from apps.engine.systems.signals.state import Restriction, RestrictionKind, Signalling
from apps.engine.units import METRE, SECOND, Ms, Speed, to_kmh
from apps.engine.world import events
from apps.engine.world.motion import braking_distance
from apps.engine.world.trains import Train
from apps.engine.world.world import World

StretchEnd: TypeAlias = (
    events.SignalPassed
    | events.Stopped
    | events.Started
    | events.SectionCleared
    | events.YardCleared
)

_WHERE: Final = {
    "permissive": "after passing {} at STOP",
    "second_signal": "between the first and second signals beyond {}",
    "absolute": "beyond {}, in a block not given as clear",
}


def _restriction(world: World, train: str, kind: RestrictionKind) -> Restriction | None:
    restriction = world.part(Signalling).restrictions.get(train)
    return restriction if restriction and restriction.kind == kind else None


def _matter(train: str, signal: str, passed_at: Ms) -> str:
    return f"{train} {signal} {passed_at}"


def _speeds_under(world: World, train: Train, restriction: Restriction) -> Iterator[Speed]:
    """Its speed now, and at each end of the restriction that its present motion has crossed."""
    ends, motion = restriction.between, train.motion
    if ends is None or ends[0] <= train.head(world.now) <= ends[1]:
        yield train.speed(world.now)
    for end in ends or ():
        run = (end - train.origin) * train.way
        crossed = motion.time_to(run) if 0 <= run <= motion.run(world.now) else None
        if crossed is not None and crossed >= restriction.since:
            yield motion.speed(crossed)


def _too_fast(world: World, event: events.Running, kind: RestrictionKind) -> Findings:
    """Restricted speed is any from which the train can stop in the distance that can be seen."""
    train, restriction = world.state.trains[event.train], _restriction(world, event.train, kind)
    if restriction is None:
        return
    speed, seen = max(_speeds_under(world, train, restriction), default=0), world.line.sighting
    needed = round(speed * world.period("reaction_s") + braking_distance(speed, train.brake))
    if needed > seen:
        where = _WHERE[kind].format(restriction.signal)
        message = (
            f"{event.train} ran at {to_kmh(speed):.3g} km/h {where}."
            f" It needed {-(-needed // METRE)} m to stop, and could see {seen // METRE} m."
        )
        matter = _matter(event.train, restriction.signal, restriction.since)
        yield Broken(world.driver(event.train), message, matter)


def _ended(world: World, event: StretchEnd, kind: RestrictionKind) -> Restriction | None:
    """The restriction that a train has now run to the end of. A pause on the way is not the end."""
    train, restriction = world.state.trains[event.train], _restriction(world, event.train, kind)
    if restriction is None:
        return None
    match event:
        case events.SignalPassed():
            is_over_now = not beyond.outlasts(world, restriction, event)
        case events.Stopped():
            is_over_now = train.berth(world.line, world.now) is not None
        case events.Started():
            is_over_now = beyond.is_turned_back(world, restriction, train)
        case _:
            is_over_now = beyond.ends_with_block(world, restriction, event)
    return restriction if is_over_now else None


def _held_down(world: World, event: StretchEnd, kind: RestrictionKind, duty: str) -> Findings:
    if restriction := _ended(world, event, kind):
        where = _WHERE[kind].format(restriction.signal)
        matter = _matter(event.train, restriction.signal, restriction.since)
        message = f"{event.train} kept to restricted speed {where}."
        yield from kept_unless_broken(world, duty, Kept(world.driver(event.train), message, matter))


@system.rule("SG-03")
def stands_and_calls_as_signed(world: World, event: events.SignalPassed) -> Findings:
    if not (passing := Passing.of(world, event)) or (sign := passing.signal.sign) is None:
        return
    approach, matter = passing.approach, _matter(event.train, event.signal, world.now)
    if approach.longest_stand < sign.wait_s * SECOND:
        stood = f"{passing.words} after standing for {approach.longest_stand // SECOND} s"
        yield Broken(passing.driver, f"{stood}. Its sign says {sign.wait_s} s.", matter)
    elif sign.call and approach.called_at is None and not approach.answered:
        message = f"{passing.words} without making the call that its sign asks for."
        yield Broken(passing.driver, message, matter)
    elif sign.max_kmh is None:
        yield Kept(passing.driver, f"{passing.words} as its instruction sign allows.")


@system.rule("SG-03")
def keeps_to_the_signed_speed(world: World, event: events.Running) -> Findings:
    restriction = _restriction(world, event.train, "permissive")
    if restriction and restriction.sign_kmh and is_over(world, event.kmh, restriction.sign_kmh):
        ran = f"{event.train} ran at {event.kmh:.3g} km/h beyond {restriction.signal}"
        message = f"{ran}, whose sign allows {restriction.sign_kmh} km/h."
        matter = _matter(event.train, restriction.signal, restriction.since)
        yield Broken(world.driver(event.train), message, matter)


@system.rule("SG-03")
def kept_to_the_sign(world: World, event: StretchEnd) -> Findings:
    restriction = _ended(world, event, "permissive")
    if restriction and restriction.sign_kmh:
        message = f"{event.train} did as the instruction sign on {restriction.signal} says."
        matter = _matter(event.train, restriction.signal, restriction.since)
        kept = Kept(world.driver(event.train), message, matter)
        yield from kept_unless_broken(world, "SG-03", kept)


@system.rule("SG-15")
def restricted_past_a_permissive(world: World, event: events.Running) -> Findings:
    yield from _too_fast(world, event, "permissive")


@system.rule("SG-15")
def was_restricted(world: World, event: StretchEnd) -> Findings:
    yield from _held_down(world, event, "permissive", "SG-15")


@system.rule("SG-16")
def restricted_to_the_second_signal(world: World, event: events.Running) -> Findings:
    yield from _too_fast(world, event, "second_signal")


@system.rule("SG-16")
def was_restricted_to_the_second(world: World, event: StretchEnd) -> Findings:
    yield from _held_down(world, event, "second_signal", "SG-16")


@system.rule("SG-17")
def suits_speed_to_the_block(world: World, event: events.Running) -> Findings:
    yield from _too_fast(world, event, "absolute")


@system.rule("SG-17")
def suited_speed(world: World, event: StretchEnd) -> Findings:
    yield from _held_down(world, event, "absolute", "SG-17")


@system.rule("SG-17")
def may_run_at_normal_speed(world: World, event: events.SignalPassed) -> Findings:
    passing = Passing.of(world, event)
    if passing and not passing.permissive and (news := passing.approach.news) and news.is_clear:
        message = f"{passing.words} into a block given as clear, where normal speed is allowed."
        yield Kept(passing.driver, message)
