"""Puts a document's clauses beside the duties that cite them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from apps.rules import catalogue
from apps.rules.catalogue import Duty
from apps.rules.wording import citations, clauses
from apps.rules.wording.citations import Citation
from apps.rules.wording.clauses import Clause


@dataclass(frozen=True, slots=True)
class Passage:
    heading: str
    text: str


@dataclass(slots=True)
class Matching:
    passages: dict[str, list[Passage]] = field(default_factory=dict)
    """By duty."""
    missing: list[tuple[Duty, str]] = field(default_factory=list)
    """Each duty with a clause that it cites and the copy lacks."""
    uncited: list[str] = field(default_factory=list)
    """The headings of clauses that no duty cites."""

    @property
    def share(self) -> float:
        """How much of what is cited was found, from 0 to 1."""
        return len(self.passages) / (len(self.passages) + len(self.missing) or 1)


@lru_cache(maxsize=16)
def of_document(document: str, text: str) -> Matching:
    return match(text, _duties_in(document))


def better_fit(document: str, text: str) -> str | None:
    """Another document that the text is more like. Some headings are common to several."""
    shares = {name: match(text, _duties_in(name)).share for name in catalogue.documents()}
    best = max(shares, key=shares.__getitem__)
    return best if shares[best] > max(shares[document], 0.5) else None


def _duties_in(document: str) -> list[Duty]:
    return [duty for duty in catalogue.duties().values() if duty.document == document]


def match(text: str, duties: Sequence[Duty]) -> Matching:
    cited = [(duty, citation) for duty in duties for citation in citations.read(duty.where)]
    names = {_words(citation.heading) for _, citation in cited if citation.heading}
    if names:
        found = clauses.by_heading(text, lambda line: any(_fits(n, _words(line)) for n in names))
    else:
        found = clauses.by_number(text)
    named = {name: _best(name, found, names) for name in names}
    matching, used = Matching(), set()
    for duty, citation in cited:
        if citation.heading:
            chosen = named[_words(citation.heading)]
        else:
            chosen = [clause for clause in found if citation.covers(clause.number)]
        if passages := _passages(citation, chosen):
            matching.passages.setdefault(duty.id, []).extend(passages)
            used.update(chosen)
        else:
            matching.missing.append((duty, citation.text))
    matching.uncited = [clause.heading for clause in found if clause.lines and clause not in used]
    return matching


def _passages(citation: Citation, chosen: list[Clause]) -> list[Passage]:
    if not citation.items:
        return [
            Passage(clause.heading, "\n".join(line.text for line in clause.lines))
            for clause in chosen
            if clause.lines
        ]
    if not chosen:
        return []
    cut = clauses.steps if citation.heading else clauses.lettered
    lines = cut(chosen[0], citation.items)
    return [Passage(chosen[0].heading, "\n".join(lines))] if lines else []


def _best(
    name: tuple[str, ...], found: Iterable[Clause], names: set[tuple[str, ...]]
) -> list[Clause]:
    """The heading that says just that; or else the first longer one that no other duty names."""
    headed = [(_words(clause.heading), clause) for clause in found if clause.lines]
    exact = [clause for words, clause in headed if words == name]
    longer = [clause for words, clause in headed if words not in names and _fits(name, words)]
    return (exact or longer)[:1]


def _fits(name: tuple[str, ...], heading: tuple[str, ...]) -> bool:
    """A duty may shorten a heading, but starts as it does and keeps its words in order."""
    left = iter(heading)
    return name[:1] == heading[:1] and all(word in left for word in name)


@lru_cache(maxsize=256)
def _words(heading: str) -> tuple[str, ...]:
    words = re.findall(r"[^\W\d_]+", heading[:200].casefold())
    return tuple(word for word in words if word not in {"a", "an", "the"})
