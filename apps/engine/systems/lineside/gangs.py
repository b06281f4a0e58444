"""Gangs beside the line, their whistle signs, and the handsignal that answers the horn."""

from dataclasses import dataclass, field
from typing import Final

from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.horn import (
    FOR_A_WORKSITE,
    WARNING,
    Code,
    HornSounded,
    sounded_for,
)
from apps.engine.systems.lineside.reports import notice
from apps.engine.systems.lineside.spec import Conditions, Gang
from apps.engine.units import DIRECTIONS, Mm, from_metres, sign, to_kmh
from apps.engine.world.events import Began, MarkerCleared, MarkerReached, Noted
from apps.engine.world.lineside import Marker
from apps.engine.world.trains import Train
from apps.engine.world.world import World

GANG: Final = "lineside_gang"
WHISTLE_SIGN: Final = "gang_whistle"
HANDSIGNALLER: Final = "worksite_handsignal"
"""Posted by a protection officer, at the limit of a worksite that trains may pass through."""
ALL_RIGHT: Final = "All Right handsignal"


@system.state
@dataclass(slots=True)
class GangApproaches:
    kmh_at_sign: dict[str, float] = field(default_factory=dict)
    """By train and gang."""


def gangs(world: World) -> dict[str, Gang]:
    return {f"gang-{n}": gang for n, gang in enumerate(world.setup(Conditions).gangs) if gang.when}


def sign_distance(world: World) -> Mm:
    return from_metres(world.figure("gang_whistle_m"))


def gang_behind(sign_id: str) -> str:
    return sign_id.partition(":")[0]


def sounded_at(world: World, train: Train, gang: Gang) -> list[Code]:
    return sounded_for(world, train, gang.at, sign_distance(world))


def has_called_again(world: World, train: Train, gang: Gang) -> bool:
    """A further call or warning, once the worksite was in sight."""
    in_sight = sounded_for(world, train, gang.at)
    began_in_sight = len(in_sight) == len(sounded_at(world, train, gang))
    return bool(
        {FOR_A_WORKSITE, WARNING}.intersection(in_sight[1:] if began_in_sight else in_sight)
    )


def has_signalled(world: World, train: Train, gang: Gang) -> bool:
    return gang.found == "answering" and bool(sounded_at(world, train, gang))


@system.reaction
def put_gangs_to_work(world: World, _event: Began) -> None:
    for name, gang in gangs(world).items():
        is_there = gang.found != "gone"
        world.place(
            Marker(name, GANG, "a track gang" if is_there else "", gang.at, visible=is_there)
        )
        for way in DIRECTIONS:
            at = gang.at - sign(way) * sign_distance(world)
            world.place(Marker(f"{name}:{way}", WHISTLE_SIGN, "a gang whistle sign", at, None, way))


@system.reaction
def answer_the_horn(world: World, event: HornSounded) -> None:
    train = world.state.trains[event.train]
    for name, gang in gangs(world).items():
        ahead = train.distance_to(gang.at, world.now)
        if ahead >= 0 and has_signalled(world, train, gang) and not world.state.markers[name].shows:
            world.show(name, ALL_RIGHT)
            if ahead <= world.line.signal_sighting:
                text = f"The gang gives {train.number} an {ALL_RIGHT}."
                world.emit(Noted(), text, [world.driver(train.number)])


@system.reaction
def pass_a_gang(world: World, event: MarkerReached) -> None:
    train, speeds = world.state.trains[event.train], world.part(GangApproaches).kmh_at_sign
    driver = world.driver(train.number)
    if event.kind == WHISTLE_SIGN:
        name = gang_behind(event.marker)
        speeds[f"{train.number} {name}"] = to_kmh(train.speed(world.now))
        if not has_signalled(world, train, gangs(world)[name]):
            text = f"{train.number} passes the gang whistle sign, with no handsignal in sight."
            world.emit(Noted(), text, alert=[driver])
    elif event.kind == GANG and speeds.pop(f"{train.number} {event.marker}", None) is not None:
        gang = gangs(world)[event.marker]
        if gang.found != "answering":
            notice(world, driver, "no_handsignal", gang.at, "gets no handsignal at the worksite")


@system.reaction
def go_back_to_work(world: World, event: MarkerCleared) -> None:
    if event.kind == GANG:
        world.show(event.marker, "")
