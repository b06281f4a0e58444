"""Failures of equipment, and things that get onto the line."""

from pydantic import Field

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import Km, PointsId, SignalId, TrainId
from apps.engine.spec.base import Name
from apps.engine.systems.general.actions.levers import drop_signal, watchers
from apps.engine.systems.general.actions.radio import close
from apps.engine.systems.general.base import system
from apps.engine.units import from_km, from_seconds, km_words, opposite, sign
from apps.engine.world import physics
from apps.engine.world.events import Noted
from apps.engine.world.trains import Obstruction
from apps.engine.world.world import World


@system.happening
class SignalFails(Happening):
    title = "Signal failure"

    signal: SignalId

    def occur(self, world: World) -> None:
        signal, words = world.line.signals[self.signal], world.line.signal_words(self.signal)
        if world.aspect(self.signal) != "stop":
            world.emit(Noted(), f"{words} goes to STOP.", alert=watchers(world, signal))
        drop_signal(world, signal)
        world.state.signals[self.signal].failed = True
        world.emit(Noted(), f"{words} has failed, and will not clear.")


@system.happening
class PointsFail(Happening):
    """The lever no longer moves them, and no signal that reads over them will clear."""

    title = "Points failure"

    points: PointsId

    def occur(self, world: World) -> None:
        points = world.line.points[self.points]
        world.state.points[self.points].failed = True
        world.emit(Noted(), f"{self.points} points have failed, and must be worked by hand.")
        for signal in world.line.signals_at(points.location):
            way = points.facing if signal.designation == "home" else opposite(points.facing)
            ahead = (points.at - signal.at) * sign(signal.direction) > 0
            if signal.designation != "distant" and signal.direction == way and ahead:
                SignalFails(signal=signal.id).occur(world)


def lose_radio(world: World, seat: str, which: str) -> None:
    radio = world.state.radio
    if seat not in radio.dead:
        radio.dead.append(seat)
    world.emit(Noted(), f"{which} loses its signal.", alert=[seat])
    for call in radio.open_calls():
        if seat in {call.sender, call.to}:
            text = f"The call to {world.call_sign(call.to or seat)} breaks up, unfinished."
            world.emit(Noted(), text, alert=[call.sender])
            close(world, call, "drop")


def regain_radio(world: World, seat: str, which: str) -> None:
    if seat in world.state.radio.dead:
        world.state.radio.dead.remove(seat)
        world.emit(Noted(), f"{which} has its signal back.", alert=[seat])


@system.happening
class RadioFails(Happening):
    title = "Radio dropout"

    train: TrainId
    for_s: float | None = Field(None, gt=0, le=172_800)

    def occur(self, world: World) -> None:
        lose_radio(world, world.driver(self.train), f"The radio on {self.train}")
        if self.for_s:
            world.schedule(from_seconds(self.for_s), RadioReturns.name, {"train": self.train})


@system.happening
class RadioReturns(Happening):
    title = "Radio restored"

    train: TrainId

    def occur(self, world: World) -> None:
        regain_radio(world, world.driver(self.train), f"The radio on {self.train}")


@system.happening
class TrainFails(Happening):
    title = "Disabled train"

    train: TrainId

    def occur(self, world: World) -> None:
        train = world.state.trains[self.train]
        train.disabled = True
        text = f"The locomotive of {self.train} fails, and cannot be restarted."
        world.emit(Noted(), text, alert=[world.driver(self.train)])
        physics.drive(world, train, 0, None)


@system.happening
class LineObstructed(Happening):
    title = "Obstruction"

    km: Km
    what: Name = "a fallen tree"

    def occur(self, world: World) -> None:
        at = from_km(self.km)
        world.state.obstructions[f"obstruction-{at}"] = Obstruction(
            f"obstruction-{at}", self.what, at, world.now
        )
        world.emit(Noted(), f"The line is obstructed at {km_words(at)} by {self.what}.")
