"""Radio phrases, and the events by which systems hear them."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeAlias, TypeVar

from apps.engine.kit.fields import Form
from apps.engine.spec.base import Role
from apps.engine.world.authority import Authority
from apps.engine.world.events import Event
from apps.engine.world.radio import Call
from apps.engine.world.track import Line
from apps.engine.world.world import World


class Phrase(Form, ABC):
    title: ClassVar[str]
    group: ClassVar[str]
    senders: ClassVar[tuple[Role, ...]]
    receivers: ClassVar[tuple[Role, ...]]
    needs_read_back: ClassVar[bool] = False
    authorises: ClassVar[bool] = False
    """It lets a train go further, so a driver who moves before it is confirmed has acted on it."""
    urgent: ClassVar[bool] = False
    """May be said while an emergency has the channel."""
    to_everyone: ClassVar[bool] = False
    """Cuts in on every radio, whatever channel it was made on."""

    says: ClassVar[str] = ""
    """Its words, with `{blank}` for each blank, and `[brackets]` round what may be left out."""

    def words(self, world: World) -> str:
        said = self.in_words(world)

        def if_filled(part: re.Match[str]) -> str:
            return part[1] if all(said[name] for name in re.findall(r"{(\w+)}", part[1])) else ""

        return re.sub(r"\[(.*?)]", if_filled, self.says).format_map(said)

    def misheard(self, line: Line) -> dict[str, Any] | None:
        """Values that a careless listener might read back instead, for a bot's slip."""
        return None

    def nonsense(self, world: World) -> str | None:
        """Why these values describe nothing on this line. What is merely wrong can be said."""
        return None


class Grant(Phrase, ABC):
    """A phrase that gives a train a new authority."""

    group = "Authorities"
    senders = ("controller",)
    receivers = ("driver",)
    needs_read_back = authorises = True

    @abstractmethod
    def authority(self, world: World, train: str) -> Authority: ...


Cues: TypeAlias = str | Mapping[str, str]
"""A pattern that captures a blank's value, or a pattern for each of its choices."""


@dataclass(frozen=True, slots=True)
class Wording:
    """Regular expressions over lower-case words; `<train>` and the like stand for names."""

    cue: str
    rank: int
    """Where the cues of several phrases are heard, the highest rank is meant."""
    aside: str | None
    """What is often said with the call, and changes nothing."""
    blanks: Mapping[str, Cues]


P_co = TypeVar("P_co", bound=Phrase, covariant=True)


@dataclass(frozen=True)
class CallEvent(Event, Generic[P_co]):
    call: Call
    phrase: P_co

    @property
    def sender(self) -> str:
        return self.call.sender

    @property
    def receiver(self) -> str:
        return self.call.to or ""

    def topics(self) -> tuple[object, ...]:
        return tuple((type(self), kind) for kind in type(self.phrase).__mro__)

    def data(self) -> dict[str, Any]:
        call = self.call
        return {
            "call": call.id,
            "sender": call.sender,
            "to": call.to,
            "phrase": call.phrase,
            "values": self.phrase.filled(),
            "status": call.status,
            "channel": call.channel,
            "typed": call.typed,
        }


@dataclass(frozen=True)
class Said(CallEvent[P_co]):
    """Spoken, whether or not anyone heard."""


@dataclass(frozen=True)
class Told(CallEvent[P_co]):
    """Heard by the party called, who deals with such calls."""


@dataclass(frozen=True)
class ReadBackHeard(CallEvent[P_co]):
    """`phrase` is the receiver's version."""


@dataclass(frozen=True)
class Corrected(CallEvent[P_co]):
    pass


@dataclass(frozen=True)
class Given(CallEvent[P_co]):
    """The sender stood by it: it was confirmed, acted on, or only stopped by a refusal."""


@dataclass(frozen=True)
class Agreed(CallEvent[P_co]):
    """In effect. The sender goes by `phrase`, and the receiver by `held`."""

    held: P_co


@dataclass(frozen=True)
class Closed(CallEvent[P_co]):
    """A call that needed a read-back is over, one way or another."""
