"""The keys of a signalling panel. Signals answer to their circuits; nothing else is interlocked."""

from dataclasses import dataclass
from typing import Annotated

from apps.engine.kit.actions import Action
from apps.engine.kit.fields import PointsId, SignalId, among, one_of
from apps.engine.systems.circuits.base import system
from apps.engine.systems.circuits.routes import fixed
from apps.engine.systems.circuits.spec import Signalling
from apps.engine.systems.circuits.state import Circuits, operator
from apps.engine.systems.general.actions.levers import Block, SetPoints, WorkSignal, drop_signal
from apps.engine.world.events import Event, Noted
from apps.engine.world.track import Lie
from apps.engine.world.world import World


@dataclass(frozen=True)
class ReleaseTurned(Event):
    seat: str
    siding: str
    released: bool


@dataclass(frozen=True)
class BoxSwitched(Event):
    seat: str
    location: str
    out: bool


def _releases(world: World) -> dict[str, str]:
    sidings = (release.siding for release in world.features(Signalling).releases)
    return {siding: f"{world.line.name_of(siding)} releasing switch" for siding in sidings}


def _keys(world: World) -> dict[str, str]:
    line = world.line
    signals = {stop.id: stop.what for stop in fixed(world).stops.values() if stop.has_key}
    worked = (p for p in line.points.values() if line.locations[p.location].is_station)
    return signals | {points.id: f"{points.id} points" for points in worked} | _releases(world)


def _not_yours(world: World, seat: str, location: str) -> str | None:
    name = world.line.name_of(location)
    if operator(world, location) != seat:
        return f"{name} is not worked from your panel."
    if world.role(seat) != "signaller" and world.place_of(seat) != location:
        return f"The local panel is at {name}, out of your reach."
    if location in world.part(Circuits).switched_out:
        return f"{name} is switched out."
    return None


def _points_are_held(world: World, points: str) -> str | None:
    circuits, location = world.part(Circuits), world.line.points[points].location
    for end in fixed(world).pair(points):
        if world.state.points[end].clipped:
            return f"{end} points are clipped and locked."
        if end in circuits.blocked:
            return f"The key of {end} points has a blocking facility on it."
    if world.features(Signalling).release_of(location) and location not in circuits.released:
        return "This ground frame is locked until its releasing switch is reversed."
    return None


class Key(Action):
    roles = ("signaller", "handsignaller")


@system.action
class KeyPoints(Key):
    """Both ends of a crossover move together."""

    points: PointsId
    lie: Annotated[Lie, one_of(normal="normal", reverse="reverse")]

    def impossible(self, world: World, seat: str) -> str | None:
        location = world.line.points[self.points].location
        if not world.line.locations[location].is_station:
            return "Those points are worked from their ground frame."
        if world.state.points[self.points].lie == self.lie:
            return f"{self.points} points are already {self.lie}."
        return _not_yours(world, seat, location) or _points_are_held(world, self.points)

    def apply(self, world: World, seat: str) -> None:
        SetPoints(points=self.points, lie=self.lie).apply(world, seat)


@system.action
class KeySignal(Key):
    """Call for a signal to clear, or put it back. It clears only if its block is proved."""

    signal: SignalId
    clear: bool = True

    def impossible(self, world: World, seat: str) -> str | None:
        stop = fixed(world).stops.get(self.signal)
        if stop is None or not stop.has_key:
            return "That signal has no key: it follows its track circuits."
        if world.state.signals[self.signal].pulled == self.clear:
            return f"That key is already {'turned' if self.clear else 'back'}."
        if self.clear and self.signal in world.part(Circuits).blocked:
            return "That key has a blocking facility on it."
        return _not_yours(world, seat, stop.location or "")

    def apply(self, world: World, seat: str) -> None:
        WorkSignal(signal=self.signal, pull=self.clear).apply(world, seat)


@system.action
class BlockKey(Key):
    """Put a blocking facility on one key, or take it off."""

    key: Annotated[str, among(_keys)]
    on: bool = True

    def impossible(self, world: World, seat: str) -> str | None:
        line, release = world.line, world.features(Signalling).release_of(self.key)
        thing = line.signals.get(self.key) or line.points.get(self.key)
        if release and not release.takes_blocking:
            return "That switch is of a kind that takes no blocking facility."
        if (self.key in world.part(Circuits).blocked) == self.on:
            return f"That key is {'already' if self.on else 'not'} blocked."
        if self.on and self.key in line.signals and world.state.signals[self.key].pulled:
            return "Put the signal back to STOP first."
        return _not_yours(world, seat, thing.location if thing else self.key)

    def apply(self, world: World, seat: str) -> None:
        circuits = world.part(Circuits)
        circuits.blocked = [key for key in circuits.blocked if key != self.key]
        circuits.blocked += [self.key] if self.on else []
        does = "puts a blocking facility on" if self.on else "takes the blocking facility off"
        world.emit(Noted(), f"{world.person(seat)} {does} {_keys(world)[self.key]}.", [seat])
        world.stirred.update(world.in_role("controller"), world.in_role("signaller"))


@system.action
class TurnRelease(Key):
    siding: Annotated[str, among(_releases)]
    released: bool = True

    def impossible(self, world: World, seat: str) -> str | None:
        circuits = world.part(Circuits)
        if (self.siding in circuits.released) == self.released:
            return f"That switch is already {'reversed' if self.released else 'normal'}."
        if self.siding in circuits.blocked:
            return "That switch has a blocking facility on it."
        lies = {world.state.points[points.id].lie for points in world.line.points_at(self.siding)}
        if not self.released and lies != {"normal"}:
            return "The switch will not go back until the siding's points are normal."
        return _not_yours(world, seat, self.siding)

    def apply(self, world: World, seat: str) -> None:
        does = "reverses" if self.released else "restores"
        text = f"{world.person(seat)} {does} {_releases(world)[self.siding]}."
        event = ReleaseTurned(seat, self.siding, self.released)
        world.emit(event, text, [seat], world.people_at(self.siding))
        circuits = world.part(Circuits)
        circuits.released = [siding for siding in circuits.released if siding != self.siding]
        circuits.released += [self.siding] if self.released else []


@system.action
class SwitchBox(Action):
    """Switched out, a box's signals clear by themselves for the straight road."""

    roles = ("signaller",)
    out: bool = True

    def impossible(self, world: World, seat: str) -> str | None:
        circuits, location = world.part(Circuits), world.place_of(seat) or ""
        if (location in circuits.switched_out) == self.out:
            return f"Your box is already switched {'out' if self.out else 'in'}."
        if self.out and any(s.id in circuits.blocked for s in world.line.signals_at(location)):
            return "A box cannot be switched out with a blocking facility on one of its signals."
        return None

    def apply(self, world: World, seat: str) -> None:
        circuits, location = world.part(Circuits), world.place_of(seat) or ""
        text = f"{world.person(seat)} switches the box {'out' if self.out else 'in'}."
        world.emit(BoxSwitched(seat, location, self.out), text, [seat], world.in_role("controller"))
        circuits.switched_out = [box for box in circuits.switched_out if box != location]
        circuits.switched_out += [location] if self.out else []
        for signal in world.line.signals_at(location):
            if signal.designation != "automatic":
                drop_signal(world, signal)
                world.state.signals[signal.id].pulled = False


@system.hindrance
def locks_hold_points(world: World, action: SetPoints, seat: str) -> str | None:
    location = world.line.points[action.points].location
    is_motored = world.line.locations[location].is_station
    if is_motored and world.role(seat) == "driver":
        return "These points are worked by motor, from the signaller's panel."
    return _points_are_held(world, action.points)


@system.hindrance
def signals_have_keys(world: World, action: WorkSignal, seat: str) -> str | None:
    return KeySignal(signal=action.signal, clear=action.pull).impossible(world, seat)


@system.hindrance
def blocking_goes_on_keys(_world: World, _action: Block, _seat: str) -> str:
    return "On this line, a blocking facility goes on each key of the signaller's panel."
