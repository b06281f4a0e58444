"""Typed fields for actions, phrases and faults.

One declaration gives validation, the console's form, and the choices open to a random seat.
"""

from collections.abc import Callable, Iterator, Mapping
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
    "several",
    "number",
    "rows",
]


@dataclass(frozen=True, eq=False)
class Asks:
    kind: FieldKind
    words: Mapping[str, str] | None = None
    """For a choice: each value, and how it is said."""
    among: Callable[[World], Mapping[str, str]] | None = None
    """Or choices from the layout and scenario. They are sent once, so they hold no secret."""
    row: type["Form"] | None = None
    """For rows: the blanks of each one."""


def one_of(**words: str) -> Asks:
    return Asks("choice", words)


def among(choices: Callable[[World], Mapping[str, str]], *, several: bool = False) -> Asks:
    """With `several`, the field is a tuple of them."""
    return Asks("several" if several else "choice", among=choices)


def rows_of(row: type["Form"]) -> Asks:
    """The field is a tuple of small forms, in an order that matters."""
    return Asks("rows", row=row)


def _roads(world: World) -> dict[str, str]:
    line, names = world.line, {}
    for road in line.roads.values():
        place = line.name_of(road.berth.location) if road.berth else ""
        names[road.id] = f"{place} {road.name}".strip()
    return names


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
Number: TypeAlias = Annotated[int, Field(ge=0, le=99_999), Asks("number")]
YesOrNo: TypeAlias = Annotated[Literal["yes", "no"], one_of(yes="yes", no="no")]
AnyRoad: TypeAlias = Annotated[str, among(_roads)]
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

    @classmethod
    def is_offered(cls, world: World) -> bool:
        """False leaves it off the console, in a drill that has no use for it."""
        return True

    def filled(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)

    def in_words(self, world: World) -> dict[str, str]:
        """Each blank as it is said or written. One that is left empty is an empty string."""
        said = {}
        for blank in self.blanks():
            value, known = getattr(self, blank.name), options(world, blank.asks)
            values = value if isinstance(value, tuple) else () if value is None else (value,)
            if blank.asks.row:
                rows = (" ".join(filter(None, row.in_words(world).values())) for row in values)
                said[blank.name] = "; ".join(rows)
                continue
            unit = " km" if blank.asks.kind == "km" else ""
            said[blank.name] = ", ".join(f"{known.get(one, _figure(one))}{unit}" for one in values)
        return said

    def unknown(self, world: World) -> str | None:
        """Names the first value that refers to nothing in this world."""
        main = world.line.roads["main"]
        for blank in self.blanks():
            value, kind = getattr(self, blank.name), blank.asks.kind
            if kind == "rows":
                rows: tuple[Form, ...] = value
                if unknown := next(filter(None, (row.unknown(world) for row in rows)), None):
                    return unknown
                continue
            if value is not None and blank.asks.among:
                known = blank.asks.among(world)
                for one in value if kind == "several" else (value,):
                    if one not in known:
                        return f"{blank.label}: there is no '{one:.40}' in this drill."
            if value is None or kind in {"choice", "several", "number", "time", "text"}:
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
        case "choice" | "several":
            return dict(asks.among(world) if asks.among else asks.words or {})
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


def _figure(value: object) -> str:
    return f"{value:.6f}".rstrip("0").rstrip(".") if isinstance(value, float) else str(value)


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
