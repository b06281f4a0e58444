"""What a seat has heard."""

from dataclasses import dataclass
from typing import Any, TypeVar

from apps.engine.kit.phrases import Phrase
from apps.engine.kit.system import Kit, Objection
from apps.engine.systems.general.base import system
from apps.engine.systems.general.effects import emergency_heard
from apps.engine.units import Ms
from apps.engine.world.radio import Call
from apps.engine.world.world import World

P = TypeVar("P", bound=Phrase)


@dataclass(frozen=True, slots=True)
class RadioPanel:
    working: bool
    emergency_by: str | None
    """Whose emergency call has the channel."""
    open_calls: list[Call]
    """Calls by or to this seat that await a read-back or its confirmation."""


@system.panel("radio")
def radio(world: World, seat: str) -> RadioPanel:
    state = world.state.radio
    emergency = emergency_heard(world, seat)
    return RadioPanel(
        working=seat not in state.dead,
        emergency_by=emergency.caller if emergency else None,
        open_calls=[call for call in state.open_calls() if seat in {call.sender, call.to}],
    )


@dataclass(frozen=True, slots=True)
class Heard:
    """What a seat remembers of the channel."""

    calls: list[Call]
    phrases: dict[str, type[Phrase]]
    objections: list[tuple[type, Objection]]

    def phrase(self, call: Call, values: dict[str, Any] | None = None) -> Phrase:
        return self.phrases[call.phrase].read(call.values if values is None else values)

    def of(self, kind: type[P], since: Ms = 0) -> list[tuple[Call, P]]:
        """Calls of one kind, latest first."""
        calls = (c for c in reversed(self.calls) if c.phrase == kind.name and c.at >= since)
        return [(call, kind.read(call.values)) for call in calls]

    def last(self, sender: str, to: str | None, phrase: Phrase, since: Ms = 0) -> Call | None:
        wanted = (sender, to, phrase.filled())
        for call in reversed(self.calls):
            if call.at < since:
                break
            if call.phrase == phrase.name and (call.sender, call.to, call.values) == wanted:
                return call
        return None


@system.panel(None)
def heard(world: World, seat: str) -> Heard:
    calls = [call for call in world.state.radio.calls if seat in call.heard_by]
    return Heard(calls, world.part(Kit).phrases, world.part(Kit).objections)
