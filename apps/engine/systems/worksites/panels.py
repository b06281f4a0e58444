"""What a Protection Officer knows of the people and vehicles in their charge."""

from dataclasses import dataclass

from apps.engine.spec.scenario import GoalSpec
from apps.engine.systems.worksites.base import system
from apps.engine.systems.worksites.gangs import work_left
from apps.engine.systems.worksites.spec import SiteSpec, VehicleSpec, Worksites
from apps.engine.systems.worksites.state import GangStatus, Work, equipment_of
from apps.engine.units import Mm, Ms, from_km
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Site:
    id: str
    name: str
    road: str
    lo: Mm
    hi: Mm
    status: GangStatus
    started: bool
    finished: bool
    work_left: Ms
    inspected: bool
    equipment: str | None
    """What was found lying on the line there."""
    certified: bool
    restriction_kmh: int | None


@dataclass(frozen=True, slots=True)
class TrackVehicle:
    id: str
    name: str
    road: str
    at: Mm
    on_track: bool
    moving: bool
    stopping: bool
    since: Ms
    max_kmh: int
    start: Mm
    to: Mm | None
    """Where its journey is to end."""
    arrived: bool


@dataclass(frozen=True, slots=True)
class Charges:
    sites: list[Site]
    vehicles: list[TrackVehicle]

    @property
    def is_finished(self) -> bool:
        journeys = (vehicle.arrived for vehicle in self.vehicles if vehicle.to is not None)
        return all(site.finished for site in self.sites) and all(journeys)


def charges_of(world: World, seat: str) -> Charges:
    setup = world.setup(Worksites)
    return Charges(
        [_site(world, spec) for spec in setup.sites if spec.officer == seat],
        [_vehicle(world, spec) for spec in setup.vehicles if spec.officer == seat],
    )


@system.panel("worksites")
def charges(world: World, seat: str) -> Charges | None:
    return charges_of(world, seat) if world.role(seat) == "protection_officer" else None


def _site(world: World, spec: SiteSpec) -> Site:
    gang, left = world.part(Work).gangs[spec.id], world.state.occupants.get(equipment_of(spec.id))
    return Site(
        id=spec.id,
        name=spec.name,
        road=spec.road,
        lo=spec.extent[0],
        hi=spec.extent[1],
        status=gang.status,
        started=gang.started,
        finished=gang.finished,
        work_left=work_left(world, spec),
        inspected=gang.inspected,
        equipment=left.what if left and gang.inspected else None,
        certified=gang.certified,
        restriction_kmh=gang.restriction_kmh if gang.certified else None,
    )


def _vehicle(world: World, spec: VehicleSpec) -> TrackVehicle:
    vehicle, on = world.part(Work).vehicles[spec.id], world.state.occupants.get(spec.id)
    return TrackVehicle(
        id=spec.id,
        name=spec.name,
        road=on.road if on else vehicle.road,
        at=on.head(world.now) if on else vehicle.at,
        on_track=on is not None,
        moving=bool(on and on.moving),
        stopping=bool(on and on.moving and on.motion.state(world.now).rate < 0),
        since=on.since if on else 0,
        max_kmh=spec.max_kmh,
        start=from_km(spec.km),
        to=None if spec.to_km is None else from_km(spec.to_km),
        arrived=vehicle.arrived,
    )


def on_the_line(world: World, seat: str) -> list[str]:
    """The ids of the occupants that an officer answers for, whether or not they know of them."""
    setup = world.setup(Worksites)
    ids = [charge.id for charge in (*setup.sites, *setup.vehicles) if charge.officer == seat]
    return [
        one for name in ids for one in (name, equipment_of(name)) if one in world.state.occupants
    ]


@system.goal
def work_finished(world: World, goal: GoalSpec) -> bool:
    """Of one worksite or journey; with no `of`, of them all."""
    work, setup = world.part(Work), world.setup(Worksites)
    done = {site: gang.finished for site, gang in work.gangs.items()}
    done |= {v.id: v.to_km is None or work.vehicles[v.id].arrived for v in setup.vehicles}
    return done[goal.of] if goal.of else all(done.values())
