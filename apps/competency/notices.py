"""Mail about assessments. It says where to look, and never what was decided."""

from django.conf import settings
from django.urls import reverse

from apps.accounts import mail
from apps.accounts.models import Person
from apps.competency.models import Decision


def tell(person: Person, decision: Decision, news: str) -> None:
    if not person.email:
        return
    page = reverse("competency:decision", args=[decision.pk])
    where = f"{settings.PUBLIC_URL.rstrip('/')}{page}" if settings.PUBLIC_URL else ""
    body = f"Hello {person.name},\n\n{news}.\n\nSign in to Trainstaff to read it.\n{where}"
    mail.send(decision.organisation, person.email, news, body)
