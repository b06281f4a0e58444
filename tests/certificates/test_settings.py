from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from apps.accounts import audit
from apps.certificates import queries
from tests.certifying import picture


@pytest.fixture
def save(client_for, administrator):
    client = client_for(administrator)
    return lambda **data: client.post(
        "/certificates/settings/", {"name": "Ranges Rail Training"} | data, follow=True
    )


def test_settings_are_saved_and_only_what_changed_is_audited(save, organisation):
    values = {"rto_code": "999", "public_address": "HTTPS://Rail.Example.org/"}
    page = save(**values, logo=picture(size=(3000, 1000)), statement_wording="One\r\n  sentence.")
    issuer = queries.issuer(organisation)
    organisation.refresh_from_db()
    assert (organisation.rto_code, issuer.public_address) == ("999", "https://rail.example.org")
    assert issuer.statement_wording == "One sentence."
    assert Image.open(BytesIO(issuer.logo)).size == (700, 233)
    assert "does not yet answer to rail.example.org" in page.text

    save(**values, statement_wording="One sentence.")
    assert set(queries.issuer(organisation).pictures) == {"logo"}
    save(**values, statement_wording="One sentence.", remove="logo")
    assert queries.issuer(organisation).pictures == {}
    removal, first = audit.entries_about(issuer)
    assert first.facts["rto_code"] == {"from": "12345", "to": "999"}
    assert list(removal.facts) == ["logo"]


def test_bad_settings_are_named_and_nothing_is_saved(save, organisation):
    vast = BytesIO()
    Image.new("1", (6000, 6000)).save(vast, "PNG")
    pictures = {
        "not a PNG or JPEG": b"<svg/>",
        "it is damaged": picture().read()[:80],
        "over 2 MB": bytes(2 * 1024 * 1024 + 1),
        "over 25 megapixels": vast.getvalue(),
    }
    for reason, content in pictures.items():
        (error,) = save(logo=SimpleUploadedFile("a.png", content)).context["form"].errors["logo"]
        assert reason in error
    addresses = ["rail.example", "ftp://rail.example", "https://rail.example/a", "https://[", "a b"]
    for address in [*addresses, "https://a@rail.example", "https://rail.example:x"]:
        assert list(save(public_address=address).context["form"].errors) == ["public_address"]
    assert list(save(name="Rail\u202e").context["form"].errors) == ["name"]
    assert queries.issuer(organisation).pk is None
