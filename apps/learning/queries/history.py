"""Each time that people have tried each duty, in a drill or a question."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet

from apps.drills.models import Drill, Finding
from apps.learning.mastery import Try
from apps.learning.models import Asked

History = dict[str, list[Try]]
"""By duty, oldest first."""


def debriefed() -> QuerySet[Drill]:
    """Drills that have ended, less any whose result would help a room that is still assessed."""
    still_sitting = Drill.objects.filter(
        classroom=OuterRef("classroom"), mode=Drill.Mode.ASSESSMENT, status=Drill.Status.RUNNING
    )
    return Drill.objects.exclude(ended_at=None).filter(~Exists(still_sitting))


def of_people(people: Collection[int]) -> dict[int, History]:
    found: dict[int, History] = {person: defaultdict(list) for person in people}
    answers = Asked.objects.filter(sitting__person__in=people).exclude(is_right=None)
    for person, duty, at, is_right in answers.values_list(
        "sitting__person", "duty", "marked_at", "is_right"
    ):
        assert at is not None
        found[person][duty].append(Try(at, bool(is_right)))
    for (person, duty, _), shown in _in_drills(people).items():
        found[person][duty].append(shown)
    return {
        person: {duty: sorted(tries, key=lambda each: each.at) for duty, tries in history.items()}
        for person, history in found.items()
    }


def _in_drills(people: Collection[int]) -> dict[tuple[int, str, UUID], Try]:
    """One breach outweighs any number of times that the duty was kept in the same drill."""
    findings = Finding.objects.filter(person__in=people, slip=False, drill__in=debriefed())
    rows = findings.order_by("-kept").values_list(
        "person", "duty", "drill", "kept", "drill__ended_at", "drill__mode"
    )
    shown = {}
    for person, duty, drill, kept, at, mode in rows.distinct():
        assert isinstance(at, datetime)
        shown[person, duty, drill] = Try(at, kept, in_drill=True, coached=mode == Drill.Mode.GUIDED)
    return shown
