import re

from apps.accounts.models import Role
from tests.evidence import played


def tallies(client):
    page = client.get("/").text
    return [" ".join(found) for found in re.findall(r"<strong>(\d+)</strong> <span>(.*?)<", page)]


def test_each_role_sees_only_what_waits_for_it(client_for, trainee, assessor, administrator):
    played(trainee)
    assert [tallies(client_for(person)) for person in (trainee, assessor, administrator)] == [
        ["1 run of yours waiting for an assessor"],
        ["1 assessment to mark"],
        ["1 person with no verified USI"],
    ]


def test_a_new_organisation_is_told_how_to_begin(client_for, administrator, make_person):
    assert "Setting up" in client_for(administrator).get("/").text
    make_person("Tess Trainee", Role.TRAINEE)
    assert "Setting up" not in client_for(administrator).get("/").text
