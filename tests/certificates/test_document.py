from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from pypdf import PdfReader

from apps.accounts.models import Role
from apps.certificates import actions, images
from apps.certificates.models import Certificate
from apps.competency.actions.records import grant
from apps.competency.catalogue import Competency
from tests.certifying import ADDRESS, WORDING
from tests.evidence import competent


def pictures_in(certificate):
    return len(PdfReader(BytesIO(certificate.pdf)).pages[0].images)


def test_a_certificate_states_its_facts_by_the_organisations_calendar(
    issue, trainee, assessor, set_clock, text_of, monkeypatch
):
    encoded, qr_code = [], images.qr_code
    monkeypatch.setattr(images, "qr_code", lambda link: encoded.append(link) or qr_code(link))
    set_clock("2025-06-30T22:30Z")  # 08:30 on 1 July in Sydney
    certificate = issue(competent(trainee, assessor))
    text = text_of(certificate)
    expected = [
        "Certificate of Competency",
        "Ranges Rail Training",
        "RTO code 12345",
        "Tess Trainee",
        "OTHR-DRIVER",
        "Assessed 1 July 2025",
        "Issued 1 July 2025",
        "Valid through 30 June 2028",
        "Asha Assessor",
        "Pat Signatory",
        "RANGES-2025-00001",
        certificate.spaced_code,
        "is a training aid",
    ]
    assert [fact for fact in expected if fact not in text] == []
    assert "Demonstration" not in text
    assert encoded == [f"{ADDRESS}/certificates/verify/{certificate.spaced_code}/"]
    assert (
        pictures_in(certificate) == 2
    )  # its logo and QR code: the NRT logo is for statements alone


def test_a_statement_lists_the_units_and_both_logos_but_never_the_usi(
    issue, hold, learner, text_of
):
    hold(learner, "TLIF0008")
    statement = issue(hold(learner, "TLIC3017"))
    text = text_of(statement)
    expected = [
        "Statement of Attainment",
        "Lee Learner",
        "TLIC3017 Shunt rolling stock",
        "TLIF0008 Apply safety critical",
        "RTO code 12345",
        "Pat Signatory",
        WORDING,
        statement.number,
    ]
    assert [fact for fact in expected if fact not in text] == []
    assert learner.usi not in text
    assert "Valid through" not in text
    assert pictures_in(statement) == 3


def test_the_demo_says_so_and_needs_no_address_or_signatory(
    hold, trainee, administrator, organisation, text_of
):
    organisation.is_demo, organisation.signatory_name = True, ""
    organisation.save()
    site = "http://127.0.0.1:8123/"
    text = text_of(actions.issue_certificate(hold(trainee), issued_by=administrator, site=site))
    assert "Demonstration only" in text
    assert "Adam Admin" in text
    assert f"{site}certificates/verify/" in text


@pytest.mark.parametrize(
    "name", ["Nguyễn Tāmaki Siŵan Wałęsa", "王小明", "محمد حسن", "<b>Jo</b> O'Neil & Co"]
)
def test_a_name_reads_back_out_of_the_pdf(issue, hold, make_person, name, text_of):
    assert name in text_of(issue(hold(make_person(name, Role.TRAINEE))))


def test_the_longest_name_and_many_units_keep_to_one_page_each(issue, learner, text_of):
    learner.given_name, learner.family_name = "W" * 60, "M" * 60
    learner.save()
    fields = {"assessed_on": learner.organisation.today(), "assessor_name": "Asha", "by": None}
    units = [
        grant(learner, Competency(code=f"U{n:02}", title="Couple wagons", kind="unit"), **fields)
        for n in range(13)
    ]
    first, second = issue(units[0]), issue(units[-1])
    assert "W" * 60 + "M" * 60 in text_of(first).replace(" ", "")
    assert [text_of(each).count("Couple wagons") for each in (first, second)] == [12, 1]


def test_a_name_that_no_font_can_print_is_refused_and_not_frozen(issue, hold, make_person):
    with pytest.raises(ValidationError, match="No font on this server can print"):
        issue(hold(make_person("Jo \U0010fffd", Role.TRAINEE)))
    assert not Certificate.objects.exists()
