"""At a gang whistle sign."""

from math import sqrt

from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.systems.general.rules.driving import is_over
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.lineside import gangs
from apps.engine.systems.lineside.base import system
from apps.engine.units import from_kmh, to_kmh
from apps.engine.world.events import MarkerReached
from apps.engine.world.trains import Train
from apps.engine.world.world import World


def _slowest_possible(world: World, train: Train, kmh_at_sign: float) -> float:
    """At the worksite, for a driver who looks for the handsignal until just past the sign."""
    speed, room = from_kmh(kmh_at_sign), min(gangs.sign_distance(world), world.line.signal_sighting)
    braking = max(0.0, room - speed * world.period("handsignal_wait_s"))
    return to_kmh(sqrt(max(0.0, speed * speed - 2 * train.brake * braking)))


@system.rule("LS-04")
def sounds_for_the_gang(world: World, event: MarkerReached) -> Findings:
    if event.kind == gangs.WHISTLE_SIGN:
        train, name = world.state.trains[event.train], gangs.gang_behind(event.marker)
        if not train.propelling and not gangs.sounded_at(world, train, gangs.gangs(world)[name]):
            message = f"{train.number} passed a gang whistle sign without sounding its horn."
            yield Broken(world.driver(train.number), message, f"{train.number} {name} {train.leg}")


@system.rule("LS-04")
def passes_the_gang(world: World, event: MarkerReached) -> Findings:
    train = world.state.trains[event.train]
    at_sign = world.part(gangs.GangApproaches).kmh_at_sign.get(f"{train.number} {event.marker}")
    if at_sign is None or train.propelling:
        return
    gang, driver = gangs.gangs(world)[event.marker], world.driver(train.number)
    matter, kmh = f"{train.number} {event.marker} {train.leg}", to_kmh(train.speed(world.now))
    kept = f"{train.number} sounded its horn for a gang, and had an All Right handsignal."
    if not gangs.has_signalled(world, train, gang):
        limit = max(world.figure("gang_low_speed_kmh"), _slowest_possible(world, train, at_sign))
        without = f"With no handsignal from the gang, {train.number}"
        kept = f"{without} slowed and sounded its horn again."
        if is_over(world, kmh, limit):
            yield Broken(driver, f"{without} ran past the worksite at {kmh:.3g} km/h.", matter)
        elif not gangs.has_called_again(world, train, gang):
            yield Broken(driver, f"{without} did not call or warn it again by horn.", matter)
    yield from kept_unless_broken(world, "LS-04", Kept(driver, kept, matter))
