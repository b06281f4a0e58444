import uuid
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.core.validators import MinValueValidator
from django.db import models
from django.utils import timezone

from apps.accounts.models import Organisation, Person
from apps.accounts.tenancy import ScopedModel
from apps.accounts.validators import validate_printable
from apps.accounts.write_once import WriteOnceModel
from apps.competency import validity
from apps.competency.catalogue import Kind
from apps.competency.models.competencies import Periods
from apps.competency.validity import Status

_PRINTABLE = [validate_printable]


class Record(ScopedModel):
    """A competency held for a period. Its wording is copied in, so it outlasts the catalogue."""

    class Basis(models.TextChoices):
        ASSESSMENT = "assessment", "Assessment"
        PRIOR_LEARNING = "prior_learning", "Prior learning"
        CREDIT_TRANSFER = "credit_transfer", "Credit transfer"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="records")
    person = models.ForeignKey(Person, models.PROTECT, related_name="records")
    # None for a record that was imported or entered from paper.
    decision = models.OneToOneField(
        "competency.Decision", models.PROTECT, null=True, blank=True, related_name="record"
    )
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.NETWORK)
    basis = models.CharField(max_length=20, choices=Basis, default=Basis.ASSESSMENT)
    code = models.CharField(max_length=50)
    title = models.CharField(max_length=200)
    network = models.CharField(max_length=200, blank=True)
    level = models.CharField(max_length=100, blank=True)
    # Blank covers the whole network.
    route = models.CharField(max_length=100, blank=True, validators=_PRINTABLE)
    assessor_name = models.CharField(max_length=200, validators=_PRINTABLE)
    assessor_qualifications = models.CharField(max_length=200, blank=True, validators=_PRINTABLE)
    provider = models.CharField(max_length=200, blank=True, validators=_PRINTABLE)
    assessed_on = models.DateField()
    valid_through = models.DateField(null=True, blank=True)
    made_at = models.DateTimeField(default=timezone.now)
    # An annulled record should never have been made. It is kept, and counts for nothing.
    annulled_on = models.DateField(null=True, blank=True)
    annulled_because = models.TextField(blank=True)
    # Derived by `actions.records.settle`, so that the database can filter and count a large roster.
    governs = models.BooleanField(default=True)
    hold = models.CharField(max_length=20, blank=True)

    class Meta:
        indexes = [
            models.Index(
                fields=["organisation", "code", "hold", "valid_through", "person", "governs"],
                condition=models.Q(governs=True),
                name="governing_records",
            )
        ]

    def __str__(self) -> str:
        return f"{self.person}: {self.code}"

    @property
    def is_unit(self) -> bool:
        return self.kind == Kind.UNIT

    @property
    def line(self) -> tuple[str, str]:
        """What a record shares with its renewals."""
        return self.code, self.route.casefold()

    @property
    def status(self) -> Status:
        return self.status_on(self.organisation.today())

    def status_on(self, day: date) -> Status:
        """Its own, whatever its prerequisites. For many, prefetch `person__record_changes`."""
        if self.annulled_on:
            return Status.WITHDRAWN
        if change := self.held_by(self.person.record_changes.all(), day):
            return Status(change.kind)
        warning = Periods.of(self.organisation).expiring_days
        return validity.status_on(day, self.valid_through, warning)

    def held_by(self, changes: Iterable["RecordChange"], day: date) -> "RecordChange | None":
        """The suspension or withdrawal in force, given the holder's changes in order.

        A suspension outlasts a renewal. A withdrawal does not reach a later assessment.
        """
        suspension = withdrawal = None
        for change in changes:
            if change.line != self.line or change.effective_on > day:
                continue
            if change.kind == RecordChange.Kind.SUSPENDED:
                suspension = change
                continue
            suspension = None
            if change.kind == RecordChange.Kind.REINSTATED:
                if withdrawal and change.record_id in {self.pk, withdrawal.record_id}:
                    withdrawal = None
            elif change.record_id == self.pk or self.assessed_on < change.effective_on:
                withdrawal = withdrawal or change
        return withdrawal or suspension


class RecordChange(WriteOnceModel):
    """A suspension, withdrawal or reinstatement, from the start of a day."""

    class Kind(models.TextChoices):
        SUSPENDED = "suspended"
        WITHDRAWN = "withdrawn"
        REINSTATED = "reinstated"

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    record = models.ForeignKey(Record, models.PROTECT, related_name="changes")
    # The record's own, repeated so that one query finds all that bear on a person.
    person = models.ForeignKey(Person, models.PROTECT, related_name="record_changes")
    code = models.CharField(max_length=50)
    route = models.CharField(max_length=100, blank=True)
    kind = models.CharField(max_length=20, choices=Kind)
    effective_on = models.DateField()
    reason = models.TextField(max_length=2000)
    made_by = models.ForeignKey(Person, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["effective_on", "pk"]

    def __str__(self) -> str:
        return f"{self.code} {self.kind}"

    @property
    def line(self) -> tuple[str, str]:
        return self.code, self.route.casefold()


class Supervision(ScopedModel):
    """Leave to do a job that one is not certified for, beside someone who is."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, related_name="supervisions")
    supervisor = models.ForeignKey(Person, models.PROTECT, related_name="supervising")
    code = models.CharField(max_length=50)
    starts_on = models.DateField()
    ends_on = models.DateField()
    # The first day on which it no longer applied, if it was cut short.
    stopped_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["starts_on"]

    def __str__(self) -> str:
        return f"{self.person}: {self.code} under {self.supervisor}"

    def covers(self, day: date) -> bool:
        return self.starts_on <= day <= self.ends_on and day < (self.stopped_on or date.max)


class Training(ScopedModel):
    """A course or a spell of instruction, for the regulation 30 record."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, related_name="training")
    title = models.CharField(max_length=200, validators=_PRINTABLE)
    provider = models.CharField(max_length=200, validators=_PRINTABLE)
    started_on = models.DateField()
    finished_on = models.DateField()
    hours = models.DecimalField(
        max_digits=6, decimal_places=2, validators=[MinValueValidator(Decimal("0.01"))]
    )
    retraining_due = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-finished_on"]

    def __str__(self) -> str:
        return f"{self.person}: {self.title}"


class Reminder(WriteOnceModel):
    """That someone has been told. The constraint is what makes the sweep safe to rerun."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    record = models.ForeignKey(Record, models.PROTECT, related_name="reminders")
    recipient = models.ForeignKey(Person, models.PROTECT, related_name="+")
    # 90, 30 or 7, or 0 once it has expired.
    days = models.PositiveSmallIntegerField()
    sent_on = models.DateField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["record", "recipient", "days"], name="remind_once")
        ]

    def __str__(self) -> str:
        return f"{self.recipient}: {self.days} days"
