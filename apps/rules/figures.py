"""The figures that an organisation may set, and the duties that each bears on."""

from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Final

from apps.rules import catalogue, shelf

_UNITS: Final = {"s": "s", "min": "min", "hours": "h", "m": "m", "km": "km", "kmh": "km/h"}
_LEEWAY: Final = 10
"""A figure may be this many times its shipped value, or that fraction of it."""


@dataclass(frozen=True, slots=True)
class Figure:
    name: str
    label: str
    unit: str
    shipped: float
    duties: tuple[str, ...]

    @property
    def least(self) -> float:
        """A figure with no unit is a count."""
        return self.shipped / _LEEWAY if self.unit else 1

    @property
    def most(self) -> float:
        return max(self.shipped, 1) * _LEEWAY

    def spell(self, value: float) -> str:
        return f"{value:g} {self.unit}".strip()


@cache
def of(rulebook: str) -> dict[str, Figure]:
    """Less those that only pace the simulation, such as how fast people walk."""
    listed, book = shelf.read(shelf.folder() / "figures.yaml"), catalogue.rulebooks()[rulebook]
    found = {}
    for name, shipped in book["figures"].items():
        if name in listed["pacing"]:
            continue
        stem, _, suffix = name.rpartition("_")
        entry = listed["figures"].get(name) or {
            "label": (stem if suffix in _UNITS else name).replace("_", " ").capitalize(),
            "duties": _judged_beside(name, book["systems"]),
        }
        duties = tuple(duty for duty in catalogue.duties_of(rulebook) if duty in entry["duties"])
        if duties:
            found[name] = Figure(name, entry["label"], _UNITS.get(suffix, ""), shipped, duties)
    return found


def _judged_beside(figure: str, systems: list[str]) -> set[str]:
    """For a figure that is not listed: every duty of the system that asks for it."""
    parts = (import_module(f"apps.engine.systems.{name}").system for name in systems)
    return {duty for part in parts if figure in part.figures for _, duty, _ in part.rules}
