import uuid

from django.db import models
from django.utils import timezone

from apps.accounts.models import Organisation, Person
from apps.accounts.tenancy import ScopedModel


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

    def __str__(self) -> str:
        return self.title

    @property
    def is_running(self) -> bool:
        return self.status == self.Status.RUNNING


class DrillPart(ScopedModel):
    organisation_path = "drill__organisation"

    class Meta:
        abstract = True


class Seat(DrillPart):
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
    goals = models.JSONField(default=list, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["drill", "key"], name="one_seat_per_key")]

    def __str__(self) -> str:
        return self.label


class Finding(DrillPart):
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
    interpretation = models.TextField(blank=True)

    class Meta:
        ordering = ["seq"]

    def __str__(self) -> str:
        return f"{self.duty} {'kept' if self.kept else 'broken'}"


class Command(DrillPart):
    """What a person, a bot or the desk did. With the edition and seed, these replay the drill."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="commands")
    seq = models.PositiveIntegerField()
    at_ms = models.PositiveBigIntegerField()
    seat = models.SlugField(db_index=False)
    do = models.CharField(max_length=100)
    values = models.JSONField()
    slip = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["seq"]
        constraints = [models.UniqueConstraint(fields=["drill", "seq"], name="one_command_per_seq")]

    def __str__(self) -> str:
        return f"{self.seat}: {self.do}"


class Event(DrillPart):
    """One of the engine's records, whoever may know of it."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="events")
    seq = models.PositiveIntegerField()
    at_ms = models.PositiveBigIntegerField()
    kind = models.CharField(max_length=100)
    text = models.TextField()
    audience = models.JSONField(default=list)
    data = models.JSONField(default=dict)

    class Meta:
        ordering = ["seq"]
        constraints = [models.UniqueConstraint(fields=["drill", "seq"], name="one_event_per_seq")]

    def __str__(self) -> str:
        return self.text


class LogEntry(ScopedModel):
    """An event as one seat is shown it. Each seat counts its own, so no gap betrays a secret."""

    seat = models.ForeignKey(Seat, models.CASCADE, related_name="log")
    n = models.PositiveIntegerField()
    shown = models.JSONField()

    organisation_path = "seat__drill__organisation"

    class Meta:
        verbose_name_plural = "log entries"
        ordering = ["n"]
        constraints = [models.UniqueConstraint(fields=["seat", "n"], name="one_entry_per_n")]

    def __str__(self) -> str:
        return str(self.shown["text"])


class Frame(DrillPart):
    """The line as a seat knew it from this moment. With a blank seat, as it truly was."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="frames")
    seat = models.SlugField(blank=True, db_index=False)
    at_ms = models.PositiveBigIntegerField()
    picture = models.JSONField()

    class Meta:
        ordering = ["at_ms", "pk"]

    def __str__(self) -> str:
        return f"{self.seat or 'The truth'} at {self.at_ms} ms"


class Progress(DrillPart):
    """Where a drill has got to. Locking this row is taking the drill's lock."""

    drill = models.OneToOneField(Drill, models.CASCADE, primary_key=True, related_name="progress")
    turn = models.PositiveIntegerField(default=0)
    """How many times the lock has been taken. It puts broadcasts in order."""
    snapshot = models.TextField()
    revision = models.PositiveIntegerField(default=0)
    """The snapshot's sequence number."""
    digest = models.CharField(max_length=64)

    # The clock read `clock_ms` at `anchored_at`, and has run at `rate` since.
    clock_ms = models.PositiveBigIntegerField(default=0)
    anchored_at = models.DateTimeField(default=timezone.now)
    rate = models.PositiveSmallIntegerField(default=0)
    clock_changes = models.PositiveIntegerField(default=0)

    # Where each log has reached, so that appending never has to read one.
    commands = models.PositiveIntegerField(default=0)
    entries = models.JSONField(default=dict)
    pictures = models.JSONField(default=dict)

    class Meta:
        verbose_name_plural = "progress"

    def __str__(self) -> str:
        return f"{self.clock_ms} ms at {self.rate}×"


class ClockChange(DrillPart):
    """A pause, a change of rate or a skip. `at_ms` and `rate` are how it left the clock."""

    class Cause(models.TextChoices):
        ASKED = "asked"
        COMMAND = "command"
        SKIP = "skip"
        ALERT = "alert"
        UNATTENDED = "unattended"
        ENDED = "ended"

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="clock_changes")
    at_ms = models.PositiveBigIntegerField()
    rate = models.PositiveSmallIntegerField()
    cause = models.CharField(max_length=20, choices=Cause)
    person = models.ForeignKey(Person, models.PROTECT, null=True, blank=True, related_name="+")
    made_at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.rate}× from {self.at_ms} ms"


class Receipt(DrillPart):
    """A client's message that has been applied, so that a resend is not."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="receipts")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    client_id = models.CharField(max_length=100)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["drill", "person", "client_id"], name="applied_once")
        ]

    def __str__(self) -> str:
        return self.client_id


class Presence(DrillPart):
    """An open socket. One whose process died is known by `seen_at` falling behind."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="presences")
    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    channel = models.CharField(max_length=200, unique=True)
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.channel
