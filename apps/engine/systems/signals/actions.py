"""Looking up what is known of a block, and handsignalling."""

from dataclasses import dataclass
from typing import Annotated, Final

from apps.engine.kit.actions import Action
from apps.engine.kit.fields import SignalId, TrainId, one_of
from apps.engine.systems.general.actions.levers import out_of_reach
from apps.engine.systems.signals import block
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.phrases import news_words
from apps.engine.systems.signals.state import Enquiry, Signalling
from apps.engine.world import sight
from apps.engine.world.events import Noted, TrainEvent
from apps.engine.world.track import Signal
from apps.engine.world.world import World

RECORDS: Final = {
    "diagram": "track indicator diagram",
    "movements": "record of earlier movements",
    "work_on_track": "work on track records",
    "last_report": "last report of the last train",
}


@dataclass(frozen=True)
class Handsignalled(TrainEvent):
    seat: str
    signal: str


def waiting_at(world: World, signal: Signal) -> str:
    """The train that Train Control has authorised past a signal, if any."""
    for record in world.state.board.trains.values():
        held = record.authority
        if held and held.direction == signal.direction:
            place = held.origin if signal.admits_to_section else held.to
            if place == signal.location and (record.at == place or not signal.admits_to_section):
                return record.number
    return ""


@system.action
class Consult(Action):
    """Look up one record for the block beyond a signal."""

    roles = ("signaller", "controller")

    signal: SignalId
    record: Annotated[block.Record, one_of(**RECORDS)]

    def impossible(self, world: World, seat: str) -> str | None:
        post = world.seats[seat].location
        if self.record == "diagram" and not (post and world.line.locations[post].track_indicator):
            return "There is no track indicator diagram here."
        return out_of_reach(world, seat, world.line.signals[self.signal].location) if post else None

    def apply(self, world: World, seat: str) -> None:
        signal = world.line.signals[self.signal]
        name, answer = block.block_of(world.line, signal), self._answer(world, seat, signal)
        world.part(Signalling).enquire(Enquiry(seat, name, self.record, world.now, answer))
        looked = f"{world.person(seat)} looks at the {RECORDS[self.record]}"
        world.emit(Noted(), f"{looked} for {world.line.name_of(name)}. {answer}", [seat])

    def _answer(self, world: World, seat: str, signal: Signal) -> str:
        name = block.block_of(world.line, signal)
        last_train, condition = news_words(
            block.known(world, seat, signal, waiting_at(world, signal))
        )
        match self.record:
            case "diagram":
                taken = sight.hazards_on(world, sight.beyond(world, signal), None)
                return f"Within the yard, the route shows {'occupied' if taken else 'clear'}."
            case "movements":
                record = world.state.board.sections.get(name)
                if record and record.last_train:
                    return f"The last train reported through was {record.last_train}."
                if record and record.last_train_unknown:
                    return "The last shift's final train has no arrival written against it."
                return "Every movement of the last shift is written off as complete."
            case "work_on_track":
                block_ahead = world.line.sections.get(name) or world.line.locations[name]
                areas = world.state.board.areas_over(block_ahead.lo, block_ahead.hi)
                current = "; ".join(area.label for area in areas)
                work = f"Current: {current}" if areas else "No work on track authority is current"
                return f"{work}. {condition}."
            case "last_report":
                return f"{last_train}."


@system.action
class Handsignal(Action):
    """Wave a train past a signal."""

    roles = ("handsignaller",)

    signal: SignalId
    train: TrainId

    def impossible(self, world: World, seat: str) -> str | None:
        signal = world.line.signals[self.signal]
        if sight.next_signal(world, world.state.trains[self.train]) is not signal:
            return f"{self.train} is not in sight of that signal."
        return out_of_reach(world, seat, signal.location)

    def apply(self, world: World, seat: str) -> None:
        text = f"{world.person(seat)} gives {self.train} a proceed handsignal at {self.signal}."
        world.emit(
            Handsignalled(self.train, seat, self.signal), text, [seat], [world.driver(self.train)]
        )
        signalling = world.part(Signalling)
        signalling.begin(self.train, self.signal).handsignalled = True
        signalling.instructed.pop(self.signal, None)
