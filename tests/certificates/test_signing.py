from io import BytesIO

import pytest
from asn1crypto import pem, x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, pkcs12
from cryptography.x509 import CertificateBuilder
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import SignatureCoverageLevel, validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from apps.accounts import audit
from apps.certificates import keys, queries


def checked(pdf, client):
    """Against the public certificate that the RTO hands out, and nothing else."""
    _, _, root = pem.unarmor(client.get("/certificates/settings/key.pem").content)
    trust = ValidationContext(trust_roots=[x509.Certificate.load(root)], allow_fetching=False)
    (signature,) = PdfFileReader(BytesIO(pdf)).embedded_signatures
    return validate_pdf_signature(signature, trust)


def bundle(private, certificate):
    locked = BestAvailableEncryption(b"open sesame")
    return pkcs12.serialize_key_and_certificates(None, private, certificate, None, locked)


def rsa_bundle(bits):
    private, like = rsa.generate_private_key(65537, bits), keys.generate("Bought key").certificate
    dates = like.not_valid_before_utc, like.not_valid_after_utc
    builder = CertificateBuilder(
        like.subject, like.subject, private.public_key(), 1, *dates, list(like.extensions)
    )
    return bundle(private, builder.sign(private, hashes.SHA256()))


def upload(client, content, password="open sesame"):
    data = {"bundle": SimpleUploadedFile("key.p12", content), "password": password}
    return client.post("/certificates/settings/key/", data, follow=True).text


def test_a_generated_key_signs_the_whole_file_and_an_edit_shows(
    client_for, issue, hold, trainee, registrar
):
    pdf, client = issue(hold(trainee)).pdf, client_for(registrar)
    status = checked(pdf, client)
    assert (status.bottom_line, status.coverage) == (True, SignatureCoverageLevel.ENTIRE_FILE)
    assert status.signing_cert.public_key.curve == ("named", "secp256r1")
    assert not checked(pdf.replace(b"%PDF-1.7", b"%PDF-1.6", 1), client).intact


def test_an_uploaded_key_signs_and_is_not_kept_readable(
    client_for, issue, hold, trainee, registrar
):
    client = client_for(registrar)
    assert "RSA, 2048 bits" in upload(client, rsa_bundle(2048))
    status = checked(issue(hold(trainee)).pdf, client)
    assert status.bottom_line
    assert status.signing_cert.subject.native == {"common_name": "Bought key"}
    assert b"Bought key" not in queries.issuer(registrar.organisation).sealed_key
    assert "sesame" not in "".join(entry.facts_json for entry in audit.entries())


def test_a_key_that_cannot_sign_is_refused_and_the_old_one_stays(client_for, registrar, set_clock):
    good = keys.generate("Good")
    set_clock("1960-01-01T00:00Z")
    old = keys.generate("Old")
    set_clock(good.certificate.not_valid_before_utc.isoformat())
    client = client_for(registrar)
    client.post("/certificates/settings/key/", {"generate": ""})
    before = queries.issuer(registrar.organisation).sealed_key
    assert "password is wrong" in upload(client, bundle(good.private, good.certificate), "nope")
    assert "not a PKCS#12" in upload(client, b"hello")
    assert "over 100 kB" in upload(client, bytes(200_000))
    assert "both a private key and its certificate" in upload(client, bundle(good.private, None))
    assert "at least 2048 bits" in upload(client, rsa_bundle(1024))
    assert "valid only from 31/12/1959" in upload(client, bundle(old.private, old.certificate))
    assert queries.issuer(registrar.organisation).sealed_key == before != b""


def test_a_key_sealed_by_another_server_is_explained(
    client_for, issue, hold, trainee, registrar, settings
):
    client_for(registrar).post("/certificates/settings/key/", {"generate": ""})
    settings.SECRET_KEY = "another"
    with pytest.raises(ValidationError, match="Upload it again"):
        issue(hold(trainee))
    assert "Upload it again" in client_for(registrar).get("/certificates/settings/key/").text
