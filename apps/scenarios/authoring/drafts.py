"""A draft is a scenario with its line written out. It may be unfinished, but never untamed."""

import json
import math
import re
from copy import deepcopy
from typing import Any, Final, TypeAlias

from apps.engine.errors import Path, SpecError
from apps.scenarios import documents, library
from apps.scenarios.documents import Document, FileError

Data: TypeAlias = dict[str, Any]

MOST_LOCATIONS: Final = 200
MOST_TRAINS: Final = 100
_UNSTORABLE: Final = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
_EMPTY_LINE: Final = {
    "format": 1,
    "slug": "own-line",
    "name": "Our line",
    "line_kmh": 50,
    "turnout_kmh": 15,
    "sighting_m": 200,
    "signal_sighting_m": 400,
    "locations": [{"yard_m": 900, "loop_m": 500, "signals": "semaphores"} for _ in range(2)],
    "sections": [],
}


def on_line(layout: Data | None = None) -> Data:
    """A drill with no trains yet, under the rulebook that shipped drills use on that line."""
    line = deepcopy(layout or _EMPTY_LINE)
    usual = (p.rulebook.slug for p in library.all_shipped() if p.layout.slug == line.get("slug"))
    return {
        "format": 1,
        "slug": "own-drill",
        "title": "Untitled drill",
        "rulebook": next(usual, "othr") if layout else "othr",
        "starts": "09:00",
        "time_limit_min": 180,
        "trains": [],
        "seats": [{"id": "controller", "role": "controller"}],
        "goals": [],
        "layout": line,
    }


def copy_of(scenario: Data) -> Data:
    """Less its place in the shipped catalogue."""
    kept = {key: value for key, value in scenario.items() if key not in {"topic", "order"}}
    return _with_line(kept) | {"title": f"Copy of {scenario.get('title', 'a drill')}"[:120]}


def is_layout(document: Document) -> bool:
    return "locations" in document.data and "layout" not in document.data


def from_document(document: Document) -> Data:
    """A scenario as it is; a layout as a new drill on it."""
    data, is_line = document.data, is_layout(document)
    if "commands" in data or not (is_line or {"layout", "seats", "trains"} & data.keys()):
        cause = "is neither a scenario, which has 'layout' and 'seats', nor a layout of 'locations'"
        raise FileError(document.name, None, cause)
    try:
        if data.get("format", 1) != 1:
            raise SpecError(
                "this Trainstaff reads only 'format: 1', with no quotes round the 1", "format"
            )
        return tamed(on_line(data) if is_line else _with_line(data))
    except SpecError as error:
        raise placed(document, error) from None


def placed(document: Document, error: SpecError) -> FileError:
    """A draft's error, at its line in the file that the draft came from."""
    within = is_layout(document) and error.path[:1] == ("layout",)
    return document.error(SpecError(error.cause, *error.path[within:]))


def from_json(raw: bytes) -> Data:
    if len(raw) > documents.MEGABYTE:
        raise SpecError("the drill is larger than the limit of 1 MB")
    try:
        data = json.loads(raw)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict):
        raise SpecError("what was sent is not a drill")
    return tamed(data)


def as_text(data: Data) -> str:
    return json.dumps(data, separators=(",", ":"), ensure_ascii=False)


def tamed(data: Data) -> Data:
    """Refuses what is past a limit, or could not be stored and read again."""
    line = data.get("layout")
    locations = line.get("locations") if isinstance(line, dict) else None
    for rows, most, path in (
        (locations, MOST_LOCATIONS, ("layout", "locations")),
        (data.get("trains"), MOST_TRAINS, ("trains",)),
    ):
        if isinstance(rows, list) and len(rows) > most:
            raise SpecError(f"there are {len(rows):,} {path[-1]}, and the limit is {most}", *path)
    _require_plain(data)
    if len(as_text(data).encode()) > documents.MEGABYTE:
        raise SpecError("written out in full, the drill is larger than the limit of 1 MB")
    return data


def _require_plain(whole: Data) -> None:
    # Aliases share one string between many places, so this is measured before it is written out.
    waiting: list[tuple[object, Path]] = [(whole, ())]
    size = 0
    while waiting:
        item, path = waiting.pop()
        if isinstance(item, dict | list) and len(path) >= documents.DEEPEST:
            raise SpecError(f"this is nested more than {documents.DEEPEST} levels deep", *path)
        if isinstance(item, dict):
            waiting += [(key, path) for key in item]
            waiting += [(inner, (*path, key)) for key, inner in item.items()]
        elif isinstance(item, list):
            waiting += [(inner, (*path, index)) for index, inner in enumerate(item)]
        elif isinstance(item, float) and not math.isfinite(item):
            raise SpecError("this number is too large", *path)
        elif isinstance(item, str):
            if (size := size + len(item)) > documents.MEGABYTE:
                raise SpecError("written out in full, the drill is larger than the limit of 1 MB")
            if _UNSTORABLE.search(item):
                raise SpecError("this holds a control character", *path)


def _with_line(scenario: Data) -> Data:
    line = scenario.get("layout")
    if isinstance(line, str) and line in library.layouts():
        rest = {key: value for key, value in scenario.items() if key != "layout"}
        return rest | {"layout": library.layouts()[line]}
    return scenario
