from io import BytesIO

import pytest
from pypdf import PdfReader

from apps.accounts.models import Role
from apps.certificates import document
from apps.certificates.actions import issue_certificate
from apps.competency.actions.records import grant
from apps.competency.queries.competencies import catalogue_of
from tests import certifying


@pytest.fixture
def registrar(administrator):
    """An administrator whose RTO settings are complete."""
    certifying.set_up(administrator)
    return administrator


@pytest.fixture
def issue(registrar):
    return lambda record: issue_certificate(record, issued_by=registrar)


@pytest.fixture
def hold(organisation):
    """Enter a record from paper, assessed today unless told otherwise."""

    def enter(person, code="OTHR-DRIVER", **fields):
        fields = {"assessed_on": organisation.today(), "assessor_name": "Asha Assessor"} | fields
        return grant(person, catalogue_of(organisation)[code], by=None, **fields)

    return enter


@pytest.fixture
def learner(make_person, administrator, organisation):
    """Someone whose USI has been verified."""
    person = make_person("Lee Learner", Role.TRAINEE)
    person.usi, person.usi_verified_by = "BNGH7C75FN", administrator
    person.usi_verified_on = organisation.today()
    person.save()
    return person


@pytest.fixture
def undrawn(monkeypatch):
    """For tests that never open the PDF, which is most of what an issue costs."""
    monkeypatch.setattr(document, "draw", lambda certificate, *_: certificate.number.encode())


@pytest.fixture
def text_of():
    def read(certificate):
        (page,) = PdfReader(BytesIO(certificate.pdf)).pages
        return " ".join(page.extract_text().split())

    return read
