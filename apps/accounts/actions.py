"""Writes. Each refuses bad input with a ValidationError, and then changes nothing."""

import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field

from django.contrib.auth.hashers import make_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django_scopes import scope

from apps.accounts import queries
from apps.accounts.models import Organisation, Person, Role, User
from apps.accounts.passwords import generate_password


@dataclass(frozen=True)
class SignIn:
    """A new sign-in. Only the password's hash is stored, so this is the one chance to show it."""

    person: Person
    username: str
    password: str = field(repr=False)


def create_organisation(
    *,
    slug: str,
    name: str,
    timezone: str,
    rto_code: str = "",
    signatory_name: str = "",
    signatory_title: str = "",
    is_demo: bool = False,
) -> Organisation:
    organisation = Organisation(
        slug=slug.lower(),
        name=_tidy(name),
        timezone=timezone,
        rto_code=_tidy(rto_code),
        signatory_name=_tidy(signatory_name),
        signatory_title=_tidy(signatory_title),
        is_demo=is_demo,
    )
    with transaction.atomic():
        organisation.full_clean()
        organisation.save()
    return organisation


def add_person(
    organisation: Organisation,
    *,
    given_name: str = "",
    family_name: str = "",
    email: str = "",
    roles: Collection[str],
    username: str = "",
) -> SignIn:
    """Add a person with a generated password, and a username made from their name if need be."""
    person = Person(
        organisation=organisation,
        given_name=_tidy(given_name),
        family_name=_tidy(family_name),
        email=email.strip().lower(),
        is_trainee=Role.TRAINEE in roles,
        is_assessor=Role.ASSESSOR in roles,
        is_administrator=Role.ADMINISTRATOR in roles,
    )
    password = generate_password()
    hashed = make_password(password)  # slow on purpose, so done before taking the write lock
    with scope(organisation=organisation), transaction.atomic():
        _check_newcomer(person)
        username = username or queries.free_username(person.name)
        person.user = User.objects.create(username=username, password=hashed)
        person.save()
    return SignIn(person, username, password)


def reset_password(user: User) -> str:
    password = generate_password()
    user.set_password(password)
    user.save(update_fields=["password"])
    return password


def _check_newcomer(person: Person) -> None:
    person.clean_fields()
    if not person.name:
        raise ValidationError("A person needs a given name, a family name, or both.")
    if not person.roles:
        raise ValidationError({"roles": "Choose at least one role."})
    same_email = Person.objects.filter(email=person.email)
    if person.email and same_email.exists():
        raise ValidationError({"email": f"Someone here already has the address {person.email}."})
    if same_email.filter(given_name=person.given_name, family_name=person.family_name).exists():
        raise ValidationError(
            f"{person.name} is already here. If this is someone else, "
            "add an email address or a middle name to tell them apart."
        )


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))
