"""What binds a train once it is past a signal at STOP: its speed, and the reports that it owes."""

from typing import TypeAlias

from apps.engine.kit.phrases import Said
from apps.engine.systems.general import phrases as general
from apps.engine.systems.general.actions.radio import close
from apps.engine.systems.signals import block, phrases
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.block import BlockNews
from apps.engine.systems.signals.effects import (
    forget,
    holds_special_authority,
    unconfirmed_authority,
)
from apps.engine.systems.signals.state import Inspection, Restriction, Signalling
from apps.engine.units import Mm, from_metres
from apps.engine.world import events
from apps.engine.world.track import MAIN, Signal
from apps.engine.world.trains import Train
from apps.engine.world.world import World

BlockLeft: TypeAlias = events.SectionCleared | events.YardCleared
ExitReport: TypeAlias = Said[general.Arrived] | Said[general.SectionClear] | Said[general.Departed]


def block_left(event: BlockLeft) -> str:
    return event.section if isinstance(event, events.SectionCleared) else event.location


def outlasts(world: World, restriction: Restriction, event: events.SignalPassed) -> bool:
    """A distant stands within a block, so what was said of the block holds beyond it."""
    is_distant = world.line.signals[event.signal].designation == "distant"
    return restriction.kind == "absolute" and is_distant and event.aspect != "stop"


def ends_with_block(world: World, restriction: Restriction, event: BlockLeft) -> bool:
    entered = block.block_of(world.line, world.line.signals[restriction.signal])
    return restriction.kind == "absolute" and entered == block_left(event)


def is_turned_back(world: World, restriction: Restriction, train: Train) -> bool:
    return world.line.signals[restriction.signal].direction != train.direction


@system.reaction
def pass_signal(world: World, event: events.SignalPassed) -> None:
    signalling, signal = world.part(Signalling), world.line.signals[event.signal]
    train, at_stop = world.state.trains[event.train], event.aspect == "stop"
    if at_stop and not event.unavoidable:
        call = unconfirmed_authority(world, train, signal)
        if call and not block.is_permissive(world, signal):
            close(world, call, "act")
    approach = signalling.approach(event.train, event.signal)
    forget(world, event.train, event.signal)
    signalling.set_aside.pop(event.train, None)
    before, after = signalling.restrictions.pop(event.train, None), None
    if at_stop and not event.unavoidable:
        after = _restriction(world, train, signal, approach.news)
        if approach.news and approach.news.is_unknown:
            ahead = block.block_of(world.line, signal)
            _begin_inspection(world, event.train, ahead)
    elif before and before.kind == "permissive" and not approach.found_at_stop:
        after = Restriction(before.signal, "second_signal", before.since)
    elif before and outlasts(world, before, event):
        after = before
    if after:
        signalling.restrictions[event.train] = after


def _restriction(
    world: World, train: Train, signal: Signal, news: BlockNews | None
) -> Restriction | None:
    if block.is_permissive(world, signal):
        sign_kmh = signal.sign.max_kmh if signal.sign else None
        return Restriction(signal.id, "permissive", world.now, sign_kmh=sign_kmh)
    if news is None:
        ahead = block.block_of(world.line, signal)
        known_clear = holds_special_authority(train, ahead, signal.location)
        return None if known_clear else Restriction(signal.id, "absolute", world.now)
    if news.is_clear:
        return None
    return Restriction(signal.id, "absolute", world.now, _around_hazards(world, train, news))


def _around_hazards(world: World, train: Train, news: BlockNews) -> tuple[Mm, Mm] | None:
    """Where to run at restricted speed, if every hazard that was spoken of was given a place."""
    places = [] if news.last_train == "left_complete" else [news.last_train_at]
    places += [] if news.condition == "clear" else [news.obstruction_at]
    known = sorted((at for at in places if at is not None), key=lambda at: at * train.way)
    if len(known) < len(places):
        return None
    first = known[0] - train.way * from_metres(world.figure("warning_distance_m"))
    last = known[-1] + train.way * from_metres(world.figure("position_tolerance_m"))
    if news.last_train == "in_block":
        # A train may have gone on since it was reported.
        main = world.line.roads[MAIN]
        last = main.hi if train.direction == "down" else main.lo
    return min(first, last), max(first, last)


@system.reaction
def turn(world: World, event: events.Started) -> None:
    """Going back is over track already seen. Going forward again is not."""
    signalling, train = world.part(Signalling), world.state.trains[event.train]
    restriction = signalling.restrictions.pop(event.train, None)
    restriction = restriction or signalling.set_aside.pop(event.train, None)
    if restriction is None:
        return
    if is_turned_back(world, restriction, train):
        signalling.set_aside[event.train] = restriction
    elif train.distance_to(world.line.signals[restriction.signal].at, world.now) < 0:
        signalling.restrictions[event.train] = restriction


@system.reaction
def leave_block(world: World, event: events.SectionCleared | events.YardCleared) -> None:
    signalling = world.part(Signalling)
    if inspection := inspection_ended(world, event):
        inspection.left_at = world.now
    for restrictions in (signalling.restrictions, signalling.set_aside):
        restriction = restrictions.get(event.train)
        if restriction and ends_with_block(world, restriction, event):
            del restrictions[event.train]


def _begin_inspection(world: World, train: str, ahead: str) -> None:
    inspections = world.part(Signalling).inspections
    under_way = inspections.get(train)
    if not (under_way and under_way.block == ahead and under_way.left_at is None):
        inspections[train] = Inspection(ahead, world.now)


def inspection_ended(world: World, event: BlockLeft) -> Inspection | None:
    inspection = world.part(Signalling).inspections.get(event.train)
    if inspection and inspection.block == block_left(event) and inspection.left_at is None:
        return inspection
    return None


def _inspection_reported_on(
    world: World, said: Said[phrases.BlockCondition] | ExitReport
) -> Inspection | None:
    """The sender's own, in a call to Train Control."""
    train = world.seats[said.sender].train
    if train is None or world.role(said.call.to) != "controller":
        return None
    return world.part(Signalling).inspections.get(train)


def reports_condition(world: World, said: Said[phrases.BlockCondition]) -> Inspection | None:
    """Obstructed is for one who has met something to say, and clear for one who saw it all."""
    inspection = _inspection_reported_on(world, said)
    if inspection is None or inspection.block != said.phrase.block:
        return None
    if said.phrase.condition == "obstructed":
        return inspection if inspection.met_something else None
    train, section = world.train_of(said.sender), world.line.sections.get(inspection.block)
    if section is None or inspection.left_at is not None:
        return inspection
    end = section.hi if train.direction == "down" else section.lo
    return inspection if train.distance_to(end, world.now) <= world.line.sighting else None


def reports_exit(world: World, said: ExitReport) -> Inspection | None:
    inspection, report = _inspection_reported_on(world, said), said.phrase
    if inspection is None or inspection.left_at is None:
        return None
    train, section = world.train_of(said.sender), world.line.sections.get(inspection.block)
    if isinstance(report, general.SectionClear):
        is_out = report.section == inspection.block
    elif isinstance(report, general.Arrived):
        is_out = report.section == "clear" and (section is None or report.location in section.ends)
    else:
        is_out = report.location == (section.exit(train.direction) if section else inspection.block)
    return inspection if is_out and report.train == train.number else None


@system.reaction
def note_what_is_met(world: World, event: events.Sighted) -> None:
    inspection = world.part(Signalling).inspections.get(event.train)
    if inspection and event.thing in world.state.trains[event.train].in_sight:
        inspection.met_something = True


@system.reaction
def note_condition_report(world: World, said: Said[phrases.BlockCondition]) -> None:
    if inspection := reports_condition(world, said):
        inspection.reported = True


@system.reaction
def note_exit_report(
    world: World, said: Said[general.Arrived] | Said[general.SectionClear] | Said[general.Departed]
) -> None:
    if inspection := reports_exit(world, said):
        inspection.exit_reported = True
