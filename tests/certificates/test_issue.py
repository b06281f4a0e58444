from datetime import date, timedelta
from functools import partial

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django_scopes import scope

from apps.accounts import audit
from apps.accounts.models import Role
from apps.certificates import actions, conditions, document, queries
from apps.certificates.actions import issue_certificate, reissue, revoke
from apps.certificates.models import Certificate
from apps.competency.actions.records import annul, change_standing
from tests.certifying import certified
from tests.evidence import competent
from tests.racing import at_once

pytestmark = pytest.mark.usefixtures("undrawn")


def click_issue(client, record):
    return partial(client.post, f"/certificates/issue/{record.pk}/", follow=True)


def refusal(call, *arguments, **options):
    with pytest.raises(ValidationError) as refused:
        call(*arguments, **options)
    return refused.value.messages


def suspend(record, by):
    change_standing(record, "suspended", by=by, effective_on=record.assessed_on, reason="SPAD")


@pytest.mark.django_db(transaction=True)
def test_five_quick_clicks_give_one_certificate(client_for, hold, trainee, registrar):
    record = hold(trainee)
    replies = at_once(*(click_issue(client_for(registrar), record) for _ in range(5)))
    number = Certificate.objects.get().number
    assert all(f"{number} is issued" in reply.text for reply in replies)
    assert audit.entries().filter(action="signing_key.changed").count() == 1


@pytest.mark.django_db(transaction=True)
def test_records_issued_at_once_take_the_next_numbers(client_for, hold, trainee, registrar):
    records = [hold(trainee, f"OTHR-{role}") for role in ("DRIVER", "SIGNALLER", "CONTROLLER")]
    at_once(*(click_issue(client_for(registrar), record) for record in records))
    assert [certificate.serial for certificate in queries.register()] == [3, 2, 1]


def test_each_organisation_numbers_its_own(issue, hold, trainee, outsider, make_person, set_clock):
    set_clock("2025-12-31T14:00Z")  # the new year in Sydney, but not yet in Perth
    ours = issue(hold(trainee))
    worker = make_person("Wes West", Role.TRAINEE, organisation=outsider.organisation)
    with scope(organisation=outsider.organisation):
        theirs = certified(competent(worker, outsider), outsider)
    assert (ours.number, theirs.number) == ("RANGES-2026-00001", "PLAINS-2025-00001")


def test_a_download_is_the_same_bytes_whatever_changes(
    client_for, issue, hold, trainee, registrar, set_clock, monkeypatch
):
    set_clock("2025-03-17T02:00Z")
    certificate = issue(hold(trainee))
    set_clock("2025-04-30T02:00Z")
    monkeypatch.setattr(document, "draw", lambda *_: b"drawn again")
    trainee.family_name = "Married"
    trainee.save()
    actions.change_settings({"name": "Renamed Rail"}, by=registrar)
    reply = client_for(trainee).get(f"/certificates/{certificate.pk}.pdf")
    assert (reply.content, certificate.issued_on) == (certificate.pdf, date(2025, 3, 17))
    assert reply["Content-Type"] == "application/pdf"
    assert reply["Content-Disposition"] == 'attachment; filename="RANGES-2025-00001.pdf"'


def test_a_renewal_has_its_own_certificate_and_the_old_one_stays(issue, hold, trainee, set_clock):
    set_clock("2024-05-10T02:00Z")
    old = issue(hold(trainee))
    set_clock("2027-03-01T02:00Z")
    new = issue(hold(trainee))
    assert [(c, c.records.get().valid_through) for c in queries.register()] == [
        (new, date(2030, 2, 28)),
        (old, date(2027, 5, 9)),
    ]


def test_an_expired_record_is_neither_offered_nor_issued(issue, hold, trainee):
    record = hold(trainee, assessed_on=date(2020, 1, 15))
    assert not queries.awaiting_certificate(trainee.organisation, entered=True).exists()
    (reason,) = refusal(issue, record)
    assert "ran out after 14/01/2023" in reason


def test_a_statement_is_refused_with_every_unmet_condition(hold, trainee, administrator):
    actions.change_settings({"rto_code": "", "signatory_name": ""}, by=administrator)
    needs = "the RTO code, the RTO’s logo, the NRT logo, an authorised signatory"
    assert refusal(issue_certificate, hold(trainee, "TLIC3017"), issued_by=administrator) == [
        "Tess Trainee has no USI, and there is no exemption.",
        "The public address is not set, and each QR code holds it for good.",
        f"A Statement of Attainment needs {needs}, the prescribed wording.",
    ]
    assert not Certificate.objects.exists()


def test_a_usi_must_be_verified_or_exempt(issue, hold, trainee):
    trainee.usi = "BP6LKB3C7X"
    trainee.save()
    record = hold(trainee, "TLIC3017")
    assert "USI has not been verified" in refusal(issue, record)[0]
    trainee.usi, trainee.usi_exemption = "", "INDIV"
    trainee.save()
    assert issue(record).is_statement


def test_prerequisites_are_needed_but_a_health_review_is_not(issue, hold, trainee):
    trainee.health_review_on = date(2020, 1, 1)
    trainee.save()
    hold(trainee, "ORA-CODE")
    record = hold(trainee, "ORA-SAFEWORKING")
    (reason,) = refusal(issue, record)
    assert reason.startswith("Its prerequisite ")
    assert "ORA Addendum" in reason
    hold(trainee, "ORA-ADDENDUM")
    assert issue(record).records.get() == record


def test_only_the_organisations_own_standing_record_is_certified(issue, hold, learner, registrar):
    renewed = hold(learner, assessed_on=learner.organisation.today() - timedelta(9))
    annulled = hold(learner, "OTHR-SIGNALLER")
    annul(annulled, by=registrar, reason="Wrong person")
    hold(learner)
    reasons = {
        "has taken over": renewed,
        "was annulled": annulled,
        "credit transfer": hold(learner, "TLIC3017", basis="credit_transfer"),
        "Other RTO assessed this": hold(learner, "TLIF0008", provider="Other RTO"),
    }
    for reason, record in reasons.items():
        assert reason in refusal(issue, record)[0]


def test_a_suspension_while_the_pdf_is_drawn_stops_the_issue(
    issue, hold, trainee, registrar, monkeypatch
):
    record = hold(trainee)
    monkeypatch.setattr(document, "draw", lambda *_: suspend(record, registrar) or b"")
    assert "has been suspended" in refusal(issue, record)[0]
    assert not Certificate.objects.exists()


@pytest.mark.parametrize(
    ("days_ago", "flag", "pressing"),
    [
        (19, "Due in 11 days", False),
        (20, "Due in 10 days", True),
        (30, "Due today", True),
        (31, "Overdue since 30/03/2026", True),
    ],
)
def test_a_statement_near_its_thirty_days_is_flagged(
    client_for, issue, hold, learner, assessor, registrar, set_clock, days_ago, flag, pressing
):
    set_clock("2026-03-31T02:00Z")
    decided = competent(learner, assessor)
    decision, decided.decision = decided.decision, None
    decided.save()
    day = date(2026, 3, 31) - timedelta(days_ago)
    unit = hold(learner, "TLIC3017", assessed_on=day, decision=decision)
    page = client_for(registrar).get("/certificates/").text
    assert flag in page
    assert ("near or past the limit" in page) == pressing
    issue(unit)
    assert not conditions.pressing(learner.organisation).exists()


def test_only_the_organisations_administrator_changes_anything(
    issue, hold, trainee, assessor, outsider
):
    record = hold(trainee)
    certificate = issue(record)
    for person in (trainee, assessor, outsider):
        with pytest.raises(PermissionDenied):
            issue_certificate(record, issued_by=person)
        for change in (revoke, reissue):
            with pytest.raises(PermissionDenied):
                change(certificate, "Because", by=person)


def test_issue_moves_a_record_to_the_searchable_register(client_for, trainee, assessor, registrar):
    client = client_for(registrar)
    driver, signaller = competent(trainee, assessor), competent(trainee, assessor, role="signaller")
    assert list(click_issue(client, driver)().context["awaiting"]) == [signaller]
    issued = Certificate.objects.get()

    def found(search):
        return list(client.get("/certificates/", {"q": search}).context["page"])

    searches = ["tess driver", "00001", issued.spaced_code.lower(), "signaller"]
    assert list(map(found, searches)) == [[issued], [issued], [issued], []]


def test_revoke_and_reissue_happen_once_each_and_are_audited(
    client_for, issue, hold, trainee, registrar
):
    old = issue(hold(trainee))
    trainee.family_name = "Corrected"
    trainee.save()
    post = partial(client_for(registrar).post, f"/certificates/{old.pk}/", follow=True)
    assert "This field is required" in post({"do": "revoke", "reason": " "}).text
    assert "is revoked" in post({"do": "revoke", "reason": "Misspelt"}).text
    assert "already revoked" in post({"do": "revoke", "reason": "Again"}).text
    assert "was revoked" in click_issue(client_for(registrar), old.records.get())().text
    for _ in range(2):
        post({"do": "reissue", "reason": "Name mended"})
    assert "Certificate replaced" in post({}).text
    new, _ = queries.register()
    assert (new.replaces, new.holder_name, new.serial) == (old, "Tess Corrected", 2)
    assert new.code != old.code
    assert [(e.action, e.facts.get("reason")) for e in audit.entries_about(old).reverse()] == [
        ("certificate.issued", None),
        ("certificate.revoked", "Misspelt"),
        ("certificate.replaced", "Name mended"),
    ]
    assert audit.verify(trainee.organisation).problems == []


def test_a_reissued_statement_lists_only_the_units_that_stand(issue, hold, learner, registrar):
    kept, doubted = hold(learner, "TLIC3017"), hold(learner, "TLIF0008")
    first = issue(kept)
    suspend(doubted, registrar)
    second = reissue(first, "One unit is in doubt", by=registrar)
    assert list(second.records.all()) == [kept]
    day = doubted.assessed_on
    change_standing(doubted, "reinstated", by=registrar, effective_on=day, reason="Cleared")
    assert set(reissue(second, "Cleared", by=registrar).records.all()) == {kept, doubted}
