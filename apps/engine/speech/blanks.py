"""Fills a phrase's blanks from a marked call, and asks about whatever is not plain."""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Final

from apps.engine.kit.fields import Blank
from apps.engine.kit.phrases import Phrase, Wording
from apps.engine.speech import spelling
from apps.engine.speech.names import NAME
from apps.engine.world.world import World

_DOUBT: Final = re.compile(
    r"\b(not|no|never|cannot|negative|without|or|maybe|correction|sorry|except|unless|instead)\b"
)
_BY_KIND: Final = {
    "km": "<number>",
    "time": "<number>",
    "section": "<location> (?:to |and )?<location>",
    "block": "<location>(?: (?:to |and )?<location>)?",
}


@dataclass(frozen=True, slots=True)
class Question:
    text: str
    blank: str | None = None


@dataclass(slots=True)
class Filled:
    values: dict[str, Any] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)


@cache
def pattern(source: str) -> re.Pattern[str]:
    """`<train>` captures a train; `<.>` is any one name, uncaptured."""
    source = re.sub(r"<(\w+)>", r"«\1:([^»]+)»", source).replace("<.>", "«[^»]+»")
    return re.compile(rf"(?<![\w:])(?:{source})(?!\w)")


def fill(
    world: World, kind: type[Phrase], wording: Wording, marked: str, own_train: str | None
) -> Filled:
    filled = Filled()
    sources = filter(None, (wording.cue, wording.aside))
    used = [found.span() for source in sources for found in pattern(source).finditer(marked)]
    for blank in kind.blanks():
        heard = _hear(world, blank, wording, marked)
        used += [span for _, span in heard]
        values = list(dict.fromkeys(value for value, _ in heard))
        if not values and own_train and blank.name == "train" and blank.name not in wording.blanks:
            # A driver who has said who is calling need not give the number twice.
            values = [own_train]
        if len(values) == 1 and values[0] is not None:
            filled.values[blank.name] = values[0]
        elif values:
            filled.questions.append(Question(f"{blank.label}: which did you mean?", blank.name))
        elif blank.required:
            filled.questions.append(Question(f"{blank.label}: that was not heard.", blank.name))
    rest = list(marked)
    for start, end in used:
        rest[start:end] = " " * (end - start)
    filled.questions += _loose_ends(world, "".join(rest), filled)
    return filled


def _hear(
    world: World, blank: Blank, wording: Wording, marked: str
) -> list[tuple[Any, tuple[int, int]]]:
    kind = blank.asks.kind
    cues = wording.blanks.get(blank.name) or _BY_KIND.get(kind, f"<{kind}>")
    if isinstance(cues, str):
        return [
            (_value(world, blank, found), found.span()) for found in pattern(cues).finditer(marked)
        ]
    heard = [
        (value, found.span())
        for value, cue in cues.items()
        for found in pattern(cue).finditer(marked)
    ]
    # "Not clear" holds "clear": the longer wording is the one that was meant.
    return [
        (value, span)
        for value, span in heard
        if not any(
            other != span and other[0] <= span[0] and span[1] <= other[1] for _, other in heard
        )
    ]


def _value(world: World, blank: Blank, found: re.Match[str]) -> Any:
    names = [name for name in found.groups() if name]
    match blank.asks.kind:
        case "km":
            return None if ":" in names[0] or len(names[0]) > 12 else float(names[0])
        case "time":
            return spelling.as_time(names[0])
        case "section" | "block" if len(names) == 2:
            return next(
                (s.id for s in world.line.sections.values() if set(s.ends) == set(names)), None
            )
        case _:
            return names[0]


def _loose_ends(world: World, rest: str, filled: Filled) -> list[Question]:
    line, known = world.line, set(map(str, filled.values.values()))
    for value in list(known):
        thing = line.signals.get(value) or line.points.get(value)
        known |= (
            {
                thing.location,
                *(s.id for s in line.signals_at(thing.location) if thing.id in line.points),
            }
            if thing
            else set()
        )
        known |= set(line.sections[value].ends) if value in line.sections else set()
    questions = []
    for kind, name in dict.fromkeys(NAME.findall(rest)):
        if kind == "unknown":
            questions.append(Question(f"There is no train, signal or set of points {name} here."))
        elif kind != "seat" and name not in known:
            words = line.name_of(name) if kind == "location" else name
            questions.append(Question(f"It is not plain what {words} has to do with this call."))
    if doubt := _DOUBT.search(NAME.sub("", rest)):
        questions.append(
            Question(f"It is not plain what \N{LEFT SINGLE QUOTATION MARK}{doubt[1]}’ applies to.")
        )
    return questions
