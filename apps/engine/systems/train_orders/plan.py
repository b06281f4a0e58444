"""A scenario's part: the day's plan, and the authorities that were issued before it starts."""

import datetime
from typing import Annotated, Self

from pydantic import Field, JsonValue, StringConstraints, model_validator

from apps.engine.errors import SpecError
from apps.engine.spec.base import Name, RoadKind, Slug, Spec, require_known
from apps.engine.spec.extension import Setup
from apps.engine.spec.scenario import TrainNumber
from apps.engine.systems.train_orders.base import WORKING, system
from apps.engine.units import DAY, Direction, Ms
from apps.engine.world.world import World

STABLED = "stabled"
"""The kind of `Area` that stabled wagons close."""

_DAY_FIRST = "%d/%m/%Y"


class PlannedMeet(Spec):
    """A cross; or, of trains running the same way, a pass by the one on the main line."""

    at: Slug
    main: TrainNumber
    other: TrainNumber


class TrainAt(Spec):
    train: TrainNumber
    at: Slug


class PlannedRoad(TrainAt):
    road: RoadKind


class Stabled(Spec):
    """Wagons that close one road of a location, whose points are left set for the other."""

    at: Slug
    road: RoadKind = "main"
    what: Name = "a rake of stabled wagons"
    when: bool = True


class Convoy(Spec):
    """Track machines that travel on a Train Authority, which a Protection Officer holds."""

    id: TrainNumber
    seat: Slug
    machines: tuple[TrainNumber, ...] = Field(min_length=1, max_length=20)
    at: Slug
    road: RoadKind = "main"
    direction: Direction
    to: Slug | None = None


@system.extension
class Plan(Setup):
    key = "train_orders"

    date: Annotated[str, StringConstraints(pattern=r"^\d\d/\d\d/\d{4}$")] = "02/03/2026"
    first_number: int = Field(1, ge=1, le=9000)
    issued: tuple[dict[str, JsonValue], ...] = Field((), max_length=100)
    """Train Authorities in force, each as the values of the call that gave it."""
    meets: tuple[PlannedMeet, ...] = Field((), max_length=200)
    roads: tuple[PlannedRoad, ...] = Field((), max_length=200)
    shunts: tuple[TrainAt, ...] = Field((), max_length=100)
    stabled: tuple[Stabled, ...] = Field((), max_length=100)
    convoys: tuple[Convoy, ...] = Field((), max_length=20)
    driver_only: tuple[TrainNumber, ...] = ()
    last_vehicles: dict[TrainNumber, TrainNumber] = Field({})
    """As each train's consist gives it. The default is made from the seed."""
    no_roll_by: tuple[Slug, ...] = ()
    """Locations with nowhere safe to stand and watch."""

    @model_validator(mode="after")
    def _is_a_date(self) -> Self:
        try:
            year = self._day().year
        except ValueError:
            year = 0
        if not 1900 <= year <= 2200:
            raise SpecError(f"{self.date} is not a day-first date from 1900 to 2200", "date")
        return self

    def _day(self) -> datetime.date:
        day, month, year = map(int, self.date.split("/"))
        return datetime.date(year, month, day)

    def today(self, world: World, at: Ms | None = None) -> str:
        days = (world.scenario.clock_start + (world.now if at is None else at)) // DAY
        return (self._day() + datetime.timedelta(days=days)).strftime(_DAY_FIRST)


@system.check
def trains_fit(world: World) -> None:
    for index, train in enumerate(world.scenario.trains):
        if train.working != WORKING:
            continue
        if train.locomotive is None:
            raise SpecError("a train under train orders needs a 'locomotive'", "trains", index)
        if any(stop.to is None for stop in train.work):
            raise SpecError("a Train Authority ends at a location", "trains", index, "work")
        for name in filter(None, (train.at, *(stop.to for stop in train.work))):
            if not world.line.locations[name].is_station:
                cause = f"{world.line.name_of(name)} is not a train order location"
                raise SpecError(cause, "trains", index)


@system.check
def plan_fits(world: World) -> None:
    plan, line, within = world.setup(Plan), world.line, ("setup", Plan.key)
    trains = [train.number for train in world.scenario.trains if train.working == WORKING]
    named = [name for meet in plan.meets for name in (meet.main, meet.other)]
    named += [one.train for one in (*plan.roads, *plan.shunts)]
    for name in (*named, *plan.driver_only, *plan.last_vehicles):
        require_known(name, trains, "train under train orders called", *within)
    stations = [place.id for place in line.locations.values() if place.is_station]
    on_roads: list[PlannedRoad | Stabled | Convoy] = [*plan.roads, *plan.stabled, *plan.convoys]
    places = [*(m.at for m in plan.meets), *(s.at for s in plan.shunts), *(r.at for r in on_roads)]
    for name in (*places, *plan.no_roll_by, *(c.to for c in plan.convoys if c.to)):
        require_known(name, stations, "station", *within)
    for one in on_roads:
        require_known(one.road, line.locations[one.at].berths, f"road at {one.at} called", *within)
    for shunt in plan.shunts:
        if "siding" not in line.locations[shunt.at].berths:
            raise SpecError(f"{line.name_of(shunt.at)} has no siding to shunt", *within, "shunts")
    for convoy in plan.convoys:
        officers = world.in_role("protection_officer")
        require_known(convoy.seat, officers, "Protection Officer", *within, "convoys")
        if convoy.id in world.state.trains:
            raise SpecError(f"the number '{convoy.id}' is used twice", *within, "convoys")
