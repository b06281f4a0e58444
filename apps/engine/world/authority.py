"""Authority to move, as a driver holds it and as Train Control records it."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from apps.engine.spec.base import RoadKind
from apps.engine.spec.scenario import Entry, Token
from apps.engine.units import Direction, Mm, Ms, opposite
from apps.engine.world.track import Lie, Line

AuthorityKind: TypeAlias = Literal["through", "siding", "out_and_back", "assist", "return"]


@dataclass(slots=True)
class Authority:
    kind: AuthorityKind
    section: str
    direction: Direction
    token: Token
    origin: str | None
    """None for a move that starts within the section."""
    to: str | None
    """None for a move that ends within it."""
    road: Entry | None = None
    """None if no road was named: the train takes whichever is set."""
    turn_at: Mm | None = None
    other_train: str | None = None
    """The train to be crossed, passed or assisted."""
    other_train_at: Mm | None = None
    given_at: Ms = 0
    entered: bool = False
    not_before: Ms | None = None

    @property
    def admitted(self) -> bool:
        return self.to is not None and self.road != "yard_limit"

    @property
    def named_road(self) -> RoadKind | None:
        return None if self.road == "yard_limit" else self.road

    def limit(self, line: Line) -> Mm:
        if self.to is None:
            section = line.sections[self.section]
            return self.turn_at or (section.hi if self.direction == "down" else section.lo)
        place = line.locations[self.to]
        if not self.admitted:
            return place.entry(self.direction)
        berth = place.berths.get(self.named_road or "main") or next(iter(place.berths.values()))
        return berth.end(self.direction)

    def lies(self, line: Line, leaving: RoadKind | None) -> dict[str, Lie]:
        """How each set of points must lie for this move. `leaving` is the road it starts from."""
        lies: dict[str, Lie] = {}
        for place in line.locations.values():
            if not place.is_station and line.sections_of(place.id)[0].id == self.section:
                lies |= {points.id: "normal" for points in line.points_at(place.id)}
        if self.origin and leaving:
            lies |= line.route(self.origin, leaving, opposite(self.direction)) or {}
        if self.to and self.named_road:
            lies |= line.route(self.to, self.named_road, self.direction) or {}
        return lies
