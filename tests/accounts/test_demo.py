import pytest
from django.contrib.auth import authenticate
from django_scopes import scope

from apps.accounts import actions, audit, demo
from apps.accounts.models import Organisation, Role, User
from apps.accounts.queries import person_for


@pytest.fixture(autouse=True)
def _home(db, settings, tmp_path):
    settings.TRAINSTAFF_HOME = tmp_path


def roles_of(sign_ins):
    users = [authenticate(username=s.username, password=s.password) for s in sign_ins]
    return [person_for(user).roles for user in users]


def test_the_demo_loads_once_with_a_private_sign_in_for_each_role():
    first = demo.load_demo()
    assert demo.load_demo() == first
    assert roles_of(first) == [[role] for role in Role]
    assert Organisation.objects.get().is_demo
    assert demo.passwords_file().stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("damage", ["", "[]", "{"])
def test_lost_passwords_are_generated_afresh(damage):
    demo.load_demo()
    demo.passwords_file().write_text(damage)
    assert roles_of(demo.load_demo()) == [[role] for role in Role]


def test_a_changed_password_is_neither_printed_nor_undone():
    demo.load_demo()
    changed = actions.reset_password(User.objects.get(username="demo-trainee"))
    assert demo.load_demo()[0].password is None
    assert authenticate(username="demo-trainee", password=changed)


def test_a_real_organisation_called_demo_is_left_alone():
    actions.create_organisation(slug="demo", name="Real", timezone="UTC")
    demo.load_demo()
    assert dict(Organisation.objects.values_list("slug", "is_demo")) == {
        "demo": False,
        "demo2": True,
    }


def test_only_the_demo_has_the_banner(client_for, trainee):
    demo.load_demo()
    fictitious = person_for(User.objects.get(username="demo-trainee"))
    assert "fictitious" in client_for(fictitious).get("/").text
    assert "fictitious" not in client_for(trainee).get("/").text


def test_the_roster_is_valid_and_loads_once(settings):
    settings.DEMO_LOADERS = settings.DEMO_LOADERS[:1]
    demo.load_demo()
    demo.run_loaders()
    demo.run_loaders()
    organisation = Organisation.objects.get()
    with scope(organisation=organisation):
        for person in organisation.people.all():
            person.clean_fields()
        assert (organisation.people.count(), organisation.employers.count()) == (27, 3)
    assert audit.verify(organisation).problems == []
