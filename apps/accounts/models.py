from collections.abc import Iterable
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils import timezone as clock

from apps.accounts.tenancy import ScopedModel
from apps.accounts.validators import validate_printable, validate_timezone


class Organisation(models.Model):
    """A training organisation. Everything but shipped content belongs to exactly one."""

    slug = models.SlugField(
        unique=True, max_length=40, error_messages={"unique": "Another organisation has this slug."}
    )
    name = models.CharField(max_length=120, validators=[validate_printable])
    timezone = models.CharField(max_length=64, validators=[validate_timezone])
    is_demo = models.BooleanField(default=False)
    rto_code = models.CharField(max_length=20, blank=True, validators=[validate_printable])
    signatory_name = models.CharField(max_length=80, blank=True, validators=[validate_printable])
    signatory_title = models.CharField(max_length=80, blank=True, validators=[validate_printable])

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    def date_of(self, moment: datetime) -> date:
        """The day on which a moment fell, by this organisation's calendar."""
        return moment.astimezone(self.zone).date()

    def today(self) -> date:
        return self.date_of(clock.now())


class User(AbstractBaseUser):
    """A sign-in. Who it belongs to, and what it may do, is on its Person."""

    username = models.CharField(max_length=60, unique=True)
    is_active = models.BooleanField(default=True)

    USERNAME_FIELD = "username"

    objects = BaseUserManager["User"]()


class Role(models.TextChoices):
    TRAINEE = "trainee", "Trainee"
    ASSESSOR = "assessor", "Assessor"
    ADMINISTRATOR = "administrator", "RTO administrator"


class Person(ScopedModel):
    """Someone in an organisation. Records outlive sign-ins, so the user is optional."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="people")
    user = models.OneToOneField(User, models.SET_NULL, null=True, blank=True)
    # Either may be blank: some people have one name.
    given_name = models.CharField(max_length=60, blank=True, validators=[validate_printable])
    family_name = models.CharField(max_length=60, blank=True, validators=[validate_printable])
    email = models.EmailField(blank=True, db_index=True)
    is_trainee = models.BooleanField(default=False)
    is_assessor = models.BooleanField(default=False)
    is_administrator = models.BooleanField(default=False)

    class Meta:
        verbose_name_plural = "people"
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "email"],
                condition=~models.Q(email=""),
                name="one_person_per_email",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        return f"{self.given_name} {self.family_name}".strip()

    @property
    def roles(self) -> list[Role]:
        return [role for role in Role if getattr(self, f"is_{role}")]

    def holds_any(self, roles: Iterable[Role]) -> bool:
        return not set(roles).isdisjoint(self.roles)
