"""Finds a rulebook's systems by name, so that adding one edits no list."""

import pkgutil
from functools import lru_cache
from importlib import import_module

from apps.engine.errors import SpecError
from apps.engine.kit.system import Kit, System
from apps.engine.spec.base import require_known
from apps.engine.spec.rulebook import RulebookSpec

_PACKAGE = "apps.engine.systems"


def kit_for(rulebook: RulebookSpec) -> Kit:
    kit = _kit(rulebook.systems, tuple(rulebook.duties))
    for figure in kit.figures:
        if figure not in rulebook.figures:
            raise SpecError(f"the figure '{figure}' is missing", "figures")
    return kit


@lru_cache(maxsize=64)
def _kit(names: tuple[str, ...], duties: tuple[str, ...]) -> Kit:
    known = [module.name for module in pkgutil.iter_modules(import_module(_PACKAGE).__path__)]
    systems: list[System] = []
    for index, name in enumerate(names):
        require_known(name, known, "system", "systems", index)
        systems.append(import_module(f"{_PACKAGE}.{name}").system)
    return Kit(systems, duties)


def load_modules(package: str) -> None:
    """Import every module of a system, in name order, so that each registers its parts."""
    for module in pkgutil.walk_packages(import_module(package).__path__, f"{package}."):
        import_module(module.name)
