import json

import pytest
from django.contrib.auth import authenticate
from django.core.management import CommandError, call_command

from apps.accounts.models import Organisation, Role
from apps.accounts.queries import person_for


def test_two_commands_make_a_usable_organisation(db, capsys):
    call_command("create_org", "hills", "--name=Hills Rail", "--timezone=Australia/Perth")
    capsys.readouterr()
    call_command(
        "add_person",
        "--org=hills",
        "--given-name=Kim",
        "--role=administrator",
        "--role=assessor",
        "--json",
    )
    person = person_for(authenticate(**json.loads(capsys.readouterr().out)))
    assert (person.organisation.name, person.roles) == (
        "Hills Rail",
        [Role.ASSESSOR, Role.ADMINISTRATOR],
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["create_org", "RANGES", "--name=X", "--timezone=UTC"], "slug: Another organisation"),
        (["create_org", "two words", "--name=X", "--timezone=UTC"], "slug: Enter a valid"),
        (["create_org", "new", "--name= ", "--timezone=UTC"], "name: This field cannot be blank"),
        (["create_org", "new", "--name=X", "--timezone=Sydney"], "“Sydney” is not a time zone"),
        (["add_person", "--org=nowhere", "--role=trainee"], "No organisation has the slug"),
        (["add_person", "--org=ranges", "--role=trainee"], "needs a given name"),
        (["createsuperuser"], "no superusers"),
    ],
)
def test_bad_input_names_its_cause(organisation, arguments, cause):
    with pytest.raises(CommandError, match=cause):
        call_command(*arguments)
    assert list(Organisation.objects.all()) == [organisation]
