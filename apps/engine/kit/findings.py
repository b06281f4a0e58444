"""What a rule can say. A rule only ever returns these: it changes nothing itself."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from apps.engine.units import Ms


@dataclass(frozen=True, slots=True)
class Kept:
    seat: str
    message: str
    matter: str | None = None
    """Of several findings on the same matter, only the first stands."""


@dataclass(frozen=True, slots=True)
class Broken:
    seat: str
    message: str
    matter: str | None = None


@dataclass(frozen=True, slots=True)
class Owed:
    """The duty has arisen. `message` is the breach, should it be left undone."""

    seat: str
    key: str
    message: str
    within: Ms | None = None
    renew: bool = True
    """If it is already owed, start its time again."""


@dataclass(frozen=True, slots=True)
class Done:
    """If it was owed, it is kept: by `seat` if given, otherwise by whoever owed it."""

    key: str
    message: str
    seat: str | None = None


@dataclass(frozen=True, slots=True)
class Missed:
    """The moment has passed for everything owed under this key or its `key:` prefix."""

    key: str


@dataclass(frozen=True, slots=True)
class Excused:
    """No longer owed, under this key or its `key:` prefix."""

    key: str


Finding: TypeAlias = Kept | Broken | Owed | Done | Missed | Excused
Findings: TypeAlias = Iterator[Finding]


def judged(seat: str, fault: str | None, otherwise: str) -> Finding:
    return Broken(seat, fault) if fault else Kept(seat, otherwise)
