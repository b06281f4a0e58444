import pytest
from django.contrib.auth import authenticate
from django.core.exceptions import ValidationError
from django_scopes import ScopeError, scope

from apps.accounts import actions
from apps.accounts.models import Person, Role


def add(organisation, **details):
    return actions.add_person(organisation, **{"roles": [Role.TRAINEE], **details})


def test_a_person_is_tidied_and_may_hold_several_roles(organisation):
    added = add(
        organisation,
        given_name="  Mere  Ana",
        family_name="Ta\u0304maki",
        email=" Mere@Example.ORG ",
        roles=[Role.ASSESSOR, Role.TRAINEE],
    )
    person = Person.objects.get()
    assert (person.name, person.email, person.roles, added.username) == (
        "Mere Ana Tāmaki",
        "mere@example.org",
        [Role.TRAINEE, Role.ASSESSOR],
        "mere.ana.tamaki",
    )
    assert authenticate(username=added.username, password=added.password) == person.user


def test_usernames_never_collide(organisation, other_organisation):
    usernames = [
        add(organisation, given_name="Kim").username,
        add(other_organisation, family_name="Kim").username,
        add(organisation, given_name="王小明").username,
        add(organisation, given_name="李华").username,
    ]
    assert usernames == ["kim", "kim2", "worker", "worker2"]


@pytest.mark.parametrize(
    ("details", "cause"),
    [
        ({"given_name": " "}, "needs a given name"),
        ({"given_name": "Lee", "roles": []}, "at least one role"),
        ({"given_name": "Lee", "email": "lee"}, "valid email"),
        ({"given_name": "Lee", "email": "KIM@example.org"}, "already has the address"),
        ({"given_name": "Jo"}, "Jo is already here"),
        ({"given_name": "Lee\u202e"}, r"U\+202E"),
        ({"given_name": "L" * 61}, "at most 60"),
    ],
)
def test_a_bad_person_is_refused_with_the_cause(organisation, details, cause):
    add(organisation, given_name="Kim", email="kim@example.org")
    add(organisation, given_name="Jo")
    with pytest.raises(ValidationError, match=cause):
        add(organisation, **details)
    assert Person.objects.count() == 2


def test_queries_see_one_organisation_and_fail_outside_any(trainee, outsider):
    assert list(Person.objects.all()) == [trainee]
    with scope(organisation=outsider.organisation):
        assert list(Person.objects.all()) == [outsider]


def test_a_query_with_no_scope_raises(other_organisation):
    with pytest.raises(ScopeError):
        Person.objects.count()


def test_the_people_page_shows_a_password_once_and_names_as_text(
    client_for, administrator, outsider
):
    client = client_for(administrator)
    reply = client.post("/people/", {"given_name": "<b>Kim</b>", "roles": ["assessor"]})
    password = reply.context["added"].password
    assert password in reply.text
    assert "no-store" in reply["Cache-Control"]

    later = client.get("/people/").text
    assert "&lt;b&gt;Kim&lt;/b&gt;" in later
    assert password not in later
    assert outsider.name not in later


def test_the_people_page_explains_a_refusal(client_for, administrator):
    reply = client_for(administrator).post("/people/", {"roles": ["trainee"]})
    assert "A person needs a given name" in reply.text
    assert Person.objects.count() == 1
