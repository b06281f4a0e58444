"""How far one person has come along a path, and what they should practise next."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Final

from apps.learning.mastery import Level, Mastery, judge
from apps.learning.queries.history import History
from apps.learning.syllabus import Exercise, Path, Topic
from apps.rules.catalogue import Duty

_URGENCY: Final = (Level.WEAK, Level.FADING, Level.NEW, Level.LEARNING, Level.STRONG)


@dataclass(frozen=True, slots=True)
class Run:
    """A seat in a drill that was played from start to finish."""

    scenario: str
    rulebook: str
    role: str
    mode: str
    completed: bool
    competent: bool


@dataclass
class Learner:
    """All that one person has done."""

    history: History
    now: datetime
    runs: list[Run] = field(default_factory=list)
    passes: set[tuple[str, str, str]] = field(default_factory=set)
    """The rulebook, role and mode of each test passed."""

    def mastery(self, duty: Duty) -> Mastery:
        return judge(self.history.get(duty.id, ()), self.now)

    def has_answered(self, duty: Duty) -> bool:
        return any(each.is_right and not each.in_drill for each in self.history.get(duty.id, ()))

    def has_refreshed(self, duty: str, since: datetime) -> bool:
        tries = self.history.get(duty, ())
        return any(each.is_right and not each.coached and each.at >= since for each in tries)

    def neediest_first(self, duties: Iterable[Duty]) -> list[Duty]:
        """Duties that tie, as all those not started do, keep their teaching order."""

        def need(duty: Duty) -> tuple[int, bool, float]:
            known = self.mastery(duty)
            can_wait = known.level == Level.WEAK and not duty.critical
            return _URGENCY.index(known.level), can_wait, known.recall

        return sorted(duties, key=need)


@dataclass(frozen=True, slots=True)
class Step:
    """It is a topic's lesson and questions, a drill in a mode, or else a test in a mode."""

    title: str
    is_done: bool
    mode: str = ""
    topic: Topic | None = None
    exercise: Exercise | None = None
    answered: int = 0
    out_of: int = 0


@dataclass(frozen=True, slots=True)
class Stage:
    title: str
    advice: str
    steps: list[Step]
    is_assessed: bool = False

    @property
    def done(self) -> int:
        return sum(step.is_done for step in self.steps)

    @property
    def is_done(self) -> bool:
        return self.done == len(self.steps)


@dataclass(frozen=True, slots=True)
class Cell:
    duty: Duty
    mastery: Mastery


@dataclass
class Progress:
    path: Path
    learner: Learner
    askable: frozenset[str]
    """The duties that have a question in use."""

    @cached_property
    def stages(self) -> list[Stage]:
        exercises = self.path.exercises
        stages = [
            Stage(
                "Learn the rules",
                "Read each lesson, then get a question right on each of its duties.",
                [self._topic(topic) for topic in self.path.topics],
            ),
            Stage(
                "Work it with a coach",
                "Finish each drill while the coach names every step.",
                [self._drill(exercise, "guided") for exercise in exercises],
            ),
            Stage(
                "Practise alone",
                "Work each drill competently with no help, and pass a practice test. "
                "None of this is evidence.",
                [*(self._drill(each, "practice") for each in exercises), *self._test("mock")],
            ),
            Stage(
                "Be assessed",
                "These go to an assessor as evidence, whatever the result.",
                self._assessment() if self.path.is_assessable else [],
                is_assessed=True,
            ),
        ]
        return [stage for stage in stages if stage.steps]

    @cached_property
    def preparation(self) -> list[Step]:
        return [step for stage in self.stages if not stage.is_assessed for step in stage.steps]

    @property
    def done(self) -> int:
        return sum(step.is_done for step in self.preparation)

    @property
    def is_ready(self) -> bool:
        # The lessons usually settle it, and the home page then need not load every drill.
        knows_the_rules = all(self._topic(topic).is_done for topic in self.path.topics)
        return knows_the_rules and self.done == len(self.preparation)

    @cached_property
    def next_step(self) -> Step | None:
        return next((s for stage in self.stages for s in stage.steps if not s.is_done), None)

    @cached_property
    def map(self) -> list[tuple[Topic, list[Cell]]]:
        return [
            (topic, [Cell(duty, self.learner.mastery(duty)) for duty in topic.duties])
            for topic in self.path.topics
        ]

    @property
    def cells(self) -> list[Cell]:
        return [cell for _, cells in self.map for cell in cells]

    @property
    def levels(self) -> list[tuple[Level, int]]:
        counts = Counter(cell.mastery.level for cell in self.cells)
        return [(level, counts[level]) for level in Level]

    @cached_property
    def slipping(self) -> list[Cell]:
        """Weak and fading duties, the neediest first."""
        cells = {c.duty: c for c in self.cells if c.mastery.level in (Level.WEAK, Level.FADING)}
        return [cells[duty] for duty in self.learner.neediest_first(cells)]

    @cached_property
    def remedy(self) -> Step | None:
        """A drill for the neediest duty that has one: a familiar drill, or else the simplest."""
        wanted, offered = [cell.duty.id for cell in self.slipping], self.path.all_exercises
        for duty in wanted:
            apt = [each for each in offered if duty in each.requires]
            apt = apt or [each for each in offered if duty in each.exercises]
            if familiar := [each for each in apt if self._drill(each, "guided").is_done]:
                best = max(familiar, key=lambda each: len(each.exercises.intersection(wanted)))
                return Step(best.title, False, "practice", exercise=best)
            if apt:
                return Step(apt[0].title, False, "guided", exercise=apt[0])
        return None

    @cached_property
    def _runs(self) -> Sequence[Run]:
        key = self.path.rulebook, self.path.role
        return [run for run in self.learner.runs if (run.rulebook, run.role) == key]

    def _topic(self, topic: Topic) -> Step:
        asked = [duty for duty in topic.duties if duty.id in self.askable]
        answered = sum(map(self.learner.has_answered, asked))
        return Step(
            topic.title, answered == len(asked), topic=topic, answered=answered, out_of=len(asked)
        )

    def _drill(self, exercise: Exercise, mode: str) -> Step:
        runs = [run for run in self._runs if run.scenario == exercise.slug]
        alone = any(run.competent and run.mode != "guided" for run in runs)
        is_done = alone or (mode == "guided" and any(run.completed for run in runs))
        return Step(exercise.title, is_done, mode, exercise=exercise)

    def _test(self, mode: str) -> list[Step]:
        if self.askable.isdisjoint(duty.id for duty in self.path.duties):
            return []
        passes = {(self.path.rulebook, self.path.role, each) for each in (mode, "assessment")}
        title = "Practice test" if mode == "mock" else "Knowledge test"
        return [Step(title, bool(passes & self.learner.passes), mode)]

    def _assessment(self) -> list[Step]:
        steps = self._test("assessment")
        if widest := max(self.path.all_exercises, key=lambda e: len(e.requires), default=None):
            is_done = any(run.competent and run.mode == "assessment" for run in self._runs)
            steps.append(Step(widest.title, is_done, "assessment", exercise=widest))
        return steps
