"""People's progress, and what they have been assigned."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from django.db.models import F, QuerySet
from django.utils import timezone

from apps.accounts.models import Person
from apps.drills.models import Drill, Seat
from apps.learning import bank, syllabus
from apps.learning.models import Assignment, Enrolment, Sitting
from apps.learning.progress import Learner, Progress, Run
from apps.learning.queries import history
from apps.learning.syllabus import Path


def learners(people: Collection[int]) -> dict[int, Learner]:
    """A fixed number of queries, however many people there are."""
    now = timezone.now()
    found = {pk: Learner(tries, now) for pk, tries in history.of_people(people).items()}
    whole = history.debriefed().filter(status=Drill.Status.FINISHED, origin=None)
    for person, scenario, rulebook, role, mode, ending, suggested in Seat.objects.filter(
        person__in=people, drill__in=whole
    ).values_list(
        "person",
        "drill__scenario",
        "drill__rulebook",
        "role",
        "drill__mode",
        "drill__ending",
        "suggested",
    ):
        completed, competent = ending == Drill.Ending.COMPLETED, suggested == "competent"
        found[person].runs.append(Run(scenario, rulebook, role, mode, completed, competent))
    passed = Sitting.objects.filter(person__in=people, score__gte=F("pass_mark"))
    for person, rulebook, role, mode in passed.values_list("person", "rulebook", "role", "mode"):
        found[person].passes.add((rulebook, role, mode))
    return found


def learner(person: Person) -> Learner:
    return learners([person.pk])[person.pk]


def progress_along(paths: Iterable[Path], person: Person) -> list[Progress]:
    who, askable = learner(person), frozenset(bank.by_duty(person.organisation))
    return [Progress(path, who, askable) for path in paths]


def paths_of(person: Person) -> list[Path]:
    """The one that they last worked at comes first."""
    keys = Enrolment.objects.filter(person=person).values_list("rulebook", "role")
    known = syllabus.paths(person.organisation)
    return [known[key] for key in keys if key in known]


def assignments() -> QuerySet[Assignment]:
    return Assignment.objects.filter(withdrawn_at=None).select_related("assigned_by")


@dataclass(frozen=True, slots=True)
class Standing:
    """One person's progress with one assignment."""

    assignment: Assignment
    person: Person
    progress: Progress | None
    """Along the path that was set. A refresher has `refreshed` instead, duty by duty."""
    refreshed: list[bool]
    is_past_due: bool

    @property
    def done(self) -> int:
        return self.progress.done if self.progress else sum(self.refreshed)

    @property
    def out_of(self) -> int:
        return len(self.progress.preparation if self.progress else self.refreshed)

    @property
    def is_done(self) -> bool:
        return self.progress.is_ready if self.progress else all(self.refreshed)

    @property
    def is_overdue(self) -> bool:
        return self.is_past_due and not self.is_done


def standings(given: Iterable[Assignment], only: Person | None = None) -> list[Standing]:
    """Everyone who is still with the organisation, assignment by assignment."""
    pairs = [
        (assignment, person)
        for assignment in given
        for person in ([only] if only else assignment.people.all())
        if person.is_active
    ]
    if not pairs:
        return []
    organisation = pairs[0][0].organisation
    known, askable = syllabus.paths(organisation), frozenset(bank.by_duty(organisation))
    found, today = learners({person.pk for _, person in pairs}), organisation.today()
    rows = []
    for assignment, person in pairs:
        who, path = found[person.pk], known.get((assignment.rulebook, assignment.role))
        progress = Progress(path, who, askable) if path else None
        refreshed = [who.has_refreshed(duty, assignment.assigned_at) for duty in assignment.duties]
        rows.append(Standing(assignment, person, progress, refreshed, assignment.due_on < today))
    return rows


def outstanding(person: Person) -> list[Standing]:
    rows = standings(assignments().filter(people=person), only=person)
    return [row for row in rows if not row.is_done]
