"""Work on the track of a facility, and opening and closing the place."""

from typing import Final

from apps.engine.systems.yard import events
from apps.engine.systems.yard.actions.base import YardAction, log, too_far
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.phrases.base import YardRoad
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.spec import facility_of
from apps.engine.systems.yard.state import Shunting, StopSign, TrackWork
from apps.engine.units import METRE, Mm, km_words
from apps.engine.world import rolling
from apps.engine.world.lineside import Marker
from apps.engine.world.occupants import Occupant
from apps.engine.world.track import overlaps
from apps.engine.world.world import World

WORKSITE: Final[Mm] = 10 * METRE
STOP_SIGN: Final = "obstruction_stop_sign"


class OnARoad(YardAction):
    """Done on a road, abreast of where one stands."""

    road: YardRoad

    def taken(self, world: World, plan: Plan, seat: str, half: Mm) -> str | None:
        at, road = world.spot_of(seat), world.line.roads[self.road]
        if at is None:
            return "You are still walking."
        if self.road not in plan.facility.roads:
            return f"{plan.name(self.road).capitalize()} is not a road of the facility."
        if not road.lo + half <= at <= road.hi - half:
            return f"You are not beside {plan.name(self.road)}."
        for body in plan.bodies.values():
            if overlaps([(self.road, at - half, at + half)], body.pieces):
                return f"That spot is taken up by {body.what}."
        return None


@system.action
class ErectStopSign(OnARoad):
    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        if self.sign_id(world, seat) in plan.yard.signs:
            return "A stop sign already stands here."
        return self.taken(world, plan, seat, 1)

    def sign_id(self, world: World, seat: str) -> str:
        return f"stop-sign:{self.road}:{world.spot_of(seat)}"

    def apply(self, world: World, seat: str) -> None:
        at, name = world.spot_of(seat) or 0, self.sign_id(world, seat)
        world.part(Shunting).signs[name] = StopSign(name, seat, self.road, at)
        world.place(Marker(name, STOP_SIGN, "a red stop sign", at, self.road, shows="STOP"))
        road = Plan.of(world).name(self.road)
        log(world, seat, f"stands a red stop sign in {road} at {km_words(at)}")


@system.action
class RemoveStopSign(OnARoad):
    def nearest(self, world: World, seat: str) -> StopSign | None:
        signs = (one for one in world.part(Shunting).signs.values() if one.road == self.road)
        return min(signs, key=lambda one: abs(one.at - (world.spot_of(seat) or 0)), default=None)

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        if (stop := self.nearest(world, seat)) is None:
            return f"There is no stop sign in {plan.name(self.road)}."
        return too_far(world, plan, seat, "the stop sign", stop.at)

    def apply(self, world: World, seat: str) -> None:
        if stop := self.nearest(world, seat):
            del world.part(Shunting).signs[stop.id]
            world.lift(stop.id)
            does = f"takes away the stop sign at {km_words(stop.at)}"
            log(world, seat, does, events.GuardRemoved(seat, self.road))


@system.action
class StartYardWork(OnARoad):
    """Put a gang to work on the track."""

    roles = ("protection_officer",)

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        if seat in plan.yard.track_work:
            return "Your gang is already on the track."
        return self.taken(world, plan, seat, WORKSITE // 2)

    def apply(self, world: World, seat: str) -> None:
        hi = (world.spot_of(seat) or 0) + WORKSITE // 2
        world.part(Shunting).track_work[seat] = TrackWork(self.road, hi - WORKSITE, hi, world.now)
        gang = f"{world.call_sign(seat)}’s gang"
        rolling.put_on(world, Occupant(f"gang:{seat}", "workgroup", gang, hi, WORKSITE, self.road))
        does = f"puts the gang to work on {Plan.of(world).name(self.road)}"
        log(world, seat, does, events.YardWorkStarted(seat, self.road))


@system.action
class StopYardWork(YardAction):
    roles = ("protection_officer",)

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        return None if seat in plan.yard.track_work else "Your gang is not on the track."

    def apply(self, world: World, seat: str) -> None:
        del world.part(Shunting).track_work[seat]
        rolling.take_off(world, f"gang:{seat}")
        log(world, seat, "takes the gang off the track")


@system.action
class AttendFacility(YardAction):
    """Open the facility and take charge of it, or close it."""

    roles = ("shunter",)

    on: bool = True

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        if world.place_of(seat) != plan.facility.location:
            return f"You are not at {plan.facility.name}, or are still walking."
        if self.on:
            return "The facility is already attended." if plan.yard.attended_by else None
        return None if plan.yard.attended_by == seat else "You are not in charge of the facility."

    def apply(self, world: World, seat: str) -> None:
        yard, name = world.part(Shunting), facility_of(world).name
        yard.attended_by, yard.closed = seat if self.on else None, not self.on
        if self.on:
            log(world, seat, f"opens {name}, and takes charge", events.FacilityOpened(seat))
        else:
            log(world, seat, f"closes {name}", events.FacilityClosed(seat))
