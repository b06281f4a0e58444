import uuid

from django.db import models

from apps.accounts.models import Organisation, Person
from apps.accounts.write_once import WriteOnceModel
from apps.certificates import codes
from apps.competency.models import Record


class Certificate(WriteOnceModel):
    """A Certificate of Competency or a Statement of Attainment, frozen at issue."""

    class Kind(models.TextChoices):
        CERTIFICATE = "certificate", "Certificate of Competency"
        STATEMENT = "statement", "Statement of Attainment"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="certificates")
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.CERTIFICATE)
    holder = models.ForeignKey(Person, models.PROTECT, related_name="certificates_held")
    records: "models.ManyToManyField[Record, Line]" = models.ManyToManyField(
        Record, through="Line", related_name="certificates"
    )
    serial = models.PositiveIntegerField()
    number = models.CharField(max_length=60)
    code = models.CharField(max_length=codes.LENGTH, unique=True, default=codes.new_code)
    holder_name = models.CharField(max_length=200)
    issuer_name = models.CharField(max_length=120)
    issued_by = models.ForeignKey(Person, models.PROTECT, related_name="certificates_issued")
    issued_on = models.DateField()
    replaces = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="replacement"
    )
    reissue_reason = models.TextField(blank=True)
    key_fingerprint = models.CharField(max_length=64, blank=True)
    """Blank on one from version 0.1, which is unsigned and does not show its code."""
    # In the row, so that a number and its document are committed together or not at all.
    pdf = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "serial"], name="one_certificate_per_serial"
            ),
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def spaced_code(self) -> str:
        return codes.spaced(self.code)

    @property
    def is_statement(self) -> bool:
        return self.kind == self.Kind.STATEMENT

    @property
    def is_revoked(self) -> bool:
        return hasattr(self, "revocation")

    @property
    def is_replaced(self) -> bool:
        return hasattr(self, "replacement")

    @property
    def is_live(self) -> bool:
        return not (self.is_revoked or self.is_replaced)

    @property
    def lineage(self) -> list["Certificate"]:
        """This one, then each that it stands in place of."""
        return [self, *(self.replaces.lineage if self.replaces else [])]


class Line(WriteOnceModel):
    """A record as listed on a certificate. A statement may list several units."""

    certificate = models.ForeignKey(Certificate, models.PROTECT, related_name="lines")
    record = models.ForeignKey(Record, models.PROTECT, related_name="lines")
    original = models.BooleanField(default=True)
    """False on a reissue."""

    organisation_path = "certificate__organisation"

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["record"], condition=models.Q(original=True), name="one_original_per_record"
            ),
        ]

    def __str__(self) -> str:
        return self.record.code


class Revocation(WriteOnceModel):
    certificate = models.OneToOneField(Certificate, models.PROTECT, related_name="revocation")
    revoked_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    revoked_on = models.DateField()
    reason = models.TextField()

    organisation_path = "certificate__organisation"

    def __str__(self) -> str:
        return f"Revocation of {self.certificate}"
