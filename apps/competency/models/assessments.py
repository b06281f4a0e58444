import uuid

from django.db import models

from apps.accounts.models import Organisation, Person
from apps.accounts.write_once import WriteOnceModel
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
