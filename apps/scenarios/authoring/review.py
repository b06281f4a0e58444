"""Reads a draft as the engine would: its first problem, its diagram, and what its forms offer."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, Final

from apps.engine import console
from apps.engine.errors import SpecError
from apps.engine.goals import OF_A_TRAIN
from apps.engine.pack import Pack
from apps.engine.run import Run
from apps.engine.spec.base import require_known
from apps.engine.spec.scenario import BY_AUTHORITY
from apps.engine.world.events import Event
from apps.rules import catalogue
from apps.scenarios import library
from apps.scenarios.authoring import drafts
from apps.scenarios.authoring.drafts import Data

logger = logging.getLogger(__name__)

MOST_ALTERNATIVES: Final = 200
_LONGEST_SEAT_ID: Final = 50
"""What a stored drill has room for."""
_MOST_READ: Final = 4_000_000
"""Characters that trying every alternative may go through."""


def packed(data: Data) -> Pack:
    """Raises SpecError unless a person could sit down to it."""
    with _engine_at_work():
        _require_a_shipped_rulebook(data)
        _require_modest_variation(data)
        pack = library.pack(data)
    if not (pack.outline.goals or pack.outline.trains):
        raise SpecError("there are none yet. Add a train, and give it some work", "trains")
    if not pack.outline.goals:
        raise SpecError("the drill needs at least one", "goals")
    if not any(seat.playable for seat in pack.outline.seats):
        raise SpecError("a person must be able to take at least one seat", "seats")
    for index, seat in enumerate(pack.outline.seats):
        if len(seat.id) > _LONGEST_SEAT_ID:
            cause = f"a seat's id has at most {_LONGEST_SEAT_ID} characters"
            raise SpecError(cause, "seats", index, "id")
    return pack


def problem_in(data: Data) -> SpecError | None:
    try:
        packed(data)
    except SpecError as error:
        return error
    return None


def review(data: Data) -> dict[str, Any]:
    problem, run = problem_in(data), _staged(data)
    return {
        "problem": problem and {"cause": problem.cause, "path": problem.path},
        "preview": run and _preview(run),
    }


def in_words(error: SpecError) -> str:
    steps = (f"row {step + 1}" if isinstance(step, int) else step for step in error.path)
    place = ", ".join(steps).capitalize()
    return f"{place}: {error.cause}." if place else f"{error.cause[0].upper()}{error.cause[1:]}."


@contextmanager
def _engine_at_work() -> Iterator[None]:
    try:
        yield
    except SpecError:
        raise
    except Exception as error:
        logger.exception("The engine could not lay out a draft")
        raise SpecError(f"the engine cannot lay this out ({error!r:.120})") from None


def _require_a_shipped_rulebook(data: Data) -> None:
    if not isinstance(book := data.get("rulebook"), str):
        cause = (
            f"'rulebook' should be one of {', '.join(catalogue.rulebooks())}. A drill has no "
            "figures of its own: it runs under the version that your organisation has in force"
        )
        raise SpecError(cause, "rulebook")
    require_known(book, catalogue.rulebooks(), "rulebook", "rulebook")


def _require_modest_variation(data: Data) -> None:
    vary = data.get("vary")
    choices = [
        listed if isinstance(listed := one.get("one_of"), list) else [0, 1]
        for one in (vary.values() if isinstance(vary, dict) else ())
        if isinstance(one, dict)
    ]
    alternatives = sum(map(len, choices))
    if alternatives > MOST_ALTERNATIVES:
        cause = f"there are {alternatives:,} alternatives, and the limit is {MOST_ALTERNATIVES}"
        raise SpecError(cause, "vary")
    text = drafts.as_text(data)
    largest = max((len(repr(choice)) for listed in choices for choice in listed), default=0)
    if (alternatives + 1) * (len(text) + text.count("$") * largest) > _MOST_READ:
        raise SpecError(
            "these are too many alternatives, or too long, for so large a drill", "vary"
        )


def _staged(data: Data) -> Run | None:
    """As much of it as stands up, so that one unfinished row does not blank the diagram."""
    heading = {"format": 1, "slug": "preview", "title": "Preview"}
    bare = heading | {
        "rulebook": data.get("rulebook"),
        "layout": data.get("layout"),
        "trains": [],
        "seats": [{"id": "controller", "role": "controller"}],
    }
    cast = {key: data[key] for key in ("vary", "trains", "seats", "staffs", "setup") if key in data}
    for attempt in (bare | cast, bare):
        with suppress(SpecError), _engine_at_work():
            _require_a_shipped_rulebook(attempt)
            _require_modest_variation(attempt)
            return Run.start(library.pack(attempt, every_alternative=False), 0)
    return None


def _preview(run: Run) -> dict[str, Any]:
    duties = catalogue.duties()
    return console.mischief(run) | {
        "setting": console.setting(run, None),
        "picture": console.diagram(run, None),
        "workings": [BY_AUTHORITY, *run.kit.workings],
        "goals": [*OF_A_TRAIN, *run.kit.goals],
        "events": sorted(Event.names),
        "duties": [
            {"id": duty.id, "text": duty.text, "roles": duty.roles}
            for duty in catalogue.in_reading_order(duties.values())
            if duty.id in run.kit.duties
        ],
    }
