"""Units. Time is whole milliseconds and distance whole millimetres, so mm/ms is also m/s."""

from typing import Final, Literal, TypeAlias

Ms: TypeAlias = int
Mm: TypeAlias = int
Speed: TypeAlias = float
Direction: TypeAlias = Literal["down", "up"]
"""Down trains run towards higher kilometres."""

SECOND: Final[Ms] = 1000
MINUTE: Final[Ms] = 60 * SECOND
DAY: Final[Ms] = 24 * 60 * MINUTE
METRE: Final[Mm] = 1000
DIRECTIONS: Final[tuple[Direction, Direction]] = ("down", "up")


def from_km(km: float) -> Mm:
    return round(km * 1_000_000)


def to_km(at: Mm) -> float:
    return at / 1_000_000


def from_metres(metres: float) -> Mm:
    return round(metres * METRE)


def from_seconds(seconds: float) -> Ms:
    return round(seconds * SECOND)


def since_midnight(time_of_day: str) -> Ms:
    hours, minutes = time_of_day.split(":")
    return (int(hours) * 60 + int(minutes)) * MINUTE


def from_kmh(kmh: float) -> Speed:
    return kmh / 3.6


def to_kmh(speed: Speed) -> float:
    # Rounded, so that a train set to a limit is never a float's width over it.
    return round(speed * 3.6, 6)


def sign(direction: Direction) -> int:
    return 1 if direction == "down" else -1


def opposite(direction: Direction) -> Direction:
    return "up" if direction == "down" else "down"


def heading(start: Mm, end: Mm) -> Direction:
    return "down" if end >= start else "up"


def km_words(at: Mm) -> str:
    return f"{to_km(at):.3f}".rstrip("0").rstrip(".") + " km"
