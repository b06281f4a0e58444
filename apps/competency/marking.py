"""Fills a rubric from the evidence, and suggests a result. Nothing here writes."""

import hashlib
import json
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Final

from django.db import models

from apps.accounts.models import Person
from apps.competency.catalogue import Competency
from apps.competency.criteria import GENERAL, Criterion
from apps.competency.models import Decision, Evidence, Rubric
from apps.drills.models import Drill, Finding, Seat

Suggestion = Seat.Suggestion

_OTHER: Final = Criterion(key="other", title="Other duties")
_ALL: Final = Criterion(key="other", title="Duties observed")


class Standing(models.TextChoices):
    MET = "met"
    MINOR = "minor", "Minor breach"
    NOT_MET = "not_met", "Not met"
    NOT_OBSERVED = "not_observed", "Not observed"


def key_of(thing: Finding | Evidence) -> str:
    """Names a breach or a piece of evidence that may be set aside."""
    return f"{'breach' if isinstance(thing, Finding) else 'evidence'}-{thing.pk}"


@dataclass(frozen=True)
class Mark:
    """What one piece of other evidence says about one criterion."""

    evidence: Evidence
    met: bool


@dataclass
class Line:
    criterion: Criterion
    kept: list[Finding] = field(default_factory=list)
    broken: list[Finding] = field(default_factory=list)
    set_aside: list[Finding] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)

    @property
    def unmet_by(self) -> list[Evidence]:
        """A later look at the work, or a resit of a test, takes the place of an earlier one."""
        latest = {_series(mark.evidence): mark for mark in self.marks}
        return [mark.evidence for mark in latest.values() if not mark.met]

    @property
    def standing(self) -> Standing:
        if self.unmet_by or any(finding.critical for finding in self.broken):
            return Standing.NOT_MET
        if self.broken:
            return Standing.MINOR
        return Standing.MET if self.kept or self.marks else Standing.NOT_OBSERVED

    @property
    def duties(self) -> list["DutyLine"]:
        """Every duty of the criterion, whether or not it was seen."""
        lines = {
            d.id: DutyLine(d.id, d.text, d.reference, d.by_test) for d in self.criterion.duties
        }
        for found in [*self.kept, *self.broken, *self.set_aside]:
            line = DutyLine(found.duty, found.duty_text, found.reference)
            line = lines.setdefault(found.duty, line)
            (line.kept if found.kept else line.broken).append(found)
        return list(lines.values())


@dataclass
class DutyLine:
    id: str
    text: str
    reference: str
    by_test: bool = False
    kept: list[Finding] = field(default_factory=list)
    broken: list[Finding] = field(default_factory=list)


@dataclass(frozen=True)
class Assessment:
    """One candidate's evidence for one competency, before or after it is decided."""

    candidate: Person
    competency: Competency
    rubric: Rubric | None
    seats: list[Seat]
    """Oldest first, as is `evidence`."""
    findings: list[Finding]
    evidence: list[Evidence]
    earlier: list[Decision] = field(default_factory=list)
    """The standing decisions on this candidate and competency, newest first."""
    set_aside: Mapping[str, str] = field(default_factory=dict)
    """The reason for each, by `key_of`."""
    to_show_again: Collection[str] = ()
    """For a reassessment: the keys of criteria that were failed on the job or in a test."""

    @property
    def basis(self) -> str:
        parts = [
            [self.candidate.pk, self.competency.code, self.rubric and self.rubric.content],
            *([row.pk for row in rows] for rows in (self.seats, self.evidence, self.earlier)),
        ]
        return hashlib.sha256(json.dumps(parts, default=str, sort_keys=True).encode()).hexdigest()

    @property
    def breaches(self) -> list[Finding]:
        return [finding for finding in self.findings if not finding.kept]

    @property
    def finished(self) -> list[Seat]:
        return [seat for seat in self.seats if seat.drill.status == Drill.Status.FINISHED]

    @property
    def counted(self) -> list[Evidence]:
        return [item for item in self.evidence if key_of(item) not in self.set_aside]

    @property
    def supporting(self) -> list[Evidence]:
        return [item for item in self.counted if item.satisfactory is not False]

    @property
    def has_uploads(self) -> bool:
        return any(item.kind == Evidence.Kind.UPLOAD for item in self.evidence)

    @cached_property
    def lines(self) -> list[Line]:
        lines = [Line(criterion) for criterion in (self.rubric.criteria if self.rubric else [])]
        other = Line(_OTHER if lines else _ALL)
        homes: dict[tuple[str, str, str], list[Line]] = {}
        for line in lines:
            line.marks = list(self._marks(line.criterion))
            for duty in line.criterion.duties:
                homes.setdefault((duty.rulebook, duty.role, duty.id), []).append(line)
        finished = self.finished
        for found in self.findings:
            seat = found.seat
            for line in homes.get((seat.drill.rulebook, seat.role, found.duty), [other]):
                if not found.kept:
                    aside = key_of(found) in self.set_aside
                    (line.set_aside if aside else line.broken).append(found)
                # Abandoning a run sheds no breach, and earns no credit.
                elif seat in finished:
                    line.kept.append(found)
        return [*lines, other] if other.kept or other.broken or other.set_aside else lines

    @property
    def unobserved(self) -> list[Criterion]:
        return [line.criterion for line in self.lines if line.standing == Standing.NOT_OBSERVED]

    @cached_property
    def suggestion(self) -> tuple[Suggestion, list[str]]:
        if against := list(dict.fromkeys(self._against())):
            return Suggestion.NOT_YET_COMPETENT, against
        if wanting := list(self._wanting()):
            return Suggestion.INSUFFICIENT_EVIDENCE, wanting
        return Suggestion.COMPETENT, list(self._in_favour())

    def _marks(self, criterion: Criterion) -> Iterator[Mark]:
        for item in self.counted:
            if item.kind == Evidence.Kind.TEST and criterion.by_test:
                yield Mark(item, bool(item.satisfactory))
            # A number may have been given to different words since it was marked.
            for mark in item.marks:
                if (mark["key"], mark["title"]) == (criterion.key, criterion.title):
                    yield Mark(item, mark["met"])

    def _against(self) -> Iterator[str]:
        for seat in self.seats:
            if seat.suggested == Suggestion.NOT_YET_COMPETENT and not self._is_excused(seat):
                yield from self._reasons_of(seat)
        tests = {_series(item): item for item in self.counted if item.kind == Evidence.Kind.TEST}
        for test in tests.values():
            if not test.satisfactory:
                yield f"Did not pass the knowledge test “{test.title}”."
        for line in self.lines:
            if any(item.kind == Evidence.Kind.CHECKLIST for item in line.unmet_by):
                yield f"Not met on the job: {line.criterion.title}."

    def _wanting(self) -> Iterator[str]:
        if not any(self._in_favour()):
            for seat in self.finished:
                if self._is_excused(seat):
                    yield f"“{seat.drill.title}” is not counted, as its breaches are set aside."
                else:
                    yield from self._reasons_of(seat)
            if self.has_uploads:
                yield "Prior learning is for an assessor to judge."
            yield "No finished drill or observation on the job shows the work done competently."
        if self.competency.is_unit:
            if not any(item.satisfactory or item.marks for item in self.supporting):
                yield "Drills alone never satisfy a national unit."
            if self.rubric and self.rubric.criteria == [GENERAL]:
                yield "This unit’s performance criteria have not been entered."
        if required := [criterion.title for criterion in self.unobserved if criterion.required]:
            yield f"Required, and not observed: {'; '.join(required)}."
        if again := [c.title for c in self.unobserved if c.key in self.to_show_again]:
            yield f"Not met before, and not observed since: {'; '.join(again)}."

    def _in_favour(self) -> Iterator[str]:
        for seat in self.finished:
            if seat.suggested == Suggestion.COMPETENT:
                yield f"“{seat.drill.title}” was worked competently. {' '.join(seat.reasons)}"
        is_practical = self.competency.is_unit or bool(self.competency.role)
        for item in self.counted:
            if item.satisfactory and not (is_practical and item.kind == Evidence.Kind.TEST):
                yield f"{item}, satisfactory."

    def _is_excused(self, seat: Seat) -> bool:
        keys = [key_of(breach) for breach in self.breaches if breach.seat_id == seat.pk]
        return bool(keys) and all(key in self.set_aside for key in keys)

    def _reasons_of(self, seat: Seat) -> Iterator[str]:
        where = f"“{seat.drill.title}”: " if len(self.seats) > 1 else ""
        return (f"{where}{reason}" for reason in seat.reasons)


def _series(item: Evidence) -> tuple[str, str]:
    return item.kind, item.title.casefold() if item.kind == Evidence.Kind.TEST else ""
