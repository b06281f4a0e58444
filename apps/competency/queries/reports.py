"""Everyone at once: the competency report, and the employer's statement."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from apps.accounts.models import Employer, Organisation, Person
from apps.accounts.queries import people
from apps.competency.eligibility import Answer, Holding, Roster
from apps.competency.queries.records import batches


@dataclass(frozen=True)
class Worker:
    person: Person
    jobs: list[Answer]


def governing_on(organisation: Organisation, day: date) -> list[tuple[Person, Holding]]:
    """The record that governs for each person, competency and route."""
    return [
        (person, holding)
        for person, roster in _with_rosters(organisation, list(people()), day)
        for holding in roster.holdings(person)
    ]


def workforce(employer: Employer | None) -> Sequence[Person]:
    """An employer's active workers or, with none named, all of the organisation's."""
    active = people().filter(is_active=True)
    return list(active.filter(employer=employer) if employer else active)


def statement(
    organisation: Organisation, workers: Sequence[Person], network: str, day: date
) -> list[Worker]:
    """Someone who holds nothing on the network is listed too."""
    return [
        Worker(person, [a for a in roster.jobs(person) if a.own.competency.network == network])
        for person, roster in _with_rosters(organisation, workers, day)
    ]


def _with_rosters(
    organisation: Organisation, everyone: Sequence[Person], day: date
) -> Iterator[tuple[Person, Roster]]:
    for batch in batches(everyone):
        roster = Roster(organisation, batch, day)
        yield from ((person, roster) for person in batch)
