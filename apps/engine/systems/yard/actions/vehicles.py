"""Handbrakes, chocks and flags, and what is done between vehicles."""

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import SeatId
from apps.engine.systems.ground.travel import Go
from apps.engine.systems.yard import events
from apps.engine.systems.yard.actions.base import End, Vehicle, YardAction, log, too_far
from apps.engine.systems.yard.actions.cab import face
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.effects.rakes import air_gives_out, is_weak, leave
from apps.engine.systems.yard.phrases.base import APPLICANTS
from apps.engine.systems.yard.plan import Joint, Plan
from apps.engine.systems.yard.state import Between, Shunting, Wagon
from apps.engine.units import sign
from apps.engine.world import physics, rolling
from apps.engine.world.events import Noted
from apps.engine.world.world import World


class AtAWagon(YardAction):
    roles = APPLICANTS

    vehicle: Vehicle

    def wagon(self, world: World) -> Wagon:
        return world.part(Shunting).wagons[self.vehicle]

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        body = plan.body_of(self.vehicle)
        if plan.bodies[body].moving:
            return f"{self.vehicle} is moving."
        # A driver walks back along their own train.
        if body != world.seats[seat].train and (
            reason := too_far(world, plan, seat, self.vehicle, *plan.scene.extents[self.vehicle])
        ):
            return reason
        return self.needless(self.wagon(world))

    def needless(self, wagon: Wagon) -> str | None:
        return None


@system.action
class Handbrake(AtAWagon):
    on: bool = True

    def needless(self, wagon: Wagon) -> str | None:
        is_so = wagon.handbrake == self.on
        return f"That handbrake is already {'on' if self.on else 'off'}." if is_so else None

    def apply(self, world: World, seat: str) -> None:
        wagon = self.wagon(world)
        wagon.handbrake, wagon.holds = self.on, False if wagon.holds is False else None
        does = f"{'applies' if self.on else 'releases'} the handbrake of {wagon.id}"
        log(world, seat, does, events.WagonTended(seat, wagon.id, eased=not self.on))


@system.action
class ProveHandbrake(AtAWagon):
    """Bleed the wagon's air, and see whether the blocks still grip."""

    def needless(self, wagon: Wagon) -> str | None:
        return None if wagon.handbrake else "Apply the handbrake before you test it."

    def apply(self, world: World, seat: str) -> None:
        wagon = self.wagon(world)
        wagon.holds = not is_weak(world, wagon.id)
        found = "it holds" if wagon.holds else "the blocks hang loose"
        event = events.WagonTended(seat, wagon.id, eased=False)
        log(world, seat, f"tests the handbrake of {wagon.id}: {found}", event)


@system.action
class Chock(AtAWagon):
    on: bool = True

    def needless(self, wagon: Wagon) -> str | None:
        is_so = wagon.chocked == self.on
        return f"{wagon.id} is {'already' if self.on else 'not'} chocked." if is_so else None

    def apply(self, world: World, seat: str) -> None:
        self.wagon(world).chocked = self.on
        does = f"{'puts chocks under' if self.on else 'takes the chocks from'} {self.vehicle}"
        log(world, seat, does, events.WagonTended(seat, self.vehicle, eased=not self.on))


class AtAnEnd(YardAction):
    vehicle: Vehicle
    end: End

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        what = f"that end of {self.vehicle}"
        return too_far(world, plan, seat, what, plan.end_of(self.vehicle, self.end))


@system.action
class RedFlag(AtAnEnd):
    on: bool = True

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        joint = plan.joint(Between(self.vehicle, self.end))
        if joint.rake is None or self.vehicle not in joint.rake.wagons:
            return "A flag goes on the outer coupler of detached vehicles."
        if (self.end in joint.rake.flags) == self.on:
            return f"There is {'already a' if self.on else 'no'} flag there."
        return super().prevented(world, plan, seat)

    def apply(self, world: World, seat: str) -> None:
        if rake := world.part(Shunting).rake_of(self.vehicle):
            rake.flags = sorted({*rake.flags} ^ {self.end})
            where = f"the {self.end.title()} end of {self.vehicle}"
            if self.on:
                log(world, seat, f"puts a red flag on {where}")
            else:
                event = events.GuardRemoved(seat, world.state.occupants[rake.id].road)
                log(world, seat, f"takes the red flag off {where}", event)


@system.action
class GoBetween(AtAnEnd):
    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        if seat in plan.yard.between:
            return "You are already between vehicles. Step clear first."
        return super().prevented(world, plan, seat)

    def apply(self, world: World, seat: str) -> None:
        world.part(Shunting).between[seat] = Between(self.vehicle, self.end)
        does = f"goes in at the {self.end.title()} end of {self.vehicle}"
        log(world, seat, does, events.WentBetween(seat, self.vehicle))


@system.hindrance
def steps_clear_to_walk(world: World, _go: Go, seat: str) -> str | None:
    return "Step clear of the vehicles first." if seat in world.part(Shunting).between else None


class FromBetween(YardAction):
    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        if (place := plan.yard.between.get(seat)) is None:
            return "That is done from between the vehicles, and you are not."
        return self.needless(plan, place, plan.joint(place))

    def needless(self, plan: Plan, place: Between, joint: Joint) -> str | None:
        return None

    def apply(self, world: World, seat: str) -> None:
        plan = Plan.of(world)
        self.do(world, seat, plan, plan.joint(plan.yard.between[seat]))

    def do(self, world: World, seat: str, plan: Plan, joint: Joint) -> None:
        raise NotImplementedError


@system.action
class StepClear(FromBetween):
    """A repair that is not finished has to be started again."""

    def do(self, world: World, seat: str, plan: Plan, joint: Joint) -> None:
        log(world, seat, "steps clear of the vehicles", events.SteppedClear(seat))
        del plan.yard.between[seat]


@system.action
class AlignCoupler(FromBetween):
    def needless(self, plan: Plan, place: Between, joint: Joint) -> str | None:
        if joint.rake and joint.locomotive:
            return "The couplers are jammed together. Draw the vehicles apart first."
        is_askew = plan.yard.wagons[place.vehicle].askew
        return None if is_askew else "This coupler is already in line."

    def do(self, world: World, seat: str, plan: Plan, joint: Joint) -> None:
        wagon = plan.yard.wagons[plan.yard.between[seat].vehicle]
        wagon.askew = False
        log(world, seat, f"lines up the coupler of {wagon.id}")


@system.action
class CoupleVehicles(FromBetween):
    def needless(self, plan: Plan, place: Between, joint: Joint) -> str | None:
        if joint.locomotive is None or joint.rake is None:
            return "Nothing is buffered up here, waiting to be coupled."
        facing = joint.rake.wagons[:: sign(joint.locomotive.side)][0]
        if plan.yard.wagons[facing].askew:
            return f"The coupler of {facing} is askew, and has not mated. Draw apart and align it."
        return "There is a red flag on these vehicles." if joint.rake.flags else None

    def do(self, world: World, seat: str, plan: Plan, joint: Joint) -> None:
        if (locomotive := joint.locomotive) is None or (rake := joint.rake) is None:
            return
        train, added = world.state.trains[locomotive.train], rake.wagons[:: sign(locomotive.side)]
        long = world.state.occupants[rake.id].length
        rolling.take_off(world, rake.id)
        del plan.yard.rakes[rake.id]
        train.length += long
        if train.direction == locomotive.side:
            train.origin = train.worked_to = train.origin + train.way * long
        locomotive.wagons += added
        plan.yard.wagons[added[0]].hoses = False
        face(world, locomotive)
        event = events.VehiclesCoupled(seat, train.number)
        log(world, seat, f"couples {added[0]} to {train.number}", event)


class AtACoupling(FromBetween):
    def needless(self, plan: Plan, place: Between, joint: Joint) -> str | None:
        if joint.locomotive is None or joint.index == len(joint.locomotive.wagons):
            return "There is no coupling here with a locomotive on one side of it."
        return None

    def beyond(self, joint: Joint) -> list[str]:
        return joint.locomotive.wagons[joint.index :] if joint.locomotive else []


@system.action
class ConnectAir(AtACoupling):
    def needless(self, plan: Plan, place: Between, joint: Joint) -> str | None:
        if reason := super().needless(plan, place, joint):
            return reason
        wagon = plan.yard.wagons[self.beyond(joint)[0]]
        if not wagon.has_air:
            return f"The brake pipe of {wagon.id} is out of order, and cannot be connected."
        return "The hoses are already joined." if wagon.hoses else None

    def do(self, world: World, seat: str, plan: Plan, joint: Joint) -> None:
        wagon = plan.yard.wagons[self.beyond(joint)[0]]
        wagon.hoses = True
        log(world, seat, f"joins the air hoses to {wagon.id}, and opens the cocks")


@system.action
class UncoupleVehicles(AtACoupling):
    """Both cocks are shut to do it, so the vehicles that are left have their air bottled."""

    def needless(self, plan: Plan, place: Between, joint: Joint) -> str | None:
        if reason := super().needless(plan, place, joint):
            return reason
        if (locomotive := joint.locomotive) is None:
            return None
        _, lo, hi = plan.bodies[locomotive.train].pieces[-1 if locomotive.side == "down" else 0]
        return None if lo < joint.at < hi else "Vehicles cannot be left standing over points."

    def do(self, world: World, seat: str, plan: Plan, joint: Joint) -> None:
        if (locomotive := joint.locomotive) is None:
            return
        train, left = world.state.trains[locomotive.train], self.beyond(joint)
        road, end = plan.bodies[train.number].end(locomotive.side)
        del locomotive.wagons[joint.index :]
        train.length -= abs(end - joint.at)
        if train.direction == locomotive.side:
            train.origin = train.worked_to = joint.at
        train.sections = physics.occupied_sections(world, train)
        face(world, locomotive)
        plan.yard.wagons[left[0]].hoses = True
        rake = leave(world, left[:: sign(locomotive.side)], road, min(end, joint.at))
        rake.left_by, rake.pipe_open = seat, False
        air_gives_out(world, rake, "bottled_air_s")
        event = events.VehiclesUncoupled(seat, train.number, rake.id)
        log(world, seat, f"shuts the cocks and uncouples {left[0]}", event)


@system.action
class OpenBrakePipe(FromBetween):
    def needless(self, plan: Plan, place: Between, joint: Joint) -> str | None:
        if joint.rake is None:
            return "No detached vehicles end here."
        return "The brake pipe is already open." if joint.rake.pipe_open else None

    def do(self, world: World, seat: str, plan: Plan, joint: Joint) -> None:
        if rake := joint.rake:
            rake.pipe_open, rake.changes = True, rake.changes + 1
            air_gives_out(world, rake, "air_brake_holds_s")
            log(world, seat, "opens the cock, and the brake pipe empties")


@system.action
class RepairVehicle(FromBetween):
    def needless(self, plan: Plan, place: Between, joint: Joint) -> str | None:
        if place.repair_ends is not None:
            return "You are already at work on it."
        return None if plan.yard.wagons[place.vehicle].defect else f"{place.vehicle} is sound."

    def do(self, world: World, seat: str, plan: Plan, joint: Joint) -> None:
        place = plan.yard.between[seat]
        is_brake = plan.yard.wagons[place.vehicle].defect == "air_brake"
        takes = world.period("air_brake_work_s" if is_brake else "wagon_repair_s")
        place.repair_ends = world.now + takes
        world.schedule(takes, VehicleRepaired.name, {"who": seat})
        event = events.RepairBegun(seat, place.vehicle)
        log(world, seat, f"starts work on {place.vehicle}", event)


@system.happening
class VehicleRepaired(Happening):
    who: SeatId

    def occur(self, world: World) -> None:
        yard = world.part(Shunting)
        if (place := yard.between.get(self.who)) and place.repair_ends == world.now:
            place.repair_ends = yard.wagons[place.vehicle].defect = None
            text = f"{world.person(self.who)} finishes the work on {place.vehicle}."
            world.emit(Noted(), text, alert=[self.who])
