"""Tell workers and administrators what is about to expire, once at each stage."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Final

from django.conf import settings
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse

from apps.accounts import audit, mail
from apps.accounts.models import Organisation, Person
from apps.accounts.queries import administrators
from apps.competency.models import Record, Reminder
from apps.competency.validity import Status

STAGES: Final = (7, 30, 90)
EXPIRED: Final = 0
_NEWS_FOR: Final = timedelta(days=30)
"""An expiry older than this is history, so importing old records sends nothing."""


def stage_on(day: date, last_day: date) -> int:
    """Only the nearest stage is sent, so a late sweep does not send three at once."""
    remaining = (last_day - day).days
    return EXPIRED if remaining < 0 else next(days for days in STAGES if remaining <= days)


@transaction.atomic
def remind(organisation: Organisation) -> None:
    """Each recipient gets one message for all that is new to them."""
    audit.lock(organisation)
    today = organisation.today()
    due = Record.objects.filter(
        governs=True,
        person__is_active=True,
        valid_through__range=(today - _NEWS_FOR, today + timedelta(max(STAGES))),
    ).exclude(hold=Status.WITHDRAWN)
    sent = set(Reminder.objects.filter(record__in=due).values_list("record", "recipient", "days"))
    office = set(administrators())
    news: dict[Person, list[Reminder]] = defaultdict(list)
    for record in due.select_related("person").order_by("valid_through", "person", "code"):
        assert record.valid_through
        days = stage_on(today, record.valid_through)
        for to in {record.person, *office}:
            if to.email and (record.pk, to.pk, days) not in sent:
                reminder = Reminder(record=record, recipient=to, days=days, sent_on=today)
                reminder.organisation = organisation
                news[to].append(reminder)
    for to, reminders in news.items():
        Reminder.objects.bulk_create(reminders, batch_size=500)
        _write(organisation, to, [reminder.record for reminder in reminders], today)


def _write(organisation: Organisation, to: Person, records: Sequence[Record], today: date) -> None:
    only_theirs = all(record.person == to for record in records)
    if len(records) > 1:
        subject = f"{len(records)} {'of your ' if only_theirs else ''}competencies need renewing"
    else:
        record = records[0]
        whose = "Your" if only_theirs else f"{record.person.name}’s"
        assert record.valid_through
        ended = record.valid_through < today
        when = "has expired" if ended else f"is valid only through {record.valid_through:%d/%m/%Y}"
        subject = f"{whose} {record.code} competency {when}"
    page = reverse("competency:mine" if only_theirs else "competency:matrix")
    context = {
        "organisation": organisation,
        "to": to,
        "records": records,
        "today": today,
        "only_theirs": only_theirs,
        "link": settings.PUBLIC_URL and settings.PUBLIC_URL.rstrip("/") + page,
    }
    mail.send(organisation, to.email, subject, render_to_string("records/reminder.txt", context))
