"""A drill, its seats, and the evidence that it leaves."""

import uuid
from typing import Final

from django.db import models
from django.utils import timezone

from apps.accounts.models import Organisation, Person
from apps.accounts.tenancy import ScopedModel

TRUTH: Final = ""
"""In place of a seat's key: the railway as it really is."""


class Edition(ScopedModel):
    """A scenario with its layout and rulebook, as they stood when a drill started from them."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    digest = models.CharField(max_length=64)
    # JSON, but as text: a JSON column may sort keys, and the engine goes through them in order.
    documents = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organisation", "digest"], name="one_edition_per_text")
        ]

    def __str__(self) -> str:
        return self.digest


class Classroom(ScopedModel):
    """Several rooms that an assessor opened together."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    opened_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Class of {self.opened_at:%d/%m/%Y}"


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

    class Ending(models.TextChoices):
        COMPLETED = "completed"
        INCIDENT = "incident", "Ended in an incident"
        TIME_LIMIT = "time_limit", "Ran out of time"
        ABANDONED = "abandoned"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="drills")
    edition = models.ForeignKey(Edition, models.PROTECT, related_name="drills")
    scenario = models.SlugField(max_length=100)
    title = models.CharField(max_length=200)
    rulebook = models.SlugField()
    seed = models.BigIntegerField()
    mode = models.CharField(max_length=20, choices=Mode)
    status = models.CharField(max_length=20, choices=Status, default=Status.RUNNING)
    setting = models.JSONField(default=dict)
    ending = models.CharField(max_length=20, choices=Ending, blank=True)
    outcome = models.TextField(blank=True)
    duration_ms = models.PositiveBigIntegerField(default=0)
    started_at = models.DateTimeField(default=timezone.now)
    ended_at = models.DateTimeField(null=True, blank=True)

    # Only a shared drill has these.
    code = models.CharField(max_length=10, blank=True)
    host = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    begun_at = models.DateTimeField(null=True, blank=True)
    classroom = models.ForeignKey(
        Classroom, models.PROTECT, null=True, blank=True, related_name="rooms"
    )
    room_number = models.PositiveSmallIntegerField(null=True, blank=True)

    # Only a retry has these: the drill that it was taken from, and the moment.
    origin = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    origin_ms = models.PositiveBigIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "code"],
                condition=~models.Q(code=""),
                name="one_drill_per_code",
            ),
            models.CheckConstraint(
                condition=models.Q(origin=None) | models.Q(mode="practice"),
                name="a_retry_is_practice",
            ),
        ]

    def __str__(self) -> str:
        return self.title

    @property
    def is_running(self) -> bool:
        return self.status == self.Status.RUNNING

    @property
    def is_assessment(self) -> bool:
        return self.mode == self.Mode.ASSESSMENT

    @property
    def is_shared(self) -> bool:
        return bool(self.code)

    @property
    def has_begun(self) -> bool:
        return not self.is_shared or self.begun_at is not None

    @property
    def spaced_code(self) -> str:
        return f"{self.code[:3]}-{self.code[3:]}"


class DrillPart(ScopedModel):
    organisation_path = "drill__organisation"

    class Meta:
        abstract = True


class Seat(DrillPart):
    """One job in a drill. With no holder, a bot does it."""

    class Suggestion(models.TextChoices):
        COMPETENT = "competent", "Competent"
        NOT_YET_COMPETENT = "not_yet_competent", "Not Yet Competent"
        INSUFFICIENT_EVIDENCE = "insufficient_evidence", "Insufficient evidence"

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="seats")
    key = models.SlugField()
    role = models.CharField(max_length=50)
    label = models.CharField(max_length=200)
    playable = models.BooleanField(default=True)
    person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="seats")
    """Whose evidence it is: the first to work it. Anyone after them is a relief."""
    suggested = models.CharField(max_length=30, choices=Suggestion, blank=True)
    reasons = models.JSONField(default=list, blank=True)
    goals = models.JSONField(default=list, blank=True)

    holder = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    from_desk = models.BooleanField(default=False)
    """The holder is an assessor who has taken it over."""
    seen_at = models.DateTimeField(default=timezone.now)
    """When its holder took it, or last closed its console."""
    signed_off_ms = models.PositiveBigIntegerField(null=True, blank=True)
    inherited = models.JSONField(default=list, blank=True)
    """Each [duty, message, time] left owing to the holder, and until when it is not their fault."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["drill", "key"], name="one_seat_per_key"),
            models.UniqueConstraint(fields=["drill", "holder"], name="one_seat_each"),
        ]

    def __str__(self) -> str:
        return self.label

    @property
    def is_held(self) -> bool:
        """By someone whose sign-in still works."""
        holder = self.holder
        return bool(holder and holder.user and holder.user.is_active)

    @property
    def worker(self) -> Person | None:
        """Who answers for it now. A holder who has signed off only looks on."""
        return self.holder if self.signed_off_ms is None else None


class Holding(ScopedModel):
    """A spell in a seat. With no person, it was a bot's."""

    seat = models.ForeignKey(Seat, models.CASCADE, related_name="holdings")
    person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    from_desk = models.BooleanField(default=False)
    from_ms = models.PositiveBigIntegerField()
    until_ms = models.PositiveBigIntegerField(null=True, blank=True)

    organisation_path = "seat__drill__organisation"

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.person or 'A bot'} from {self.from_ms} ms"


class Note(DrillPart):
    """An assessor's remark on a moment."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="notes")
    seat = models.ForeignKey(Seat, models.CASCADE, null=True, blank=True, related_name="+")
    author = models.ForeignKey(Person, models.PROTECT, related_name="+")
    at_ms = models.PositiveBigIntegerField()
    text = models.TextField()

    class Meta:
        ordering = ["at_ms", "pk"]

    def __str__(self) -> str:
        return self.text


class Finding(DrillPart):
    """A duty seen kept or broken. The duty is copied in, so a later rulebook cannot alter it."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="findings")
    seat = models.ForeignKey(Seat, models.CASCADE, related_name="findings")
    person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    """Who held the seat at the time. Nobody, for a bot or a duty that lapsed at a handover."""
    seq = models.PositiveIntegerField()
    at_ms = models.PositiveBigIntegerField()
    duty = models.CharField(max_length=20)
    kept = models.BooleanField()
    critical = models.BooleanField(default=False)
    slip = models.BooleanField(default=False)
    message = models.TextField(blank=True)
    duty_text = models.TextField()
    reference = models.CharField(max_length=200)
    interpretation = models.TextField(blank=True)

    class Meta:
        ordering = ["seq"]

    def __str__(self) -> str:
        return f"{self.duty} {'kept' if self.kept else 'broken'}"
