"""Closing a section in an emergency, and opening it only when it is over."""

from apps.engine.kit.findings import Broken, Done, Findings, Missed, Owed, judged
from apps.engine.kit.phrases import Given
from apps.engine.systems.general import phrases
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.closure import (
    EmergencyReported,
    SectionReopened,
    emergencies_over,
    open_emergencies,
)
from apps.engine.systems.work_on_track.state import TrackForce
from apps.engine.systems.work_on_track.traffic import traffic
from apps.engine.world.events import Settled
from apps.engine.world.world import World


@system.rule("GN-03")
def owes_a_closure(world: World, event: EmergencyReported) -> Findings:
    name, within = world.line.name_of(event.section), world.period("promptly_s")
    red = f"Train Control did not close {name} on the graph in red."
    yield Owed(event.seat, f"close {event.section}:graph", red, within)
    yield Owed(
        event.seat, f"close {event.section}:block", f"Train Control did not block {name}.", within
    )


@system.rule("GN-03")
def closes_the_section(world: World, _event: Settled) -> Findings:
    for emergency in open_emergencies(world):
        key, name = f"close {emergency.section}", world.line.name_of(emergency.section)
        if emergency.ink == "red":
            yield Done(f"{key}:graph", f"Train Control closed {name} on the graph in red.")
        if emergency.section in world.state.blocking:
            yield Done(f"{key}:block", f"Train Control put blocking on {name}.")


@system.rule("GN-03")
def had_closed_it_properly(world: World, event: SectionReopened) -> Findings:
    yield Missed(f"close {event.section}")


@system.rule("GN-03")
def releases_no_train_into_it(world: World, given: Given[phrases.Resume]) -> Findings:
    for emergency in open_emergencies(world):
        for train in (t for t in traffic(world) if t.seat == given.receiver and t.held):
            is_short = emergency.at is not None and not train.is_past(emergency.at)
            if is_short and any(block.place == emergency.section for block in train.blocks):
                yield Broken(
                    given.sender, f"Train Control let {train.train} go on to an emergency."
                )


@system.rule("AS-09")
def reopens_only_when_it_is_over(world: World, event: SectionReopened) -> Findings:
    emergency = world.part(TrackForce).emergencies[event.section]
    if emergency.at is None:
        return
    opened, fault = f"Train Control opened {world.line.name_of(event.section)} again", None
    live = world.part(TrackForce).live
    if any(emergencies_over(world.line, [emergency], access.terms.limits) for access in live):
        fault = f"{opened} while work was still going on there."
    elif not emergency.made_safe:
        fault = f"{opened} before anyone had reported the site clear."
    yield judged(event.seat, fault, f"{opened} once the site had been reported clear.")
