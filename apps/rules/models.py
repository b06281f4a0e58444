"""What an organisation adds to the shipped rules: its own versions, and its own documents."""

from django.db import models
from django.utils import timezone

from apps.accounts.models import Organisation, Person
from apps.accounts.tenancy import ScopedModel
from apps.accounts.write_once import WriteOnceModel


class Version(WriteOnceModel):
    """A rulebook as an organisation issued it. It holds only what differs from the shipped one."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    rulebook = models.SlugField()
    number = models.PositiveIntegerField()
    effective_on = models.DateField()
    note = models.TextField()
    figures = models.JSONField(default=dict, blank=True)
    switched_off = models.JSONField(default=list, blank=True)
    issued_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    issued_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "rulebook", "number"], name="one_version_per_number"
            )
        ]

    def __str__(self) -> str:
        return f"{self.rulebook} rulebook, {self.label}"

    @property
    def label(self) -> str:
        return f"local version {self.number} of {self.effective_on:%d/%m/%Y}"


class Copy(ScopedModel):
    """An organisation's private copy of a rule document."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    document = models.CharField(max_length=100)
    file_name = models.CharField(max_length=255)
    text = models.TextField()
    loaded_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    loaded_at = models.DateTimeField()

    class Meta:
        verbose_name_plural = "copies"
        constraints = [
            models.UniqueConstraint(fields=["organisation", "document"], name="one_copy_each")
        ]

    def __str__(self) -> str:
        return f"Copy of {self.document}"
