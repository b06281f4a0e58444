"""Track machines on the move together, and what can hold them up."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Final

from pydantic import Field

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import Km, Number
from apps.engine.kit.phrases import Agreed, Told
from apps.engine.systems.ground.watching import keep_watch
from apps.engine.systems.train_orders.calls import TrainAuthority
from apps.engine.systems.train_orders.register import OrderRegister
from apps.engine.systems.work_on_track import blanks
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.phrases.access import FromOfficer, RequestTrackAccess
from apps.engine.systems.work_on_track.sitework import OfficerAction
from apps.engine.systems.work_on_track.spec import OnTrackOnly, is_in_use, job_of, officers
from apps.engine.systems.work_on_track.state import PartyEvent, TrackForce, party_of
from apps.engine.systems.worksites.gangs import ON_SITE, subject
from apps.engine.systems.worksites.spec import Worksites
from apps.engine.systems.worksites.state import VehicleSent
from apps.engine.systems.worksites.vehicles import StopVehicle, Travel, VehicleId
from apps.engine.units import METRE, SECOND, Mm, Ms, from_km, from_seconds, heading, sign, to_km
from apps.engine.world.events import Noted
from apps.engine.world.occupants import Occupant
from apps.engine.world.world import World

RUNNING_GAP: Final[Mm] = 50 * METRE
"""Room for each machine to stop in, should the one ahead of it brake."""
LOOKED_OVER_EVERY: Final[Ms] = 30 * SECOND
NEAR_ENOUGH_TO_BOARD: Final[Mm] = 3 * ON_SITE


@dataclass(frozen=True)
class ConvoyLookedOver(PartyEvent, happens=False):
    pass


@dataclass(frozen=True)
class MachineBrokeDown(PartyEvent):
    vehicle: str


def machines_of(world: World, officer: str, way: int = 1) -> list[Occupant]:
    """Those on the track, with the one that leads in a direction first."""
    on = (world.state.occupants.get(name) for name in job_of(world, officer).machines)
    return sorted(filter(None, on), key=lambda machine: -way * machine.head(world.now))


def widest_gap(world: World, officer: str) -> Mm:
    extents = [machine.extent(world.now) for machine in machines_of(world, officer)]
    return max((ahead[0] - behind[1] for ahead, behind in pairwise(extents)), default=0)


class ConvoyAction(OfficerAction):
    @classmethod
    def is_offered(cls, world: World) -> bool:
        return any(job_of(world, officer).machines for officer in officers(world))


@system.action
class RideMachine(ConvoyAction):
    vehicle: VehicleId = Field(title="Machine")

    def impossible(self, world: World, seat: str) -> str | None:
        on, spot = world.state.occupants.get(self.vehicle), world.spot_of(seat)
        riding = world.state.occupants.get(world.state.seats[seat].riding or "")
        if on is None or on is riding:
            return "You are already on it." if on else "It is not on the track."
        if on.moving or (riding and riding.moving):
            return "You cannot get on or off a machine that is moving."
        is_near = spot is not None and abs(on.head(world.now) - spot) <= NEAR_ENOUGH_TO_BOARD
        return None if is_near else "You are too far from it."

    def apply(self, world: World, seat: str) -> None:
        world.state.seats[seat].riding = self.vehicle
        keep_watch(world, seat)
        what = world.state.occupants[self.vehicle].what
        world.emit(Noted(), f"{world.person(seat)} climbs onto {what}.", [seat])


@system.action
class MoveConvoy(ConvoyAction):
    """Every machine that can move sets off, the leading one for this spot and the rest behind."""

    km: Km = Field(title="Lead machine to (km)")
    kmh: Number | None = Field(None, title="Speed (km/h)")

    def _orders(self, world: World, seat: str) -> list[Travel]:
        to, specs = from_km(self.km), world.setup(Worksites)
        first = machines_of(world, seat)[0]
        way = sign(heading(first.head(world.now), to))
        machines = machines_of(world, seat, way)
        kmh = self.kmh or min(specs.vehicle(machine.id).max_kmh for machine in machines)
        orders, main = [], world.line.roads["main"]
        for machine in machines:
            is_fit = machine.id not in world.part(TrackForce).broken_down
            if is_fit and (to - machine.head(world.now)) * way > 0 and main.lo < to < main.hi:
                orders.append(Travel(vehicle=machine.id, km=to_km(to), kmh=kmh))
            to -= way * (machine.length + RUNNING_GAP)
        return orders

    def impossible(self, world: World, seat: str) -> str | None:
        if not machines_of(world, seat):
            return "You have no machines on the track."
        orders = self._orders(world, seat)
        faults = (order.impossible(world, seat) for order in orders)
        return next(filter(None, faults), None) if orders else "No machine can go there."

    def apply(self, world: World, seat: str) -> None:
        for order in self._orders(world, seat):
            order.apply(world, seat)


@system.action
class StopConvoy(ConvoyAction):
    def impossible(self, world: World, seat: str) -> str | None:
        is_moving = any(machine.moving for machine in machines_of(world, seat))
        return None if is_moving else "No machine is moving."

    def apply(self, world: World, seat: str) -> None:
        for machine in machines_of(world, seat):
            if machine.moving:
                StopVehicle(vehicle=machine.id).apply(world, seat)


@system.phrase
class ReportConvoyDelay(FromOfficer):
    title = "Machines delayed"
    says = "The machines are delayed at {km}, because {machine} has broken down"

    km: Km = Field(title="At (km)")
    machine: VehicleId

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return ConvoyAction.is_offered(world)


@system.reaction
def ask_for_a_train_authority(world: World, told: Told[RequestTrackAccess]) -> None:
    movement, asked = world.part(OrderRegister).held_by(told.sender), told.phrase
    is_long = len(asked.limits.sections(world.line)) > 1 and bool(asked.vehicles)
    if movement and (is_long or asked.protection == "train_authority"):
        movement.asked_at = world.now


@system.reaction
def have_a_train_authority(world: World, agreed: Agreed[TrainAuthority]) -> None:
    party_of(world, agreed.receiver).request = None


@system.reaction
def keep_an_eye_on_them(world: World, event: VehicleSent) -> None:
    values = {"officer": event.seat}
    is_due = any((t.kind, t.values) == (LooksOverConvoy.name, values) for t in world.state.timers)
    if is_in_use(world) and not is_due and len(machines_of(world, event.seat)) > 1:
        world.schedule(LOOKED_OVER_EVERY, LooksOverConvoy.name, values)


@system.happening
class LooksOverConvoy(Happening):
    officer: blanks.Officer

    def occur(self, world: World) -> None:
        world.listener(ConvoyLookedOver(self.officer))
        if any(machine.moving for machine in machines_of(world, self.officer)):
            world.schedule(LOOKED_OVER_EVERY, self.name, self.filled())


@system.happening
class MachineFails(OnTrackOnly, Happening):
    title = "Track machine breaks down"

    vehicle: VehicleId
    for_s: float = Field(600, gt=0, le=172_800)

    def occur(self, world: World) -> None:
        spec, on = (
            world.setup(Worksites).vehicle(self.vehicle),
            world.state.occupants.get(self.vehicle),
        )
        world.part(TrackForce).broken_down[spec.id] = world.now
        world.schedule(from_seconds(self.for_s), MachineMended.name, {"vehicle": spec.id})
        if on and on.moving:
            # The operators behind see it slow, and brake with it.
            convoy = machines_of(world, spec.officer, on.way)
            for machine in convoy[convoy.index(on) :] if on in convoy else [on]:
                if machine.moving:
                    StopVehicle(vehicle=machine.id).apply(world, spec.officer)
        text = f"The operator of {spec.name} calls: it has broken down."
        world.emit(MachineBrokeDown(spec.officer, spec.id), text, alert=[spec.officer])


@system.happening
class MachineMended(Happening):
    vehicle: VehicleId

    def occur(self, world: World) -> None:
        spec = world.setup(Worksites).vehicle(self.vehicle)
        if world.part(TrackForce).broken_down.pop(spec.id, None) is not None:
            world.emit(Noted(), f"{subject(spec.name)} is running again.", alert=[spec.officer])


@system.hindrance
def will_not_start(world: World, action: Travel, _seat: str) -> str | None:
    is_broken = action.vehicle in world.part(TrackForce).broken_down
    return f"{subject(action.spec(world).name)} has broken down." if is_broken else None
