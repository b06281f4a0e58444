"""Telling crews: of a delay, of a possession, and of work beside the line."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Owed
from apps.engine.kit.papers import Amended, Written
from apps.engine.kit.phrases import Said
from apps.engine.systems.paperwork.papers import papers_of
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.closure import emergencies_over, open_emergencies
from apps.engine.systems.work_on_track.forms import TrainNotice
from apps.engine.systems.work_on_track.granting import LIMIT, limited_by
from apps.engine.systems.work_on_track.phrases.crews import DelayReason
from apps.engine.systems.work_on_track.records import gives_notice
from apps.engine.systems.work_on_track.state import (
    Access,
    AccessBegan,
    AccessEnded,
    TrackForce,
    TrainDelayed,
    party_of,
)
from apps.engine.systems.work_on_track.traffic import traffic
from apps.engine.world.events import MarkerReached
from apps.engine.world.world import World


def is_an_attempt(world: World, said: Said[DelayReason]) -> bool:
    return said.call.delivered or said.receiver in world.state.radio.dead


@system.rule("WT-09")
def owes_a_reason(world: World, event: TrainDelayed) -> Findings:
    if event.train not in event.access.told:
        key = f"reason {event.access.id}:{event.train}"
        message = f"Train Control did not tell {event.train} why it was being held."
        for controller in world.in_role("controller"):
            yield Owed(controller, key, message, world.period("promptly_s"))


@system.rule("WT-09")
def gives_the_reason(world: World, said: Said[DelayReason]) -> Findings:
    access = party_of(world, said.phrase.party).access
    if access and world.role(said.receiver) == "driver" and is_an_attempt(world, said):
        train = world.train_of(said.receiver).number
        key, told = f"reason {access.id}:{train}", f"Train Control told {train} why it was held."
        yield Done(key, told) if said.call.delivered else Excused(key)


@system.rule("WT-09")
def has_no_delay_to_explain(world: World, event: AccessEnded) -> Findings:
    yield Excused(f"reason {event.access.id}")


def _notice_duty(world: World, access: Access) -> str | None:
    """A possession taken in an emergency has a clause of its own."""
    if access.terms.protection != "possession":
        return None
    return (
        "GN-03"
        if emergencies_over(world.line, open_emergencies(world), access.terms.limits)
        else "WT-10"
    )


def _judge_notices(duty: str) -> None:
    issued = "Train Control issued a Train Notice that set out the possession."

    @system.rule(duty)
    def owes_a_notice(world: World, event: AccessBegan) -> Findings:
        if _notice_duty(world, event.access) != duty:
            return
        notices = (one for paper, one in papers_of(world, TrainNotice) if not paper.endorsed)
        key, message = f"notice {event.access.id}", "Train Control issued no Train Notice"
        message += " giving the limits, time and conditions of the possession."
        for controller in world.in_role("controller"):
            yield Owed(controller, key, message, world.period("track_paperwork_s"))
        if any(gives_notice(world, notice, event.access.terms) for notice in notices):
            yield Done(key, issued)

    @system.rule(duty)
    def issues_it(world: World, event: Written[TrainNotice] | Amended[TrainNotice]) -> Findings:
        for party in world.part(TrackForce).parties.values():
            for access in party.accesses:
                if gives_notice(world, event.sheet, access.terms):
                    yield Done(f"notice {access.id}", issued)

    @system.rule(duty)
    def has_no_possession_to_announce(world: World, event: AccessEnded) -> Findings:
        yield Excused(f"notice {event.access.id}")


_judge_notices("GN-03")
_judge_notices("WT-10")


@system.rule("WT-10")
def tells_of_adjacent_work(world: World, event: MarkerReached) -> Findings:
    access = limited_by(world, event.marker) if event.kind == LIMIT else None
    if access is None or access.terms.protection != "adjacent":
        return
    matter, driver = f"{access.id} {event.train}", world.driver(event.train)
    is_expected = any(
        train.train == event.train and train.claims(world.line, access.terms.limits)
        for train in traffic(world)
    )
    had_time = world.now - access.since >= world.period("promptly_s")
    for controller in world.in_role("controller"):
        if event.train in access.told:
            yield Kept(
                controller, f"{event.train} had been told of the work beside the line.", matter
            )
        elif is_expected and had_time and driver not in world.state.radio.dead:
            message = f"{event.train} came upon work beside the line that it had not been told of."
            yield Broken(controller, message, matter)
