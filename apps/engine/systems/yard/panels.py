"""What the people in a yard, its drivers and its controller each know."""

from dataclasses import dataclass
from typing import Any

from apps.engine.systems.yard.base import length, system
from apps.engine.systems.yard.phrases.base import WORKERS
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.scene import Scene, scene_of
from apps.engine.systems.yard.spec import Job, PartySpec, YardSetup, facility_of, in_use
from apps.engine.systems.yard.state import (
    Access,
    Intention,
    Locomotive,
    Shunting,
    Wagon,
    YardCalls,
    locomotive_of,
)
from apps.engine.units import Mm
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class OnTheGround:
    scene: Scene
    jobs: list[Job]
    card: PartySpec | None
    """This seat's own details."""
    access: Access | None
    representatives: list[str]
    intentions: dict[str, Intention]
    """What others have told this seat."""
    told: dict[str, Intention]
    """What this seat has told others."""
    matters: list[str]
    reach: Mm
    end_markers: list[str]
    """Trains whose last vehicle is close by, and carries one."""


@system.panel("shunting")
def on_the_ground(world: World, seat: str) -> OnTheGround | None:
    if world.role(seat) not in WORKERS or not in_use(world):
        return None
    setup, calls = world.setup(YardSetup), world.part(YardCalls)
    at, reach = world.spot_of(seat), length(world, "arms_reach_m")
    return OnTheGround(
        scene=scene_of(world),
        jobs=[job for job in setup.jobs if job.seat == seat],
        card=setup.party(seat),
        access=calls.access.get(seat),
        representatives=representatives(world, seat),
        intentions=calls.intentions.get(seat, {}),
        told={other: heard[seat] for other, heard in calls.intentions.items() if seat in heard},
        matters=calls.said.get(seat, []),
        reach=reach,
        end_markers=[
            train.number
            for train in world.trains()
            if train.end_marker and at is not None and abs(train.tail(world.now) - at) <= reach
        ],
    )


def representatives(world: World, besides: str) -> list[str]:
    return [p.seat for p in world.setup(YardSetup).parties if p.network and p.seat != besides]


@dataclass(frozen=True, slots=True)
class ShuntCab:
    locomotive: Locomotive
    wagons: list[Wagon]
    handbrakes_needed: int
    has_access: bool
    """The crew's."""
    stops_at: Mm | None
    """Where an admitted train is to stand."""
    attendant: str | None
    facility_roads: list[str]


def has_access(world: World, locomotive: Locomotive) -> bool:
    crew = (locomotive.shunter, world.driver(locomotive.train))
    return any(world.part(YardCalls).covers(seat, world.now) for seat in crew)


@system.panel("shunt_cab")
def shunt_cab(world: World, seat: str) -> ShuntCab | None:
    if (locomotive := locomotive_of(world, seat)) is None:
        return None
    yard, admission, needed = world.part(Shunting), locomotive.admission, 0
    if any(held.work == "air_brake" for held in locomotive.protecting.values()):
        needed = Plan.of(world).handbrakes_needed(locomotive.train, len(locomotive.wagons))
    return ShuntCab(
        locomotive=locomotive,
        wagons=yard.of(locomotive.wagons),
        handbrakes_needed=needed if locomotive.in_service else 0,
        has_access=has_access(world, locomotive),
        stops_at=Plan.of(world).stopping_place(locomotive, admission.road) if admission else None,
        attendant=yard.attended_by,
        facility_roads=list(facility_of(world).roads),
    )


@dataclass(frozen=True, slots=True)
class AccessDesk:
    location: str
    emergency_phone: str
    longest_hours: int
    approved_hours: dict[str, int]
    keep_off: str | None
    report_after_min: int | None
    parties: list[str]
    network: list[str]
    """The network's own people, to whom the restriction does not apply."""
    requests: dict[str, dict[str, Any]]
    unanswered: list[str]
    holders: list[str]
    authorities: dict[str, Access]
    expected: list[str]
    shunting_outside: list[str]
    """Trains that have been given the running lines."""


@system.panel("yard_access")
def access_desk(world: World, seat: str) -> AccessDesk | None:
    if world.role(seat) != "controller" or not in_use(world):
        return None
    setup, calls, facility = world.setup(YardSetup), world.part(YardCalls), facility_of(world)
    locomotives = world.part(Shunting).locomotives.values()
    return AccessDesk(
        location=facility.location,
        emergency_phone=facility.emergency_phone,
        longest_hours=int(world.figure("yard_access_hours")),
        approved_hours={p.seat: p.approved_hours for p in setup.parties if p.approved_hours},
        keep_off=setup.keep_off,
        report_after_min=setup.report_after_min,
        parties=[party.seat for party in setup.parties],
        network=representatives(world, seat),
        requests=calls.requests,
        unanswered=calls.unanswered,
        holders=calls.holders(world.now, seat),
        authorities=calls.access,
        expected=[one.train for one in locomotives if one.shunter is None],
        shunting_outside=[one.train for one in locomotives if one.on_running_lines],
    )
