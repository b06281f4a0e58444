"""Typed fields for actions, phrases and faults.

One declaration gives validation, the console's form, and the choices open to a random seat.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, ClassVar, Final, Literal, TypeAlias, get_args

from pydantic import Field

from apps.engine.spec.base import RoadKind, Spec
from apps.engine.spec.scenario import Entry
from apps.engine.units import to_km
from apps.engine.world.events import snake_case
from apps.engine.world.world import World

FieldKind: TypeAlias = Literal[
    "train",
    "location",
    "section",
    "block",
    "signal",
    "points",
    "seat",
    "km",
    "time",
    "text",
    "choice",
]


@dataclass(frozen=True, eq=False)
class Asks:
    kind: FieldKind
    words: Mapping[str, str] | None = None
    """For a choice: each value, and how it is said."""


def one_of(**words: str) -> Asks:
    return Asks("choice", words)


LONGEST_CALL: Final = 500
ROAD_WORDS: Final = {"main": "main line", "loop": "loop", "siding": "siding"}

TrainId: TypeAlias = Annotated[str, Asks("train")]
LocationId: TypeAlias = Annotated[str, Asks("location")]
SectionId: TypeAlias = Annotated[str, Asks("section")]
BlockId: TypeAlias = Annotated[str, Asks("block")]
SignalId: TypeAlias = Annotated[str, Asks("signal")]
PointsId: TypeAlias = Annotated[str, Asks("points")]
SeatId: TypeAlias = Annotated[str, Asks("seat")]
Km: TypeAlias = Annotated[float, Field(ge=0, le=5000), Asks("km")]
TimeOfDay: TypeAlias = Annotated[str, Field(pattern=r"^([01]\d|2[0-3]):[0-5]\d$"), Asks("time")]
Words: TypeAlias = Annotated[
    str, Field(min_length=1, max_length=LONGEST_CALL, pattern=r"^[^\x00-\x1f]*$")
]
Text: TypeAlias = Annotated[Words, Asks("text")]
RoadChoice: TypeAlias = Annotated[RoadKind, one_of(**ROAD_WORDS)]
EntryChoice: TypeAlias = Annotated[Entry, one_of(**ROAD_WORDS, yard_limit="wait at the yard limit")]


@dataclass(frozen=True, slots=True)
class Blank:
    """One blank on a form."""

    name: str
    label: str
    asks: Asks
    required: bool


class Form(Spec):
    """Something with blanks to fill. Its name is its class's, in snake case."""

    name: ClassVar[str]

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        cls.name = snake_case(cls.__name__)

    @classmethod
    def blanks(cls) -> tuple[Blank, ...]:
        return _blanks(cls)

    def filled(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)

    def unknown(self, world: World) -> str | None:
        """Names the first value that refers to nothing in this world."""
        main = world.line.roads["main"]
        for blank in self.blanks():
            value, kind = getattr(self, blank.name), blank.asks.kind
            if value is None or kind in {"choice", "time", "text"}:
                continue
            if kind == "km":
                if not to_km(main.lo) <= value <= to_km(main.hi):
                    return f"The line runs from {to_km(main.lo):g} km to {to_km(main.hi):g} km."
            elif value not in _things(world, kind):
                return f"There is no {kind} '{value:.40}' in this drill."
        return None


def options(world: World, asks: Asks) -> dict[str, str]:
    """The values that a blank can take, each with its words. Empty for a number."""
    line = world.line
    match asks.kind:
        case "choice":
            return dict(asks.words or {})
        case "location" | "section" | "block":
            return {place: line.name_of(place) for place in _things(world, asks.kind)}
        case "signal":
            return {signal: line.signal_words(signal) for signal in line.signals}
        case "points":
            return {
                p.id: f"{line.name_of(p.location)} {p.name} ({p.id})" for p in line.points.values()
            }
        case "seat":
            return {seat: world.call_sign(seat) for seat in world.seats}
        case _:
            return {thing: thing for thing in _things(world, asks.kind)}


def _things(world: World, kind: FieldKind) -> Mapping[str, object]:
    line = world.line
    if kind == "block":
        return {**line.sections, **line.locations}
    tables: dict[FieldKind, Mapping[str, object]] = {
        "train": world.state.trains,
        "location": line.locations,
        "section": line.sections,
        "signal": line.signals,
        "points": line.points,
        "seat": world.seats,
    }
    return tables.get(kind, {})


@cache
def _blanks(form: type[Form]) -> tuple[Blank, ...]:
    return tuple(
        Blank(name, info.title or name.replace("_", " ").capitalize(), asks, info.is_required())
        for name, info in form.model_fields.items()
        for asks in _asks_in([*info.metadata, info.annotation])
    )


def _asks_in(items: list[Any]) -> Iterator[Asks]:
    for item in items:
        if isinstance(item, Asks):
            yield item
        else:
            yield from _asks_in(list(get_args(item)))
