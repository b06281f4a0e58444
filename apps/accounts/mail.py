"""Mail is stored with the change that caused it, and goes out afterwards if there is a server."""

import smtplib
from datetime import timedelta
from typing import Final

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db.models import QuerySet
from django.utils import timezone
from django_scopes import scope, scopes_disabled

from apps.accounts.models import Mail, Organisation

_RETRY_MINUTES: Final = (2, 10, 60, 240, 720, 1440)


def goes_out(organisation: Organisation) -> bool:
    """The demo's addresses are fictitious, so its mail is always kept."""
    return bool(settings.MAIL_SERVER) and not organisation.is_demo


def send(
    organisation: Organisation, to: str, subject: str, body: str, *, private: bool = False
) -> Mail:
    """Post plain text to one address. It goes only if the caller's transaction commits."""
    now = timezone.now()
    with scope(organisation=organisation):
        return Mail.objects.create(
            organisation=organisation,
            to=to,
            subject=" ".join(subject.split()),
            body=body,
            is_private=private,
            status=Mail.Status.WAITING if goes_out(organisation) else Mail.Status.KEPT,
            written_at=now,
            due_at=now,
        )


def outbox() -> QuerySet[Mail]:
    return Mail.objects.order_by("-pk")


def deliver() -> None:
    """Send what is due, for every organisation. Several processes may do so at once."""
    with scopes_disabled():
        due = Mail.objects.filter(status=Mail.Status.WAITING, due_at__lte=timezone.now())
        for mail in due.order_by("pk")[:200]:
            if _claim(mail) and not _hand_over(mail):
                return  # The server may be down, and the rest would each wait for it.


def _claim(mail: Mail) -> bool:
    """Booking the next attempt first keeps other senders off, and outlives a crash."""
    wait = timedelta(minutes=_RETRY_MINUTES[min(mail.attempts, len(_RETRY_MINUTES) - 1)])
    unclaimed = Mail.objects.filter(pk=mail.pk, attempts=mail.attempts)
    mail.attempts += 1
    return bool(unclaimed.update(attempts=mail.attempts, due_at=timezone.now() + wait))


def _hand_over(mail: Mail) -> bool:
    server = get_connection(**settings.MAIL_SERVER)
    try:
        EmailMessage(mail.subject, mail.body, to=[mail.to], connection=server).send()
    except (smtplib.SMTPException, OSError, ValueError) as error:
        mail.failure = str(error) or type(error).__name__
        if mail.attempts > len(_RETRY_MINUTES):
            mail.status = Mail.Status.FAILED
    else:
        mail.status, mail.failure = Mail.Status.SENT, ""
        if mail.is_private:
            mail.body = ""
    mail.save(update_fields=["status", "failure", "body"])
    return not mail.failure
