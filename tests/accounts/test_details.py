from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError

from apps.accounts import actions, audit, queries
from apps.accounts.models import ClassGroup, Credential, Employer, Person, Role
from apps.accounts.validators import validate_usi
from tests.racing import at_once


@pytest.fixture
def office(client_for, administrator):
    return client_for(administrator)


@pytest.fixture
def enrol(organisation):
    return lambda name, **more: actions.enrol(
        organisation, given_name=name, **{"roles": [Role.TRAINEE], **more}
    )


@pytest.mark.parametrize("usi", ["BNGH7C75FN", "BP6LKB3C7X", "RVJ5DM8LXJ", "PDGGW5XLXW"])
def test_a_published_usi_is_accepted_but_not_thereby_verified(enrol, usi):
    person = enrol("Al", usi=f"{usi[:5].lower()} {usi[5:]}")
    assert (person.usi, person.usi_is_settled) == (usi, False)


@pytest.mark.parametrize(
    ("usi", "cause"),
    [("BNGH7C75FM", "check"), ("BNHG7C75FN", "check"), ("BNGH7C75F", "has 9"), ("BNGH7C75F0", "0")],
)
def test_a_bad_usi_is_refused(usi, cause):
    with pytest.raises(ValidationError, match=cause):
        validate_usi(usi)


def test_verification_is_of_one_usi_and_the_trail_never_holds_it(office, enrol, administrator):
    al = enrol("Al", usi="BNGH7C75FN")
    for usi, on, reply in [
        ("BP6LKB3C7X", "2020-01-01", "not the USI on record"),
        (al.usi, "2999-01-01", "in the future"),
        (al.usi, "2020-01-01", "recorded as verified"),
    ]:
        sent = {"usi": usi, "on": on}
        assert reply in office.post(f"/people/{al.pk}/usi/", sent, follow=True).text
    al.refresh_from_db()
    assert (al.usi_verified_by, al.usi_verified_on) == (administrator, date(2020, 1, 1))

    office.post(f"/people/{al.pk}/edit/", {"given_name": "Alan", "usi": "BP6LKB3C7X"})
    al.refresh_from_db()
    assert not al.usi_is_settled
    assert audit.entries_about(al).first().facts == {"given_name": "Al → Alan", "usi": "changed"}


@pytest.mark.parametrize(
    ("details", "cause"),
    [
        ({"worker_id": "a1", "employer": "HILL LINE"}, "Al already has this worker ID"),
        ({"usi": "BNGH7C75FN", "employer": "New Line"}, "Al already has this USI"),
        ({"date_of_birth": "2999-01-01"}, "01/01/2999 is in the future"),
    ],
)
def test_a_refused_edit_changes_nothing(office, enrol, details, cause):
    enrol("Al", worker_id="A1", employer="Hill Line", usi="BNGH7C75FN")
    bo = enrol("Bo", worker_id="A1")
    assert cause in office.post(f"/people/{bo.pk}/edit/", {"given_name": "X", **details}).text
    assert (Person.objects.get(pk=bo.pk).name, Employer.objects.count()) == ("Bo", 1)


def test_the_last_administrator_who_can_sign_in_stays(office, administrator, enrol):
    spare = enrol("Spare", roles=[Role.ADMINISTRATOR])
    here = f"/people/{administrator.pk}"
    for address in (f"{here}/roles/", f"{here}/deactivate/"):
        reply = office.post(address, {"roles": ["trainee"]}, follow=True)
        assert "only administrator" in reply.text
    actions.give_password(spare, by=administrator)
    assert office.post(f"{here}/roles/", {"roles": ["trainee"]})["Location"] == "/"
    assert list(queries.administrators()) == [spare]


@pytest.mark.django_db(transaction=True)
def test_two_administrators_cannot_remove_each_other_at_once(administrator, make_person):
    other = make_person("Ann Other", Role.ADMINISTRATOR)

    def remove(person):
        try:
            actions.set_active(person, False, by=None)
        except ValidationError:
            return False
        return True

    assert sorted(at_once(lambda: remove(other), lambda: remove(administrator))) == [False, True]


def test_deactivating_ends_a_session_and_can_be_undone(office, client_for, trainee):
    theirs = client_for(trainee)
    office.post(f"/people/{trainee.pk}/deactivate/")
    assert theirs.get("/").status_code == 302
    assert "Reactivate them" in office.post(f"/people/{trainee.pk}/password/", follow=True).text
    office.post(f"/people/{trainee.pk}/reactivate/")
    assert client_for(trainee).get("/").status_code == 200


def test_a_credential_covers_its_first_and_last_days(office, enrol):
    al = enrol("Al", roles=[Role.ASSESSOR])
    address = f"/people/{al.pk}/credentials/"
    terms = {"code": "tae40122", "valid_from": "2024-03-01", "valid_through": "2024-02-01"}
    assert "cannot end before" in office.post(address, terms).text
    office.post(address, terms | {"valid_through": "2025-02-28"})
    held = Credential.objects.get(code="TAE40122")
    days = [date(2024, 2, 29), date(2024, 3, 1), date(2025, 2, 28), date(2025, 3, 1)]
    assert [queries.credential_on(al, day) for day in days] == [None, held, held, None]

    office.post(f"{address}{held.pk}/", terms | {"valid_through": ""})
    assert queries.credential_on(al, days[-1]) == held
    office.post(f"{address}{held.pk}/", {"remove": ""})
    assert [entry.action for entry in audit.entries_about(al)[:3]] == [
        "credential.removed",
        "credential.changed",
        "credential.added",
    ]


def test_a_class_takes_only_its_own_organisations_people(office, trainee, assessor, outsider):
    office.post("/classes/", {"name": "Drivers"})
    assert "already called" in office.post("/classes/", {"name": " drivers"}).text
    group = ClassGroup.objects.get()
    ticked = {"person": [trainee.pk, assessor.pk, outsider.pk, "x"], "group": group.pk}
    office.post("/people/selected/", ticked)
    office.post(f"/classes/{group.pk}/remove/{assessor.pk}/")
    office.post(f"/classes/{group.pk}/", {"name": "Guards"})
    assert list(ClassGroup.members.through.objects.values_list("classgroup__name", "person")) == [
        ("Guards", trainee.pk)
    ]
    office.post(f"/classes/{group.pk}/", {"remove": ""})
    assert (ClassGroup.objects.count(), Person.objects.contains(trainee)) == (0, True)


def test_the_list_and_its_export_are_filtered_alike(office, enrol, organisation):
    soon = organisation.today() + timedelta(90)
    elise = enrol("Élise", employer="Hill Line", usi_exemption="INDIV", health_review_on=soon)
    enrol("Bo", worker_id="W-7", health_review_on=soon + timedelta(1))
    enrol("Cy", roles=[Role.ASSESSOR])
    actions.set_active(enrol("Di"), False, by=None)
    for query, name in {
        "q=élise": "Élise",
        "q=w-7+bo": "Bo",
        f"employer={elise.employer_id}": "Élise",
        "show=health": "Élise",
        "show=usi": "Bo",
        "show=credential": "Cy",
        "show=inactive": "Di",
    }.items():
        assert [person.name for person in office.get(f"/people/?{query}").context["page"]] == [name]
        lines = office.get(f"/people/export.csv?{query}").text.splitlines()
        assert [line.split(",")[0] for line in lines[1:]] == [name]
