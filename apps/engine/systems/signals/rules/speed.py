"""Speed beyond a signal that was passed at STOP."""

from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.systems.general.rules.driving import is_over
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.rules.passing import Passing
from apps.engine.systems.signals.state import Restriction, Signalling
from apps.engine.units import METRE
from apps.engine.world.events import Running, SignalPassed, Stopped
from apps.engine.world.world import World


def _restriction(world: World, train: str, kind: str) -> Restriction | None:
    restriction = world.part(Signalling).restrictions.get(train)
    return restriction if restriction and restriction.kind == kind else None


def _matter(train: str, restriction: Restriction) -> str:
    return f"{train} {restriction.signal} {restriction.since}"


def _too_fast(world: World, event: Running, kind: str, where: str) -> Findings:
    """Restricted speed is any from which the train can stop in the distance that can be seen."""
    train, restriction = world.state.trains[event.train], _restriction(world, event.train, kind)
    if restriction is None or (
        restriction.from_at and train.distance_to(restriction.from_at, world.now) > 0
    ):
        return
    needed, seen = world.stopping_distance(train), world.line.sighting
    if needed > seen:
        message = (
            f"{event.train} ran at {event.kmh:.0f} km/h {where.format(restriction.signal)}."
            f" It needed {-(-needed // METRE)} m to stop, and could see {seen // METRE} m."
        )
        yield Broken(world.driver(event.train), message, _matter(event.train, restriction))


def _held_down(world: World, event: SignalPassed | Stopped, kind: str, where: str) -> Findings:
    if restriction := _restriction(world, event.train, kind):
        message = f"{event.train} kept to restricted speed {where.format(restriction.signal)}."
        yield Kept(world.driver(event.train), message, f"kept {_matter(event.train, restriction)}")


@system.rule("SG-03")
def keeps_to_the_sign(world: World, event: Running) -> Findings:
    restriction = _restriction(world, event.train, "permissive")
    if restriction and restriction.sign_kmh and is_over(world, event.kmh, restriction.sign_kmh):
        message = f"{event.train} ran at {event.kmh:.0f} km/h beyond {restriction.signal}, whose sign allows {restriction.sign_kmh} km/h."
        yield Broken(world.driver(event.train), message, _matter(event.train, restriction))


@system.rule("SG-15")
def restricted_past_a_permissive(world: World, event: Running) -> Findings:
    yield from _too_fast(world, event, "permissive", "after passing {} at STOP")


@system.rule("SG-15")
def was_restricted(world: World, event: SignalPassed | Stopped) -> Findings:
    yield from _held_down(world, event, "permissive", "after passing {} at STOP")


@system.rule("SG-16")
def restricted_to_the_second_signal(world: World, event: Running) -> Findings:
    yield from _too_fast(world, event, "second_signal", "before the second signal beyond {}")


@system.rule("SG-16")
def was_restricted_to_the_second(world: World, event: SignalPassed | Stopped) -> Findings:
    yield from _held_down(world, event, "second_signal", "past the first signal beyond {}")


@system.rule("SG-17")
def suits_speed_to_the_block(world: World, event: Running) -> Findings:
    yield from _too_fast(world, event, "absolute", "beyond {}, in a block not given as clear")


@system.rule("SG-17")
def suited_speed(world: World, event: SignalPassed | Stopped) -> Findings:
    yield from _held_down(world, event, "absolute", "beyond {}, in a block not given as clear")
    passing = Passing.of(world, event) if isinstance(event, SignalPassed) else None
    if (
        passing
        and not passing.permissive
        and passing.approach.news
        and passing.approach.news.is_clear
    ):
        yield Kept(
            passing.driver,
            f"{passing.words} into a block given as clear, where normal speed is allowed.",
        )
