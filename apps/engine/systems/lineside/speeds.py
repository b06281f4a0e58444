"""Every signed speed, as a stretch that binds trains running one way."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Final, Literal, TypeAlias

from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.spec import Conditions, Fixtures
from apps.engine.units import DIRECTIONS, METRE, Direction, Mm, Ms, from_km, sign
from apps.engine.world.track import MAIN
from apps.engine.world.trains import Train
from apps.engine.world.world import World

ZoneKind: TypeAlias = Literal["temporary", "curve", "blanket", "loco", "crossing"]

ONE_TICK: Final[Mm] = 100
"""More than any train runs in the millisecond in which it passes a sign."""


@dataclass(frozen=True, slots=True)
class Zone:
    id: str
    kind: ZoneKind
    direction: Direction
    start: Mm
    end: Mm
    kmh: int
    railcar_kmh: int | None = None
    road: str | None = MAIN
    spared: tuple[str, ...] = ()
    """Trains that were too close to see its signs in time, when those went up."""

    @property
    def binds_the_rear(self) -> bool:
        return self.kind in {"temporary", "curve"}

    @property
    def figures(self) -> str:
        return f"{self.railcar_kmh}/{self.kmh}" if self.railcar_kmh else str(self.kmh)

    def limit_for(self, world: World, train: Train) -> int:
        is_railcar = train.number in world.setup(Conditions).railcars
        return self.railcar_kmh if is_railcar and self.railcar_kmh else self.kmh

    def left_to_run(self, train: Train, now: Ms) -> Mm:
        return train.distance_to(self.end, now) + (train.length if self.binds_the_rear else 0)

    def binds(self, train: Train, now: Ms) -> bool:
        if train.direction != self.direction or train.distance_to(self.start, now) >= 0:
            return False
        if train.number in self.spared:
            return False
        lo, hi = sorted((self.start, self.end))
        return self.left_to_run(train, now) >= -ONE_TICK and any(
            self.road in {None, road} and start <= hi + ONE_TICK and lo - ONE_TICK <= end
            for road, start, end in train.pieces(now)
        )


@system.state
@dataclass(slots=True)
class Restrictions:
    """The temporary restrictions that stand now, once for each direction."""

    standing: dict[str, Zone] = field(default_factory=dict)


class _Permanent(dict[str, Zone]):
    """Worked out once from the layout, so it is no part of a snapshot."""


def zones(world: World) -> dict[str, Zone]:
    if _Permanent not in world.parts:
        world.parts[_Permanent] = _Permanent({zone.id: zone for zone in _surveyed(world)})
    permanent, temporary = world.part(_Permanent), world.part(Restrictions).standing
    return permanent | temporary if temporary else permanent


def _surveyed(world: World) -> Iterator[Zone]:
    fixtures = world.features(Fixtures)
    kinds: tuple[ZoneKind, ...] = ("curve", "blanket")
    for way in DIRECTIONS:
        for kind, listed in zip(kinds, (fixtures.curves, fixtures.blankets), strict=True):
            for n, one in enumerate(listed):
                start, end = (one.at, from_km(one.to_km))[:: sign(way)]
                yield Zone(f"{kind}-{n}-{way}", kind, way, start, end, one.kmh)
        for n, crossing in enumerate(fixtures.crossings):
            if crossing.kmh:
                start = crossing.at - sign(way) * crossing.sign_m * METRE
                name = f"crossing-{n}-{way}"
                yield Zone(name, "crossing", way, start, crossing.at, crossing.kmh, road=None)
    for n, loco in enumerate(fixtures.loco_speeds):
        yield Zone(f"loco-{n}", "loco", loco.facing, loco.at, loco.at, loco.kmh, road=None)
