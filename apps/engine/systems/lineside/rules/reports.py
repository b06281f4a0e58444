"""Reporting by voice, and then in writing."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Owed
from apps.engine.kit.system import System
from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.reports import (
    Matter,
    Notice,
    Noticed,
    Notices,
    Penned,
    Voiced,
    found,
)
from apps.engine.world.events import Stopped
from apps.engine.world.world import World


def must_be_voiced(under: System, duty: str, *matters: Matter) -> None:
    """A matter with a clause of its own is judged under that clause's duty."""

    @under.rule(duty)
    def owes_a_call(world: World, event: Noticed) -> Findings:
        one = found(world, event)
        if one.what in matters and not one.spoken:
            message = f"{world.person(one.seat)} did not tell Train Control of {one.words}."
            yield Owed(one.seat, f"voice {one.key}", message, world.period("defect_report_s"))

    @under.rule(duty)
    def makes_the_call(world: World, event: Voiced) -> Findings:
        one = event.notice
        told = f"{world.person(one.seat)} told Train Control of {one.words}."
        yield Done(f"voice {one.key}", told) if one.heard else Excused(f"voice {one.key}")


must_be_voiced(system, "LS-04", "no_handsignal")
must_be_voiced(system, "LS-07", "stream_indicator")
must_be_voiced(
    system, "GN-04", "person", "track_defect", "damaged_sign", "flood", "points", "locomotive"
)


def _owed_in_writing(world: World, one: Notice) -> Owed:
    message = f"{world.person(one.seat)} made no written report of {one.words}."
    return Owed(one.seat, f"paper {one.key}", message, renew=False)


@system.rule("GN-04")
def owes_a_written_report(world: World, event: Noticed | Stopped) -> Findings:
    """Nobody is expected to write while their train is moving."""
    seat = event.seat if isinstance(event, Noticed) else world.driver(event.train)
    if not (world.seats[seat].train and world.train_of(seat).moving):
        for one in world.part(Notices).all:
            if one.seat == seat and not one.written:
                yield _owed_in_writing(world, one)


@system.rule("GN-04")
def writes_after_speaking(world: World, event: Penned) -> Findings:
    one = event.notice
    wrote = f"{world.person(one.seat)} reported {one.words} in writing"
    if one.spoken or one.seat in world.state.radio.dead:
        yield _owed_in_writing(world, one)
        yield Done(f"paper {one.key}", f"{wrote}.")
    else:
        yield Excused(f"paper {one.key}")
        yield Broken(one.seat, f"{wrote} before telling Train Control by voice.")
