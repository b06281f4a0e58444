import uuid

from django.db import models

from apps.accounts.models import Organisation, Person
from apps.accounts.write_once import WriteOnceModel
from apps.competency.models import Record


class Certificate(WriteOnceModel):
    """A Certificate of Competency, frozen at issue."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="certificates")
    record = models.ForeignKey(Record, models.PROTECT, related_name="certificates")
    serial = models.PositiveIntegerField()
    number = models.CharField(max_length=60)
    holder_name = models.CharField(max_length=200)
    issued_by = models.ForeignKey(Person, models.PROTECT, related_name="certificates_issued")
    issued_on = models.DateField()
    # In the row, so that a number and its document are committed together or not at all.
    pdf = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["record"], name="one_certificate_per_record"),
            models.UniqueConstraint(
                fields=["organisation", "serial"], name="one_certificate_per_serial"
            ),
        ]

    def __str__(self) -> str:
        return self.number
