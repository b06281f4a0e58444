"""Says where a scenario's yard does not fit its layout."""

from collections.abc import Iterator
from itertools import combinations

from apps.engine.errors import Path, SpecError
from apps.engine.spec.base import require_known, require_unique
from apps.engine.spec.scenario import ON_FOOT
from apps.engine.systems.yard.base import WORKING, system
from apps.engine.systems.yard.spec import Facility, YardFeatures, YardSetup, facility_of
from apps.engine.units import METRE, from_km, opposite, sign
from apps.engine.world.track import Span, overlaps
from apps.engine.world.world import World


@system.check
def fits(world: World) -> None:
    setup = world.setup(YardSetup)
    listed = [locomotive.train for locomotive in setup.locomotives]
    for index, train in enumerate(world.scenario.trains):
        if (train.working == WORKING) != (train.number in listed):
            cause = "a train is listed in the yard's 'locomotives' if, and only if, it works there"
            raise SpecError(cause, "trains", index, "working")
    try:
        if setup != YardSetup():
            _check_setup(world, setup)
    except SpecError as error:
        raise error.under("setup", "yard") from None
    subjects = {"yard_job": [job.id for job in setup.jobs], "yard_left": list(world.seats)}
    for index, goal in enumerate(world.scenario.goals):
        if goal.until in subjects:
            require_known(goal.of or "", subjects[goal.until], "job or seat", "goals", index, "of")


def _check_setup(world: World, setup: YardSetup) -> None:
    places = [facility.location for facility in world.features(YardFeatures).facilities]
    require_known(setup.location or "", places, "facility at", "location")
    _check_facility(world, facility_of(world))
    wagons = [wagon.id for wagon in setup.wagons()]
    require_unique(wagons, within="rakes", key="vehicles")
    require_unique((job.id for job in setup.jobs), within="jobs", key="id")
    require_unique((party.seat for party in setup.parties), within="parties", key="seat")
    require_unique((one.train for one in setup.locomotives), within="locomotives", key="train")
    on_foot = [seat.id for seat in world.seats.values() if seat.role in ON_FOOT]
    known = {
        "train": list(world.state.trains),
        "shunter": world.in_role("shunter"),
        "seat": [seat.id for seat in world.seats.values() if seat.is_on_the_ground],
        "lookout": on_foot,
        "road": list(world.line.roads),
        "vehicle": wagons,
        "after": [job.id for job in setup.jobs],
    }
    for key in ("locomotives", "rakes", "parties", "jobs"):
        for index, item in enumerate(getattr(setup, key)):
            for name, names in known.items():
                if value := getattr(item, name, None):
                    require_known(value, names, name.replace("after", "job"), key, index, name)
    if setup.keep_off:
        require_known(setup.keep_off, world.line.roads, "road", "keep_off")
    for points in setup.points_reversed:
        require_known(points, world.line.points, "points", "points_reversed")
    _check_jobs(world, setup)
    _check_standing_room(world, setup)


def _check_facility(world: World, facility: Facility) -> None:
    gear, roads = (*facility.derails, *facility.gates), world.line.roads
    crossed = [(road, one.km) for one in facility.crossings for road in one.roads]
    for road in (*facility.roads, *facility.gauges):
        require_known(road, roads, "road in the layout's facility called", "location")
    for road, km in (*((one.road, one.km) for one in gear), *crossed):
        if road not in roads or not roads[road].lo <= from_km(km) <= roads[road].hi:
            cause = f"{facility.name} has something at {km:g} km on '{road}', where it does not run"
            raise SpecError(cause, "location")


def _check_jobs(world: World, setup: YardSetup) -> None:
    shunters = {locomotive.shunter for locomotive in setup.locomotives}
    arrivals = [one.train for one in setup.locomotives if one.shunter is None]
    for index, job in enumerate(setup.jobs):
        if job.do in {"attach", "detach", "stand"} and job.seat not in shunters:
            raise SpecError(f"'{job.seat}' has no locomotive to shunt with", "jobs", index, "seat")
        if job.do != "look_out" and setup.party(job.seat) is None:
            raise SpecError(f"'{job.seat}' is not one of the 'parties'", "jobs", index, "seat")
        if job.do == "admit":
            require_known(job.train or "", arrivals, "arriving train", "jobs", index, "train")
        berth = world.line.roads[job.road].berth if job.road else None
        if berth and job.km is not None and not berth.lo <= from_km(job.km) <= berth.hi:
            raise SpecError("that spot is not in clear on its road", "jobs", index, "km")


def _standing(world: World, setup: YardSetup) -> Iterator[tuple[Span, Path]]:
    for index, rake in enumerate(setup.rakes):
        lo, long = from_km(rake.km), sum(wagon.length_m for wagon in rake.vehicles) * METRE
        yield (rake.road, lo, lo + long), ("rakes", index, "km")
    for index, one in enumerate(setup.locomotives):
        if one.road and one.km is not None:
            train, at = world.state.trains[one.train], from_km(one.km)
            long = train.length + sum(wagon.length_m for wagon in one.vehicles) * METRE
            far = at + sign(one.couples or opposite(train.direction)) * long
            yield (one.road, min(at, far), max(at, far)), ("locomotives", index, "km")


def _check_standing_room(world: World, setup: YardSetup) -> None:
    standing = list(_standing(world, setup))
    for (road, lo, hi), path in standing:
        room = world.line.roads[road].berth or world.line.roads[road]
        if not room.lo <= lo < hi <= room.hi:
            raise SpecError(f"it does not stand in clear on {world.line.roads[road].name}", *path)
    for (one, _), (other, path) in combinations(standing, 2):
        if overlaps([one], [other]):
            raise SpecError("it would start on top of other vehicles", *path)
