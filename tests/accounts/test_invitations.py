import re
from datetime import datetime, timedelta

import pytest
from django.contrib.auth import authenticate
from django.contrib.auth.tokens import default_token_generator
from django.test import Client

from apps.accounts import actions, mail
from apps.accounts.models import Role

CHOSEN = {"new_password1": "up distant at caution", "new_password2": "up distant at caution"}


@pytest.fixture
def office(client_for, administrator):
    return client_for(administrator)


@pytest.fixture
def kim(organisation):
    return actions.enrol(organisation, given_name="Kim", email="k@example.org", roles=["trainee"])


def link():
    return re.search(r"http\S+", mail.outbox().first().body)[0]


def choose_password(address):
    """Who is signed in afterwards."""
    client = Client()
    form = client.get(address, follow=True).wsgi_request.path
    return client.post(form, CHOSEN, follow=True).wsgi_request.person


def test_an_invitation_signs_its_person_in_once(office, kim, settings):
    settings.PUBLIC_URL = "http://testserver:81/"
    assert "under Mail" in office.post(f"/people/{kim.pk}/invite/", follow=True).text
    assert link().startswith("http://testserver:81/password/")
    assert [choose_password(link()), choose_password(link())] == [kim, None]
    assert authenticate(username="k@example.org", password=CHOSEN["new_password1"]).person == kim


@pytest.mark.parametrize("event", ["age", "new address", "deactivation", "new password"])
def test_a_link_stops_working(office, kim, monkeypatch, event):
    office.post(f"/people/{kim.pk}/invite/")
    later = datetime.now() + timedelta(days=3, minutes=1)  # noqa: DTZ005 - as Django's is
    {
        "age": lambda: monkeypatch.setattr(default_token_generator, "_now", lambda: later),
        "new address": lambda: actions.change_person(kim, email="new@example.org", by=None),
        "deactivation": lambda: actions.set_active(kim, False, by=None),
        "new password": lambda: actions.give_password(kim, by=None),
    }[event]()
    assert choose_password(link()) is None


def test_inviting_many_passes_over_those_who_cannot_or_need_not(office, kim, make_person):
    settled = make_person("Sol Settled", Role.TRAINEE, email="s@example.org")
    unreachable = actions.enrol(kim.organisation, given_name="Una", roles=["trainee"])
    ticked = {"person": [kim.pk, settled.pk, unreachable.pk], "invite": ""}
    assert "No email address for 1" in office.post("/people/selected/", ticked, follow=True).text
    assert [letter.to for letter in mail.outbox()] == [kim.email]


def test_a_forgotten_password_sends_one_link_and_reveals_no_one(client, make_person):
    kim = make_person("Kim", Role.TRAINEE, email="k@example.org")
    names = ["K@example.org", "kim", "nobody"]
    assert len({client.post("/password/forgotten/", {"name": name}).text for name in names}) == 1
    assert mail.outbox().count() == 1
    assert choose_password(link()) == kim


def test_a_reset_shows_the_password_and_ends_their_session(office, client_for, trainee):
    theirs = client_for(trainee)
    reply = office.post(f"/people/{trainee.pk}/password/")
    added = reply.context["added"]
    assert "no-store" in reply["Cache-Control"]
    assert authenticate(username=added.username, password=added.password) == trainee.user
    assert theirs.get("/").status_code == 302


def test_a_new_person_may_be_invited_only_with_an_address(office):
    details = {"given_name": "Lee", "roles": ["trainee"], "sign_in": "invitation"}
    assert "needs an email address" in office.post("/people/add/", details).text
    office.post("/people/add/", details | {"email": "lee@example.org"})
    assert choose_password(link()).name == "Lee"
