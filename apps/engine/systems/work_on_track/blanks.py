"""The blanks that this system's calls, forms and actions share."""

from typing import Annotated, Literal

from pydantic import Field

from apps.engine.kit.fields import Asks, among, one_of
from apps.engine.systems.work_on_track import terms
from apps.engine.systems.work_on_track.spec import (
    CONTROL_EMERGENCY,
    CONTROL_OFFICE,
    job_of,
    officers,
)
from apps.engine.systems.worksites.spec import Worksites
from apps.engine.world.world import World


def _phones(world: World) -> dict[str, str]:
    numbers = (phone for seat in officers(world) for phone in job_of(world, seat).phones)
    return {number: number for number in sorted({*numbers, CONTROL_EMERGENCY, CONTROL_OFFICE})}


def _vehicles(world: World) -> dict[str, str]:
    return {vehicle.id: vehicle.name for vehicle in world.setup(Worksites).vehicles}


def _officers(world: World) -> dict[str, str]:
    return {seat: world.call_sign(seat) for seat in officers(world)}


def _workers(world: World) -> dict[str, str]:
    names = {seat: world.seats[seat].name or sign for seat, sign in _officers(world).items()}
    return {seat: f"{name}, {job_of(world, seat).company}" for seat, name in names.items()}


PhoneChoice = Annotated[str, among(_phones)]
Initials = Annotated[
    str, Field(min_length=1, max_length=12, pattern=r"^\p{L}[\p{L} .'-]*$"), Asks("text")
]
Vehicles = Annotated[tuple[str, ...], among(_vehicles, several=True)]
Officer = Annotated[str, among(_officers)]
Worker = Annotated[str, among(_workers)]
Pilot = Annotated[str, among(lambda world: _officers(world) | {"crew": "one of your own crew"})]
ProtectionChoice = Annotated[terms.Protection, one_of(**terms.PROTECTIONS)]
InformationChoice = Annotated[terms.Information, one_of(**terms.INFORMATION)]
OccupancyChoice = Annotated[terms.Occupancy, one_of(**terms.OCCUPANCIES)]
NatureChoice = Annotated[terms.Nature, one_of(**terms.NATURES)]
MeasureChoice = Annotated[terms.Measure, one_of(**terms.MEASURES)]
OneLine = Annotated[Literal["main", "loop"], one_of(main="main line", loop="crossing loop")]
