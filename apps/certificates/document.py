"""Draw a certificate as a PDF."""

from django.template.loader import render_to_string
from django.utils import timezone

from apps.accounts.printing import render_pdf
from apps.certificates.models import Certificate

_LONG_NAME = 30


def draw(certificate: Certificate) -> bytes:
    seat = certificate.record.decision.seat
    context = {
        "certificate": certificate,
        "organisation": certificate.organisation,
        "record": certificate.record,
        "seat": seat,
        "drill": seat.drill,
        "long_name": len(certificate.holder_name) > _LONG_NAME,
    }
    with timezone.override(certificate.organisation.zone):
        return render_pdf(render_to_string("certificates/document.html", context))
