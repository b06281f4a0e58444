"""Which duties a group of people gets wrong most."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from apps.accounts.models import Organisation, Person
from apps.learning.models import Enrolment
from apps.learning.queries import history
from apps.rules.catalogue import Duty, rulebooks
from apps.rules.versions import duties_in_force

_TO_REFRESH = 5


@dataclass
class Trouble:
    duty: Duty
    tried_by: int = 0
    missed_by: int = 0
    answers: int = 0
    wrong_answers: int = 0
    drills: int = 0
    breaches: int = 0
    still_weak: list[Person] = field(default_factory=list)
    """Those whose latest try was wrong."""


def worst_first(people: Sequence[Person], duties: Iterable[Duty]) -> list[Trouble]:
    """By how many people have missed it, so that one person's many tries cannot top the list."""
    histories = history.of_people([person.pk for person in people])
    rows = [Trouble(duty) for duty in duties]
    for row in rows:
        for person in people:
            if not (tries := histories[person.pk].get(row.duty.id)):
                continue
            wrong = [each for each in tries if not each.is_right]
            row.tried_by += 1
            row.missed_by += bool(wrong)
            row.drills += sum(each.in_drill for each in tries)
            row.answers += sum(not each.in_drill for each in tries)
            row.breaches += sum(each.in_drill for each in wrong)
            row.wrong_answers += sum(not each.in_drill for each in wrong)
            if not tries[-1].is_right:
                row.still_weak.append(person)
    return sorted(
        (row for row in rows if row.missed_by),
        key=lambda row: (-row.missed_by, -len(row.still_weak), not row.duty.critical),
    )


def refresher_for(organisation: Organisation, rows: Sequence[Trouble]) -> dict[str, Any]:
    """The assigning form's opening values: the worst duties, from the rulebook with the most."""
    books = {slug: set(duties_in_force(organisation, slug)) for slug in rulebooks()}
    # Assumed duties are in every rulebook, so the paths that people follow settle a tie.
    followed = Counter(Enrolment.objects.values_list("rulebook", flat=True))
    rulebook = max(books, key=lambda s: (sum(row.duty in books[s] for row in rows), followed[s]))
    worst = [row for row in rows if row.duty in books[rulebook]][:_TO_REFRESH]
    return {
        "rulebook": rulebook,
        "duty": [row.duty.id for row in worst],
        "person": sorted({person.pk for row in worst for person in row.still_weak}),
    }
