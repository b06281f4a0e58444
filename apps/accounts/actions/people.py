from collections.abc import Collection
from datetime import date
from typing import Any

from django.contrib.auth.hashers import make_password
from django.core.exceptions import ValidationError

from apps.accounts import audit, details, queries
from apps.accounts.actions.groups import employer_called
from apps.accounts.actions.sign_ins import SignIn, new_user
from apps.accounts.models import Credential, Organisation, Person, Role, User
from apps.accounts.passwords import generate_password
from apps.accounts.text import tidy


def enrol(
    organisation: Organisation, *, roles: Collection[str], by: Person | None = None, **given: Any
) -> Person:
    """Add a person with no sign-in. `given` is any of `details.FIELDS`, the employer by name."""
    person = Person(organisation=organisation)
    with audit.writing(organisation):
        changes = _describe(person, given)
        _assign(person, roles)
        person.save()
        audit.record(organisation, by, "person.added", person, **changes, roles=_roles_of(person))
    return person


def add_person(
    organisation: Organisation,
    *,
    roles: Collection[str],
    username: str = "",
    by: Person | None = None,
    **given: Any,
) -> SignIn:
    """Add a person with a generated password, and a username made from their name if need be."""
    password = generate_password()
    hashed = make_password(password)  # slow on purpose, so done before taking the write lock
    with audit.writing(organisation):
        person = enrol(organisation, roles=roles, by=by, **given)
        user = new_user(person, hashed, username)
    return SignIn(person, user.username, password)


def change_person(person: Person, *, by: Person | None, **given: Any) -> None:
    with audit.writing(person.organisation):
        stored = Person.objects.get(pk=person.pk)
        if changes := _describe(stored, given):
            stored.save()
            audit.record(person.organisation, by, "person.changed", stored, **changes)
    person.refresh_from_db()


def verify_usi(person: Person, usi: str, *, on: date, by: Person) -> None:
    """Record that `by` checked this USI with the registry. Trainstaff itself does not."""
    with audit.writing(person.organisation):
        person.refresh_from_db()
        if not person.usi or person.usi != usi:
            raise ValidationError("That is not the USI on record now. Check the one shown.")
        if on > person.organisation.today():
            raise ValidationError("A USI cannot have been verified in the future.")
        person.usi_verified_by, person.usi_verified_on = by, on
        person.save()
        audit.record(person.organisation, by, "person.usi_verified", person, verified_on=on)


def set_roles(person: Person, roles: Collection[str], *, by: Person | None) -> None:
    with audit.writing(person.organisation):
        person.refresh_from_db()
        before = _roles_of(person)
        if Role.ADMINISTRATOR not in roles:
            _keep_an_administrator(person)
        _assign(person, roles)
        if (after := _roles_of(person)) != before:
            person.save()
            audit.record(person.organisation, by, "person.roles_set", person, was=before, now=after)


def set_active(person: Person, active: bool, *, by: Person | None) -> None:
    """Deactivating stops their sign-in at once, and keeps every record."""
    with audit.writing(person.organisation):
        person.refresh_from_db()
        if person.is_active == active:
            return
        if not active:
            _keep_an_administrator(person)
        person.is_active = active
        person.save()
        User.objects.filter(person=person).update(is_active=active)
        action = "person.reactivated" if active else "person.deactivated"
        audit.record(person.organisation, by, action, person)


def save_credential(credential: Credential, *, by: Person | None) -> None:
    person = credential.person
    credential.code, credential.title = tidy(credential.code).upper(), tidy(credential.title)
    with audit.writing(person.organisation):
        credential.full_clean()
        if credential.valid_through and credential.valid_through < credential.valid_from:
            raise ValidationError({"valid_through": "It cannot end before it begins."})
        action = "credential.changed" if credential.pk else "credential.added"
        credential.save()
        audit.record(person.organisation, by, action, person, **_terms_of(credential))


def remove_credential(credential: Credential, *, by: Person | None) -> None:
    person = credential.person
    with audit.writing(person.organisation):
        audit.record(person.organisation, by, "credential.removed", person, **_terms_of(credential))
        credential.delete()


def _terms_of(credential: Credential) -> dict[str, object]:
    return {
        "credential": credential,
        "valid_from": credential.valid_from,
        "valid_through": credential.valid_through,
    }


def _describe(person: Person, given: dict[str, Any]) -> dict[str, object]:
    cleaned, faults = {}, {}
    for name, value in given.items():
        try:
            cleaned[name] = details.clean(name, value, person.organisation.today())
            if name == "employer":
                cleaned[name] = employer_called(person.organisation, value) if tidy(value) else None
        except ValidationError as fault:
            faults[name] = ValidationError(fault.messages)
    if faults:
        raise ValidationError(faults)
    changes = details.apply(person, cleaned)
    if not person.name:
        raise ValidationError("A person needs a given name, a family name, or both.")
    _check_distinct(person)
    return changes


def _check_distinct(person: Person) -> None:
    others = Person.objects.exclude(pk=person.pk)
    same_email = others.filter(email=person.email)
    same_id = others.filter(worker_id__iexact=person.worker_id, employer=person.employer)
    if person.email and same_email.exists():
        raise ValidationError({"email": f"Someone here already has the address {person.email}."})
    if person.worker_id and (holder := same_id.first()):
        raise ValidationError({"worker_id": f"{holder.name} already has this worker ID."})
    if person.usi and (holder := others.filter(usi=person.usi).first()):
        raise ValidationError({"usi": f"{holder.name} already has this USI."})
    namesakes = same_email.filter(given_name=person.given_name, family_name=person.family_name)
    if not person.worker_id and namesakes.filter(worker_id="").exists():
        raise ValidationError(
            f"{person.name} is already here. If this is someone else, "
            "add an email address or a worker ID to tell them apart."
        )


def _assign(person: Person, roles: Collection[str]) -> None:
    if not any(role in roles for role in Role):
        raise ValidationError({"roles": "Choose at least one role."})
    for role in Role:
        setattr(person, f"is_{role}", role in roles)


def _roles_of(person: Person) -> str:
    return ", ".join(role.label for role in person.roles)


def _keep_an_administrator(leaving: Person) -> None:
    others = queries.administrators().exclude(pk=leaving.pk)
    if leaving.is_administrator and not any(other.has_password for other in others):
        raise ValidationError(
            f"{leaving.name} is the only administrator who can sign in. Appoint another first."
        )
