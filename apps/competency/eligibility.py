"""May this person do this job on this date, and if not, why not? This is the only answer."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Final

from django.db import models

from apps.accounts.models import Organisation, Person
from apps.competency import validity
from apps.competency.catalogue import Competency, prerequisites
from apps.competency.models import Periods, Record, RecordChange, Supervision
from apps.competency.queries.competencies import catalogue_of
from apps.competency.queries.records import governing
from apps.competency.validity import Status

_BEST_FIRST: Final = list(Status)


class Verdict(models.TextChoices):
    YES = "yes", "May work"
    SUPERVISED = "supervised", "Only under supervision"
    NO = "no", "May not work"


@dataclass(frozen=True, slots=True)
class Holding:
    """How one competency stands by itself. With no record, it is not held."""

    competency: Competency
    record: Record | None = None
    status: Status | None = None
    change: RecordChange | None = None

    @property
    def in_force(self) -> bool:
        return self.status is not None and self.status.in_force

    @property
    def fault(self) -> str:
        if self.change:
            return f"has been {self.change.kind} since {self.change.effective_on:%d/%m/%Y}"
        if self.record:
            return f"ran out after {self.record.valid_through:%d/%m/%Y}"
        return "is not held"


@dataclass(frozen=True, slots=True)
class Answer:
    person: Person
    day: date
    route: str
    own: Holding
    rests_on: list[Holding]
    bars: list[str]
    """What stops the person doing any job, whatever they hold."""
    supervision: Supervision | None = None
    supervision_faults: list[str] = field(default_factory=list)

    @property
    def chain(self) -> list[Holding]:
        return [self.own, *self.rests_on]

    @property
    def lapsed_prerequisites(self) -> list[Holding]:
        return [holding for holding in self.rests_on if not holding.in_force]

    @property
    def certified(self) -> bool:
        return all(holding.in_force for holding in self.chain)

    @property
    def allowed(self) -> bool:
        """Without supervision."""
        return self.certified and not self.bars

    @property
    def verdict(self) -> Verdict:
        if self.allowed:
            return Verdict.YES
        return Verdict.SUPERVISED if self.supervision else Verdict.NO

    @property
    def reasons(self) -> list[str]:
        """Every reason why not, so that mending them all is enough."""
        found = list(self.bars)
        for holding in self.chain:
            if not holding.in_force:
                lead = "" if holding is self.own else "Its prerequisite "
                where = f" for {self.route}" if self.route and holding.competency.by_route else ""
                found.append(f"{lead}{holding.competency.label}{where} {holding.fault}.")
        return found + self.supervision_faults

    @property
    def certified_through(self) -> date | None:
        days = [holding.record.valid_through for holding in self.chain if holding.record]
        return min(filter(None, days), default=None)

    @property
    def through(self) -> date | None:
        """The last day of a yes, if nothing is renewed."""
        days = (self.certified_through, self.person.health_review_on)
        return min(filter(None, days), default=None)

    @property
    def standing(self) -> tuple[str, str]:
        """The answer in a word, as a key and a label."""
        if self.supervision:
            return "supervised", "Supervised"
        if self.own.status is None:
            return "none", "Not held"
        if self.own.in_force and not self.certified:
            return "lapsed", "Prerequisite lapsed"
        if self.own.in_force and self.bars:
            return "barred", "Health review due" if self.person.is_active else "Inactive"
        status = self.own.status
        if self.certified and any(h.status == Status.EXPIRING for h in self.rests_on):
            status = Status.EXPIRING
        return status.value, status.label


class Roster:
    """Answers for a few hundred people on one day, from a fixed number of queries."""

    def __init__(self, organisation: Organisation, people: Sequence[Person], day: date) -> None:
        self.day = day
        self.catalogue = catalogue_of(organisation)
        self._warning = Periods.of(organisation).expiring_days
        self._supervisions: dict[tuple[int, str], list[Supervision]] = defaultdict(list)
        self._holdings: dict[int, dict[str, list[Holding]]] = defaultdict(dict)
        keys = {person.pk for person in people}
        arranged = Supervision.objects.filter(person__in=keys).select_related("supervisor")
        for supervision in arranged:
            if supervision.covers(day):
                self._supervisions[supervision.person_id, supervision.code].append(supervision)
                keys.add(supervision.supervisor_id)
        self._load(keys)

    def holdings(self, person: Person) -> list[Holding]:
        """The governing records, in the catalogue's order."""
        held = self._holdings[person.pk]
        return [holding for code in self.catalogue for holding in held.get(code, [])]

    def codes(self, person: Person) -> list[str]:
        """What the person holds or has held, or is supervised in."""
        held = self._holdings[person.pk]
        return [c for c in self.catalogue if c in held or (person.pk, c) in self._supervisions]

    def jobs(self, person: Person) -> list[Answer]:
        """An answer for each of `codes`, less the units and what is only part of another job."""
        held, entries = self._holdings[person.pk], [self.catalogue[c] for c in self.codes(person)]
        parts = {part for entry in entries for part in prerequisites(self.catalogue, entry.code)}
        jobs = [e.code for e in entries if not e.is_unit and (e.role or e not in parts)]
        return [
            self.answer(person, code, route)
            for code in jobs
            for route in [h.record.route for h in held.get(code, []) if h.record] or [""]
        ]

    def answer(self, person: Person, code: str, route: str = "") -> Answer:
        """With no route, the answer for whichever of the person's routes is best."""
        alone = self._alone(person, code, route)
        if alone.allowed:
            return alone
        faults = []
        for supervision in self._supervisions.get((person.pk, code), []):
            supervisor = supervision.supervisor
            if alone.bars or any(holding.change for holding in alone.chain):
                faults = ["Supervision does not get round this."]
            elif self._alone(supervisor, code, route).allowed:
                return replace(alone, supervision=supervision)
            else:
                faults.append(f"The supervisor, {supervisor.name}, may not do this job that day.")
        return replace(alone, supervision_faults=faults)

    def _load(self, keys: set[int]) -> None:
        records, changes = defaultdict(list), defaultdict(list)
        for record in Record.objects.filter(person__in=keys):
            records[record.person_id].append(record)
        for made in RecordChange.objects.filter(person__in=keys):
            changes[made.person_id].append(made)
        for key, held in records.items():
            for record in sorted(governing(held, self.day), key=lambda record: record.line):
                change = record.held_by(changes[key], self.day)
                by_date = validity.status_on(self.day, record.valid_through, self._warning)
                # A record outlasts a competency that is no longer in the catalogue.
                if record.code not in self.catalogue:
                    self.catalogue[record.code] = _as_recorded(record)
                status = Status(change.kind) if change else by_date
                holding = Holding(self.catalogue[record.code], record, status, change)
                self._holdings[key].setdefault(record.code, []).append(holding)

    def _alone(self, person: Person, code: str, route: str) -> Answer:
        chain = [self.catalogue[code], *prerequisites(self.catalogue, code)]
        held = self._holdings[person.pk]
        # A job's route-by-route parts must all be held for one and the same route.
        known = {h.record.route for c in chain for h in held.get(c.code, []) if h.record}
        routes = [" ".join(route.split())] if route.strip() else sorted(known | {""})
        answers = []
        for each in routes:
            own, *rests_on = (_best(entry, held.get(entry.code, []), each) for entry in chain)
            answers.append(Answer(person, self.day, each, own, rests_on, self._bars(person)))
        return min(answers, key=_shortfall)

    def _bars(self, person: Person) -> list[str]:
        bars = []
        if not person.is_active:
            bars.append(f"{person.name} is marked as inactive.")
        if person.health_review_on and person.health_review_on < self.day:
            bars.append(f"The health review was due on {person.health_review_on:%d/%m/%Y}.")
        return bars


def may_work(person: Person, code: str, day: date, route: str = "") -> Answer:
    """Raises KeyError if the organisation has no competency with this code."""
    return Roster(person.organisation, [person], day).answer(person, code, route)


def _best(competency: Competency, holdings: list[Holding], route: str) -> Holding:
    """A record with no route covers them all.

    No record gets round the suspension of another, nor a withdrawal from that very route.
    """
    wanted = {"", route.casefold()}
    covering = [h for h in holdings if h.record and h.record.line[1] in wanted]
    stood_down = [
        h for h in covering if h.status == Status.SUSPENDED or (h.change and h.change.route)
    ]
    return min(stood_down or covering, key=_rank, default=Holding(competency))


def _shortfall(answer: Answer) -> tuple[int, int]:
    return sum(not h.in_force for h in answer.chain), sum(not h.record for h in answer.chain)


def _rank(holding: Holding) -> int:
    return _BEST_FIRST.index(holding.status or Status.WITHDRAWN)


def _as_recorded(record: Record) -> Competency:
    return Competency(
        code=record.code, title=record.title, kind=record.kind, network=record.network, retired=True
    )
