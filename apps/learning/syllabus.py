"""What each role must learn under each rulebook: its duties, their lessons and their drills."""

from dataclasses import dataclass
from functools import cached_property
from typing import Final

from apps.accounts.models import Organisation
from apps.rules import catalogue
from apps.rules.catalogue import Duty
from apps.rules.lessons import lessons
from apps.rules.versions import duties_in_force
from apps.scenarios import library

OFFICE: Final = "assessor"
"""The one path for all who keep competency records: assessors, employers and network managers."""


@dataclass(frozen=True, slots=True)
class Topic:
    """One lesson's share of a path's duties."""

    lesson: str
    title: str
    duties: tuple[Duty, ...]


@dataclass(frozen=True, slots=True)
class Exercise:
    """One seat of one drill."""

    slug: str
    title: str
    seat: str
    requires: frozenset[str]
    exercises: frozenset[str]


@dataclass(frozen=True)
class Path:
    rulebook: str
    role: str
    owed: tuple[Duty, ...]

    @property
    def network(self) -> str:
        return str(catalogue.rulebooks()[self.rulebook]["name"])

    @property
    def job(self) -> str:
        return self.role.replace("_", " ").capitalize()

    @property
    def title(self) -> str:
        return f"{self.job}, {self.network}"

    @property
    def is_assessable(self) -> bool:
        return self.role != OFFICE

    @cached_property
    def topics(self) -> list[Topic]:
        """A duty goes under the first lesson that teaches it."""
        left, topics = {duty.id: duty for duty in self.owed}, []
        for lesson in lessons().values():
            if self.rulebook not in lesson.rulebooks:
                continue
            if taught := tuple(left.pop(duty.id) for duty in lesson.duties if duty.id in left):
                topics.append(Topic(lesson.slug, lesson.title, taught))
        return [*topics, Topic("", "Other duties", tuple(left.values()))] if left else topics

    @cached_property
    def duties(self) -> list[Duty]:
        """In teaching order."""
        return [duty for topic in self.topics for duty in topic.duties]

    @cached_property
    def all_exercises(self) -> list[Exercise]:
        """Each drill that has a seat for the role, by the seat that asks most of it."""
        owed, found = frozenset(duty.id for duty in self.owed), []
        for outline in (pack.outline for pack in library.all_shipped()):
            seats = [seat for seat in outline.seats if seat.playable and seat.role == self.role]
            if seats and outline.rulebook == self.rulebook:
                seat = max(seats, key=lambda seat: len(seat.requires))
                required, met = owed & set(seat.requires), owed & set(outline.exercises)
                found.append(Exercise(outline.slug, outline.title, seat.id, required, met))
        return found

    @cached_property
    def exercises(self) -> list[Exercise]:
        """Those that require a duty which no earlier one does."""
        covered: set[str] = set()
        found = []
        for exercise in self.all_exercises:
            if exercise.requires - covered:
                covered |= exercise.requires
                found.append(exercise)
        return found


def paths(organisation: Organisation) -> dict[tuple[str, str], Path]:
    """By rulebook and role. A rulebook has a path for each role that its own documents name."""
    found = {}
    for rulebook in catalogue.rulebooks():
        duties = duties_in_force(organisation, rulebook)
        on_track = [duty for duty in duties if duty.check != "records"]
        named = [r for duty in on_track if duty.document != catalogue.ASSUMED for r in duty.roles]
        for role in sorted(set(named) - {"all"}, key=lambda role: (-named.count(role), role)):
            owed = tuple(duty for duty in on_track if {role, "all"} & set(duty.roles))
            found[rulebook, role] = Path(rulebook, role, owed)
        if office := tuple(duty for duty in duties if duty.check == "records"):
            found[rulebook, OFFICE] = Path(rulebook, OFFICE, office)
    return found


def by_network(organisation: Organisation) -> dict[str, list[Path]]:
    """In the order in which their first drills are taught."""
    order = [pack.outline.rulebook for pack in library.all_shipped()] + list(catalogue.rulebooks())
    groups: dict[str, list[Path]] = {}
    for path in sorted(paths(organisation).values(), key=lambda path: order.index(path.rulebook)):
        groups.setdefault(path.network, []).append(path)
    return groups
