"""Finds duties by words, id or clause."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Final

from apps.rules import catalogue, glossary
from apps.rules.catalogue import Duty
from apps.rules.explanations import explanations
from apps.rules.wording import citations

_WORD: Final = re.compile(r"\w+")
_ID: Final = re.compile(r"([a-z]{2})[- ]?([0-9]{1,2})")
_CLAUSE: Final = re.compile(r"(?<![\w.])([0-9]{1,2}(?:\.[0-9]{1,2})+|^[0-9]{1,2}$)(\([a-z]\))?")
_FILLERS: Final = frozenset(["a", "an", "and", "at", "clause", "in", "of", "on", "the", "to"])


def find(query: str, among: Iterable[Duty]) -> list[Duty]:
    """Every word must be there. Duties that have them in their own text come first."""
    query = query.casefold().strip()
    if named := _ID.fullmatch(query):
        wanted = f"{named[1].upper()}-{named[2]:0>2}"
        return [duty for duty in among if duty.id == wanted]
    if clause := _CLAUSE.search(query):
        number, item = citations.as_number(clause[1]), (clause[2] or "").strip("()")
        cited = [duty for duty in among if _cites(duty, number, item)]
        return find(query.replace(clause[0], " ", 1), cited)
    stems = [_stem(word) for word in _WORD.findall(query) if word not in _FILLERS]
    found = [duty for duty in among if all(stem in _words_about(duty.id) for stem in stems)]
    return sorted(found, key=lambda duty: -sum(stem in _spaced(duty.text) for stem in stems))


def _cites(duty: Duty, number: citations.Number, item: str) -> bool:
    cited = [citation for citation in citations.read(duty.where) if citation.first]
    if item:
        return any(c.covers(number) and (not c.items or item in c.items) for c in cited)
    return any(c.covers(number) or c.first[: len(number)] == number for c in cited)


def _stem(word: str) -> str:
    """With a space before it, so that it matches only the start of a word."""
    return " " + re.sub(r"(?<=\w{4})(ing|ed|es|s)$", "", word)


def _spaced(text: str) -> str:
    return " " + " ".join(_WORD.findall(text.casefold()))


@cache
def _words_about(duty_id: str) -> str:
    duty, explained = catalogue.duties()[duty_id], explanations().get(duty_id)
    text = f"{duty.text} {duty.interpretation} {explained.means if explained else ''}"
    # So that "TOA" finds "Track Occupancy Authority", and the other way about.
    spellings = " ".join(term.name for term in glossary.used_in(text))
    return _spaced(f"{duty.id} {duty.reference} {text} {spellings}")
