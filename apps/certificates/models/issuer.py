from typing import Final

from django.db import models

from apps.accounts.models import Organisation
from apps.accounts.tenancy import ScopedModel
from apps.accounts.validators import validate_printable

PICTURES: Final = ("logo", "nrt_logo", "signature")


class Issuer(ScopedModel):
    """The RTO's settings, beyond the name, code and signatory that its Organisation holds."""

    organisation = models.OneToOneField(Organisation, models.PROTECT, related_name="+")
    public_address = models.CharField(max_length=100, blank=True)
    statement_wording = models.CharField(
        max_length=400, blank=True, validators=[validate_printable]
    )
    certificate_wording = models.CharField(
        max_length=400, blank=True, validators=[validate_printable]
    )
    logo = models.BinaryField(default=b"")
    nrt_logo = models.BinaryField(default=b"")
    signature = models.BinaryField(default=b"")
    sealed_key = models.BinaryField(default=b"")

    def __str__(self) -> str:
        return f"Settings of {self.organisation}"

    @property
    def pictures(self) -> dict[str, bytes]:
        return {name: bytes(picture) for name in PICTURES if (picture := getattr(self, name))}
