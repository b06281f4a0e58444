"""What a client may send. docs/socket.md describes both directions."""

import json
from collections import deque
from contextlib import suppress
from time import monotonic
from typing import Annotated, Final, Literal, TypeAlias

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    JsonValue,
    TypeAdapter,
    ValidationError,
    field_validator,
)

VERSION: Final = 1
LARGEST_KB: Final = 64
MOST_A_SECOND: Final = 20
RATES: Final = (0, 1, 2, 4, 8, 16, 32)


class Identified(BaseModel):
    model_config = ConfigDict(strict=True, frozen=True)

    id: str = Field(min_length=1, max_length=100, pattern=r"^[^\x00]*$")


class _Message(Identified):
    # So there is no way to name a seat, a time or a slip.
    model_config = ConfigDict(extra="forbid")


class Act(_Message):
    type: Literal["command"]
    do: str = Field(max_length=100)
    values: dict[str, JsonValue] = {}

    @field_validator("values")
    @classmethod
    def _can_be_stored(cls, values: dict[str, JsonValue]) -> dict[str, JsonValue]:
        if "\\u0000" in json.dumps(values, allow_nan=False):
            raise ValueError("text cannot hold a null character")
        return values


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


Request: TypeAlias = Act | SetRate | Skip
_MESSAGE: Final[TypeAdapter[Request | Sync]] = TypeAdapter(
    Annotated[Request | Sync, Field(discriminator="type")]
)


class MessageError(Exception):
    def __init__(self, reason: str, text: str | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.id: str | None = None
        with suppress(ValidationError):
            self.id = Identified.model_validate_json(text or "").id


class Reader:
    """Reads one socket's messages."""

    def __init__(self) -> None:
        self._admitted: deque[float] = deque(maxlen=MOST_A_SECOND)

    def read(self, text: str | None) -> Request | Sync:
        if text is None:
            raise MessageError("Send JSON as text, not as binary.")
        if len(text.encode()) > LARGEST_KB * 1024:
            raise MessageError(f"That message is larger than {LARGEST_KB} KB.", text)
        now = monotonic()
        if len(self._admitted) == MOST_A_SECOND and now - self._admitted[0] < 1:
            raise MessageError(f"Slow down: at most {MOST_A_SECOND} messages a second.", text)
        self._admitted.append(now)
        try:
            return _MESSAGE.validate_json(text)
        except ValidationError as error:
            raise MessageError(f"That message cannot be read: {_cause(error)}.", text) from None


def _cause(error: ValidationError) -> str:
    first = error.errors()[0]
    if first["type"].startswith("union_tag"):
        return "'type' should be command, clock, skip or sync"
    said = first["msg"].removeprefix("Value error, ")
    said = said[0].lower() + said[1:]
    return f"'{first['loc'][1]!s:.40}': {said}" if len(first["loc"]) > 1 else said
