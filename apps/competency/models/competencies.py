"""What an organisation decides for itself: its own competencies, and how long they last."""

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models

from apps.accounts.models import Organisation
from apps.accounts.tenancy import ScopedModel
from apps.accounts.validators import validate_printable
from apps.competency.catalogue import Kind

_YEARS = [MinValueValidator(1), MaxValueValidator(10)]
_CODE = RegexValidator(r"\A[A-Z0-9][A-Z0-9-]*\Z", "Use only letters, digits and hyphens.")


class OwnCompetency(ScopedModel):
    """One that the organisation defined or, under a shipped code, its edit of that one."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="own_competencies")
    code = models.CharField(max_length=50, validators=[_CODE])
    title = models.CharField(max_length=200, validators=[validate_printable])
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.NETWORK)
    network = models.CharField(max_length=200, blank=True, validators=[validate_printable])
    requires = models.JSONField(default=list, blank=True)
    by_route = models.BooleanField(default=False)
    longest_years = models.PositiveSmallIntegerField(null=True, blank=True, validators=_YEARS)
    level = models.CharField(max_length=100, blank=True, validators=[validate_printable])
    retired = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["organisation", "code"], name="one_competency_per_code")
        ]

    def __str__(self) -> str:
        return self.code


class Periods(ScopedModel):
    organisation = models.OneToOneField(Organisation, models.PROTECT, related_name="periods")
    years = models.PositiveSmallIntegerField(validators=_YEARS)
    expiring_days = models.PositiveSmallIntegerField(
        validators=[MinValueValidator(1), MaxValueValidator(365)]
    )

    def __str__(self) -> str:
        return f"{self.years} years, expiring for {self.expiring_days} days"

    @classmethod
    def of(cls, organisation: Organisation) -> "Periods":
        """The installation's, until the organisation sets its own."""
        try:
            return organisation.periods
        except cls.DoesNotExist:
            return cls(
                organisation_id=organisation.pk,
                years=settings.COMPETENCY_YEARS,
                expiring_days=settings.COMPETENCY_EXPIRING_DAYS,
            )
