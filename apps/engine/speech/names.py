"""Finds the trains, places, signals and numbers in a call, and marks each as `«kind:id»`."""

import re
from collections.abc import Iterator, Sequence
from typing import Final

from apps.engine.speech import spelling
from apps.engine.world.world import World

NAME: Final = re.compile(r"«(\w+):([^»]+)»")
_WORD: Final = re.compile(r"\d+[.:]\d+|[^\W_]+|[.,;!?]")
_CONTRACTIONS: Final = {
    "can't": "cannot",
    "won't": "will not",
    "n't": " not",
    "'m": " am",
    "'ve": " have",
    "x-ray": "xray",
}


def words_of(text: str) -> list[str]:
    text = text.casefold().replace("’", "'")
    for short, full in _CONTRACTIONS.items():
        text = text.replace(short, full)
    text = re.sub(r"(\d)(km|hrs|hours)\b", r"\1 \2", text)
    return ["," if word in ".,;!?" else word for word in _WORD.findall(text)]


def mark_names(world: World, text: str) -> str:
    words, spoken = words_of(text), _spoken_names(world)
    ids = dict.fromkeys(world.state.trains, "train")
    ids |= dict.fromkeys(world.line.signals, "signal") | dict.fromkeys(world.line.points, "points")
    codes = {place.code.lower() for place in world.line.locations.values()}
    longest, marked, at = max(map(len, spoken)), [], 0
    while at < len(words):
        sizes = (n for n in range(longest, 0, -1) if tuple(words[at : at + n]) in spoken)
        if size := min(next(sizes, 0), len(words) - at):
            marked.append(spoken[tuple(words[at : at + size])])
        elif size := spelling.run_length(words, at, codes):
            marked += _identify(words[at : at + size], ids)
        else:
            size = 1
            marked.append(words[at])
        at += size
    return " ".join(marked)


def _spoken_names(world: World) -> dict[tuple[str, ...], str]:
    line, names = world.line, {}
    for place in line.locations.values():
        names[place.name] = f"«location:{place.id}»"
    for signal in line.signals.values():
        full = f"{line.name_of(signal.location)} {signal.name}"
        for name in (full, full.replace("Starting", "starter")):
            names[name] = f"«signal:{signal.id}»"
    for seat in world.seats.values():
        sign = world.call_sign(seat.id)
        if seat.role == "controller":
            names |= dict.fromkeys(
                (sign, "control", "train controller", "controller"), f"«seat:{seat.id}»"
            )
        elif seat.train is None:
            names |= dict.fromkeys((sign, sign.replace(" signaller", " box")), f"«seat:{seat.id}»")
    return {tuple(words_of(name)): mark for name, mark in names.items()}


def _identify(run: Sequence[str], ids: dict[str, str]) -> Iterator[str]:
    """A run is named only if all of it is accounted for: 5BG22 is never heard as 5BG2."""
    spelt = spelling.spell(run)
    if found := _split(run, ids):
        yield from found
    elif run[0] in {"a", "i"}:
        yield run[0]
        if run[1:]:
            yield from _identify(run[1:], ids)
    elif run[-1] in {"a", "i"} and (found := _split(run[:-1], ids)):
        yield from (*found, run[-1])
    elif re.fullmatch(r"\d+([.:]\d+)?", spelt):
        yield f"«number:{spelt}»"
    elif re.search(r"\d", spelt):
        yield f"«unknown:{spelt}»"
    else:
        yield from run


def _split(run: Sequence[str], ids: dict[str, str]) -> list[str] | None:
    for size in range(min(len(run), 12), 0, -1):
        if (name := spelling.spell(run[:size])) in ids:
            rest = _split(run[size:], ids) if run[size:] else []
            return None if rest is None else [f"«{ids[name]}:{name}»", *rest]
    return None
