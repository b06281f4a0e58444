"""What happened in a drill, and where it has got to."""

from django.db import models
from django.utils import timezone

from apps.accounts.models import Person
from apps.accounts.tenancy import ScopedModel
from apps.drills.models.drill import Drill, DrillPart, Seat


class Command(DrillPart):
    """What a person, a bot or the desk did. With the edition and seed, these replay the drill."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="commands", db_index=False)
    seq = models.PositiveIntegerField()
    at_ms = models.PositiveBigIntegerField()
    seat = models.SlugField(db_index=False)
    person = models.ForeignKey(
        Person, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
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

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="events", db_index=False)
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

    seat = models.ForeignKey(Seat, models.CASCADE, related_name="log", db_index=False)
    n = models.PositiveIntegerField()
    seq = models.PositiveIntegerField()
    """The event's number in the whole drill. It is never sent."""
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
    revision = models.PositiveIntegerField(default=0)
    """How many turns have changed the railway. It tells a process whether its cache is behind."""
    digest = models.CharField(max_length=64)
    wakes = models.JSONField(default=dict)
    """When each bot next looks up: the only state that commands alone do not rebuild."""

    # The clock read `clock_ms` at `anchored_at`, and has run at `rate` since.
    clock_ms = models.PositiveBigIntegerField(default=0)
    anchored_at = models.DateTimeField(default=timezone.now)
    rate = models.PositiveSmallIntegerField(default=0)
    clock_changes = models.PositiveIntegerField(default=0)
    unattended = models.BooleanField(default=False)
    """It is paused only because everyone had gone."""
    paused_by = models.CharField(max_length=121, blank=True)
    """The name of whoever asked for the present pause."""

    # Where each log has reached, so that appending never has to read one.
    commands = models.PositiveIntegerField(default=0)
    events = models.PositiveIntegerField(default=0)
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
        RETURNED = "returned"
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

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="receipts", db_index=False)
    person = models.ForeignKey(Person, models.PROTECT, related_name="+", db_index=False)
    client_id = models.CharField(max_length=100)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["drill", "person", "client_id"], name="applied_once")
        ]

    def __str__(self) -> str:
        return self.client_id


class Checkpoint(DrillPart):
    """The state as it was after a number of commands, so that only the few since are replayed."""

    drill = models.ForeignKey(Drill, models.CASCADE, related_name="checkpoints")
    at_ms = models.PositiveBigIntegerField()
    commands = models.PositiveIntegerField()
    snapshot = models.TextField()

    class Meta:
        ordering = ["commands"]

    def __str__(self) -> str:
        return f"After {self.commands} commands"
