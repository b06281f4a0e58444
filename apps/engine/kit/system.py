"""A system of working registers its parts here. A rulebook's kit is its systems put together."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, TypeAlias, TypeVar, get_args, get_origin, get_type_hints

from apps.engine.goals import Goal
from apps.engine.kit.actions import Action, Happening, SlipKind
from apps.engine.kit.conduct import Priority, Restraint, Step, Wait
from apps.engine.kit.findings import Findings
from apps.engine.kit.papers import Sheet
from apps.engine.kit.phrases import Cues, Phrase, Wording
from apps.engine.kit.view import PanelKind, View
from apps.engine.spec.base import Role
from apps.engine.spec.extension import Extension
from apps.engine.world.world import World

Rule: TypeAlias = Callable[[World, Any], Findings]
Reaction: TypeAlias = Callable[[World, Any], None]
Conduct: TypeAlias = Callable[[View], Step | Wait | None]
Restraints: TypeAlias = Callable[[View], Iterator[Restraint]]
Objection: TypeAlias = Callable[[View, Any], str | None]
Hindrance: TypeAlias = Callable[[World, Any, str], str | None]
Detour: TypeAlias = Callable[[View, Any], Step | Wait | None]

T = TypeVar("T")
K = TypeVar("K")
A = TypeVar("A", bound=type[Action])
P = TypeVar("P", bound=type[Phrase])
H = TypeVar("H", bound=type[Happening])
R = TypeVar("R", bound=Rule)
E = TypeVar("E", bound=Reaction)
C = TypeVar("C", bound=Conduct)
B = TypeVar("B", bound=Callable[[World, str], Any])
J = TypeVar("J", bound=Objection)
N = TypeVar("N", bound=Hindrance)
D = TypeVar("D", bound=Detour)
S = TypeVar("S", bound=type[Sheet])
X = TypeVar("X", bound=type[Extension])


@dataclass(eq=False)
class System:
    needs: tuple["System", ...] = ()
    actions: dict[str, type[Action]] = field(default_factory=dict)
    phrases: dict[str, type[Phrase]] = field(default_factory=dict)
    happenings: dict[str, type[Happening]] = field(default_factory=dict)
    slips: dict[str, SlipKind] = field(default_factory=dict)
    panels: dict[type, PanelKind] = field(default_factory=dict)
    states: list[type] = field(default_factory=list)
    figures: list[str] = field(default_factory=list)
    rules: list[tuple[object, str, Rule]] = field(default_factory=list)
    reactions: list[tuple[object, Reaction]] = field(default_factory=list)
    conducts: list[tuple[Priority, Role, Conduct]] = field(default_factory=list)
    restraints: list[Restraints] = field(default_factory=list)
    objections: list[tuple[type, Objection]] = field(default_factory=list)
    wordings: dict[str, Wording] = field(default_factory=dict)
    sheets: dict[str, type[Sheet]] = field(default_factory=dict)
    goals: dict[str, Goal] = field(default_factory=dict)
    extensions: list[type[Extension]] = field(default_factory=list)
    hindrances: list[tuple[type, Hindrance]] = field(default_factory=list)
    detours: list[tuple[type, Detour]] = field(default_factory=list)
    checks: list[Callable[[World], None]] = field(default_factory=list)
    workings: tuple[str, ...] = ()
    """The methods that it offers for a train's `working`."""

    def action(self, kind: A) -> A:
        self.actions[kind.name] = kind
        return kind

    def phrase(self, kind: P) -> P:
        self.phrases[kind.name] = kind
        return kind

    def happening(self, kind: H) -> H:
        self.happenings[kind.name] = kind
        return kind

    def sheet(self, kind: S) -> S:
        self.sheets[kind.name] = kind
        return kind

    def extension(self, kind: X) -> X:
        """Its part of a scenario's `setup`, or of a layout's `features`."""
        self.extensions.append(kind)
        return kind

    def check(self, check: Callable[[World], None]) -> Callable[[World], None]:
        """Raises SpecError where a scenario does not fit. The systems have no state yet."""
        self.checks.append(check)
        return check

    def goal(self, goal: Goal) -> Goal:
        """A scenario's goal can run `until` the function's name."""
        self.goals[goal.__name__] = goal
        return goal

    def hindrance(self, hindrance: N) -> N:
        """Makes impossible an action of the type of the function's second argument."""
        self.hindrances += [(kind, hindrance) for kind in _second_argument(hindrance)]
        return hindrance

    def detour(self, detour: D) -> D:
        """What a bot does instead, where an action that any conduct advises is hindered."""
        self.detours += [(kind, detour) for kind in _second_argument(detour)]
        return detour

    def state(self, kind: type[T]) -> type[T]:
        """A dataclass with defaults, reached by `world.part` and carried in snapshots."""
        self.states.append(kind)
        return kind

    def slip(self, name: str, roles: tuple[Role, ...], summary: str, *duties: str) -> str:
        self.slips[name] = SlipKind(name, roles, summary, duties)
        return name

    def wording(
        self,
        phrase: type[Phrase],
        cue: str,
        *,
        rank: int = 0,
        aside: str | None = None,
        **blanks: Cues,
    ) -> None:
        """How a phrase is recognised in what someone types."""
        self.wordings[phrase.name] = Wording(cue, rank, aside, blanks)

    def rule(self, duty: str) -> Callable[[R], R]:
        """Judges the event named by the function's second argument, before any reaction to it."""

        def register(rule: R) -> R:
            self.rules += [(topic, duty, rule) for topic in _topics(rule)]
            return rule

        return register

    def reaction(self, reaction: E) -> E:
        """Changes the world in answer to the event named by the function's second argument."""
        self.reactions += [(topic, reaction) for topic in _topics(reaction)]
        return reaction

    def panel(self, name: str | None) -> Callable[[B], B]:
        def register(build: B) -> B:
            returns = get_type_hints(build)["return"]
            self.panels[(get_args(returns) or (returns,))[0]] = PanelKind(name, build)
            return build

        return register

    def conduct(
        self, priority: Priority, *roles: Role, under: str | None = None
    ) -> Callable[[C], C]:
        """With `under`, a driver follows it only while the train is under that working."""

        def register(conduct: C) -> C:
            @wraps(conduct)
            def guarded(view: View) -> Step | Wait | None:
                return conduct(view) if view.working in {None, under} else None

            self.conducts += [(priority, role, guarded if under else conduct) for role in roles]
            return conduct

        return register

    def restraint(self, restraints: Restraints) -> Restraints:
        self.restraints.append(restraints)
        return restraints

    def objection(self, objection: J) -> J:
        """Gives a reason to refuse a phrase of the type of the function's second argument."""
        self.objections += [(kind, objection) for kind in _second_argument(objection)]
        return objection


class Kit:
    """The systems of one rulebook, with the rules of the duties that it has in force."""

    def __init__(self, systems: Iterable[System], duties: Iterable[str]) -> None:
        parts = list(dict.fromkeys(s for system in systems for s in _with_needs(system)))
        self.actions = _merged(part.actions for part in parts)
        self.phrases = _merged(part.phrases for part in parts)
        self.happenings = _merged(part.happenings for part in parts)
        self.wordings = _merged(part.wordings for part in parts)
        self.slips = _merged(part.slips for part in parts)
        self.sheets = _merged(part.sheets for part in parts)
        self.goals = _merged(part.goals for part in parts)
        self.panels = _merged(part.panels for part in parts)
        self.states = list(_merged({k.__name__: k} for p in parts for k in p.states).values())
        self.extensions = [kind for part in parts for kind in part.extensions]
        self.checks = [check for part in parts for check in part.checks]
        self.workings = [working for part in parts for working in part.workings]
        self.hindrances: dict[type, list[Hindrance]] = defaultdict(list)
        self.detours = [detour for part in parts for detour in part.detours]
        self.figures = [name for part in parts for name in part.figures]
        self.restraints = [restraints for part in parts for restraints in part.restraints]
        self.objections = [objection for part in parts for objection in part.objections]
        self.rules: dict[object, list[tuple[str, Rule]]] = defaultdict(list)
        self.reactions: dict[object, list[Reaction]] = defaultdict(list)
        self.conducts: dict[Role, list[Conduct]] = defaultdict(list)
        self.duties = {duty for part in parts for _, duty, _ in part.rules} & set(duties)
        for part in parts:
            for topic, duty, rule in part.rules:
                if duty in self.duties:
                    self.rules[topic].append((duty, rule))
            for topic, reaction in part.reactions:
                self.reactions[topic].append(reaction)
            for kind, hindrance in part.hindrances:
                self.hindrances[kind].append(hindrance)
        for _, role, conduct in sorted((c for p in parts for c in p.conducts), key=lambda c: c[0]):
            self.conducts[role].append(conduct)

    def advise(self, view: View) -> Step | Wait | None:
        """The most pressing step; failing that, the first wait, cut to the soonest that ends."""
        waits = []
        for conduct in self.conducts[view.role]:
            advice = conduct(view)
            for kind, detour in self.detours:
                if isinstance(advice, Step) and isinstance(advice.action, kind):
                    advice = detour(view, advice.action) or advice
            if isinstance(advice, Step):
                return advice
            if advice:
                waits.append(advice)
        ends = [wait.until for wait in waits if wait.until is not None]
        return Wait(waits[0].why, min(ends, default=None)) if waits else None


def _merged(tables: Iterable[dict[K, T]]) -> dict[K, T]:
    merged: dict[K, T] = {}
    for table in tables:
        if clashes := merged.keys() & table.keys():
            raise ValueError(f"two systems of one rulebook both have {clashes.pop()}")
        merged |= table
    return merged


def _with_needs(system: System) -> list[System]:
    return [*(part for need in system.needs for part in _with_needs(need)), system]


def _second_argument(function: Callable[..., Any]) -> tuple[Any, ...]:
    hint = list(get_type_hints(function).values())[1]
    is_union = len(get_args(hint)) > 1
    return get_args(hint) if is_union else (hint,)


def _topics(function: Callable[..., Any]) -> list[object]:
    return [
        (get_origin(hint), get_args(hint)[0]) if get_origin(hint) else hint
        for hint in _second_argument(function)
    ]
