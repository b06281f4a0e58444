import uuid

from django.db import models

from apps.accounts.models import Organisation, Person
from apps.accounts.tenancy import ScopedModel
from apps.certificates.models.certificate import Certificate
from apps.competency.models import Record


class Batch(ScopedModel):
    """Many certificates, issued in the background."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    title = models.CharField(max_length=200)
    site = models.TextField(blank=True)
    """Where the request came in, for a demo with no public address."""
    requested_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField()
    worked_at = models.DateTimeField(null=True, blank=True)
    """When a worker last got anywhere with it."""
    finished = models.BooleanField(default=False)

    class Meta:
        verbose_name_plural = "batches"

    def __str__(self) -> str:
        return self.title


class Job(ScopedModel):
    """One record in a batch. It is waiting until it has a certificate or a refusal."""

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="jobs")
    record = models.ForeignKey(Record, models.PROTECT, related_name="+")
    certificate = models.ForeignKey(
        Certificate, models.PROTECT, null=True, blank=True, related_name="+"
    )
    refusal = models.TextField(blank=True)

    organisation_path = "batch__organisation"

    def __str__(self) -> str:
        return str(self.record)
