"""Derails, gates, shunt signals and level crossings, and giving a hand signal."""

from typing import Annotated, Final, Literal

from apps.engine.kit.fields import Number, SignalId, TrainId, among, one_of
from apps.engine.systems.general.actions.levers import ClipPoints, SetPoints, WorkSignal
from apps.engine.systems.yard import events
from apps.engine.systems.yard.actions.base import YardAction, log, too_far
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.effects.crossings import call_on_traffic
from apps.engine.systems.yard.effects.moves import call_stop, take_distance
from apps.engine.systems.yard.effects.staging import show_gear
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.spec import facility_of, in_use
from apps.engine.systems.yard.state import Shunting
from apps.engine.units import METRE
from apps.engine.world.events import Noted
from apps.engine.world.world import World

GATE_WORDS: Final = {"shut": "shuts", "open": "swings open", "latched": "latches back"}


def _derails(world: World) -> dict[str, str]:
    return {one.id: one.name for one in facility_of(world).derails} if in_use(world) else {}


def _gates(world: World) -> dict[str, str]:
    return {one.id: one.name for one in facility_of(world).gates} if in_use(world) else {}


def _crossings(world: World) -> dict[str, str]:
    return {one.id: one.name for one in facility_of(world).crossings} if in_use(world) else {}


@system.hindrance
def worked_on_the_spot(
    world: World, action: SetPoints | ClipPoints | WorkSignal, seat: str
) -> str | None:
    """A facility has no frame: each lever stands beside what it works."""
    if not in_use(world):
        return None
    line = world.line
    lever = line.signals[action.signal] if isinstance(action, WorkSignal) else None
    lever_of = lever or line.points[getattr(action, "points", "")]
    if lever_of.location != facility_of(world).location:
        return None
    return too_far(world, Plan.of(world), seat, f"the lever of {lever_of.id}", lever_of.at)


class AtADerail(YardAction):
    derail: Annotated[str, among(_derails)]
    on: bool = True

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        gear = plan.yard.gear[self.derail]
        return too_far(world, plan, seat, gear.what, gear.at)


@system.action
class SetDerail(AtADerail):
    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        gear = plan.yard.gear[self.derail]
        if (gear.state == "on") == self.on:
            return f"The derail is already {gear.state}."
        reason = super().prevented(world, plan, seat)
        return reason or ("The derail is locked." if gear.locked else None)

    def apply(self, world: World, seat: str) -> None:
        gear = world.part(Shunting).gear[self.derail]
        gear.state, gear.worked_by = "on" if self.on else "off", seat
        show_gear(world, gear)
        does = f"throws {gear.what} {gear.state} the rail"
        log(world, seat, does, events.GearWorked(seat, gear.id))


@system.action
class LockDerail(AtADerail):
    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        if plan.yard.gear[self.derail].locked == self.on:
            return f"The derail is {'already' if self.on else 'not'} locked."
        return super().prevented(world, plan, seat)

    def apply(self, world: World, seat: str) -> None:
        gear = world.part(Shunting).gear[self.derail]
        gear.locked, gear.worked_by = self.on, seat
        does = f"{'locks' if self.on else 'unlocks'} {gear.what}"
        log(world, seat, does, events.GearWorked(seat, gear.id))


@system.action
class SetGate(YardAction):
    gate: Annotated[str, among(_gates)]
    to: Annotated[
        Literal["shut", "open", "latched"],
        one_of(shut="shut", open="open", latched="open and latched back"),
    ]

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        gear = plan.yard.gear[self.gate]
        if gear.state == self.to:
            return f"The gate is already {self.to}."
        if self.to == "shut" and plan.is_stood_on(gear):
            return "Vehicles are standing in the gateway."
        return too_far(world, plan, seat, gear.what, gear.at)

    def apply(self, world: World, seat: str) -> None:
        gear = world.part(Shunting).gear[self.gate]
        gear.state, gear.worked_by = self.to, seat
        show_gear(world, gear)
        log(world, seat, f"{GATE_WORDS[self.to]} {gear.what}", events.GearWorked(seat, gear.id))


@system.action
class WorkShuntSignal(YardAction):
    roles = ("shunter",)

    signal: SignalId
    pull: bool = True

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        lever = WorkSignal(signal=self.signal, pull=self.pull)
        return worked_on_the_spot(world, lever, seat) or lever.impossible(world, seat)

    def apply(self, world: World, seat: str) -> None:
        WorkSignal(signal=self.signal, pull=self.pull).apply(world, seat)


class AtACrossing(YardAction):
    crossing: Annotated[str, among(_crossings)]
    on: bool = True

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        crossing = plan.yard.crossings[self.crossing]
        return too_far(world, plan, seat, crossing.name, crossing.at)


@system.action
class HoldTraffic(AtACrossing):
    """It lasts only as long as the person stays there."""

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        if (plan.yard.crossings[self.crossing].held_by == seat) == self.on:
            return f"You are {'already' if self.on else 'not'} holding the traffic."
        return super().prevented(world, plan, seat)

    def apply(self, world: World, seat: str) -> None:
        crossing = world.part(Shunting).crossings[self.crossing]
        crossing.held_by = seat if self.on else None
        log(world, seat, f"{'flags down' if self.on else 'waves on'} traffic at {crossing.name}")
        call_on_traffic(world, crossing)


@system.action
class WorkCrossingWarning(AtACrossing):
    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        crossing = plan.yard.crossings[self.crossing]
        if not crossing.has_warning:
            return f"{crossing.name} has no warning equipment."
        if (crossing.warning_since is not None) == self.on:
            return f"The warning is already {'running' if self.on else 'off'}."
        return super().prevented(world, plan, seat)

    def apply(self, world: World, seat: str) -> None:
        crossing = world.part(Shunting).crossings[self.crossing]
        crossing.warning_since = world.now if self.on else None
        does = f"{'starts' if self.on else 'cancels'} the lights and bells at {crossing.name}"
        log(world, seat, does, events.WarningWorked(seat, crossing.id, self.on))
        call_on_traffic(world, crossing)


@system.action
class SignalDriver(YardAction):
    """A hand signal: so many metres to go, or with none, stop."""

    roles = ("shunter",)

    train: TrainId
    metres: Number | None = None

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        return None if self.train in plan.yard.locomotives else "That train is not shunting here."

    def apply(self, world: World, seat: str) -> None:
        plan, driver = Plan.of(world), world.driver(self.train)
        locomotive = plan.yard.locomotives[self.train]
        is_seen = plan.is_seen_from_cab(plan.scene.people[seat], self.train)
        shown = "stop" if self.metres is None else f"{self.metres} metres to go"
        unseen = "" if is_seen else " It cannot be seen from the cab."
        text = f"{world.person(seat)} gives {self.train} a hand signal: {shown}.{unseen}"
        world.emit(Noted(), text, [seat], [driver] if is_seen else [])
        if self.metres is not None:
            world.listener(events.DistanceCalled(seat, self.train, self.metres * METRE, "hand"))
        if is_seen and self.metres is not None:
            take_distance(world, locomotive, seat, self.metres * METRE)
        elif is_seen:
            call_stop(world, locomotive)
