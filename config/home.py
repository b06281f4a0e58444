"""The home page, which draws on every app."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from apps.accounts import mail
from apps.accounts import queries as accounts
from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Mail, Organisation, Person, Role
from apps.certificates import conditions
from apps.certificates import queries as certificates
from apps.competency.queries import assessments, matrix, records
from apps.learning.queries import learners


@dataclass(frozen=True)
class Tally:
    """Something that wants attention. It is shown only while there is any."""

    count: int
    nouns: str
    """Singular and plural, as `pluralize` takes them."""
    state: str
    address: str


@role_required(*Role)
def home(request: PersonRequest) -> HttpResponse:
    person, organisation = request.person, request.organisation
    context = {
        "tallies": [tally for tally in _tallies(person) if tally.count],
        "my_records": records.records_of(person),
        "is_new": person.is_administrator
        and not organisation.people.filter(is_trainee=True).exists(),
    }
    return render(request, "home.html", context)


def _tallies(person: Person) -> Iterator[Tally]:
    yield from _for_candidate(person)
    if person.is_assessor:
        queue = reverse("competency:queue")
        yield Tally(len(assessments.queue(person)), "assessment,assessments", "to mark", queue)
        yield Tally(assessments.open_appeals().count(), "appeal,appeals", "to be heard", queue)
    if person.is_administrator:
        yield from _for_office(person.organisation)
    if person.is_assessor or person.is_administrator:
        expiring = matrix.expiring(person.organisation).count()
        address = reverse("competency:matrix", query={"status": "expiring"})
        yield Tally(expiring, "competency,competencies", "expiring soon", address)


def _for_candidate(person: Person) -> Iterator[Tally]:
    mine = reverse("competency:mine")
    unread = assessments.standing_decisions().filter(candidate=person, acknowledgement=None)
    waiting = assessments.awaiting_decision().filter(person=person)
    assigned = len(learners.outstanding(person))
    yield Tally(
        assigned, "path or refresher,paths or refreshers", "set for you", reverse("learning:home")
    )
    yield Tally(unread.count(), "decision,decisions", "for you to read", f"{mine}#decisions")
    yield Tally(waiting.count(), "run,runs", "of yours waiting for an assessor", mine)


def _for_office(organisation: Organisation) -> Iterator[Tally]:
    register, today = reverse("certificates:register"), organisation.today()
    pressing = conditions.pressing(organisation).count()
    yield Tally(pressing, "unit,units", "near or past the 30 days for a statement", register)
    waiting = certificates.awaiting_certificate(organisation).count()
    yield Tally(waiting, "record,records", "waiting for a certificate or statement", register)

    active = accounts.people().filter(is_active=True)
    for show, found, state in [
        ("health", accounts.due_for_health_review(active, today), "due for a health review"),
        ("credential", accounts.without_credential(active, today), "with no credential to assess"),
        ("usi", accounts.with_unsettled_usi(active), "with no verified USI"),
    ]:
        address = reverse("accounts:people", query={"show": show})
        yield Tally(found.count(), "person,people", state, address)
    failed = mail.outbox().filter(status=Mail.Status.FAILED).count()
    yield Tally(failed, "email,emails", "that could not be sent", reverse("accounts:mail"))
