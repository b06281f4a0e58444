"""Putting a track vehicle on, travelling, and taking it off."""

from typing import Annotated

from apps.engine.kit.actions import Action
from apps.engine.kit.fields import Km, Number, among
from apps.engine.systems.ground.watching import keep_watch
from apps.engine.systems.worksites import state as events
from apps.engine.systems.worksites.base import system
from apps.engine.systems.worksites.gangs import ON_SITE, in_the_way, subject
from apps.engine.systems.worksites.spec import VehicleSpec, Worksites
from apps.engine.systems.worksites.state import Vehicle, Work
from apps.engine.units import METRE, from_km, heading, km_words, sign
from apps.engine.world import rolling
from apps.engine.world.events import Began, Noted, OccupantStopped
from apps.engine.world.occupants import Occupant
from apps.engine.world.world import World

VehicleId = Annotated[
    str, among(lambda world: {v.id: v.name for v in world.setup(Worksites).vehicles})
]


def _occupant(world: World, spec: VehicleSpec) -> Occupant:
    vehicle = world.part(Work).vehicles[spec.id]
    facing = heading(vehicle.at, from_km(spec.to_km or spec.km))
    length = spec.length_m * METRE
    return Occupant(spec.id, "track_vehicle", spec.name, vehicle.at, length, vehicle.road, facing)


@system.reaction
def park(world: World, _event: Began) -> None:
    for spec in world.setup(Worksites).vehicles:
        world.part(Work).vehicles[spec.id] = Vehicle(from_km(spec.km), spec.road)
        if spec.on_track:
            rolling.put_on(world, _occupant(world, spec))


class VehicleAction(Action):
    """Its operator does it on the officer's word, so the officer need not be beside it."""

    roles = ("protection_officer",)

    vehicle: VehicleId

    def spec(self, world: World) -> VehicleSpec:
        return world.setup(Worksites).vehicle(self.vehicle)

    def impossible(self, world: World, seat: str) -> str | None:
        name = subject(self.spec(world).name)
        if self.spec(world).officer != seat:
            return f"{name} is not in your charge."
        return self.prevented(world, name, world.state.occupants.get(self.vehicle))

    def prevented(self, world: World, name: str, on: Occupant | None) -> str | None:
        raise NotImplementedError


@system.action
class PutOn(VehicleAction):
    def prevented(self, world: World, name: str, on: Occupant | None) -> str | None:
        if on:
            return f"{name} is already on the track."
        placed = _occupant(world, self.spec(world))
        return in_the_way(world, placed.road, *placed.extent(world.now))

    def apply(self, world: World, seat: str) -> None:
        placed = _occupant(world, self.spec(world))
        rolling.put_on(world, placed)
        text = f"{world.person(seat)} puts {placed.what} on the track at {km_words(placed.origin)}."
        world.emit(events.VehiclePutOn(seat, self.vehicle), text, [seat])


@system.action
class Travel(VehicleAction):
    """It stops short of whatever its operator sees. An officer who is beside it rides along."""

    km: Km
    kmh: Number | None = None

    def prevented(self, world: World, name: str, on: Occupant | None) -> str | None:
        top = self.spec(world).max_kmh
        if on is None:
            return f"{name} is not on the track."
        if self.kmh is not None and not 1 <= self.kmh <= top:
            return f"{name} runs at 1 to {top} km/h."
        if on.moving and on.distance_to(from_km(self.km), world.now) < 0:
            return f"{name} must stop before it can go back."
        return None

    def apply(self, world: World, seat: str) -> None:
        on, state = world.state.occupants[self.vehicle], world.state.seats[seat]
        spot, to, kmh = world.spot_of(seat), from_km(self.km), self.kmh or self.spec(world).max_kmh
        is_beside = spot is not None and abs(on.head(world.now) - spot) <= ON_SITE
        if is_beside and not on.moving and state.riding is None:
            state.riding = on.id
            keep_watch(world, seat)
        rolling.send(world, on, to, kmh)
        text = f"{subject(on.what)} sets off for {km_words(to)} at {kmh} km/h."
        world.emit(events.VehicleSent(seat, on.id, to, kmh), text, [seat])


@system.action
class StopVehicle(VehicleAction):
    def prevented(self, world: World, name: str, on: Occupant | None) -> str | None:
        return None if on and on.moving else f"{name} is not moving."

    def apply(self, world: World, seat: str) -> None:
        on = world.state.occupants[self.vehicle]
        rolling.send(world, on, on.head(world.now) + sign(on.direction), on.kmh)
        world.emit(Noted(), f"{subject(on.what)} brakes.", [seat])


@system.action
class TakeOff(VehicleAction):
    def prevented(self, world: World, name: str, on: Occupant | None) -> str | None:
        if on is None:
            return f"{name} is not on the track."
        return f"{name} must be at a stand first." if on.moving else None

    def apply(self, world: World, seat: str) -> None:
        on, vehicle = world.state.occupants[self.vehicle], world.part(Work).vehicles[self.vehicle]
        vehicle.at, vehicle.road = on.origin, on.road
        rolling.take_off(world, on.id)
        keep_watch(world, seat)
        text = f"{world.person(seat)} takes {on.what} off the track at {km_words(on.origin)}."
        world.emit(events.VehicleTakenOff(seat, on.id), text, [seat])


@system.reaction
def note_arrival(world: World, event: OccupantStopped) -> None:
    if vehicle := world.part(Work).vehicles.get(event.occupant):
        spec = world.setup(Worksites).vehicle(event.occupant)
        short = world.state.occupants[spec.id].distance_to(from_km(spec.to_km or 0), world.now)
        vehicle.arrived = vehicle.arrived or abs(short) <= ON_SITE
        world.stirred.add(spec.officer)
