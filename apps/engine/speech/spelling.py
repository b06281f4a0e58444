"""Numbers and identifiers as they are spoken: "five bravo golf two", "fourteen thirty"."""

import re
from collections.abc import Sequence
from typing import Final

_SMALL: Final = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_ALPHABET: Final = (
    "alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november "
    "oscar papa quebec romeo sierra tango uniform victor whiskey xray yankee zulu"
)
_NUMBERS: Final = (
    {word: value for value, word in enumerate(_SMALL.split())}
    | {"oh": 0, "nought": 0, "niner": 9, "fife": 5}
    | {"twenty": 20, "thirty": 30, "forty": 40, "fifty": 50}
    | {"sixty": 60, "seventy": 70, "eighty": 80, "ninety": 90}
)
_LETTERS: Final = {word: word[0] for word in (*_ALPHABET.split(), "alfa", "juliett", "whisky")}
_JOINERS: Final = {"point", "decimal", "hundred", "double"}
_WRITTEN: Final = re.compile(r"[a-z]|[a-z]*\d[a-z\d.:]*")


def is_spelt(word: str) -> bool:
    return word in _NUMBERS or word in _LETTERS or bool(_WRITTEN.fullmatch(word))


def run_length(words: Sequence[str], start: int, codes: set[str]) -> int:
    """How many words from here spell something. `codes` are letters that may stand together."""
    end = start
    while end < len(words):
        word, following = words[end], words[end + 1 : end + 2]
        leads_on = bool(following) and is_spelt(following[0])
        joins = word in _JOINERS and (end > start or word == "double")
        bridges = word == "and" and end > start and words[end - 1] == "hundred" and leads_on
        links = bridges or (joins and word == "hundred") or ((joins or word in codes) and leads_on)
        if not (is_spelt(word) or links):
            break
        end += 1
    return end - start


def spell(words: Sequence[str]) -> str:
    """The characters that a run of words stands for, in upper case."""
    parts: list[str] = []
    room = 0
    """A later number below this fills the zeros of the last: "twenty" "one", "hundred" "six"."""
    repeat = 1
    for word in words:
        value = _NUMBERS.get(word)
        if word == "double":
            repeat = 2
            continue
        if word == "hundred" and parts and parts[-1].isdigit():
            parts[-1], room = parts[-1] + "00", 100
        elif value and value < room:
            parts[-1] = str(int(parts[-1]) + value).zfill(len(parts[-1]))
            room = 10 if value >= 20 else 0
        elif word != "and":
            spoken = {"point": ".", "decimal": "."}.get(word) or _LETTERS.get(word, word)
            parts += [spoken if value is None else str(value)] * repeat
            room = 10 if value and value >= 20 else 0
        repeat = 1
    return "".join(parts).upper()


def as_time(number: str) -> str | None:
    """`1430`, `14:30` or `930` as a time of day."""
    found = re.fullmatch(r"(\d{1,2})[:.]?([0-5]\d)", number)
    return f"{int(found[1]):02}:{found[2]}" if found and int(found[1]) < 24 else None
