"""What a client may send. docs/socket.md describes both directions."""

import json
from collections import deque
from contextlib import suppress
from functools import reduce
from operator import or_
from time import monotonic
from typing import Annotated, Any, Final, Literal, TypeAlias, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    JsonValue,
    TypeAdapter,
    ValidationError,
    field_validator,
)

from apps.engine.world.radio import Channel

VERSION: Final = 1
LARGEST_KB: Final = 64
MOST_A_SECOND: Final = 20
RATES: Final = (0, 1, 2, 4, 8, 16, 32)
_NO_NULL: Final = r"^[^\x00]*$"


def _can_be_stored(values: dict[str, JsonValue]) -> dict[str, JsonValue]:
    if "\\u0000" in json.dumps(values, allow_nan=False):
        raise ValueError("text cannot hold a null character")
    return values


Values: TypeAlias = Annotated[dict[str, JsonValue], AfterValidator(_can_be_stored)]
Name: TypeAlias = Annotated[str, Field(max_length=100)]
Moment: TypeAlias = Annotated[int, Field(ge=0, lt=2**31)]


class Identified(BaseModel):
    model_config = ConfigDict(strict=True, frozen=True)

    id: str = Field(min_length=1, max_length=100, pattern=_NO_NULL)


class _Message(Identified):
    # So a command has no way to name a seat, a time or a slip.
    model_config = ConfigDict(extra="forbid")


class Act(_Message):
    type: Literal["command"]
    do: Name
    values: Values = {}


class SetRate(_Message):
    type: Literal["clock"]
    rate: int

    @field_validator("rate")
    @classmethod
    def _is_offered(cls, rate: int) -> int:
        if rate not in RATES:
            raise ValueError(f"it should be one of {', '.join(map(str, RATES))}")
        return rate


class Skip(_Message):
    type: Literal["skip"]


class Sync(_Message):
    type: Literal["sync"]
    after: int = Field(ge=0, lt=2**31)


class Typed(_Message):
    type: Literal["typed"]
    text: str = Field(max_length=2000)
    call: int | None = None
    channel: Channel = "open"


class Hand(_Message):
    type: Literal["seat"]
    seat: Name
    to: Literal["bot", "me", "back"]


class End(_Message):
    type: Literal["end"]


class Watch(_Message):
    type: Literal["watch"]
    seat: Name | None


class Inject(_Message):
    type: Literal["inject"]
    fault: Name
    values: Values = {}
    at: Moment | None = None


class Slip(_Message):
    type: Literal["slip"]
    seat: Name
    kind: Name


class Pin(_Message):
    type: Literal["note"]
    text: str = Field(max_length=1000, pattern=_NO_NULL)
    at: Moment | None = None
    seat: Name | None = None


Request: TypeAlias = Act | Typed | SetRate | Skip | Hand | End | Inject | Slip | Pin
Message: TypeAlias = Request | Sync | Watch


class Vocabulary:
    """The messages that one kind of socket takes. Any other cannot even be read."""

    def __init__(self, *kinds: type[_Message]) -> None:
        union: Any = reduce(or_, kinds)
        self.adapter: TypeAdapter[Message] = TypeAdapter(
            Annotated[union, Field(discriminator="type")]
        )
        *most, last = (get_args(kind.model_fields["type"].annotation)[0] for kind in kinds)
        self.names = f"{', '.join(most)} or {last}"


CONSOLE: Final = Vocabulary(Act, Typed, Hand, End, SetRate, Skip, Sync)
DESK: Final = Vocabulary(Watch, Inject, Slip, Pin, Hand, End, SetRate, Skip, Sync)
GALLERY: Final = Vocabulary(Watch, Sync)


class MessageError(Exception):
    def __init__(self, reason: str, text: str | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.id: str | None = None
        with suppress(ValidationError):
            self.id = Identified.model_validate_json(text or "").id


class Reader:
    """Reads one socket's messages."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._admitted: deque[float] = deque(maxlen=MOST_A_SECOND)

    def read(self, text: str | None) -> Message:
        if text is None:
            raise MessageError("Send JSON as text, not as binary.")
        if len(text.encode()) > LARGEST_KB * 1024:
            raise MessageError(f"That message is larger than {LARGEST_KB} KB.", text)
        now = monotonic()
        if len(self._admitted) == MOST_A_SECOND and now - self._admitted[0] < 1:
            raise MessageError(f"Slow down: at most {MOST_A_SECOND} messages a second.", text)
        self._admitted.append(now)
        try:
            return self._vocabulary.adapter.validate_json(text)
        except ValidationError as error:
            cause = _cause(error, self._vocabulary)
            raise MessageError(f"That message cannot be read: {cause}.", text) from None


def _cause(error: ValidationError, vocabulary: Vocabulary) -> str:
    first = error.errors()[0]
    if first["type"].startswith("union_tag"):
        return f"'type' should be {vocabulary.names}"
    said = first["msg"].removeprefix("Value error, ")
    said = said[0].lower() + said[1:]
    return f"'{first['loc'][1]!s:.40}': {said}" if len(first["loc"]) > 1 else said
