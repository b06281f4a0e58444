"""Evidence that does not come from a drill."""

import uuid

from django.db import models

from apps.accounts.models import Organisation, Person
from apps.accounts.write_once import WriteOnceModel


class Evidence(WriteOnceModel):
    """One piece, towards one competency. A mistaken one is set aside at the decision."""

    class Kind(models.TextChoices):
        TEST = "test", "Knowledge test"
        CHECKLIST = "checklist", "Observed on the job"
        UPLOAD = "upload", "Prior learning"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    candidate = models.ForeignKey(Person, models.PROTECT, related_name="evidence")
    code = models.CharField(max_length=110)
    kind = models.CharField(max_length=20, choices=Kind)
    title = models.CharField(max_length=200)
    dated = models.DateField()
    notes = models.TextField(blank=True)
    satisfactory = models.BooleanField(null=True, blank=True)
    """Unknown for an upload, which is judged only at the decision."""
    marks = models.JSONField(default=list, blank=True)
    """Each criterion that it bears on, as {key, title, met}."""
    recorded_by = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    """Nobody, for a test that Trainstaff marked."""
    recorded_at = models.DateTimeField()

    # Only a test has these.
    score = models.PositiveSmallIntegerField(null=True, blank=True)
    out_of = models.PositiveSmallIntegerField(null=True, blank=True)
    pass_mark = models.PositiveSmallIntegerField(null=True, blank=True)

    # Only an upload has these.
    file_name = models.CharField(max_length=120, blank=True)
    file_size = models.PositiveIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True)

    class Meta:
        verbose_name = "piece of evidence"
        verbose_name_plural = "evidence"
        ordering = ["dated", "recorded_at"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.title}"


class Attachment(WriteOnceModel):
    """An upload's bytes, kept apart so that listing evidence never reads them."""

    evidence = models.OneToOneField(
        Evidence, models.PROTECT, primary_key=True, related_name="attachment"
    )
    content_type = models.CharField(max_length=50)
    content = models.BinaryField()

    organisation_path = "evidence__organisation"

    def __str__(self) -> str:
        return self.evidence.file_name
