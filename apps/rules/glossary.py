"""The railway's words."""

import re
from dataclasses import dataclass
from functools import cache

from django.utils.text import slugify

from apps.rules import shelf


@dataclass(frozen=True, slots=True)
class Term:
    name: str
    """With any abbreviation after it, in brackets."""
    meaning: str

    @property
    def anchor(self) -> str:
        return slugify(self.name)

    @property
    def spellings(self) -> list[str]:
        return self.name.removesuffix(")").split(" (")


@cache
def terms() -> list[Term]:
    listed = shelf.read(shelf.folder() / "glossary.yaml")["terms"]
    return [Term(name, listed[name]) for name in sorted(listed, key=str.casefold)]


def used_in(text: str) -> list[Term]:
    """The longest term wins: a pilot staff is no mention of a pilot, nor of a staff."""
    named = {spelling.casefold(): term for term in terms() for spelling in term.spellings}
    either = "|".join(map(re.escape, sorted(named, key=len, reverse=True)))
    found = {named[word] for word in re.findall(rf"\b({either})s?\b", text.casefold())}
    return [term for term in terms() if term in found]
