import re
from datetime import date
from typing import Final

from django import template

from apps.accounts import queries
from apps.accounts.models import AuditEntry, Person

register = template.Library()

_INITIALS: Final = re.compile(r"\b(usi|riw|id|rto)\b", re.IGNORECASE)
_ISO_DATE: Final = re.compile(r"\b(\d{4})-(\d\d)-(\d\d)\b(?![-T])")


@register.filter
def concerns(person: Person, today: date) -> list[tuple[str, str]]:
    """What the office should see to, each with the tone of its badge."""
    if not person.is_active:
        return [("info", "Deactivated")]
    found = []
    if (review := person.health_review_on) and review < today:
        found.append(("danger", "Health review overdue"))
    elif review and review <= today + queries.HEALTH_NOTICE:
        found.append(("caution", "Health review near"))
    if person.is_assessor and not queries.credential_on(person, today):
        found.append(("danger", "No current credential"))
    if person.is_trainee and not person.usi_is_settled:
        found.append(("caution", "USI not verified" if person.usi else "No USI"))
    return found


@register.filter
def in_words(name: str) -> str:
    """An audit entry's action or the name of a fact: person.usi_verified is Person USI verified."""
    return _INITIALS.sub(lambda word: word[0].upper(), re.sub("[._]", " ", name).capitalize())


@register.filter
def facts(entry: AuditEntry) -> list[tuple[str, str]]:
    return [
        (in_words(name), _ISO_DATE.sub(r"\3/\2/\1", _spell(value)))
        for name, value in entry.facts.items()
        if value not in (None, "", [])
    ]


def _spell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)
