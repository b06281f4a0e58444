"""One worker's history, and what they should do next."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import Q, QuerySet

from apps.accounts.models import Person
from apps.accounts.queries import people
from apps.competency.catalogue import Competency
from apps.competency.eligibility import Holding, Roster
from apps.competency.models import Periods, Record, Training
from apps.competency.queries.records import records_of
from apps.competency.validity import Status


@dataclass(frozen=True)
class Step:
    what: str
    why: str
    urgent: bool
    competency: Competency | None = None
    """Set when being assessed in it is what to do."""


def named(words: str) -> QuerySet[Person]:
    """People whose name, worker ID, email or employer has every word."""
    found = people().select_related(None).prefetch_related("employer")
    for word in words.split():
        found = found.filter(
            Q(given_name__icontains=word)
            | Q(family_name__icontains=word)
            | Q(worker_id__icontains=word)
            | Q(email__icontains=word)
            | Q(employer__name__icontains=word)
        )
    return found


def suggestions() -> QuerySet[Person]:
    """For a field in which a person is typed. On a longer roster, the rest are still found."""
    return people().filter(is_active=True)[:500]


def next_steps(person: Person, roster: Roster) -> list[Step]:
    """The urgent first. What something rests on comes before it."""
    steps: dict[tuple[str, str], Step] = {}
    for answer in roster.jobs(person):
        for holding in reversed(answer.chain):
            if holding.status != Status.CURRENT and not holding.competency.retired:
                line = holding.record.line if holding.record else (holding.competency.code, "")
                steps.setdefault(line, _step(holding, answer.own.competency))
    found = [*_health(person, roster.day), *steps.values()]
    return sorted(found, key=lambda step: not step.urgent)


def assessments_of(person: Person) -> list[tuple[Record, date | None]]:
    """Each record that counts, newest first, with the day on which it was reassessed."""
    later: dict[tuple[str, str], date] = {}
    found = []
    for record in records_of(person).filter(annulled_on=None):
        found.append((record, later.get(record.line)))
        later[record.line] = record.assessed_on
    return found


def training_of(person: Person) -> list[tuple[Training, date | None]]:
    """Each entry, newest first, with the day on which training of that title was next done."""
    later: dict[str, date] = {}
    found = []
    for entry in person.training.all():
        found.append((entry, later.get(entry.title.casefold())))
        later[entry.title.casefold()] = entry.finished_on
    return found


def _health(person: Person, today: date) -> Iterator[Step]:
    if (due := person.health_review_on) is None:
        return
    if due < today:
        why = f"It was due on {due:%d/%m/%Y}, and you may not work until it is recorded."
        yield Step("Have your health review", why, urgent=True)
    elif (due - today).days <= Periods.of(person.organisation).expiring_days:
        yield Step("Book your health review", f"It is due on {due:%d/%m/%Y}.", urgent=False)


def _step(holding: Holding, job: Competency) -> Step:
    competency, record = holding.competency, holding.record
    name = f"{competency.title}, {record.route}" if record and record.route else competency.title
    rests = "" if competency == job else f" {job.title} rests on it."
    if holding.change:
        return Step(f"Ask your administrator about {name}", f"It {holding.fault}.{rests}", True)
    if record and holding.in_force:
        why = f"It is valid through {record.valid_through:%d/%m/%Y}.{rests}"
        return Step(f"Renew {name}", why, False, competency)
    verb = "Renew" if record else "Be assessed in"
    return Step(f"{verb} {name}", f"It {holding.fault}.{rests}", True, competency)
