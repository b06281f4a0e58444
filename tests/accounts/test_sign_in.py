import pytest

from apps.accounts import actions
from apps.accounts.models import Role

EMAIL = f"{'kim' * 20}@example.org"  # longer than any username


def add_kim(organisation):
    return actions.add_person(organisation, given_name="Kim", email=EMAIL, roles=[Role.TRAINEE])


@pytest.fixture
def kim(organisation):
    return add_kim(organisation)


def sign_in(client, name, password, **more):
    return client.post("/sign-in/", {"username": name, "password": password, **more}, follow=True)


@pytest.mark.parametrize("name", ["kim", " Kim ", EMAIL.upper()])
def test_either_username_or_email_signs_in(client, kim, name):
    assert sign_in(client, name, kim.password).wsgi_request.person == kim.person


def test_an_email_in_two_organisations_is_told_apart_by_password(client, kim, other_organisation):
    elsewhere = add_kim(other_organisation)
    assert (
        sign_in(client, EMAIL, elsewhere.password).wsgi_request.organisation == other_organisation
    )


@pytest.mark.parametrize("name", ["kim", "nobody"])
def test_a_failure_does_not_say_which_half_was_wrong(client, kim, name):
    assert "do not match" in sign_in(client, name, "wrong").text


def test_a_disabled_sign_in_is_refused(client, kim):
    kim.person.user.is_active = False
    kim.person.user.save()
    assert sign_in(client, "kim", kim.password).wsgi_request.person is None


def test_signing_in_never_leads_to_another_site(client, kim):
    details = {"username": "kim", "password": kim.password, "next": "https://example.org/"}
    assert client.post("/sign-in/", details)["Location"] == "/"


def test_signing_out_ends_the_session(client_for, trainee):
    client = client_for(trainee)
    client.post("/sign-out/")
    assert client.get("/")["Location"] == "/sign-in/?next=/"
