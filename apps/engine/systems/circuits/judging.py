"""Judging a seat on its own view, and a call on what its sender stood by."""

from collections.abc import Callable
from typing import Any, TypeAlias

from apps.engine.kit.findings import Broken, Excused, Findings, Owed
from apps.engine.kit.phrases import CallEvent, Closed, Given, Phrase, Told
from apps.engine.kit.system import Kit, System
from apps.engine.kit.view import View
from apps.engine.world.world import World

CallRule: TypeAlias = Callable[[World, CallEvent[Any]], Findings]


def view_of(world: World, seat: str) -> View:
    kit = world.part(Kit)
    return View(world, seat, kit.panels, kit.restraints)


def when_stood_by(system: System, duty: str, kind: type[Phrase], rule: CallRule) -> None:
    """A call is a breach if it was wrong when it was said, and still wrong when it was confirmed.

    So one that is withdrawn is not judged, and nobody answers for what changed in between.
    """

    def key(event: CallEvent[Any]) -> str:
        return f"call {event.call.id} {rule.__name__}"

    def on_saying(world: World, told: Told[Any]) -> Findings:
        for finding in rule(world, told):
            if isinstance(finding, Broken):
                yield Owed(finding.seat, key(told), finding.message)

    def on_standing_by(world: World, given: Given[Any]) -> Findings:
        debts = world.state.ledger.debts
        was_wrong = any((debt.duty, debt.key) == (duty, key(given)) for debt in debts)
        yield from (f for f in rule(world, given) if was_wrong or not isinstance(f, Broken))

    def on_closing(_world: World, closed: Closed[Any]) -> Findings:
        yield Excused(key(closed))

    system.rules += [
        ((Told, kind), duty, on_saying),
        ((Given, kind), duty, on_standing_by),
        ((Closed, kind), duty, on_closing),
    ]
