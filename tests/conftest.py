"""Organisations and people. Asking for `organisation` also puts the test inside its scope."""

import gc
from datetime import date, datetime

import pytest
from django.test import Client
from django.utils import timezone
from django_scopes import scope

from apps.accounts import actions
from apps.accounts.models import Credential, Role


def pytest_collection_finish():
    # Thousands of collected tests would otherwise be walked by every full collection.
    gc.freeze()


@pytest.fixture
def organisation(db):
    made = actions.create_organisation(
        slug="ranges",
        name="Ranges Rail Training",
        timezone="Australia/Sydney",
        rto_code="12345",
        signatory_name="Pat Signatory",
        signatory_title="Chief Executive",
    )
    with scope(organisation=made):
        yield made


@pytest.fixture
def other_organisation(db):
    return actions.create_organisation(
        slug="plains", name="Plains Rail", timezone="Australia/Perth"
    )


@pytest.fixture
def make_person(organisation):
    def make(name, *roles, organisation=organisation, email=""):
        given, _, family = name.partition(" ")
        person = actions.add_person(
            organisation, given_name=given, family_name=family, email=email, roles=roles
        ).person
        if person.is_assessor:
            Credential(person=person, code="TAE40122", valid_from=date(2015, 1, 1)).save()
        return person

    return make


@pytest.fixture
def trainee(make_person):
    return make_person("Tess Trainee", Role.TRAINEE)


@pytest.fixture
def assessor(make_person):
    return make_person("Asha Assessor", Role.ASSESSOR)


@pytest.fixture
def administrator(make_person):
    return make_person("Adam Admin", Role.ADMINISTRATOR)


@pytest.fixture
def outsider(make_person, other_organisation):
    """Someone who holds every role, in another organisation."""
    return make_person("Olive Outsider", *Role, organisation=other_organisation)


@pytest.fixture
def client_for(db):
    def signed_in(person):
        client = Client()
        client.force_login(person.user)
        return client

    return signed_in


@pytest.fixture
def set_clock(monkeypatch):
    """Fix Django's idea of now at an ISO time."""

    def set_to(moment):
        monkeypatch.setattr(timezone, "now", lambda: datetime.fromisoformat(moment))

    return set_to
