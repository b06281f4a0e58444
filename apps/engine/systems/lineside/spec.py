"""What a layout has beside its line, and what a scenario adds for the day."""

from typing import Literal, Self, TypeAlias

from pydantic import Field, model_validator

from apps.engine.errors import SpecError
from apps.engine.spec.base import Name, RoadId, Slug, Spec, require_known, require_unique
from apps.engine.spec.extension import Features, Setup
from apps.engine.spec.scenario import TrainNumber
from apps.engine.systems.lineside.base import system
from apps.engine.units import Direction, Mm, from_km
from apps.engine.world.track import MAIN
from apps.engine.world.world import World

Water: TypeAlias = Literal["dry", "low", "girders", "scoured"]
StreamIndicator: TypeAlias = Literal["working", "failed", "dark"]


class Spot(Spec):
    km: float = Field(ge=0, le=5000)

    @property
    def at(self) -> Mm:
        return from_km(self.km)


class Stretch(Spot):
    to_km: float = Field(ge=0, le=5000)
    kmh: int = Field(ge=5, le=160)

    @model_validator(mode="after")
    def _lower_first(self) -> Self:
        if self.to_km <= self.km:
            raise SpecError("'to_km' must be higher than 'km'", "to_km")
        return self


class LocoSpeed(Spot):
    kmh: int = Field(ge=5, le=160)
    facing: Direction


class Crossing(Spot):
    name: Name
    kmh: int | None = Field(None, ge=5, le=160, description="Gives it CROSSING speed signs.")
    sign_m: int = Field(300, ge=20, le=2000)


class River(Spot):
    id: Slug
    name: Name


@system.extension
class Fixtures(Features):
    key = "lineside"

    signed: tuple[Slug, ...] = Field((), description="Locations with location ahead signs.")
    location_sign_m: int = Field(1500, ge=1000, le=2000)
    curves: tuple[Stretch, ...] = Field((), max_length=200)
    blankets: tuple[Stretch, ...] = Field((), max_length=200)
    loco_speeds: tuple[LocoSpeed, ...] = Field((), max_length=200)
    crossings: tuple[Crossing, ...] = Field((), max_length=200)
    rivers: tuple[River, ...] = Field((), max_length=50)


class Restriction(Stretch):
    railcar_kmh: int | None = Field(None, ge=5, le=160)
    road: RoadId = MAIN
    when: bool = True


class Gang(Spot):
    """At work beside the line, with a whistle sign out on each side."""

    found: Literal["answering", "silent", "gone"] = "answering"
    when: bool = True


class Hazard(Spot):
    what: Literal["person", "track_defect", "damaged_sign"]
    when: bool = True


class Flow(Spec):
    river: Slug
    water: Water = "dry"
    indicator: StreamIndicator = "working"


class Locomotive(Spec):
    """A unit with one cab. Any train that is not listed can be driven from either end."""

    train: TrainNumber
    body: Literal["narrow", "wide"] = "narrow"
    long_end_leading: bool = False
    second_unit: bool = Field(True, description="Coupled back to back with the first.")
    out_of_course: bool = Field(False, description="An emergency or failure already calls for it.")


@system.extension
class Conditions(Setup):
    key = "lineside"

    restrictions: tuple[Restriction, ...] = Field((), max_length=40)
    gangs: tuple[Gang, ...] = Field((), max_length=40)
    hazards: tuple[Hazard, ...] = Field((), max_length=40)
    flows: tuple[Flow, ...] = Field((), max_length=50)
    railcars: tuple[TrainNumber, ...] = ()
    locomotives: tuple[Locomotive, ...] = Field((), max_length=100)


@system.check
def fixtures_are_on_the_line(world: World) -> None:
    fixtures = world.features(Fixtures)
    stations = [place.id for place in world.line.locations.values() if place.is_station]
    try:
        for name in fixtures.signed:
            require_known(name, stations, "station to be signed called")
        require_unique((river.id for river in fixtures.rivers), within="rivers", key="id")
        for key in ("curves", "blankets", "loco_speeds", "crossings", "rivers"):
            _check_spots(world, getattr(fixtures, key), key)
    except SpecError as error:
        raise SpecError(f"on its lineside, {error.cause}", "layout") from None


@system.check
def conditions_fit_the_line(world: World) -> None:
    setup, trains = world.setup(Conditions), world.state.trains
    rivers = [river.id for river in world.features(Fixtures).rivers]
    try:
        for key in ("restrictions", "gangs", "hazards"):
            _check_spots(world, getattr(setup, key), key)
        for index, flow in enumerate(setup.flows):
            require_known(flow.river, rivers, "river", "flows", index, "river")
        for index, number in enumerate(setup.railcars):
            require_known(number, trains, "train", "railcars", index)
        for index, unit in enumerate(setup.locomotives):
            require_known(unit.train, trains, "train", "locomotives", index, "train")
    except SpecError as error:
        raise error.under("setup", Conditions.key) from None


def _check_spots(world: World, spots: tuple[Spot, ...], key: str) -> None:
    for index, spot in enumerate(spots):
        name = spot.road if isinstance(spot, Restriction) else MAIN
        require_known(name, world.line.roads, "road", key, index, "road")
        road = world.line.roads[name]
        for km in (spot.km, spot.to_km) if isinstance(spot, Stretch) else (spot.km,):
            if not road.lo <= from_km(km) <= road.hi:
                raise SpecError(f"{km:g} km is not on the {road.name}", key, index)
