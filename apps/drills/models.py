import uuid

from django.db import models
from django.utils import timezone

from apps.accounts.models import Organisation, Person
from apps.accounts.tenancy import ScopedModel


class Drill(ScopedModel):
    """One run of a scenario."""

    class Mode(models.TextChoices):
        GUIDED = "guided"
        PRACTICE = "practice"
        ASSESSMENT = "assessment"

    class Status(models.TextChoices):
        RUNNING = "running"
        FINISHED = "finished"
        ABANDONED = "abandoned"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="drills")
    scenario = models.SlugField(max_length=100)
    title = models.CharField(max_length=200)
    rulebook = models.SlugField()
    seed = models.BigIntegerField()
    mode = models.CharField(max_length=20, choices=Mode)
    status = models.CharField(max_length=20, choices=Status, default=Status.RUNNING)
    outcome = models.TextField(blank=True)
    started_at = models.DateTimeField(default=timezone.now)
    ended_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.title


class Seat(ScopedModel):
    """One job in a drill. With no person, a bot does it."""

    class Suggestion(models.TextChoices):
        COMPETENT = "competent", "Competent"
        NOT_YET_COMPETENT = "not_yet_competent", "Not Yet Competent"
        INSUFFICIENT_EVIDENCE = "insufficient_evidence", "Insufficient evidence"

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="seats")
    key = models.SlugField()
    role = models.CharField(max_length=50)
    label = models.CharField(max_length=200)
    person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="seats")
    suggested = models.CharField(max_length=30, choices=Suggestion, blank=True)
    reasons = models.JSONField(default=list, blank=True)

    organisation_path = "drill__organisation"

    class Meta:
        constraints = [models.UniqueConstraint(fields=["drill", "key"], name="one_seat_per_key")]

    def __str__(self) -> str:
        return self.label


class Finding(ScopedModel):
    """A duty seen kept or broken. The duty is copied in, so a later rulebook cannot alter it."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="findings")
    seat = models.ForeignKey(Seat, models.CASCADE, related_name="findings")
    seq = models.PositiveIntegerField()
    at_ms = models.PositiveBigIntegerField()
    duty = models.CharField(max_length=20)
    kept = models.BooleanField()
    critical = models.BooleanField(default=False)
    slip = models.BooleanField(default=False)
    message = models.TextField(blank=True)
    duty_text = models.TextField()
    reference = models.CharField(max_length=200)

    organisation_path = "drill__organisation"

    class Meta:
        ordering = ["seq"]

    def __str__(self) -> str:
        return f"{self.duty} {'kept' if self.kept else 'broken'}"
