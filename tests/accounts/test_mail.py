import smtplib
from datetime import timedelta

import pytest
from django.core.mail.backends.locmem import EmailBackend
from django.utils import timezone

from apps.accounts import mail
from apps.accounts.models import Mail
from config import services
from config.errors import SetupError
from tests.racing import at_once


@pytest.fixture
def server(settings):
    settings.MAIL_SERVER = {"host": "127.0.0.1"}


def test_with_no_server_it_is_kept_for_the_administrator(administrator, client_for, mailoutbox):
    mail.send(administrator.organisation, "a@example.org", "Due soon", "<b>Renew</b>")
    mail.deliver()
    assert mailoutbox == []
    assert "&lt;b&gt;Renew" in client_for(administrator).get("/mail/").text


def test_the_demo_never_sends(organisation, server):
    organisation.is_demo = True
    assert mail.send(organisation, "a@example.org", "Due", "Renew").status == Mail.Status.KEPT


@pytest.mark.django_db(transaction=True)
def test_it_goes_once_and_a_password_link_is_then_forgotten(organisation, server, mailoutbox):
    mail.send(organisation, "a@example.org", "Zoë\r\nBcc: b@example.org", "Secret", private=True)
    at_once(mail.deliver, mail.deliver, mail.deliver)
    assert [(sent.recipients(), sent.subject, sent.body) for sent in mailoutbox] == [
        (["a@example.org"], "Zoë Bcc: b@example.org", "Secret")
    ]
    assert Mail.objects.values_list("status", "body").get() == ("sent", "")


def test_a_failure_is_shown_and_tried_again_until_it_is_given_up(organisation, server, monkeypatch):
    def refuse(*_):
        raise smtplib.SMTPServerDisconnected("Gone away")

    monkeypatch.setattr(EmailBackend, "send_messages", refuse)
    mail.send(organisation, "a@example.org", "Due", "Renew")
    mail.deliver()
    mail.deliver()
    state = Mail.objects.values_list("status", "attempts", "failure")
    assert state.get() == ("waiting", 1, "Gone away")
    for _ in range(9):
        Mail.objects.update(due_at=timezone.now() - timedelta(seconds=1))
        mail.deliver()
    assert state.get() == ("failed", 7, "Gone away")


def test_the_server_is_read_from_its_url():
    found = services.mail_server("smtp+tls://me%40x:p%2Fw@mail.example", "rto@example.org")
    keys = ("host", "port", "username", "password", "use_tls", "use_ssl")
    assert [found[key] for key in keys] == ["mail.example", 587, "me@x", "p/w", True, False]


@pytest.mark.parametrize(
    ("url", "sender", "cause"),
    [
        ("mail.example", "a@example.org", "TRAINSTAFF_MAIL_URL cannot be read"),
        ("smtp://", "a@example.org", "names no host"),
        ("smtp://mail.example", "", "Set TRAINSTAFF_MAIL_FROM"),
    ],
)
def test_a_bad_setting_names_its_cause(url, sender, cause):
    with pytest.raises(SetupError, match=cause):
        services.mail_server(url, sender)
