"""The workgroups and track vehicles that a scenario puts in each Protection Officer's charge."""

from pydantic import Field

from apps.engine.errors import SpecError
from apps.engine.spec.base import Name, RoadId, Slug, Spec, require_known, require_unique
from apps.engine.spec.extension import Setup
from apps.engine.systems.worksites.base import system
from apps.engine.units import METRE, Mm, from_km
from apps.engine.world.track import MAIN
from apps.engine.world.world import World


class Charge(Spec):
    id: Slug
    name: Name = Field(description="As it is said mid-sentence: 'the sleeper gang'.")
    officer: Slug
    km: float = Field(ge=0, le=5000)
    road: RoadId = MAIN
    on_track: bool = False


class SiteSpec(Charge):
    """A worksite runs from `km` towards higher kilometres."""

    length_m: int = Field(100, ge=1, le=20_000)
    takes_min: float = Field(15, gt=0, le=1440)
    overrun_min: float = Field(0, ge=0, le=1440, description="Found out half way through.")
    restriction_kmh: int | None = Field(None, ge=5, le=160, description="Told on certifying.")
    leaves: Name | None = Field(None, description="Equipment that they forget on the line.")

    @property
    def extent(self) -> tuple[Mm, Mm]:
        return from_km(self.km), from_km(self.km) + self.length_m * METRE


class VehicleSpec(Charge):
    to_km: float | None = Field(None, ge=0, le=5000, description="Where its journey ends.")
    length_m: int = Field(6, ge=2, le=200)
    max_kmh: int = Field(30, ge=5, le=100)


@system.extension
class Worksites(Setup):
    key = "worksites"

    sites: tuple[SiteSpec, ...] = Field((), max_length=40)
    vehicles: tuple[VehicleSpec, ...] = Field((), max_length=40)

    def site(self, name: str) -> SiteSpec:
        return next(site for site in self.sites if site.id == name)

    def vehicle(self, name: str) -> VehicleSpec:
        return next(vehicle for vehicle in self.vehicles if vehicle.id == name)


@system.check
def each_has_an_officer_and_a_place(world: World) -> None:
    setup = world.setup(Worksites)
    try:
        require_unique((c.id for c in (*setup.sites, *setup.vehicles)), within="sites", key="id")
        for index, site in enumerate(setup.sites):
            _check(world, site, site.extent, "sites", index)
        for index, vehicle in enumerate(setup.vehicles):
            ends = from_km(vehicle.km), from_km(vehicle.to_km or vehicle.km)
            _check(world, vehicle, ends, "vehicles", index)
    except SpecError as error:
        raise error.under("setup", Worksites.key) from None
    for index, goal in enumerate(world.scenario.goals):
        if goal.until == "work_finished" and goal.of:
            known = [charge.id for charge in (*setup.sites, *setup.vehicles)]
            require_known(goal.of, known, "worksite or vehicle", "goals", index, "of")


def _check(world: World, charge: Charge, ends: tuple[Mm, Mm], *path: str | int) -> None:
    officers = world.in_role("protection_officer")
    require_known(charge.officer, officers, "Protection Officer", *path, "officer")
    require_known(charge.road, world.line.roads, "road", *path, "road")
    road = world.line.roads[charge.road]
    if not all(road.lo <= end <= road.hi for end in ends):
        raise SpecError(f"{charge.name} is not wholly on the {road.name}", *path, "km")
