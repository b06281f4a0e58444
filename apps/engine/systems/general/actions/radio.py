"""Making a call, and the turns of a read-back."""

from random import Random
from typing import Annotated, Any, ClassVar, Final, Literal

from pydantic import Field, JsonValue

from apps.engine.errors import SpecError
from apps.engine.kit.actions import EVERYONE, Action, guess_blanks
from apps.engine.kit.fields import SeatId, Words, one_of
from apps.engine.kit.phrases import (
    Agreed,
    Closed,
    Corrected,
    Given,
    Phrase,
    ReadBackHeard,
    Said,
    Told,
)
from apps.engine.kit.system import Kit
from apps.engine.systems.general.base import system
from apps.engine.world.radio import TURNS, Call, Channel, Turn
from apps.engine.world.world import World

MOST_OPEN: Final = 10
REASONS: Final = {
    "unsafe": "it is not safe",
    "not_here": "that is not where I am",
    "not_allowed": "the rules do not allow it",
    "cannot": "I cannot do that",
}


def phrase_of(world: World, call: Call, values: dict[str, Any] | None = None) -> Phrase:
    return world.part(Kit).phrases[call.phrase].read(call.values if values is None else values)


def on_air(world: World, sender: str, to: str | None, channel: Channel) -> list[str]:
    """Who hears a transmission."""
    radio = world.state.radio
    dead = radio.dead + radio.no_secondary if channel == "secondary" else radio.dead
    if sender in dead:
        return [sender]
    tuned = {
        "open": world.seats.keys(),
        "secondary": {seat.id for seat in world.seats.values() if seat.is_on_the_ground},
        "direct": {to},
    }[channel]
    return [seat for seat in world.seats if seat == sender or (seat in tuned and seat not in dead)]


def close(world: World, call: Call, turn: Turn) -> None:
    """End a call that needed a read-back, and put it into effect if it is to have any."""
    call.take(turn)
    phrase = phrase_of(world, call)
    if turn in {"confirm", "act", "refuse"}:
        world.listener(Given(call, phrase))
    if turn in {"confirm", "act"}:
        world.listener(Agreed(call, phrase, phrase_of(world, call, call.read_back)))
    world.listener(Closed(call, phrase))


def _unsayable(world: World, kind: type[Phrase], values: dict[str, Any]) -> str | None:
    try:
        phrase = kind.read(values)
    except SpecError as error:
        return f"{kind.title}: {error.cause}."
    return phrase.unknown(world) or phrase.nonsense(world)


@system.action
class Say(Action):
    roles = EVERYONE
    is_talk = True

    to: SeatId | None = None
    caller: str | None = "self"
    """Who the sender says they are: `self`, another seat, or nobody."""
    phrase: str
    values: dict[str, JsonValue] = Field(default={})
    channel: Channel = "open"
    typed: Words | None = None

    @classmethod
    def of(cls, to: str | None, phrase: Phrase) -> "Say":
        return cls(to=to, phrase=phrase.name, values=phrase.filled())

    def impossible(self, world: World, seat: str) -> str | None:
        kind = world.part(Kit).phrases.get(self.phrase)
        if kind is None or world.role(seat) not in kind.senders:
            return f"'{self.phrase:.40}' is not a call that this seat makes."
        if self.channel == "direct" and self.to is None:
            return "A direct call has to be to someone."
        if self.channel == "secondary" and not world.seats[seat].is_on_the_ground:
            return "This desk has no secondary channel."
        if self.to == seat:
            return "You cannot call yourself."
        if self.caller not in {None, "self", *world.seats}:
            return f"There is no seat '{self.caller:.40}' in this drill."
        waiting = sum(call.sender == seat for call in world.state.radio.open_calls())
        if kind.needs_read_back and waiting >= MOST_OPEN:
            return f"{MOST_OPEN} of your calls await a read-back. Finish or withdraw one first."
        return _unsayable(world, kind, self.values)

    def apply(self, world: World, seat: str) -> None:
        radio, phrase = world.state.radio, world.part(Kit).phrases[self.phrase].read(self.values)
        caller = seat if self.caller == "self" else self.caller
        channel = "open" if phrase.to_everyone else self.channel
        heard_by = on_air(world, seat, self.to, channel)
        opening = [world.call_sign(self.to)] if self.to else []
        opening += [f"this is {world.call_sign(caller)}"] if caller else []
        parts = [", ".join(opening), phrase.words(world), "Over."]
        words = ". ".join(part[0].upper() + part[1:] for part in parts if part)
        call = Call(
            radio.next_id(world.now),
            world.now,
            seat,
            self.to,
            caller,
            phrase.name,
            phrase.filled(),
            "unheard",
            words,
            heard_by,
            channel=channel,
            typed=self.typed,
        )
        if self.to in heard_by and world.role(self.to) in phrase.receivers:
            call.status = "sent" if phrase.needs_read_back else "heard"
            self._supersede(world, call)
        radio.add(call)
        silence = " (No answer.)" if self.to and self.to not in heard_by else ""
        alert = [self.to] if self.to and self.to in heard_by else []
        if phrase.to_everyone:
            alert = [listener for listener in heard_by if listener != seat]
        world.emit(Said(call, phrase), words + silence, heard_by, alert)
        if call.delivered:
            world.listener(Told(call, phrase))

    def _supersede(self, world: World, call: Call) -> None:
        for old in world.state.radio.open_calls():
            if (old.sender, old.to, old.phrase) == (call.sender, call.to, call.phrase):
                close(world, old, "withdraw")

    @classmethod
    def guess(cls, world: World, seat: str, dice: Random) -> dict[str, Any]:
        kinds = [k for k in world.part(Kit).phrases.values() if world.role(seat) in k.senders]
        kinds = [kind for kind in kinds if kind.is_offered(world)]
        kind, seats = dice.choice(kinds), [None, *world.seats]
        values = guess_blanks(kind, world, dice)
        caller = dice.choice(["self", dice.choice(seats)])
        channel = dice.choice(["open", "open", "secondary", "direct"])
        parties = {"to": dice.choice(seats), "caller": caller, "channel": channel}
        return parties | {"phrase": kind.name, "values": values}


class Reply(Action):
    """A turn in a read-back. Without `call`, it is for the latest call on which it can be taken."""

    roles = EVERYONE
    is_talk = True
    turn: ClassVar[Turn]
    by_sender: ClassVar[bool]

    call: int | None = None
    typed: Words | None = None

    def find(self, world: World, seat: str) -> Call | None:
        for call in reversed(world.state.radio.calls):
            party = call.sender if self.by_sender else call.to
            if party == seat and self.call in {None, call.id} and (call.status, self.turn) in TURNS:
                return call
        return None

    def impossible(self, world: World, seat: str) -> str | None:
        if self.find(world, seat) is None:
            return f"You have no call to {self.turn.replace('_', ' ')} just now."
        return None

    def apply(self, world: World, seat: str) -> None:
        if call := self.find(world, seat):
            self.reply(world, call)

    def reply(self, world: World, call: Call) -> None:
        data: dict[str, Any] = {
            "call": call.id,
            "sender": self.speaker(call),
            "to": self.listener(call),
        }
        data |= {"channel": call.channel, "typed": self.typed}
        heard_by = on_air(world, self.speaker(call), self.listener(call), call.channel)
        world.record(self.name, self.spoken(world, call), data, heard_by, [self.listener(call)])
        self.conclude(world, call)

    def conclude(self, world: World, call: Call) -> None:
        close(world, call, self.turn)

    def speaker(self, call: Call) -> str:
        return call.sender if self.by_sender else call.to or ""

    def listener(self, call: Call) -> str:
        return call.to or "" if self.by_sender else call.sender

    def spoken(self, world: World, call: Call) -> str:
        called, caller = (world.call_sign(s) for s in (self.listener(call), self.speaker(call)))
        return f"{called}, this is {caller}. {self.words(world, call)}"

    def words(self, world: World, call: Call) -> str:
        raise NotImplementedError


@system.action
class ReadBack(Reply):
    turn = "read_back"
    by_sender = False

    values: dict[str, JsonValue] = Field(default={})

    def impossible(self, world: World, seat: str) -> str | None:
        if call := self.find(world, seat):
            return _unsayable(world, world.part(Kit).phrases[call.phrase], self.values)
        return super().impossible(world, seat)

    def words(self, world: World, call: Call) -> str:
        return f"Reading back: {phrase_of(world, call, self.values).words(world)}. Over."

    def conclude(self, world: World, call: Call) -> None:
        heard = phrase_of(world, call, self.values)
        call.take(self.turn)
        call.read_back, call.read_back_words = heard.filled(), self.spoken(world, call)
        world.listener(ReadBackHeard(call, heard))

    @classmethod
    def guess(cls, world: World, seat: str, dice: Random) -> dict[str, Any] | None:
        if call := cls().find(world, seat):
            wild = guess_blanks(world.part(Kit).phrases[call.phrase], world, dice)
            return {"values": dice.choice([call.values, wild])}
        return None


@system.action
class Confirm(Reply):
    turn = "confirm"
    by_sender = True

    def words(self, world: World, call: Call) -> str:
        return "That is correct. Out."


@system.action
class Correct(Reply):
    turn = "correct"
    by_sender = True

    def words(self, world: World, call: Call) -> str:
        return f"Negative. I say again: {phrase_of(world, call).words(world)}. Over."

    def conclude(self, world: World, call: Call) -> None:
        world.listener(Corrected(call, phrase_of(world, call)))
        call.take(self.turn)
        call.read_back, call.read_back_words = None, ""


@system.action
class Refuse(Reply):
    turn = "refuse"
    by_sender = False

    reason: Annotated[Literal["unsafe", "not_here", "not_allowed", "cannot"], one_of(**REASONS)]

    def words(self, world: World, call: Call) -> str:
        return f"Negative, I do not accept that: {REASONS[self.reason]}. Over."


@system.action
class Withdraw(Reply):
    turn = "withdraw"
    by_sender = True

    def words(self, world: World, call: Call) -> str:
        return f"Disregard my {phrase_of(world, call).title.lower()}. Out."
