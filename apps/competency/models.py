import uuid

from django.db import models

from apps.accounts.models import Organisation, Person
from apps.accounts.tenancy import ScopedModel
from apps.accounts.write_once import WriteOnceModel
from apps.competency import validity
from apps.drills.models import Seat


class Outcome(models.TextChoices):
    COMPETENT = "competent", "Competent"
    NOT_YET_COMPETENT = "not_yet_competent", "Not Yet Competent"


class Decision(WriteOnceModel):
    """An assessor's judgement of one person's seat in one drill."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="decisions")
    seat = models.ForeignKey(Seat, models.PROTECT, related_name="decisions")
    candidate = models.ForeignKey(Person, models.PROTECT, related_name="decisions_received")
    assessor = models.ForeignKey(Person, models.PROTECT, related_name="decisions_made")
    suggested = models.CharField(max_length=30, choices=Seat.Suggestion, blank=True)
    outcome = models.CharField(max_length=30, choices=Outcome)
    feedback = models.TextField()
    override_reason = models.TextField(blank=True)
    decided_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["seat"], name="one_decision_per_seat"),
            models.CheckConstraint(
                condition=~models.Q(assessor=models.F("candidate")), name="no_self_assessment"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.candidate}: {self.get_outcome_display()}"


class Record(ScopedModel):
    """A competency held for a period. Its wording is copied in, so it outlasts the catalogue."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="records")
    person = models.ForeignKey(Person, models.PROTECT, related_name="records")
    decision = models.OneToOneField(Decision, models.PROTECT, related_name="record")
    code = models.CharField(max_length=50)
    title = models.CharField(max_length=200)
    network = models.CharField(max_length=200)
    assessor_name = models.CharField(max_length=200)
    assessed_on = models.DateField()
    valid_through = models.DateField()

    def __str__(self) -> str:
        return f"{self.person}: {self.code}"

    @property
    def status(self) -> validity.Status:
        return validity.status_on(self.organisation.today(), self.valid_through)
