"""An organisation's own drills: each a draft, its latest check, and the versions published."""

import json
import uuid
from typing import Any

from django.db import models
from django.utils import timezone

from apps.accounts.models import Organisation, Person
from apps.accounts.tenancy import ScopedModel
from apps.accounts.write_once import WriteOnceModel


class Written(models.Model):
    # JSON, but as text: a JSON column may sort keys, and the engine goes through them in order.
    text = models.TextField()

    class Meta:
        abstract = True

    @property
    def data(self) -> dict[str, Any]:
        data: dict[str, Any] = json.loads(self.text)
        return data


class Draft(Written, ScopedModel):
    """A scenario with its line, saved as it is typed and so not always playable."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    slug = models.SlugField(help_text="What its published versions go by.")
    title = models.CharField(max_length=120)
    revision = models.PositiveIntegerField(default=1)
    withdrawn = models.BooleanField(default=False)
    saved_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    saved_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organisation", "slug"], name="one_draft_per_slug")
        ]

    def __str__(self) -> str:
        return self.title


class Check(Written, ScopedModel):
    """The bots' trial of a draft, as it stood when the trial was asked for."""

    organisation_path = "draft__organisation"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    draft = models.ForeignKey(Draft, models.CASCADE, related_name="checks")
    rulebook_version = models.PositiveIntegerField(help_text="0 for the shipped rulebook.")
    requested_at = models.DateTimeField(default=timezone.now)
    worked_at = models.DateTimeField(null=True, blank=True)
    starts = models.PositiveSmallIntegerField(default=0)
    seeds_done = models.PositiveSmallIntegerField(default=0)
    finished = models.BooleanField(default=False)
    report = models.JSONField(default=dict, blank=True)

    def __str__(self) -> str:
        return f"Check of {self.draft}"

    @property
    def is_lawful(self) -> bool:
        return bool(self.report.get("lawful"))

    @property
    def is_fit_to_assess(self) -> bool:
        return self.is_lawful and not (self.report["no_duties"] or self.report["no_evidence"])


class Publication(Written, WriteOnceModel):
    """A version of a draft that people can play."""

    organisation_path = "draft__organisation"

    draft = models.ForeignKey(Draft, models.PROTECT, related_name="publications")
    number = models.PositiveIntegerField()
    exercises = models.JSONField(default=list, blank=True)
    for_assessment = models.BooleanField(default=False)
    published_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    published_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["draft", "number"], name="one_publication_per_number")
        ]

    def __str__(self) -> str:
        return f"{self.draft}, version {self.number}"
