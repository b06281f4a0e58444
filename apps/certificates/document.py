"""Draw and sign a certificate or a statement."""

import os
from collections.abc import Iterator
from math import ceil
from typing import Final

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse

from apps.accounts.printing import render_sheet
from apps.certificates import images, keys
from apps.certificates.models import Certificate, Issuer
from apps.competency.models import Record

_FITS: Final = ("roomy", "snug", "tight", "tightest")
"""Classes in certificate.css, each of which sets the page smaller than the last."""
_LONG_NAME: Final = 30
_LINE: Final = 70
_MOST_LINES: Final = 12


def that_fit(units: list[Record]) -> list[Record]:
    """As many as one page holds, from the first on."""
    while sum(ceil((len(u.code) + len(u.title)) / _LINE) for u in units) > _MOST_LINES:
        units = units[:-1]
    return sorted(units, key=lambda unit: unit.code)


def draw(certificate: Certificate, records: list[Record], issuer: Issuer, site: str) -> bytes:
    # pyHanko takes half a second to import, and nothing else needs it.
    from apps.certificates.signing import sign  # noqa: PLC0415

    key = keys.unseal(issuer.sealed_key)
    key.check_dates()
    # Only the demo gets this far with no public address.
    address = issuer.public_address or site or settings.PUBLIC_URL or _this_computer()
    verify_at = address.rstrip("/") + reverse("certificates:verify")
    pictures = issuer.pictures | {"qr": images.qr_code(f"{verify_at}{certificate.spaced_code}/")}
    pdf = render_sheet(layouts(certificate, records, issuer, verify_at), pictures)
    return sign(pdf, key, f"{certificate.get_kind_display()} {certificate.number}")


def _this_computer() -> str:
    return f"http://127.0.0.1:{os.environ.get('PORT') or 8000}"


def layouts(
    certificate: Certificate, records: list[Record], issuer: Issuer, verify_at: str
) -> Iterator[str]:
    """The page's HTML, set smaller each time."""
    organisation = certificate.organisation
    name, title = organisation.signatory_name, organisation.signatory_title
    if not name:
        name, title = certificate.issued_by.name, "RTO administrator"
    wording = issuer.statement_wording if certificate.is_statement else issuer.certificate_wording
    context = {
        "certificate": certificate,
        "organisation": organisation,
        "issuer": issuer,
        "records": records,
        "record": records[0],
        "wording": wording,
        "signatory_name": name,
        "signatory_title": title,
        "verify_at": verify_at,
        "long_name": len(certificate.holder_name) > _LONG_NAME,
        "long_credits": max(map(len, [name + title, records[0].assessor_name, verify_at])) > _LINE,
    }
    for fit in _FITS:
        yield render_to_string("certificates/document.html", context | {"fit": fit})
