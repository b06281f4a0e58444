"""People by competency, today. The database filters and counts; only one page is worked out."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Final

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from apps.accounts.models import ClassGroup, Employer, Organisation, Person
from apps.competency.catalogue import Catalogue, Competency, prerequisites
from apps.competency.eligibility import Roster
from apps.competency.models import Periods, Record, Supervision
from apps.competency.queries.competencies import by_network
from apps.competency.queries.records import batches
from apps.competency.queries.workers import named
from apps.competency.validity import Status

FILTERS: Final = {
    **{status.value: status.label for status in Status},
    "lapsed": "Prerequisite lapsed",
    "supervised": "Supervised",
    "barred": "Health review due",
    "none": "Not held",
}


@dataclass(frozen=True)
class Filters:
    q: str = ""
    employer: Employer | None = None
    group: ClassGroup | None = None
    show: str = ""
    """A network's name or a competency's code. Blank shows every job that someone holds."""
    status: str = ""
    month: date | None = None


@dataclass(frozen=True)
class Month:
    first: date
    count: int
    percent: int
    """Of the tallest."""


def columns(catalogue: Catalogue, show: str) -> list[Competency]:
    if show in catalogue:
        return [catalogue[show]]
    groups = by_network(catalogue)
    used = set(_governing().values_list("code", flat=True).distinct())
    used |= set(Supervision.objects.filter(stopped_on=None).values_list("code", flat=True))
    if show in groups:
        return [entry for entry in groups[show] if entry.code in used] or groups[show]
    implied = {
        needed.code for code in used & catalogue.keys() for needed in prerequisites(catalogue, code)
    }
    return [
        entry
        for entries in groups.values()
        for entry in entries
        if entry.code in used and not entry.is_unit and (entry.role or entry.code not in implied)
    ]


def codes_behind(catalogue: Catalogue, show: str) -> list[str]:
    """What the filters and the chart look at. With nothing chosen, that is everything."""
    entries = [catalogue[show]] if show in catalogue else by_network(catalogue).get(show)
    return [entry.code for entry in entries or catalogue.values()]


def people(organisation: Organisation, catalogue: Catalogue, filters: Filters) -> QuerySet[Person]:
    found, codes = _workers(filters), codes_behind(catalogue, filters.show)
    if filters.status:
        found = found.filter(_with_status(organisation, catalogue, codes, filters.status))
    elif filters.show:
        learning = _supervised(codes, organisation.today())
        found = found.filter(_holding(_governing().filter(code__in=codes)) | learning)
    if filters.month:
        first = max(filters.month, organisation.today())
        ending = _unhindered(codes).filter(
            valid_through__gte=first, valid_through__lt=_after(filters.month)
        )
        found = found.filter(_holding(ending))
    return found


def coming_expiries(today: date, codes: list[str], filters: Filters) -> list[Month]:
    """For the rest of this month, and the next eleven."""
    firsts = [today.replace(day=1)]
    while len(firsts) < 12:
        firsts.append(_after(firsts[-1]))
    ending = _unhindered(codes).filter(
        valid_through__gte=today, valid_through__lt=_after(firsts[-1])
    )
    if filters.q or filters.employer or filters.group:
        ending = ending.filter(person__in=_workers(filters).order_by().values("pk"))
    else:
        ending = ending.exclude(person__in=Person.objects.filter(is_active=False))
    counts: Counter[date] = Counter()
    for day, count in ending.values_list("valid_through").annotate(count=Count("*")):
        assert day
        counts[day.replace(day=1)] += count
    tallest = max(counts.values(), default=1)
    return [Month(first, counts[first], -(-100 * counts[first] // tallest)) for first in firsts]


def expiring(organisation: Organisation) -> QuerySet[Record]:
    active = _governing().filter(person__is_active=True)
    return active.filter(_own_status(organisation, Status.EXPIRING))


def _workers(filters: Filters) -> QuerySet[Person]:
    """Office staff who neither train nor hold anything are left out."""
    holds = Exists(Record.objects.filter(person=OuterRef("pk")))
    found = named(filters.q).filter(Q(is_trainee=True) | holds, is_active=True)
    if filters.employer:
        found = found.filter(employer=filters.employer)
    return found.filter(classes=filters.group) if filters.group else found


def _governing() -> QuerySet[Record]:
    return Record.objects.filter(governs=True)


def _unhindered(codes: list[str]) -> QuerySet[Record]:
    return _governing().filter(code__in=codes, hold="")


def _holding(records: QuerySet[Record]) -> Q:
    return Q(pk__in=records.values("person"))


def _supervised(codes: list[str], today: date) -> Q:
    arranged = Supervision.objects.filter(code__in=codes, ends_on__gte=today, stopped_on=None)
    return Q(pk__in=arranged.values("person"))


def _perhaps_lapsed(catalogue: Catalogue, code: str, today: date) -> Q:
    """Holders who lack a prerequisite outright, or whose routes may not match."""
    needed = [entry.code for entry in prerequisites(catalogue, code)]
    in_force = _unhindered(needed).exclude(valid_through__lt=today)
    complete = in_force.values("person").annotate(count=Count("code", distinct=True))
    routed = _governing().filter(code__in=[code, *needed]).exclude(route="")
    doubtful = ~Q(pk__in=complete.filter(count=len(needed)).values("person")) | _holding(routed)
    return _holding(_unhindered([code])) & doubtful


def _own_status(organisation: Organisation, status: Status) -> Q:
    today = organisation.today()
    warning = today + timedelta(Periods.of(organisation).expiring_days)
    by_date = {
        Status.CURRENT: Q(valid_through__gt=warning) | Q(valid_through=None),
        Status.EXPIRING: Q(valid_through__range=(today, warning)),
        Status.EXPIRED: Q(valid_through__lt=today),
    }
    return Q(hold="") & by_date[status] if status in by_date else Q(hold=status)


def _with_status(
    organisation: Organisation, catalogue: Catalogue, codes: list[str], status: str
) -> Q:
    today, held = organisation.today(), _governing().filter(code__in=codes)
    if status == "none":
        return ~_holding(held)
    if status == "barred":
        return Q(health_review_on__lt=today)
    if status not in {"lapsed", "supervised"}:
        return _holding(held.filter(_own_status(organisation, Status(status))))
    # These two turn on other records, so the database only narrows down whom to ask about.
    narrowed = _supervised(codes, today) if status == "supervised" else Q(pk__in=[])
    for code in codes:
        if status == "lapsed" and catalogue[code].requires:
            narrowed |= _perhaps_lapsed(catalogue, code, today)
    keys: list[int] = []
    for batch in batches(list(Person.objects.filter(narrowed))):
        roster = Roster(organisation, batch, today)
        keys += [
            person.pk
            for person in batch
            for code in set(codes).intersection(roster.codes(person))
            if roster.answer(person, code).standing[0] == status
        ]
    return Q(pk__in=set(keys))


def _after(first: date) -> date:
    return (first + timedelta(31)).replace(day=1)
