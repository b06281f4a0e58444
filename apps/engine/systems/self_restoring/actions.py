"""Working a points machine: from its enclosure, by radio, and by hand."""

from random import Random
from typing import Annotated, Any, Final, Literal

from apps.engine.kit.actions import Action, Happening
from apps.engine.kit.fields import SeatId, one_of
from apps.engine.systems.general.actions.levers import (
    PointsClipped,
    PointsMoved,
    SetPoints,
    out_of_reach,
)
from apps.engine.systems.lineside.reports import ON_THE_GROUND, notice
from apps.engine.systems.lineside.signs import target
from apps.engine.systems.self_restoring import machine as circuits
from apps.engine.systems.self_restoring import state as events
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.shunts import is_shunting
from apps.engine.systems.self_restoring.spec import MotorId, Motors, RadioCode, has_motors
from apps.engine.systems.self_restoring.state import (
    Machine,
    Machines,
    Operation,
    Transmission,
    machine_of,
)
from apps.engine.units import from_metres
from apps.engine.world.events import Noted
from apps.engine.world.track import Lie, Points
from apps.engine.world.world import World

BLADES: Final = {
    "locked": "the blades are home and locked",
    "held_by_hand": "the blades are home, held by the hand lever",
    "clamped": "the blades are home and clamped",
    "unlocked": "the blades are not locked",
    "debris": "ballast is jammed behind a blade, and holds it open",
}


def _has_checked(world: World, seat: str, machine: Machine) -> None:
    machine.to_check = [number for number in machine.to_check if world.driver(number) != seat]


class MachineAction(Action):
    roles = ON_THE_GROUND

    points: MotorId

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return has_motors(world)

    def impossible(self, world: World, seat: str) -> str | None:
        far_off = out_of_reach(world, seat, world.line.points[self.points].location)
        return far_off or self.prevented(machine_of(world, self.points), seat)

    def prevented(self, machine: Machine, seat: str) -> str | None:
        return None

    def apply(self, world: World, seat: str) -> None:
        self.work(world, seat, world.line.points[self.points], machine_of(world, self.points))

    def work(self, world: World, seat: str, points: Points, machine: Machine) -> None:
        raise NotImplementedError

    def log(self, world: World, event: events.MachineEvent, does: str) -> None:
        there = world.people_at(world.line.points[self.points].location)
        world.emit(event, f"{world.person(event.seat)} {does}.", there)


@system.action
class OpenEnclosure(MachineAction):
    def prevented(self, machine: Machine, seat: str) -> str | None:
        return "That door is already open." if machine.door_opened else None

    def work(self, world: World, seat: str, points: Points, machine: Machine) -> None:
        self.log(world, events.EnclosureOpened(seat, points.id), f"opens the {points.id} enclosure")
        machine.door_opened, machine.restores_at = (seat, world.now), None
        is_north = world.features(Motors).of_alice_springs == "north"
        if is_north or machine.run_down_until:
            circuits.start_run_down(world, points.id)
        if machine.service_light and not is_north:
            notice(world, seat, "service_light", points.at, "opens the door on a lit service light")


@system.action
class LockEnclosure(MachineAction):
    def prevented(self, machine: Machine, seat: str) -> str | None:
        return None if machine.door_opened else "That door is already closed and locked."

    def work(self, world: World, seat: str, points: Points, machine: Machine) -> None:
        does = f"closes and locks the {points.id} enclosure"
        self.log(world, events.EnclosureLocked(seat, points.id), does)
        machine.door_opened = None
        if machine.run_down_until:
            circuits.start_run_down(world, points.id)


@system.action
class PressButton(MachineAction):
    lie: Annotated[Lie, one_of(normal="NORMAL", reverse="REVERSE")]

    def prevented(self, machine: Machine, seat: str) -> str | None:
        return None if machine.door_opened else "The buttons are behind the enclosure door."

    def work(self, world: World, seat: str, points: Points, machine: Machine) -> None:
        is_live = circuits.is_released(world, machine)
        is_live = is_live and not (machine.occupied or machine.in_hand_for)
        does = f"presses {self.lie.upper()} at {points.id}{'' if is_live else ', to no effect'}"
        self.log(world, events.ButtonPressed(seat, points.id, self.lie), does)
        if is_live:
            machine.to_inspect = list(dict.fromkeys([*machine.to_inspect, seat]))
            _has_checked(world, seat, machine)
            circuits.run_motor(world, points, self.lie, (seat, "button"))


@system.action
class SelectMode(MachineAction):
    mode: Annotated[Literal["hand", "motor"], one_of(hand="hand", motor="motor")]

    def prevented(self, machine: Machine, seat: str) -> str | None:
        is_so = bool(machine.in_hand_for) == (self.mode == "hand")
        return f"{self.points} points are already in {self.mode} mode." if is_so else None

    def work(self, world: World, seat: str, points: Points, machine: Machine) -> None:
        hand = self.mode == "hand"
        is_failure = circuits.is_faulty(world, points.id) and not is_shunting(
            world, seat, points.id
        )
        if hand and is_failure:
            circuits.find_failure(world, seat, points)
        does = f"puts {points.id} points in {self.mode} mode"
        self.log(world, events.ModeSelected(seat, points.id, hand), does)
        machine.in_hand_for, machine.restores_at = seat if hand else None, None
        machine.seen.clear()
        if machine.passed_in_hand:
            # The hand lever was for that movement, and for putting the points back after it.
            machine.operated, machine.passed_in_hand = None, False
        if (failure := machine.failures.get(seat)) is None:
            return
        if hand and failure.reported != "will_not_lock":
            failure.in_hand, failure.reported = True, None
            failure.back_in_motor = failure.checked_again = False
        elif not hand and failure.in_hand:
            failure.back_in_motor = True


@system.action
class InspectPoints(MachineAction):
    """Look at the blades and the target from close by."""

    def prevented(self, machine: Machine, seat: str) -> str | None:
        return "The motor is still running." if machine.motor_until else None

    def work(self, world: World, seat: str, points: Points, machine: Machine) -> None:
        found, lie = circuits.blades(world, points.id), world.state.points[points.id].lie
        sees = f"{BLADES[found]}; the target is a {target(world.line, points, lie)}"
        text = f"{world.person(seat)} inspects {points.id} points: {sees}."
        world.emit(events.PointsInspected(seat, points.id, found), text, [seat])
        machine.seen[seat] = found
        machine.to_inspect = [other for other in machine.to_inspect if other != seat]
        _has_checked(world, seat, machine)
        if failure := machine.failures.get(seat):
            failure.inspected = failure.inspected or failure.in_hand
            failure.checked_again = failure.back_in_motor
        is_wrongly_lit = machine.lamp != "working" and circuits.is_at_rest(machine)
        if is_wrongly_lit or not circuits.is_secure(found):
            notice(world, seat, "points", points.at, f"finds a fault at {points.id} points")


@system.action
class RemoveDebris(MachineAction):
    def prevented(self, machine: Machine, seat: str) -> str | None:
        return None if machine.seen.get(seat) == "debris" else "You have found no debris there."

    def work(self, world: World, seat: str, points: Points, machine: Machine) -> None:
        does = f"rakes the ballast out of {points.id} points"
        self.log(world, events.DebrisRemoved(seat, points.id), does)
        machine.debris = False
        machine.seen = {seat: circuits.blades(world, points.id)}


@system.action
class SendPointsCode(Action):
    """A machine that hears its own code runs down, and then sets for the loop."""

    roles = ON_THE_GROUND

    code: RadioCode

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return any(motor.code for motor in world.features(Motors).motors)

    @classmethod
    def guess(cls, world: World, seat: str, dice: Random) -> dict[str, Any]:
        return {"code": dice.choice(world.features(Motors).motors).code or "0000"}

    def apply(self, world: World, seat: str) -> None:
        text = f"{world.person(seat)} sends points code {self.code}."
        world.schedule(world.period("points_code_retry_s"), CodeHasHadItsTime.name, {"who": seat})
        name = next((m.points for m in world.features(Motors).motors if m.code == self.code), None)
        if name is None:
            world.emit(Noted(), text, [seat])
            return
        world.emit(events.PointsCodeSent(seat, name), text, [seat])
        machine, spot, sent = (
            machine_of(world, name),
            world.spot_of(seat),
            world.part(Machines).sent,
        )
        reach = from_metres(world.figure("points_code_range_m"))
        is_heard = spot is not None and abs(world.line.points[name].at - spot) <= reach
        is_heard = is_heard and seat not in world.state.radio.dead
        if is_heard and machine.misses_a_code:
            is_heard = machine.misses_a_code = False
        if is_heard and not (machine.door_opened or machine.in_hand_for or machine.called_by):
            circuits.start_run_down(world, name, seat)
        count = sent[seat].count + 1 if seat in sent and sent[seat].points == name else 1
        sent[seat] = Transmission(name, world.now, machine.called_by == seat, count)


@system.happening
class CodeHasHadItsTime(Happening):
    """Answered or not, so that a skip stops at the moment for another try and gives no hint."""

    who: SeatId

    def occur(self, world: World) -> None:
        waited = world.figure("points_code_retry_s")
        world.emit(Noted(), f"It is {waited:g} seconds since the code was sent.", alert=[self.who])


@system.hindrance
def held_by_the_motor(world: World, action: SetPoints, _seat: str) -> str | None:
    machine = world.part(Machines).by_points.get(action.points)
    if machine and not machine.in_hand_for:
        return f"{action.points} points are in motor mode: the hand lever is not engaged."
    return None


@system.reaction
def thrown_by_hand(world: World, event: PointsMoved) -> None:
    machine = world.part(Machines).by_points.get(event.points)
    if machine and machine.in_hand_for:
        machine.operated = Operation(event.seat, "hand")
        machine.seen.clear()
        _has_checked(world, event.seat, machine)


@system.reaction
def clamp_changes_what_was_seen(world: World, event: PointsClipped) -> None:
    machine = world.part(Machines).by_points.get(event.points)
    if machine and event.seat in machine.seen:
        machine.seen = {event.seat: circuits.blades(world, event.points)}
    elif machine:
        machine.seen.clear()
