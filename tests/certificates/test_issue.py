from functools import partial

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django_scopes import scope

from apps.accounts.models import Role
from apps.certificates import queries
from apps.certificates.actions import issue_certificate
from apps.certificates.models import Certificate
from tests.evidence import competent
from tests.racing import at_once


def click_issue(client, record):
    return partial(client.post, f"/certificates/issue/{record.pk}/", follow=True)


@pytest.mark.django_db(transaction=True)
def test_five_quick_clicks_give_one_certificate(client_for, trainee, assessor, administrator):
    record = competent(trainee, assessor)
    replies = at_once(*(click_issue(client_for(administrator), record) for _ in range(5)))
    number = Certificate.objects.get().number
    assert all(f"{number} is issued" in reply.text for reply in replies)


@pytest.mark.django_db(transaction=True)
def test_records_issued_at_once_take_the_next_numbers(client_for, trainee, assessor, administrator):
    records = [competent(trainee, assessor) for _ in range(3)]
    at_once(*(click_issue(client_for(administrator), record) for record in records))
    assert [certificate.serial for certificate in queries.register()] == [3, 2, 1]


def test_each_organisation_numbers_its_own(
    trainee, assessor, administrator, outsider, make_person, set_clock
):
    set_clock("2025-12-31T14:00Z")  # the new year in Sydney, but not yet in Perth
    ours = issue_certificate(competent(trainee, assessor), issued_by=administrator)
    worker = make_person("Wes West", Role.TRAINEE, organisation=outsider.organisation)
    with scope(organisation=outsider.organisation):
        theirs = issue_certificate(competent(worker, outsider), issued_by=outsider)
    assert (ours.number, theirs.number) == ("RANGES-2026-00001", "PLAINS-2025-00001")


def test_a_download_is_the_same_bytes_whatever_changes(
    client_for, trainee, assessor, administrator, set_clock
):
    set_clock("2025-03-17T02:00Z")
    certificate = issue_certificate(competent(trainee, assessor), issued_by=administrator)
    set_clock("2025-04-30T02:00Z")
    trainee.family_name = "Married"
    trainee.save()
    reply = client_for(trainee).get(f"/certificates/{certificate.pk}.pdf")
    assert reply.content == certificate.pdf
    assert reply["Content-Type"] == "application/pdf"
    assert reply["Content-Disposition"] == 'attachment; filename="RANGES-2025-00001.pdf"'


def test_an_expired_record_is_neither_offered_nor_issued(
    trainee, assessor, administrator, set_clock
):
    set_clock("2020-01-15T02:00Z")
    record = competent(trainee, assessor)
    set_clock("2023-01-15T02:00Z")
    assert not queries.awaiting_certificate(trainee.organisation).exists()
    with pytest.raises(ValidationError, match="expired"):
        issue_certificate(record, issued_by=administrator)


def test_only_the_organisations_administrator_issues(trainee, assessor, outsider):
    record = competent(trainee, assessor)
    for person in (trainee, assessor, outsider):
        with pytest.raises(PermissionDenied):
            issue_certificate(record, issued_by=person)


def test_issue_moves_a_record_to_the_searchable_register(
    client_for, trainee, assessor, administrator
):
    client = client_for(administrator)
    driver, signaller = competent(trainee, assessor), competent(trainee, assessor, role="signaller")
    reply = click_issue(client, driver)()
    assert list(reply.context["awaiting"]) == [signaller]

    def found(search):
        return [c.record for c in client.get("/certificates/", {"q": search}).context["page"]]

    assert [found("tess driver"), found("00001"), found("signaller")] == [[driver], [driver], []]
