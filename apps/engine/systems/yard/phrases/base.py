"""What the yard's calls, forms and actions choose among."""

from typing import Annotated, Final, TypeAlias

from pydantic import AfterValidator

from apps.engine.kit.actions import Roles
from apps.engine.kit.fields import among, one_of
from apps.engine.kit.phrases import Phrase
from apps.engine.systems.yard.spec import Purpose, YardSetup, facility_of, in_use
from apps.engine.world.world import World

WORKERS: Final[Roles] = ("shunter", "protection_officer")
APPLICANTS: Final[Roles] = (*WORKERS, "driver")
NO_FACILITY: Final = "There is no yard work in this drill."
PURPOSES: Final = {
    "shunting": "train or shunt operations",
    "rollingstock": "rollingstock maintenance",
    "track": "track maintenance",
    "other": "other work",
}


def _roads(world: World) -> dict[str, str]:
    location = world.setup(YardSetup).location
    berths = world.line.locations[location].all_berths if location else ()
    return {berth.road: world.line.roads[berth.road].name for berth in berths}


def _phones(world: World) -> dict[str, str]:
    parties = world.setup(YardSetup).parties
    numbers = [number for party in parties for number in (party.phone, party.emergency_phone)]
    numbers += [facility_of(world).emergency_phone] if in_use(world) else []
    return {number: number for number in sorted(numbers)}


def _contacts(world: World) -> dict[str, str]:
    parties = world.setup(YardSetup).parties
    return {party.seat: f"{world.call_sign(party.seat)} on {party.phone}" for party in parties}


def _parties(world: World) -> dict[str, str]:
    parties = world.setup(YardSetup).parties
    return {party.seat: f"{world.call_sign(party.seat)}, {party.operator}" for party in parties}


def _trains(world: World) -> dict[str, str]:
    return {train.number: train.number for train in world.scenario.trains}


def _in_order(values: tuple[str, ...]) -> tuple[str, ...]:
    """So that the same things, named in another order, read back as the same."""
    return tuple(sorted(set(values)))


YardRoad: TypeAlias = Annotated[str, among(_roads)]
YardRoads: TypeAlias = Annotated[
    tuple[str, ...], among(_roads, several=True), AfterValidator(_in_order)
]
PhoneNumber: TypeAlias = Annotated[str, among(_phones)]
Contacts: TypeAlias = Annotated[
    tuple[str, ...], among(_contacts, several=True), AfterValidator(_in_order)
]
Party: TypeAlias = Annotated[str, among(_parties)]
Trains: TypeAlias = Annotated[
    tuple[str, ...], among(_trains, several=True), AfterValidator(_in_order)
]
PurposeChoice: TypeAlias = Annotated[Purpose, one_of(**PURPOSES)]


class YardCall(Phrase):
    @classmethod
    def is_offered(cls, world: World) -> bool:
        return in_use(world)

    def nonsense(self, world: World) -> str | None:
        if not in_use(world):
            return NO_FACILITY
        place = facility_of(world).location
        if getattr(self, "location", place) != place:
            return f"The facility in this drill is at {world.line.name_of(place)}."
        return None
