"""Recognises a call that is typed in the words of its phrase's `says`, give or take small words."""

import re
from typing import Any, Final

from apps.engine.kit.fields import Blank, options
from apps.engine.kit.phrases import Phrase
from apps.engine.speech import spelling
from apps.engine.speech.names import NAME, mark_names
from apps.engine.world.world import World

_SMALL: Final = frozenset({",", "the", "a", "an", "is", "are", "please", "km", "hours"})
_OPENING: Final = re.compile(r"^(?:reading back|read back) ")
_CLOSING: Final = re.compile(r"(?:over|out) $")
_PARTS: Final = re.compile(r"(\[|]|{\w+})")
_NUMBER: Final = r"«number:[^»]+» "


def plain(marked: str) -> str:
    """Each word that matters, with a space after it."""
    return "".join(f"{word} " for word in marked.split() if word not in _SMALL)


def recite(world: World, kind: type[Phrase], marked: str, text: str) -> dict[str, Any] | None:
    """The blanks of a call that is the whole of this phrase and nothing more."""
    heard = _OPENING.sub("", plain(marked))
    if not kind.says or likeness(kind, text) < 0.5:
        return None
    blanks = {blank.name: blank for blank in kind.blanks()}
    spoken = {name: _spoken_options(world, blank) for name, blank in blanks.items()}
    source, slots = "", []
    for part in _PARTS.split(kind.says):
        if part in {"[", "]"}:
            source += "(?:" if part == "[" else ")?"
        elif part.startswith("{"):
            slots.append(blanks[part[1:-1]])
            source += f"({_slot(slots[-1], spoken[slots[-1].name])})"
        else:
            source += re.escape(plain(mark_names(world, part)))
    found = re.fullmatch(source, _CLOSING.sub("", heard)) or re.fullmatch(source, heard)
    if found is None:
        return None
    values: dict[str, Any] = {}
    for blank, said in zip(slots, found.groups(), strict=True):
        if said is not None:
            value = _value(blank, said, spoken[blank.name], text)
            if value is None or values.setdefault(blank.name, value) != value:
                return None
    return values


def likeness(kind: type[Phrase], text: str) -> float:
    """The share of a phrase's fixed words that were typed."""
    fixed = _words(re.sub(r"\[.*?]|{\w+}", " ", kind.says))
    return len(fixed & _words(text)) / len(fixed) if fixed else float(bool(kind.says)) / 2


def _words(text: str) -> set[str]:
    return set(re.findall(r"[a-z]+", text.casefold())) - _SMALL


def _spoken_options(world: World, blank: Blank) -> dict[str, str | None]:
    """None stands for words that could mean two things."""
    spoken: dict[str, str | None] = {}
    for value, words in options(world, blank.asks).items():
        forms = [words, value] if blank.asks.kind in {"signal", "points"} else [words]
        for said in {plain(mark_names(world, form)) for form in forms}:
            spoken[said] = None if said in spoken else value
    return dict(sorted(spoken.items(), key=lambda pair: (-len(pair[0]), pair[0])))


def _slot(blank: Blank, spoken: dict[str, str | None]) -> str:
    if blank.asks.kind in {"km", "time", "number"}:
        return _NUMBER
    if blank.asks.kind == "text":
        return r"(?:\S+ ){1,30}?"
    one = "|".join(map(re.escape, spoken)) or "(?!)"
    return f"(?:(?:and )?(?:{one})){{1,20}}" if blank.asks.kind == "several" else one


def _value(blank: Blank, said: str, spoken: dict[str, str | None], text: str) -> Any:
    bare = NAME.sub(r"\2", said).strip()
    match blank.asks.kind:
        case "km":
            return None if ":" in bare or len(bare) > 12 else float(bare)
        case "number":
            return int(bare) if bare.isdecimal() and len(bare) < 6 else None
        case "time":
            return spelling.as_time(bare)
        case "text":
            return _as_typed(bare, text)
        case "several":
            chosen = [spoken[one] for one in re.findall("|".join(map(re.escape, spoken)), said)]
            return None if None in chosen else chosen
        case _:
            return spoken[said]


def _as_typed(bare: str, text: str) -> str:
    """With the sender's own capitals and small words, where they can be found."""
    between = rf"(?:\W+(?:{'|'.join(sorted(_SMALL - {','}))})\b)*\W+"
    found = re.search(between.join(map(re.escape, bare.split())), text, re.IGNORECASE)
    return found[0] if found else bare
