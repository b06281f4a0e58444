"""What a layout and a scenario may say about track circuits and signalling."""

from typing import ClassVar

from pydantic import Field

from apps.engine.errors import SpecError
from apps.engine.spec.base import Name, RoadId, Slug, Spec, require_known
from apps.engine.spec.extension import Features, Setup
from apps.engine.systems.circuits.base import system
from apps.engine.units import METRE, Mm, from_km
from apps.engine.world.track import MAIN, Line
from apps.engine.world.world import World


class CrossingSpec(Spec):
    name: Name
    km: float = Field(ge=0, le=5000)
    automatic: bool = True
    approach_m: int = Field(0, ge=0, le=3000, description="Its track circuits, on each side.")

    @property
    def at(self) -> Mm:
        return from_km(self.km)

    @property
    def reach(self) -> Mm:
        return self.approach_m * METRE if self.automatic else 0


class RemoteSpec(Spec):
    location: Slug
    worked_from: Slug
    safe_place: bool = Field(description="Someone can stand there to work the points.")


class ReleaseSpec(Spec):
    """A releasing switch, which frees the ground frame of a siding within a section."""

    siding: Slug
    worked_from: Slug
    takes_blocking: bool = True


@system.extension
class Signalling(Features):
    key: ClassVar[str] = "circuits"

    crossings: tuple[CrossingSpec, ...] = Field((), max_length=200)
    remote: tuple[RemoteSpec, ...] = Field((), max_length=200)
    releases: tuple[ReleaseSpec, ...] = Field((), max_length=200)

    def remote_at(self, location: str) -> RemoteSpec | None:
        return next((place for place in self.remote if place.location == location), None)

    def release_of(self, siding: str) -> ReleaseSpec | None:
        return next((release for release in self.releases if release.siding == siding), None)


class SpotSpec(Spec):
    road: RoadId = MAIN
    km: float = Field(ge=0, le=5000)


class BlockageSpec(SpotSpec):
    what: Name = "a derailed wagon"


@system.extension
class Conditions(Setup):
    key: ClassVar[str] = "circuits"

    blockages: tuple[BlockageSpec, ...] = Field((), max_length=20)
    failed: tuple[SpotSpec, ...] = Field((), max_length=50, description="They show occupied.")
    unindicated: tuple[SpotSpec, ...] = Field((), max_length=50, description="They show nothing.")


def require_on_line(line: Line, road: str, km: float, *path: str | int) -> None:
    require_known(road, line.roads, "road", *path)
    if not line.roads[road].lo <= from_km(km) <= line.roads[road].hi:
        raise SpecError(f"{km:g} km is not on the {line.roads[road].name}", *path)


@system.check
def signalling_fits(world: World) -> None:
    line, fitted, conditions = world.line, world.features(Signalling), world.setup(Conditions)
    stations = [place.id for place in line.locations.values() if place.is_station]
    sidings = [place for place in line.locations if place not in stations]
    for crossing in fitted.crossings:
        require_on_line(line, MAIN, crossing.km, "layout")
    for remote in fitted.remote:
        require_known(remote.location, stations, "station to be worked remotely,", "layout")
        require_known(remote.worked_from, stations, "station", "layout")
    for release in fitted.releases:
        require_known(release.siding, sidings, "siding within a section called", "layout")
        require_known(release.worked_from, stations, "station", "layout")
    for key in ("blockages", "failed", "unindicated"):
        for index, spot in enumerate(getattr(conditions, key)):
            require_on_line(line, spot.road, spot.km, "setup", "circuits", key, index)
