"""The state of the signalling, and who has been allowed past what."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from apps.engine.systems.circuits.base import system
from apps.engine.systems.circuits.routes import Stop, signed
from apps.engine.systems.circuits.spec import Signalling
from apps.engine.world.trains import Train
from apps.engine.world.world import World

BlockState: TypeAlias = Literal["clear", "occupied", "unknown"]


@dataclass(slots=True)
class Permit:
    """Leave for one train to pass one signal or sign at STOP, once."""

    by: str
    how: Literal["word", "handsignal", "notice"]
    block: BlockState | None = None


@dataclass(slots=True)
class Instruction:
    """What a handsignaller has been told to do, and to pass on to the driver."""

    train: str
    stop: str
    block: BlockState | None


@system.state
@dataclass(slots=True)
class Circuits:
    occupied: list[int] = field(default_factory=list)
    failed: list[int] = field(default_factory=list)
    unindicated: list[int] = field(default_factory=list)
    blocked: list[str] = field(default_factory=list)
    """Signals, points and releasing switches with a blocking facility on their keys."""
    locked: list[str] = field(default_factory=list)
    """Signals that something outside the interlocking keeps at STOP."""
    released: list[str] = field(default_factory=list)
    switched_out: list[str] = field(default_factory=list)
    local: dict[str, str] = field(default_factory=dict)
    """Remote places, and the worker who has taken local control of each."""
    permits: dict[str, dict[str, Permit]] = field(default_factory=dict)
    instructions: dict[str, Instruction] = field(default_factory=dict)
    cautioned: dict[str, str] = field(default_factory=dict)
    """Trains in a block that was not given as clear, and the signal at which it began."""
    next_stops: dict[str, str | None] = field(default_factory=dict)

    def permit(self, train: str, stop: str) -> Permit | None:
        return self.permits.get(train, {}).get(stop)


def operator(world: World, location: str | None) -> str | None:
    """Who works the keys of a place. With nobody, its signals work by themselves."""
    if location is None:
        return None
    if found := world.signaller(location) or world.part(Circuits).local.get(location):
        return found
    fitted = world.features(Signalling)
    elsewhere = fitted.remote_at(location) or fitted.release_of(location)
    return operator_at_home(world, elsewhere.worked_from) if elsewhere else None


def operator_at_home(world: World, location: str) -> str | None:
    remote = world.features(Signalling).remote_at(location)
    return world.signaller(location) or (world.signaller(remote.worked_from) if remote else None)


def reversed_points(world: World) -> list[str]:
    return [name for name, points in world.state.points.items() if points.lie == "reverse"]


def next_stop(world: World, train: Train) -> Stop | None:
    head = train.head(world.now)
    return signed(world).ahead(train.road, head, train.direction, reversed_points(world))[0]
