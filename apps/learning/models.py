import random
import uuid
from functools import cached_property
from typing import Self

from django.db import models

from apps.accounts.models import Organisation, Person
from apps.accounts.tenancy import ScopedModel
from apps.learning.questions import Question


class OwnQuestion(ScopedModel):
    """A question that an organisation wrote, or its edit or withdrawal of a shipped one."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    key = models.SlugField(max_length=40)
    wording = models.JSONField(null=True, blank=True)
    """As in a question file. Nothing, where the shipped wording stands."""
    is_withdrawn = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["organisation", "key"], name="one_question_per_key")
        ]

    def __str__(self) -> str:
        return self.key


class Sitting(ScopedModel):
    """One person's go at a set of questions."""

    class Mode(models.TextChoices):
        QUIZ = "quiz", "Practice questions"
        MOCK = "mock", "Practice test"
        ASSESSMENT = "assessment", "Assessment test"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    mode = models.CharField(max_length=20, choices=Mode)
    title = models.CharField(max_length=200)
    # Both are blank for questions that were not reached from a path.
    rulebook = models.SlugField(blank=True)
    role = models.CharField(max_length=50, blank=True)
    out_of = models.PositiveSmallIntegerField()
    pass_mark = models.PositiveSmallIntegerField()
    score = models.PositiveSmallIntegerField(default=0)
    started_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-started_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["person"],
                condition=models.Q(mode="assessment", ended_at=None),
                name="one_assessment_test_at_a_time",
            )
        ]

    def __str__(self) -> str:
        return self.title

    @property
    def is_quiz(self) -> bool:
        """Each answer is marked as it is given. A test is marked only when it is handed in."""
        return self.mode == self.Mode.QUIZ

    @property
    def is_assessment(self) -> bool:
        return self.mode == self.Mode.ASSESSMENT

    @property
    def passed(self) -> bool:
        return self.ended_at is not None and self.score >= self.pass_mark


class Asked(ScopedModel):
    """A question as it was put. It is copied in, so a later edit cannot alter it."""

    organisation_path = "sitting__organisation"

    sitting = models.ForeignKey(Sitting, models.CASCADE, related_name="asked")
    number = models.PositiveSmallIntegerField()
    key = models.SlugField(max_length=40, db_index=False)
    duty = models.CharField(max_length=20)
    wording = models.JSONField()
    shown = models.JSONField()
    """The options, in the order in which they were shown."""
    given = models.JSONField(default=list, blank=True)
    is_right = models.BooleanField(null=True, blank=True)
    """Unknown until it is marked, and for ever if it was left blank."""
    marked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["number"]
        verbose_name_plural = "asked"
        constraints = [
            models.UniqueConstraint(fields=["sitting", "number"], name="one_question_per_number")
        ]

    def __str__(self) -> str:
        return f"Question {self.number}"

    @classmethod
    def of(cls, question: Question, sitting: Sitting, number: int, chance: random.Random) -> Self:
        return cls(
            sitting=sitting,
            number=number,
            key=question.id,
            duty=question.duty,
            wording=question.as_written(),
            shown=question.shuffled(chance),
        )

    @cached_property
    def question(self) -> Question:
        return Question.read(self.wording)


class Enrolment(ScopedModel):
    """A path that someone follows. The one that they last worked at comes first."""

    organisation_path = "person__organisation"

    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    rulebook = models.SlugField()
    role = models.CharField(max_length=50)
    chosen_at = models.DateTimeField()

    class Meta:
        ordering = ["-chosen_at", "-pk"]
        constraints = [
            models.UniqueConstraint(fields=["person", "rulebook", "role"], name="enrolled_once")
        ]

    def __str__(self) -> str:
        return f"{self.rulebook} {self.role}"


class Assignment(ScopedModel):
    """A role's whole path, or a refresher on some duties, to be done by a date."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    people = models.ManyToManyField(Person, related_name="assignments")
    title = models.CharField(max_length=200)
    rulebook = models.SlugField()
    role = models.CharField(max_length=50, blank=True)
    duties = models.JSONField(default=list, blank=True)
    """Only a refresher has these, and it has no role."""
    reason = models.CharField(max_length=300, blank=True)
    due_on = models.DateField()
    assigned_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    assigned_at = models.DateTimeField()
    withdrawn_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["due_on", "pk"]

    def __str__(self) -> str:
        return self.title
