from functools import cached_property

from django.db import models
from django.utils import timezone

from apps.accounts.models import Organisation, Person
from apps.accounts.write_once import WriteOnceModel
from apps.competency.criteria import Criterion


class Rubric(WriteOnceModel):
    """One version of what a competency is marked against. Its duties are copied in whole."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    code = models.CharField(max_length=110)
    version = models.PositiveIntegerField()
    content = models.JSONField()
    published_by = models.ForeignKey(
        Person, models.PROTECT, null=True, blank=True, related_name="+"
    )
    """Nobody, when the version only follows the shipped duties."""
    published_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "code", "version"], name="one_rubric_per_version"
            )
        ]

    def __str__(self) -> str:
        return f"{self.code} rubric, version {self.version}"

    @cached_property
    def criteria(self) -> list[Criterion]:
        return [Criterion.model_validate(entry) for entry in self.content]
