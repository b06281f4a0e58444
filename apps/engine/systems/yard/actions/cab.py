"""The controls that give three-step protection, and the tags on the throttle."""

from typing import Annotated, Final

from apps.engine.kit.fields import SeatId, TrainId, one_of
from apps.engine.systems.general.actions.driving import ChangeEnds, Drive
from apps.engine.systems.yard.actions.base import YardAction, log, too_far
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.events import ControlSet, TagLifted, TagPlaced
from apps.engine.systems.yard.phrases.base import APPLICANTS
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.state import Locomotive, Reverser, Shunting, locomotive_of
from apps.engine.units import opposite
from apps.engine.world import physics
from apps.engine.world.world import World

REVERSER_WORDS: Final = {
    "forward": "to forward",
    "centre": "to centre",
    "reverse": "to reverse",
    "out": "in its holder",
}


def face(world: World, locomotive: Locomotive) -> None:
    """Point the train where the reverser says. Only setting back with vehicles is blind."""
    train = world.state.trains[locomotive.train]
    wanted = {"forward": opposite(locomotive.side), "reverse": locomotive.side}
    if wanted.get(locomotive.reverser, train.direction) != train.direction:
        train.change_ends(world.now)
    train.propelling = train.direction == locomotive.side and bool(locomotive.wagons)


def _readiness(locomotive: Locomotive) -> int:
    return len(locomotive.steps_missing()) + (locomotive.reverser != "out")


class Control(YardAction):
    roles = ("driver",)

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        if (locomotive := locomotive_of(world, seat)) is None:
            return "Your train is not under yard working."
        return self.stuck(locomotive, is_moving=plan.bodies[locomotive.train].moving)

    def stuck(self, locomotive: Locomotive, *, is_moving: bool) -> str | None:
        raise NotImplementedError

    def set(self, locomotive: Locomotive) -> str:
        raise NotImplementedError

    def apply(self, world: World, seat: str) -> None:
        train = world.train_of(seat)
        locomotive = world.part(Shunting).locomotives[train.number]
        before = _readiness(locomotive)
        does = self.set(locomotive)
        face(world, locomotive)
        event = ControlSet(seat, train.number, undoes=_readiness(locomotive) > before)
        # Nobody on the ground can see the controls, which is why they have to be told.
        world.emit(event, f"{world.person(seat)} {does}.", [seat])
        if train.moving and (locomotive.brake or not locomotive.field_closed):
            physics.drive(world, train, 0, None)


@system.action
class IndependentBrake(Control):
    on: bool = True

    def stuck(self, locomotive: Locomotive, *, is_moving: bool) -> str | None:
        is_so = locomotive.brake == self.on
        return f"The brake is already {'on' if self.on else 'off'}." if is_so else None

    def set(self, locomotive: Locomotive) -> str:
        locomotive.brake = self.on
        return f"{'fully applies' if self.on else 'releases'} the independent brake"


@system.action
class GeneratorField(Control):
    closed: bool

    def stuck(self, locomotive: Locomotive, *, is_moving: bool) -> str | None:
        is_so = locomotive.field_closed == self.closed
        return f"The switch is already {'closed' if self.closed else 'open'}." if is_so else None

    def set(self, locomotive: Locomotive) -> str:
        locomotive.field_closed = self.closed
        return f"{'closes' if self.closed else 'opens'} the generator field switch"


@system.action
class SetReverser(Control):
    to: Annotated[Reverser, one_of(**REVERSER_WORDS)]

    def stuck(self, locomotive: Locomotive, *, is_moving: bool) -> str | None:
        if locomotive.reverser == self.to:
            return "The reverser is already there."
        if is_moving:
            return "The reverser cannot be moved until the train is at a stand."
        positions = {locomotive.reverser, self.to}
        if "out" in positions and "centre" not in positions:
            return "The reverser handle goes in and comes out only at centre."
        return None

    def set(self, locomotive: Locomotive) -> str:
        locomotive.reverser = self.to
        return f"puts the reverser handle {REVERSER_WORDS[self.to]}"


@system.hindrance
def needs_its_controls(world: World, drive: Drive, seat: str) -> str | None:
    if (locomotive := locomotive_of(world, seat)) is None or not drive.kmh:
        return None
    if locomotive.reverser in {"centre", "out"}:
        return "The reverser is not set for either direction."
    if not locomotive.field_closed:
        return "The generator field switch is open: there is no power."
    return "The independent brake is fully on." if locomotive.brake else None


@system.hindrance
def turns_by_its_reverser(world: World, _action: ChangeEnds, seat: str) -> str | None:
    return "Use the reverser to go the other way." if locomotive_of(world, seat) else None


class AtTheThrottle(YardAction):
    roles = APPLICANTS

    train: TrainId

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        if self.train not in plan.yard.locomotives:
            return "That train is not under yard working."
        if seat == world.driver(self.train):
            return None
        if plan.bodies[self.train].moving:
            return "You cannot join a moving locomotive."
        return too_far(world, plan, seat, "the cab", plan.cab(self.train))


@system.action
class PlaceTag(AtTheThrottle):
    """One's own "work on train in progress" tag."""

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        reason = super().prevented(world, plan, seat)
        if reason is None and seat in plan.yard.locomotives[self.train].tags:
            return "Your tag is already on the throttle."
        return reason

    def apply(self, world: World, seat: str) -> None:
        world.part(Shunting).locomotives[self.train].tags.append(seat)
        text = f"{world.person(seat)} hangs a safety tag on the throttle of {self.train}."
        world.emit(TagPlaced(seat, self.train), text, [seat, world.driver(self.train)])


@system.action
class LiftTag(AtTheThrottle):
    whose: SeatId

    def prevented(self, world: World, plan: Plan, seat: str) -> str | None:
        reason = super().prevented(world, plan, seat)
        if reason is None and self.whose not in plan.yard.locomotives[self.train].tags:
            return "There is no such tag on the throttle."
        return reason

    def apply(self, world: World, seat: str) -> None:
        world.part(Shunting).locomotives[self.train].tags.remove(self.whose)
        owner = "their own" if self.whose == seat else f"{world.call_sign(self.whose)}’s"
        does = f"takes {owner} tag off the throttle of {self.train}"
        log(world, seat, does, TagLifted(seat, self.train, self.whose))
