"""Signed decisions, and what a candidate may do about one."""

import uuid

from django.db import models

from apps.accounts.models import Organisation, Person
from apps.accounts.write_once import WriteOnceModel
from apps.competency.models.evidence import Evidence
from apps.competency.models.rubrics import Rubric
from apps.drills.models import Finding, Seat


class Outcome(models.TextChoices):
    COMPETENT = "competent", "Competent"
    NOT_YET_COMPETENT = "not_yet_competent", "Not Yet Competent"


class Identity(models.TextChoices):
    SIGN_IN = "sign_in", "Their own sign-in only"
    PHOTO_ID = "photo_id", "Photo ID sighted"
    RIW_CARD = "riw_card", "Rail Industry Worker card sighted"
    KNOWN = "known", "Known to the assessor, and seen in person"


class Decision(WriteOnceModel):
    """An assessor's judgement of one candidate for one competency, and all that it rested on."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="decisions")
    candidate = models.ForeignKey(Person, models.PROTECT, related_name="decisions_received")
    assessor = models.ForeignKey(Person, models.PROTECT, related_name="decisions_made")
    credential = models.CharField(max_length=300, blank=True)
    """The assessor's, as it stood that day."""
    code = models.CharField(max_length=110, blank=True)
    title = models.CharField(max_length=200, blank=True)
    is_unit = models.BooleanField(default=False)
    route = models.CharField(max_length=100, blank=True)

    rubric = models.ForeignKey(Rubric, models.PROTECT, null=True, blank=True, related_name="+")
    """None for a decision that is older than rubrics."""
    seats = models.ManyToManyField(Seat, blank=True, related_name="judgements")
    seat = models.ForeignKey(Seat, models.PROTECT, null=True, blank=True, related_name="decisions")
    """The last of `seats` that was finished or, failing that, abandoned. A unit has none."""
    evidence = models.ManyToManyField(Evidence, blank=True, related_name="decisions")
    basis = models.CharField(max_length=64, blank=True)
    """A digest of what was judged, so that it is judged once."""

    suggested = models.CharField(max_length=30, choices=Seat.Suggestion, blank=True)
    reasons = models.JSONField(default=list, blank=True)
    outcome = models.CharField(max_length=30, choices=Outcome)
    feedback = models.TextField()
    override_reason = models.TextField(blank=True)
    identity = models.CharField(max_length=20, choices=Identity, blank=True)
    adjustment = models.TextField(blank=True)
    prior_learning = models.BooleanField(default=False)
    decided_at = models.DateTimeField()

    supersedes = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="successor"
    )
    supersede_reason = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["seat"], condition=models.Q(supersedes=None), name="one_decision_per_seat"
            ),
            models.UniqueConstraint(
                fields=["basis"], condition=~models.Q(basis=""), name="one_decision_per_basis"
            ),
            models.CheckConstraint(
                condition=~models.Q(assessor=models.F("candidate")), name="no_self_assessment"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.candidate}: {self.get_outcome_display()}"

    @property
    def is_competent(self) -> bool:
        return self.outcome == Outcome.COMPETENT

    @property
    def is_superseded(self) -> bool:
        return hasattr(self, "successor")

    @property
    def is_under_appeal(self) -> bool:
        return hasattr(self, "appeal") and not hasattr(self.appeal, "hearing")

    @property
    def national_outcome(self) -> str:
        if self.prior_learning:
            return "51" if self.is_competent else "52"
        return "20" if self.is_competent else "30"

    @property
    def lineage(self) -> list["Decision"]:
        """This decision, then each one that it stands in place of."""
        return [self, *(self.supersedes.lineage if self.supersedes else [])]


class SetAside(WriteOnceModel):
    """A breach, or a piece of other evidence, that a decision did not count."""

    decision = models.ForeignKey(Decision, models.PROTECT, related_name="set_aside")
    finding = models.ForeignKey(Finding, models.PROTECT, null=True, blank=True, related_name="+")
    evidence = models.ForeignKey(Evidence, models.PROTECT, null=True, blank=True, related_name="+")
    reason = models.TextField()

    organisation_path = "decision__organisation"

    def __str__(self) -> str:
        return self.reason


class Acknowledgement(WriteOnceModel):
    """The candidate has read a decision. It does not say that they agree."""

    decision = models.OneToOneField(Decision, models.PROTECT, related_name="acknowledgement")
    made_at = models.DateTimeField()

    organisation_path = "decision__organisation"

    def __str__(self) -> str:
        return f"Acknowledged: {self.decision}"


class Appeal(WriteOnceModel):
    decision = models.OneToOneField(Decision, models.PROTECT, related_name="appeal")
    grounds = models.TextField()
    lodged_at = models.DateTimeField()

    organisation_path = "decision__organisation"

    def __str__(self) -> str:
        return f"Appeal against {self.decision}"


class Hearing(WriteOnceModel):
    class Result(models.TextChoices):
        STANDS = "stands", "The decision stands"
        REASSESS = "reassess", "The candidate is to be reassessed"
        UPHELD = "upheld", "Upheld, with a new decision"

    appeal = models.OneToOneField(Appeal, models.PROTECT, related_name="hearing")
    heard_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    result = models.CharField(max_length=20, choices=Result)
    reasons = models.TextField()
    heard_at = models.DateTimeField()

    organisation_path = "appeal__decision__organisation"

    def __str__(self) -> str:
        return self.get_result_display()
