"""What the office keeps besides its people: the audit trail, mail, and files awaiting import."""

import json
import uuid
from typing import Any

from django.db import models

from apps.accounts.models.people import Organisation, Person
from apps.accounts.tenancy import ScopedModel
from apps.accounts.write_once import WriteOnceModel


class AuditEntry(WriteOnceModel):
    """One change. It copies the names that it needs, so it reads the same after they change."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    number = models.PositiveBigIntegerField()
    at = models.DateTimeField()
    actor = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    actor_name = models.TextField(blank=True)
    action = models.CharField(max_length=80)
    subject_type = models.CharField(max_length=80, blank=True)
    subject_id = models.CharField(max_length=80, blank=True)
    subject_name = models.TextField(blank=True)
    # Text, because a database's JSON type may respell what was hashed.
    facts_json = models.TextField()
    digest = models.CharField(max_length=64)

    class Meta:
        verbose_name_plural = "audit entries"
        indexes = [models.Index(fields=["subject_type", "subject_id"], name="audit_by_subject")]
        constraints = [
            models.UniqueConstraint(fields=["organisation", "number"], name="one_entry_per_number"),
        ]

    @property
    def facts(self) -> dict[str, Any]:
        """Empty if they have been damaged, so that the trail can still be read."""
        try:
            return dict(json.loads(self.facts_json))
        except (TypeError, ValueError):
            return {}


class AuditHead(ScopedModel):
    """The trail's last link, kept apart from it so that entries cut from the end are missed."""

    organisation = models.OneToOneField(Organisation, models.PROTECT, related_name="+")
    number = models.PositiveBigIntegerField(default=0)
    digest = models.CharField(max_length=64, blank=True)


class Mail(ScopedModel):
    class Status(models.TextChoices):
        KEPT = "kept", "Kept, not sent"
        WAITING = "waiting", "Waiting to go"
        SENT = "sent", "Sent"
        FAILED = "failed", "Failed"

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    to = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    # It holds a link that sets a password, so its body is dropped once it has gone.
    is_private = models.BooleanField(default=False)
    status = models.CharField(max_length=8, choices=Status, db_index=True)
    written_at = models.DateTimeField()
    due_at = models.DateTimeField()
    attempts = models.PositiveSmallIntegerField(default=0)
    failure = models.TextField(blank=True)


class Upload(ScopedModel):
    """A file between its preview and its import. Any web process may get the confirmation."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    page = models.CharField(max_length=200)
    name = models.TextField()
    content = models.BinaryField()
    at = models.DateTimeField()


class DemoLoad(ScopedModel):
    """A part of the demo that has been loaded, and so is not loaded again."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    loader = models.CharField(max_length=200)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organisation", "loader"], name="one_load_per_loader"),
        ]
