"""The stock phrases that a Train Authority is written in, one to a line."""

import re
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Final, Literal, Self, TypeAlias

from pydantic import Field, StringConstraints, model_validator

from apps.engine.errors import SpecError
from apps.engine.kit.fields import (
    ROAD_WORDS,
    Asks,
    Form,
    Km,
    LocationId,
    Number,
    RoadChoice,
    TimeOfDay,
    TrainId,
    one_of,
)
from apps.engine.spec.base import RoadKind
from apps.engine.world.track import Line

INSTRUCTIONS: Final = {
    "remain": "Remain at {location}",
    "remain_on": "Remain on {road} at {location}",
    "proceed": "Proceed to {location}",
    "proceed_from": "Proceed from {origin} to {location}",
    "proceed_after": "After fulfilling TA {number} proceed to {location}",
    "take": "Take {road}",
    "take_at": "Take {road} at {location}",
    "cross": "Cross {train} loco {loco}",
    "pass": "Pass {train} loco {loco}",
    "allow": "Allow {train} loco {loco} to pass",
    "report_clear": "Report when clear",
}
NOTES: Final = {
    "track_force": "Note Track Force Working on {road} at {location}",
    "in_clear": "Note {train} loco {loco} working in clear on {road} at {location}",
    "passes": "{train} loco {loco} passes through {location} at {time} hrs",
    "tsr_points": "TSR {kmh} km/h over {end} end {road} points at {location}",
    "tsr": "TSR {kmh} km/h from {km} km to {to_km} km",
    "no_signs": "No Signs Erected",
    "work_advice": "Track Work Advice {number} issued",
    "remark": "{text}",
}
WORDING: Final = INSTRUCTIONS | NOTES
PROCEEDS: Final = ("proceed", "proceed_from", "proceed_after")

_NEEDS: Final = {kind: re.findall(r"{(\w+)}", words) for kind, words in WORDING.items()}

Unit: TypeAlias = Annotated[str, StringConstraints(pattern=r"^[A-Z0-9]{2,8}$"), Asks("text")]
"""The number on a locomotive, wagon or machine."""
Remark: TypeAlias = Annotated[
    str, StringConstraints(min_length=1, max_length=200, pattern=r"^[^\x00-\x1f]*$"), Asks("text")
]
End: TypeAlias = Annotated[Literal["north", "south"], one_of(north="north", south="south")]


class Clause(Form):
    """One line. Its kind's wording says which blanks it has."""

    kind: Annotated[str, one_of(**WORDING)]
    origin: LocationId | None = Field(None, title="From")
    location: LocationId | None = None
    road: RoadChoice | None = Field(None, title="Line")
    train: TrainId | None = None
    loco: Unit | None = Field(None, title="Locomotive")
    number: Number | None = None
    time: TimeOfDay | None = None
    kmh: Number | None = Field(None, title="Speed")
    end: End | None = None
    km: Km | None = Field(None, title="From km")
    to_km: Km | None = Field(None, title="To km")
    text: Remark | None = Field(None, title="Words")

    @model_validator(mode="before")
    @classmethod
    def _only_its_own_blanks(cls, data: Any) -> Any:
        """So that two lines which read the same are the same."""
        if not isinstance(data, dict) or str(data.get("kind")) not in _NEEDS:
            return data
        unused = cls.model_fields.keys() - {"kind", *_NEEDS[data["kind"]]}
        return {name: value for name, value in data.items() if name not in unused}

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.kind not in _NEEDS:
            raise SpecError(f"there is no kind of line '{self.kind:.40}'")
        for name in _NEEDS[self.kind]:
            if getattr(self, name) is None:
                shape = re.sub(r"{\w+}", "\N{HORIZONTAL ELLIPSIS}", WORDING[self.kind])
                raise SpecError(f"the line '{shape}' needs its {name.replace('_', ' ')}")
        return self

    def words(self, line: Line, here: str | None) -> str:
        said = {name: getattr(self, name) for name in _NEEDS[self.kind]}
        for name in {"origin", "location"} & said.keys():
            said[name] = line.name_of(said[name]).upper()
        for name in {"km", "to_km"} & said.keys():
            said[name] = f"{said[name]:.3f}".rstrip("0").rstrip(".")
        if self.road:
            said["road"] = road_name(line, self.location or here, self.road)
        if self.time:
            said["time"] = self.time.replace(":", "")
        return WORDING[self.kind].format_map(said).rstrip(". ") or self.text or ""


def road_name(line: Line, location: str | None, road: RoadKind) -> str:
    berth = line.locations[location].berths.get(road) if location else None
    return line.roads[berth.road].name if berth else ROAD_WORDS[road]


def placed(clauses: Iterable[Clause], start: str | None) -> Iterator[tuple[Clause, str | None]]:
    """Each line with the place that it speaks of: the last one that the train was sent to."""
    here = start
    for clause in clauses:
        if clause.kind in INSTRUCTIONS:
            here = clause.location or here
        yield clause, here


def written(line: Line, clauses: Iterable[Clause], start: str | None) -> list[str]:
    lines: list[str] = []
    for clause, here in placed(clauses, start):
        words = clause.words(line, here)
        lines.append(f"then p{words[1:]}" if lines and clause.kind == "proceed" else words)
    return lines
