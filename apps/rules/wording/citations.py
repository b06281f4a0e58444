"""Reads where a duty comes from: "Obtaining, steps 4 and 6", or "6.2(d) to (g); 15.1"."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Final, TypeAlias

Number: TypeAlias = tuple[int, ...]

_NUMBERED: Final = re.compile(r"([0-9]+(?:\.[0-9]+)*)(?: to ([0-9.]+))?(.*)")
_STEPS: Final = re.compile(r"(.*), steps? ([0-9].*)")
_SUBITEM: Final = re.compile(r"(?<=\))\([ivx]+\)")


@dataclass(frozen=True, slots=True)
class Citation:
    """A heading or a run of numbered clauses; and, if not all of it, which steps or letters."""

    text: str
    heading: str = ""
    first: Number = ()
    last: Number = ()
    items: tuple[str, ...] = ()

    def covers(self, number: Number) -> bool:
        if self.items:
            return number == self.first
        return self.first <= number and number[: len(self.last)] <= self.last


def as_number(text: str) -> Number:
    return tuple(map(int, text.split(".")))


@cache
def read(where: str) -> tuple[Citation, ...]:
    return tuple(_citation(part.strip()) for part in where.split(";"))


def _citation(text: str) -> Citation:
    if numbered := _NUMBERED.fullmatch(text):
        first, last, rest = numbered.groups()
        letters = _items(_SUBITEM.sub("", rest))
        return Citation(text, "", as_number(first), as_number(last or first), letters)
    if steps := _STEPS.fullmatch(text):
        return Citation(text, steps[1], items=_items(steps[2]))
    return Citation(text, text)


def _items(text: str) -> tuple[str, ...]:
    found: list[str] = []
    for through, item in re.findall(r"(to \(?)?\b([0-9]+|[a-z])\b", text):
        if not (through and found):
            found.append(item)
        elif item.isdigit():
            found += map(str, range(int(found[-1]) + 1, int(item) + 1))
        else:
            found += map(chr, range(ord(found[-1]) + 1, ord(item) + 1))
    return tuple(found)
