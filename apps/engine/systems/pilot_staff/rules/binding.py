"""Turns a checklist into rules, each judged on the view of the seat that decided."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from apps.engine.kit.findings import Broken, Done, Findings, Kept, Owed
from apps.engine.kit.phrases import Phrase
from apps.engine.kit.view import View
from apps.engine.systems.circuits.judging import when_stood_by
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.checks.checklist import Checklist, Verdict
from apps.engine.world.world import World

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Decision(Generic[T]):
    view: View
    case: T
    deed: str
    """Who did what, to begin a sentence."""
    matter: str | None = None
    """For a decision that may take several actions, and is judged once."""


def _rules(
    checklist: Checklist[T], decide: Callable[[World, Any], Decision[T] | None]
) -> Iterator[tuple[str, Callable[[World, Any], Findings]]]:
    def rule_of(check: Callable[[View, T], Verdict | None]) -> Callable[[World, Any], Findings]:
        def rule(world: World, event: Any) -> Findings:
            decision = decide(world, event)
            if decision and (found := check(decision.view, decision.case)):
                matter = decision.matter and f"{decision.matter} {check.__name__} {found.ok}"
                kind = Kept if found.ok else Broken
                yield kind(decision.view.seat, f"{decision.deed} {found.words}.", matter)

        rule.__name__ = check.__name__
        return rule

    return ((duty, rule_of(check)) for duty, check in checklist.checks)


def judge_calls(
    checklist: Checklist[T], kind: type[Phrase], decide: Callable[[World, Any], Decision[T] | None]
) -> None:
    for duty, rule in _rules(checklist, decide):
        when_stood_by(system, duty, kind, rule)


def judge_events(
    checklist: Checklist[T], topic: object, decide: Callable[[World, Any], Decision[T] | None]
) -> None:
    system.rules += [(topic, duty, rule) for duty, rule in _rules(checklist, decide)]


def while_amiss(world: World, duty: str, amiss: dict[str, tuple[str, str]], kept: str) -> Findings:
    """Each thing amiss, with its seat and its breach, is owed until it has been put right."""
    owed = {d.key: d.seat for d in world.state.ledger.debts if d.duty == duty}
    for key, (seat, message) in amiss.items():
        if f"amiss {key}" not in owed:
            yield Owed(seat, f"amiss {key}", message, world.period("put_right_s"))
    for key, seat in owed.items():
        if key.startswith("amiss ") and key.removeprefix("amiss ") not in amiss:
            yield Done(key, f"{world.person(seat)} {kept}.")
