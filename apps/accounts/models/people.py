from collections.abc import Iterable
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils import timezone as clock

from apps.accounts.tenancy import ScopedModel
from apps.accounts.validators import validate_printable, validate_timezone, validate_usi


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

    @property
    def email(self) -> str:
        """Django signs this into password links, so that correcting an address cancels them."""
        return self.person.email if hasattr(self, "person") else ""


class Role(models.TextChoices):
    TRAINEE = "trainee", "Trainee"
    ASSESSOR = "assessor", "Assessor"
    ADMINISTRATOR = "administrator", "RTO administrator"


class UsiExemption(models.TextChoices):
    INDIVIDUAL = "INDIV", "INDIV: individual exemption"
    OFFSHORE = "INTOFF", "INTOFF: international student, offshore"


class HealthCategory(models.TextChoices):
    ONE = "1", "Category 1"
    TWO = "2", "Category 2"
    THREE = "3", "Category 3"
    FOUR = "4", "Category 4"


class Employer(ScopedModel):
    """A railway or contractor whose workers the organisation trains."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="employers")
    name = models.CharField(max_length=120, validators=[validate_printable])

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["organisation", "name"], name="one_employer_per_name"),
        ]

    def __str__(self) -> str:
        return self.name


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
    # Someone who has left keeps their records, and cannot sign in.
    is_active = models.BooleanField(default=True)
    worker_id = models.CharField(
        "worker ID", max_length=40, blank=True, validators=[validate_printable]
    )
    employer = models.ForeignKey(
        Employer, models.PROTECT, null=True, blank=True, related_name="people"
    )
    date_of_birth = models.DateField(null=True, blank=True)
    riw_number = models.CharField(
        "Rail Industry Worker number", max_length=30, blank=True, validators=[validate_printable]
    )
    usi = models.CharField("USI", max_length=10, blank=True, validators=[validate_usi])
    usi_verified_by = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+"
    )
    usi_verified_on = models.DateField(null=True, blank=True)
    usi_exemption = models.CharField(
        "USI exemption", max_length=6, blank=True, choices=UsiExemption
    )
    health_category = models.CharField(max_length=1, blank=True, choices=HealthCategory)
    health_review_on = models.DateField("health review date", null=True, blank=True)

    class Meta:
        verbose_name_plural = "people"
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "email"],
                condition=~models.Q(email=""),
                name="one_person_per_email",
            ),
            # Each employer numbers its own workers, so two of them may use the same ID.
            models.UniqueConstraint(
                fields=["employer", "worker_id"],
                condition=~models.Q(worker_id=""),
                name="one_person_per_worker_id",
            ),
            models.UniqueConstraint(
                fields=["organisation", "usi"],
                condition=~models.Q(usi=""),
                name="one_person_per_usi",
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

    @property
    def usi_is_settled(self) -> bool:
        """Verified with the registry, or exempt. A good check character is not enough."""
        return bool(self.usi_exemption or (self.usi and self.usi_verified_on))

    @property
    def has_password(self) -> bool:
        return self.user is not None and self.user.has_usable_password()

    def holds_any(self, roles: Iterable[Role]) -> bool:
        return not set(roles).isdisjoint(self.roles)


class ClassGroup(ScopedModel):
    """People who train together."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="classes")
    name = models.CharField(max_length=120, validators=[validate_printable])
    members = models.ManyToManyField(Person, related_name="classes", blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name = "class"
        verbose_name_plural = "classes"
        constraints = [
            models.UniqueConstraint(fields=["organisation", "name"], name="one_class_per_name"),
        ]

    def __str__(self) -> str:
        return self.name


class Credential(ScopedModel):
    """What entitles someone to assess, and for how long."""

    organisation_path = "person__organisation"

    person = models.ForeignKey(Person, models.PROTECT, related_name="credentials")
    code = models.CharField(max_length=20, validators=[validate_printable])
    title = models.CharField(max_length=120, blank=True, validators=[validate_printable])
    valid_from = models.DateField()
    valid_through = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-valid_from", "-pk"]

    def __str__(self) -> str:
        return f"{self.code} {self.title}".strip()

    def covers(self, day: date) -> bool:
        return self.valid_from <= day <= (self.valid_through or day)
