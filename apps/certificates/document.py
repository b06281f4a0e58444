"""Draw a certificate as a PDF."""

from django.core.exceptions import ValidationError
from django.template.loader import render_to_string
from django.utils import timezone

from apps.certificates.models import Certificate

_LONG_NAME = 30


def draw(certificate: Certificate) -> bytes:
    try:
        # WeasyPrint takes most of a second to import, and nothing else needs its libraries.
        from apps.certificates import pdf  # noqa: PLC0415
    except OSError as error:
        raise ValidationError(
            "This server lacks Pango, which draws certificates. scripts/setup installs it."
        ) from error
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
        return pdf.render(render_to_string("certificates/document.html", context))
