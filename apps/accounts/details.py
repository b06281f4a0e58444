"""What may be said about a person. The form and the importer both keep to it."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any, Final

from django.core.exceptions import ValidationError

from apps.accounts.models import Person
from apps.accounts.text import tidy

FIELDS: Final = (
    "given_name",
    "family_name",
    "email",
    "worker_id",
    "employer",
    "date_of_birth",
    "riw_number",
    "usi",
    "usi_exemption",
    "health_category",
    "health_review_on",
)
# The trail is kept for ever and read by auditors, so it says only that these changed.
_PRIVATE: Final = frozenset({"usi", "date_of_birth"})
_MODEL_FIELDS: Final = {field.name: field for field in Person._meta.fields}


def clean(name: str, value: Any, today: date) -> Any:
    """One detail in its usual spelling, or a ValidationError."""
    if isinstance(value, str):
        value = tidy(value)
    if not value or name == "employer":
        return value
    if name == "email":
        value = value.lower()
    elif name == "usi":
        value = re.sub(r"[ -]", "", value).upper()
    elif name == "date_of_birth" and value > today:
        raise ValidationError(f"{value:%d/%m/%Y} is in the future.")
    return _MODEL_FIELDS[name].clean(value, None)


def apply(person: Person, details: Mapping[str, Any]) -> dict[str, object]:
    """Set cleaned details without saving. Returns what changed, as the audit trail is to say it."""
    changes: dict[str, object] = {}
    for name, value in details.items():
        before = getattr(person, name)
        if before == value:
            continue
        setattr(person, name, value)
        if name in _PRIVATE:
            changes[name] = ("changed" if before else "entered") if value else "removed"
        else:
            changes[name] = f"{before} → {value or 'blank'}" if before else value
    if "usi" in changes:
        person.usi_verified_by = person.usi_verified_on = None
    return changes
