"""A seat's view: the only way in which a bot, a coach or a console learns anything."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from apps.engine.kit.conduct import Restraint
from apps.engine.units import Ms
from apps.engine.world.world import World

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class PanelKind:
    name: str | None
    """Its key in the console's view. A panel with none is the seat's memory, and is never sent."""
    build: Callable[[World, str], Any]


class View:
    """Panels are allow-lists: each copies out of the world only what this seat can know."""

    def __init__(
        self,
        world: World,
        seat: str,
        kinds: Mapping[type, PanelKind],
        restrainers: Sequence[Callable[["View"], Iterator[Restraint]]],
    ) -> None:
        self._restrainers = restrainers
        self._world = world
        self._kinds = kinds
        self._built: dict[type, Any] = {}
        self.now: Ms = world.now
        self.line = world.line
        self.seat = seat
        self.role = world.seats[seat].role
        self.working = world.working(seat)
        self.features = world.features
        self.time_of_day = world.time_of_day
        self.when = world.when
        self.roster = world.seats
        self.figure = world.figure
        self.period = world.period
        # Everyone has the roster and the timetable.
        self.driver = world.driver
        self.signaller = world.signaller
        self.in_role = world.in_role
        self.call_sign = world.call_sign
        self.timetable = world.timetable

    def get(self, panel: type[T]) -> T | None:
        if panel not in self._built:
            kind = self._kinds.get(panel)
            self._built[panel] = kind.build(self._world, self.seat) if kind else None
        found: T | None = self._built[panel]
        return found

    def __getitem__(self, panel: type[T]) -> T:
        """A panel that this role always has."""
        found = self.get(panel)
        if found is None:
            raise LookupError(f"a {self.role} has no {panel.__name__}")
        return found

    @property
    def controller(self) -> str | None:
        return next(iter(self.in_role("controller")), None)

    def slip_due(self, slip: str) -> bool:
        seat = self._world.state.seats[self.seat]
        return slip in seat.slips_due and not seat.person

    def slip_made(self, slip: str) -> bool:
        return slip in self._world.state.seats[self.seat].slips_made

    @cached_property
    def restraints(self) -> list[Restraint]:
        """What every system has against moving, judged from this view."""
        return [restraint for restrainer in self._restrainers for restraint in restrainer(self)]

    def shown(self) -> dict[str, object]:
        panels = {kind.name: self.get(panel) for panel, kind in self._kinds.items() if kind.name}
        return {name: panel for name, panel in panels.items() if panel is not None}
