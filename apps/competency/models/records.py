import uuid

from django.db import models

from apps.accounts.models import Organisation, Person
from apps.accounts.tenancy import ScopedModel
from apps.competency import validity
from apps.competency.models.assessments import Decision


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
