from collections.abc import Mapping
from typing import Any

from django import forms, template
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.http import urlencode

from apps.accounts.models import Person
from apps.competency import marking
from apps.competency.models import Evidence
from apps.competency.queries import assessments
from apps.drills.models import Finding, Note, Seat

register = template.Library()


@register.filter
def moment_url(finding: Finding) -> str:
    """The debrief, with its replay at the time of a finding."""
    query = urlencode({"at": str(finding.at_ms), "seat": finding.seat.key})
    return f"{reverse('drills:debrief', args=[finding.seat.drill_id])}?{query}#replay"


@register.filter
def run_number(finding: Finding, assessment: marking.Assessment) -> int:
    return assessment.seats.index(finding.seat) + 1


@register.filter
def notes_on(seat: Seat) -> QuerySet[Note]:
    return assessments.notes_on(seat)


@register.inclusion_tag("competency/assessing/parts/set_aside.html")
def set_aside(
    thing: Finding | Evidence, reasons: Mapping[str, str], form: forms.Form | str = ""
) -> dict[str, Any]:
    key = marking.key_of(thing)
    return {
        "reason": reasons.get(key),
        "field": form[key] if isinstance(form, forms.Form) else None,
    }


@register.inclusion_tag("competency/assessing/parts/mine.html")
def own_assessments(person: Person) -> dict[str, Any]:
    return {
        "waiting": assessments.queue(person, only_own=True),
        "decisions": assessments.standing_decisions().filter(candidate=person),
    }
