"""The demo organisation: fictitious people, one for each role."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.utils.module_loading import import_string
from django_scopes import scope

from apps.accounts import actions, queries
from apps.accounts.models import DemoLoad, Organisation, Role, User

_PEOPLE = {
    "demo-trainee": (Role.TRAINEE, "Alex", "Example"),
    "demo-assessor": (Role.ASSESSOR, "Sam", "Sample"),
    "demo-admin": (Role.ADMINISTRATOR, "Robin", "Specimen"),
}


@dataclass(frozen=True)
class DemoSignIn:
    role: Role
    username: str
    password: str | None  # None once someone has changed it


def passwords_file() -> Path:
    return settings.TRAINSTAFF_HOME / "demo-passwords.json"


def load_demo() -> list[DemoSignIn]:
    """Make the demo on first use, and say how to sign in. Lost passwords are generated afresh."""
    with transaction.atomic():
        exists = Organisation.objects.filter(is_demo=True).exists()
        passwords = _read_passwords() if exists else _create()
        users = User.objects.in_bulk(_PEOPLE, field_name="username")
        for username in users.keys() - passwords.keys():
            passwords[username] = actions.reset_password(users[username])
        _write_passwords(passwords)
    return [
        DemoSignIn(
            role, name, passwords[name] if users[name].check_password(passwords[name]) else None
        )
        for name, (role, _, _) in _PEOPLE.items()
        if name in users
    ]


def run_loaders() -> None:
    """Load whichever parts of the demo are not there yet, each whole or not at all."""
    organisation = Organisation.objects.get(is_demo=True)
    for loader in settings.DEMO_LOADERS:
        with scope(organisation=organisation), transaction.atomic():
            _, is_new = DemoLoad.objects.get_or_create(organisation=organisation, loader=loader)
            if is_new:
                import_string(loader)(organisation)


def _create() -> dict[str, str]:
    organisation = actions.create_organisation(
        slug=queries.free_slug("demo"),
        name="Example Ranges Rail Training",
        timezone="Australia/Sydney",
        rto_code="00000",
        signatory_name="Robin Specimen",
        signatory_title="Training Manager",
        is_demo=True,
    )
    return {
        username: actions.add_person(
            organisation, given_name=given, family_name=family, roles=[role], username=username
        ).password
        for username, (role, given, family) in _PEOPLE.items()
    }


def _read_passwords() -> dict[str, str]:
    try:
        stored = json.loads(passwords_file().read_text())
    except (FileNotFoundError, ValueError):
        return {}
    return {name: str(word) for name, word in stored.items()} if isinstance(stored, dict) else {}


def _write_passwords(passwords: dict[str, str]) -> None:
    descriptor = os.open(passwords_file(), os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600)
    with os.fdopen(descriptor, "w") as file:
        json.dump(passwords, file, indent=2)
