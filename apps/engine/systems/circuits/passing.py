"""How a train is let past a signal or sign at STOP: by word, or by handsignal."""

from dataclasses import dataclass
from typing import Annotated, Any, Final, TypeAlias

from pydantic import Field

from apps.engine.kit.actions import Action
from apps.engine.kit.fields import SignalId, TrainId, one_of
from apps.engine.kit.phrases import Agreed, Phrase
from apps.engine.systems.circuits.base import system
from apps.engine.systems.circuits.routes import Stop, fixed, signed
from apps.engine.systems.circuits.state import (
    BlockState,
    Circuits,
    Instruction,
    Permit,
    next_stop,
    operator,
)
from apps.engine.systems.general.actions.radio import close, phrase_of
from apps.engine.units import from_metres
from apps.engine.world import events
from apps.engine.world.radio import Call
from apps.engine.world.track import Line
from apps.engine.world.world import World

GROUP: Final = "Signals at STOP"
BLOCK_WORDS: Final = {
    "clear": "is clear",
    "occupied": "is occupied",
    "unknown": "is in an unknown condition",
}
BlockChoice: TypeAlias = Annotated[BlockState, one_of(**BLOCK_WORDS)]


@system.phrase
class StandingAtSignal(Phrase):
    title = "Standing at a signal"
    group = GROUP
    senders = ("driver",)
    receivers = ("signaller", "controller", "handsignaller")
    says = "I am standing at a signal at STOP[, which is {signal}]"
    signal: SignalId | None = None


class Leave(Phrase):
    group = GROUP
    needs_read_back = True
    block: BlockChoice | None = Field(None, title="The block ahead")

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"block": "unknown" if self.block == "clear" else "clear"}


@system.phrase
class PassAtStop(Leave):
    title = "Authority to pass a signal"
    senders = ("signaller", "controller", "handsignaller")
    receivers = ("driver",)
    says = "You are authorised to pass {signal} at STOP[. The block ahead {block}]"
    signal: SignalId


@system.phrase
class WaveOn(Leave):
    title = "Instruct a handsignaller"
    senders = ("signaller", "handsignaller")
    receivers = ("handsignaller",)
    says = "Give {train} a PROCEED handsignal[. Tell the driver that the block ahead {block}]"
    train: TrainId


@dataclass(frozen=True)
class WavedOn(events.TrainEvent):
    seat: str
    stop: str


def subject_of(world: World, call: Call, phrase: Leave) -> tuple[str, Stop] | None:
    """The train that a word is for, and the signal or sign that it is to pass."""
    if isinstance(phrase, WaveOn):
        train, stop = phrase.train, next_stop(world, world.state.trains[phrase.train])
    else:
        train = world.train_of(call.to or "").number
        stop = fixed(world).stops.get(phrase.signal) if isinstance(phrase, PassAtStop) else None
    return (train, stop) if stop else None


def answers_for(world: World, seat: str, stop: Stop) -> bool:
    return world.role(seat) == "controller" or operator(world, stop.location) == seat


def is_beside(world: World, seat: str, stop: Stop) -> bool:
    spot = world.spot_of(seat)
    return spot is not None and abs(spot - stop.at) <= from_metres(world.figure("at_post_m"))


def coming_to(world: World, seat: str, train: str) -> Stop | None:
    """The signal or sign beside a handsignaller that a train in sight has yet to pass."""
    running = world.on_track(train)
    stop = next_stop(world, running)
    if stop is None or running.distance_to(stop.at, world.now) > world.line.signal_sighting:
        return None
    return stop if is_beside(world, seat, stop) else None


def unconfirmed_word(world: World, train: str, signal: str) -> Call | None:
    """An authority that is still being read back. Going on it is a fault of the read-back."""
    if world.part(Circuits).permit(train, signal):
        return None
    wanted = (PassAtStop.name, world.driver(train), signal)
    for call in world.state.radio.open_calls():
        if (call.phrase, call.to, call.values.get("signal")) == wanted:
            return call if answers_for(world, call.sender, fixed(world).stops[signal]) else None
    return None


def words_in_the_air(world: World) -> list[tuple[str, str]]:
    """Each train and stopping place for which an authority is still being read back."""
    found = []
    for call in world.state.radio.open_calls():
        phrase = phrase_of(world, call) if call.phrase in {PassAtStop.name, WaveOn.name} else None
        subject = subject_of(world, call, phrase) if isinstance(phrase, Leave) else None
        if subject and answers_for(world, call.sender, subject[1]):
            found.append((subject[0], subject[1].id))
    return found


def allow(world: World, train: str, stop: str, permit: Permit) -> None:
    world.part(Circuits).permits.setdefault(train, {})[stop] = permit


@system.action
class GiveHandsignal(Action):
    """A PROCEED handsignal, at the signal or sign where the handsignaller stands."""

    roles = ("handsignaller",)
    train: TrainId

    def impossible(self, world: World, seat: str) -> str | None:
        if coming_to(world, seat, self.train) is None:
            return f"{self.train} is not in sight of a signal or sign where you are standing."
        return None

    def apply(self, world: World, seat: str) -> None:
        if (stop := coming_to(world, seat, self.train)) is None:
            return
        instructions = world.part(Circuits).instructions
        told = instructions.get(seat)
        told = told if told and (told.train, told.stop) == (self.train, stop.id) else None
        block = told.block if told else None
        text = f"{world.person(seat)} gives {self.train} a PROCEED handsignal at {stop.what}."
        text += f" The block ahead {BLOCK_WORDS[block]}." if block else ""
        world.emit(WavedOn(self.train, seat, stop.id), text, [seat], [world.driver(self.train)])
        allow(world, self.train, stop.id, Permit(seat, "handsignal", block))
        if told:
            del instructions[seat]


@system.reaction
def take_word(world: World, agreed: Agreed[Leave]) -> None:
    subject = subject_of(world, agreed.call, agreed.held)
    if subject is None or not answers_for(world, agreed.sender, subject[1]):
        return
    train, stop = subject
    if isinstance(agreed.held, WaveOn):
        instruction = Instruction(train, stop.id, agreed.held.block)
        world.part(Circuits).instructions[agreed.receiver] = instruction
    else:
        allow(world, train, stop.id, Permit(agreed.sender, "word", agreed.held.block))


def _use_up(world: World, train: str, stop: str) -> Permit | None:
    circuits = world.part(Circuits)
    circuits.cautioned.pop(train, None)
    circuits.instructions = {
        seat: told
        for seat, told in circuits.instructions.items()
        if (told.train, told.stop) != (train, stop)
    }
    return circuits.permits.get(train, {}).pop(stop, None)


@system.reaction
def pass_signal(world: World, event: events.SignalPassed) -> None:
    at_stop = event.aspect == "stop" and not event.unavoidable
    if at_stop and (call := unconfirmed_word(world, event.train, event.signal)):
        close(world, call, "act")
    permit = _use_up(world, event.train, event.signal)
    if at_stop and not (permit and permit.block == "clear"):
        world.part(Circuits).cautioned[event.train] = event.signal


@system.reaction
def pass_sign(world: World, event: events.MarkerReached) -> None:
    if event.marker in signed(world).stops:
        _use_up(world, event.train, event.marker)


@system.reaction
def look_up(world: World, event: events.Stopped | events.MarkerSighted) -> None:
    for seat in world.in_role("handsignaller"):
        stop = coming_to(world, seat, event.train)
        if stop and isinstance(event, events.Stopped):
            world.emit(events.Noted(), f"{event.train} is standing at {stop.what}.", alert=[seat])
        elif stop:
            world.stirred.add(seat)
