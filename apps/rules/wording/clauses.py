"""Cuts a text or Markdown document into clauses, and a clause into its steps or lettered items."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Final

from apps.rules.wording.citations import Number, as_number

_LONGEST_HEADING: Final = 130
_MOST_WORDS: Final = 14
_WRAPPED_AT: Final = 50
"""A shorter line than this was not broken for want of room."""
_RUNNING_HEAD: Final = 3
"""A Markdown heading that comes this often is the top of a page."""
_FURNITURE: Final = re.compile(
    r"[-=_ ]*|\[?continued\W*|this page .{0,30}blank.{0,30}", re.IGNORECASE
)
_MARKUP: Final = re.compile(r"\*+|</?(?:[ibp]|em|strong)>")
_BULLET: Final = re.compile(r"^( *)(?:[-+*•] +)?(\\circ +|o +)?")
_NUMBERED: Final = re.compile(r"([0-9]{1,2}(?:\.[0-9]{1,2}){0,6})\.?\s+[A-Z].*")
_CONTENTS: Final = re.compile(r"(\t|\.\.) ?[0-9]+(\.[0-9]+)?$")
_STEP: Final = re.compile(r" *([0-9]{1,2})[.)] ")
_LETTER: Final = re.compile(r" *\(?([a-z]|[ivx]{2,4})\)\s")


@dataclass(frozen=True, slots=True)
class Line:
    text: str
    level: int = 0
    """Of a Markdown heading."""
    is_label: bool = False
    """It names who takes the steps that follow."""
    runs_on: bool = False
    """It finishes the sentence above it, as where text is wrapped."""

    @property
    def could_head(self) -> bool:
        text = self.text
        is_short = len(text) <= _LONGEST_HEADING and text[-1] not in ".,;:"
        return bool(self.level) or (is_short and (text[0].isupper() or text[0].isdigit()))

    def stands_alone(self, following: "Line") -> bool:
        is_wrapped = self.runs_on or (following.runs_on and following.text[0].islower())
        is_prose = len(self.text.split()) > _MOST_WORDS
        return not (is_wrapped or is_prose or "\t" in self.text or _STEP.match(self.text))


@dataclass(eq=False, slots=True)
class Clause:
    heading: str
    number: Number = ()
    level: int = 0
    lines: list[Line] = field(default_factory=list)


def by_number(text: str) -> list[Clause]:
    """For a document whose clauses are numbered."""
    clauses = [Clause("")]
    for line in _lines(text):
        numbered = _NUMBERED.fullmatch(line.text) if line.could_head else None
        if not numbered:
            clauses[-1].lines.append(line)
        elif not _CONTENTS.search(line.text):
            clauses.append(Clause(line.text, as_number(numbered[1])))
    # A table of contents names each clause too, with nothing under it.
    fullest = {c.number: c for c in sorted(clauses[1:], key=lambda clause: len(clause.lines))}
    return [fullest[number] for number in sorted(fullest)]


def by_heading(text: str, is_cited: Callable[[str], bool]) -> list[Clause]:
    """For a document of named parts. Plain text marks no headings, so they are told by shape."""
    lines, clauses = list(_lines(text)), [Clause("")]
    is_markdown = sum(bool(line.level) for line in lines) > 1
    for line, following in pairwise([*lines, Line(".")]):
        current = clauses[-1]
        could_head = bool(line.level) if is_markdown else line.could_head
        if could_head and not line.runs_on and is_cited(line.text):
            clauses.append(Clause(line.text, level=line.level))
        elif not (could_head and (is_markdown or line.stands_alone(following))):
            current.lines.append(line)
        elif _STEP.match(following.text):
            current.lines.append(Line(line.text, is_label=True))
        elif _is_note(line.text) or (line.level > current.level and is_cited(current.heading)):
            current.lines.append(line)
        else:
            clauses.append(Clause(line.text, level=line.level))
    return clauses[1:]


def steps(clause: Clause, wanted: Collection[str]) -> list[str] | None:
    """Each under the name of whoever takes it. None if any is missing."""
    kept, seen, step, label = [], set(), "", []
    for line in clause.lines:
        if line.is_label:
            step, label = "", [line.text]
        elif numbered := _STEP.match(line.text):
            step = numbered[1]
        if step in wanted:
            kept += [*label, line.text]
            label = []
            seen.add(step)
    return kept if seen == set(wanted) else None


def lettered(clause: Clause, wanted: Collection[str]) -> list[str] | None:
    """After the words that lead in to them. None if any is missing."""
    marks = [(n, m[1]) for n, line in enumerate(clause.lines) if (m := _LETTER.match(line.text))]
    starts, due = {}, "a"
    for (index, mark), (_, following) in pairwise([*marks, (0, "")]):
        # An (i) with a (ii) after it is a numeral, not the letter after (h).
        if mark == due and (mark, following) != ("i", "ii"):
            starts[index], due = mark, chr(ord(mark) + 1)
    kept, letter = [], ""
    for index, line in enumerate(clause.lines):
        letter = starts.get(index, letter)
        if not letter or letter in wanted:
            kept.append(line.text)
    return kept if set(wanted) <= set(starts.values()) else None


def _is_note(text: str) -> bool:
    return text.casefold() in {"note", "notes", "warning", "example"}


def _lines(text: str) -> Iterator[Line]:
    written = [line.rstrip() for line in text.splitlines()]
    headings = Counter(line for line in written if line.startswith("#"))
    for above, line in pairwise(["", *written]):
        level = len(line) - len(line.lstrip("#"))
        words = _plain(line[level:].strip() if level else line)
        is_running_head = 0 < level <= 2 and headings[line] >= _RUNNING_HEAD
        if not is_running_head and not _FURNITURE.fullmatch(words.strip()):
            is_unfinished = len(above) >= _WRAPPED_AT and above[-1] not in ".:;"
            yield Line(words, level, runs_on=is_unfinished and not level)


def _plain(line: str) -> str:
    """Without its emphasis, and with one kind of bullet. A numbered item needs none."""
    start = _BULLET.match(line)
    assert start
    indent, words = "    " if start[1] or start[2] else "", _MARKUP.sub("", line[start.end() :])
    if not start[0].strip():
        return words.strip()
    return indent + (words if _STEP.match(words) or _LETTER.match(words) else f"• {words}")
