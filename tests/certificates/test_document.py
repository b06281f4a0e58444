from io import BytesIO

import pytest
from django.core.exceptions import ValidationError
from pypdf import PdfReader

from apps.accounts.models import Role
from apps.certificates.actions import issue_certificate
from apps.certificates.models import Certificate
from tests.evidence import competent


@pytest.fixture
def issue(assessor, administrator):
    return lambda person: issue_certificate(competent(person, assessor), issued_by=administrator)


def text_of(certificate):
    (page,) = PdfReader(BytesIO(certificate.pdf)).pages
    return " ".join(page.extract_text().split())


def test_a_certificate_states_its_facts_and_its_evidence(issue, trainee, set_clock):
    set_clock("2025-06-30T22:30Z")
    certificate = issue(trainee)
    text = text_of(certificate)
    expected = [
        "Certificate of Competency",
        "Ranges Rail Training",
        "RTO code 12345",
        "Tess Trainee",
        "OTHR-DRIVER",
        "30 June 2028",
        "Asha Assessor",
        "Pat Signatory",
        "RANGES-2025-00001",
        "“First train of the day”, 1 July 2025",
        str(certificate.record.decision.seat.drill_id),
        "is a training aid",
    ]
    assert [fact for fact in expected if fact not in text] == []
    assert "Demonstration" not in text


def test_the_demo_says_so(issue, trainee, organisation):
    organisation.is_demo = True
    assert "Demonstration only" in text_of(issue(trainee))


def test_with_no_signatory_the_issuer_authorises_it(issue, trainee, organisation):
    organisation.signatory_name = ""
    assert "Adam Admin" in text_of(issue(trainee))


@pytest.mark.parametrize(
    "name",
    [
        "Nguyễn Thị Hương",
        "Mere Tāmaki",
        "Siŵan Wałęsa",
        "王小明",
        "محمد حسن",
        "<b>Jo</b> O'Neil & Co",
    ],
)
def test_a_name_reads_back_out_of_the_pdf(issue, make_person, name):
    assert name in text_of(issue(make_person(name, Role.TRAINEE)))


def test_the_longest_name_still_fits_one_page(issue, make_person):
    text = text_of(issue(make_person(f"{'W' * 60} {'M' * 60}", Role.TRAINEE)))
    assert "W" * 60 + "M" * 60 in text.replace(" ", "")


def test_a_name_that_no_font_can_print_is_refused_and_not_frozen(issue, make_person):
    with pytest.raises(ValidationError, match="No font on this server can print"):
        issue(make_person("Jo \U0010fffd", Role.TRAINEE))
    assert not Certificate.objects.exists()
