from dataclasses import dataclass, field
from datetime import timedelta
from typing import Final
from urllib.parse import urljoin

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from apps.accounts import audit, mail, queries
from apps.accounts.models import Person, User
from apps.accounts.passwords import generate_password

_BETWEEN_RESETS: Final = timedelta(minutes=5)


@dataclass(frozen=True)
class SignIn:
    """A new sign-in. Only the password's hash is stored, so this is the one chance to show it."""

    person: Person
    username: str
    password: str = field(repr=False)


def new_user(person: Person, hashed: str, username: str = "") -> User:
    username = username or queries.free_username(person.name)
    person.user = User.objects.create(username=username, password=hashed)
    person.save(update_fields=["user"])
    return person.user


def reset_password(user: User) -> str:
    password = generate_password()
    user.set_password(password)
    user.save(update_fields=["password"])
    return password


def give_password(person: Person, *, by: Person | None) -> SignIn:
    """A first sign-in, or a new password that ends their sessions and cancels their links."""
    password = generate_password()
    hashed = make_password(password)  # slow on purpose, so done before taking the write lock
    with audit.writing(person.organisation):
        _check_active(person)
        action = "person.password_reset" if person.has_password else "person.given_sign_in"
        user = person.user or new_user(person, hashed)
        user.password = hashed
        user.save(update_fields=["password"])
        audit.record(person.organisation, by, action, person, username=user.username)
    return SignIn(person, user.username, password)


def invite(person: Person, site: str, *, by: Person) -> None:
    """Email a link at which they choose a password. Any that they have works until then."""
    with audit.writing(person.organisation):
        _check_active(person)
        if not person.email:
            raise ValidationError(f"{person.name} has no email address. Give them a password.")
        _send_link(person, person.user or new_user(person, make_password(None)), site, by)
        action = "person.sent_password_link" if person.has_password else "person.invited"
        audit.record(person.organisation, by, action, person, email=person.email)


def offer_reset(name: str, site: str) -> None:
    """For someone who is signed out, so it never says whether the name is known."""
    for user in queries.users_known_as(name).filter(is_active=True):
        person = queries.person_for(user)
        if person is None or not person.email:
            continue
        with audit.writing(person.organisation):
            recent = mail.outbox().filter(written_at__gt=timezone.now() - _BETWEEN_RESETS)
            if not recent.filter(to=person.email, is_private=True).exists():
                _send_link(person, user, site, None)


def _check_active(person: Person) -> None:
    person.refresh_from_db()
    if not person.is_active:
        raise ValidationError(f"{person.name} has been deactivated. Reactivate them first.")


def _send_link(person: Person, user: User, site: str, by: Person | None) -> None:
    secrets = [
        urlsafe_base64_encode(str(user.pk).encode()),
        default_token_generator.make_token(user),
    ]
    context = {
        "person": person,
        "by": by,
        "link": urljoin(
            settings.PUBLIC_URL or site, reverse("accounts:set_password", args=secrets)
        ),
        "days": timedelta(seconds=settings.PASSWORD_RESET_TIMEOUT).days,
    }
    subject = "Choose a new password" if person.has_password else "Your invitation to Trainstaff"
    mail.send(
        person.organisation,
        person.email,
        f"{person.organisation.name}: {subject}",
        render_to_string("accounts/mail/password_link.txt", context),
        private=True,
    )
