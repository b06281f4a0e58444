"""A list of the duties that bear on one kind of decision."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from apps.engine.kit.conduct import Wait
from apps.engine.kit.view import View

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Verdict:
    """`words` finish a sentence that begins with who did what."""

    ok: bool
    words: str


def verdict(fault: str | None, otherwise: str) -> Verdict:
    return Verdict(not fault, fault or otherwise)


class Checklist(Generic[T]):
    """A check that returns nothing has no bearing on the case."""

    def __init__(self) -> None:
        self.checks: list[tuple[str, Callable[[View, T], Verdict | None]]] = []

    def __call__(
        self, duty: str
    ) -> Callable[[Callable[[View, T], Verdict | None]], Callable[[View, T], Verdict | None]]:
        def register(
            check: Callable[[View, T], Verdict | None],
        ) -> Callable[[View, T], Verdict | None]:
            self.checks.append((duty, check))
            return check

        return register

    def fault(self, view: View, case: T, besides: str = "") -> str | None:
        verdicts = (check(view, case) for duty, check in self.checks if duty != besides)
        return next((found.words for found in verdicts if found and not found.ok), None)

    def hold(self, view: View, case: T, deed: str, besides: str = "") -> Wait | None:
        fault = self.fault(view, case, besides)
        return Wait(f"Do not {deed} {fault}.") if fault else None
