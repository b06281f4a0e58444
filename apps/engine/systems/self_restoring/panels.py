"""A points machine as someone beside it sees it, and what they remember of it."""

from dataclasses import dataclass, replace

from apps.engine.systems.lineside.signs import location_sign_at, target
from apps.engine.systems.self_restoring import machine as circuits
from apps.engine.systems.self_restoring.actions import BLADES
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.phrases import has_told_control
from apps.engine.systems.self_restoring.shunts import is_shunting
from apps.engine.systems.self_restoring.spec import Motors
from apps.engine.systems.self_restoring.state import (
    Blades,
    Failure,
    Indication,
    Machine,
    Machines,
    Transmission,
)
from apps.engine.units import Mm, Ms
from apps.engine.world.track import Lie
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Enclosure:
    indicator: Indication
    run_down_light: bool
    lie: Lie
    target: str
    hand: bool
    clamped: bool
    motor_running: bool
    door_open: bool
    lamps: dict[str, bool]
    """By label. They are behind the door."""
    inspection: str | None
    debris: bool
    """This seat has found some."""


@dataclass(frozen=True, slots=True)
class Enclosures:
    by_points: dict[str, Enclosure]


@system.panel("enclosures")
def enclosures(world: World, seat: str) -> Enclosures | None:
    machines, found = world.part(Machines).by_points, {}
    place = world.place_of(seat) if machines else None
    for name, machine in machines.items():
        points, state = world.line.points[name], world.state.points[name]
        if points.location != place:
            continue
        lamps = {"SERVICE": machine.service_light}
        if world.features(Motors).of_alice_springs == "north":
            is_released = circuits.is_released(world, machine)
            lamps = {"TRACK OCCUPIED": machine.occupied, "POINTS RELEASED": is_released}
        found[name] = Enclosure(
            indicator=circuits.indication(world, points),
            run_down_light=circuits.is_running_down(world, machine),
            lie=state.lie,
            target=target(world.line, points, state.lie),
            hand=bool(machine.in_hand_for),
            clamped=state.clipped,
            motor_running=bool(machine.motor_until),
            door_open=bool(machine.door_opened),
            lamps=lamps if machine.door_opened else {},
            inspection=BLADES.get(machine.seen.get(seat, "")),
            debris=machine.seen.get(seat) == "debris",
        )
    return Enclosures(found) if found else None


@dataclass(frozen=True, slots=True)
class Dealings:
    """One seat's own part at one machine."""

    shunting: bool
    blades: Blades | None
    failure: Failure | None
    opened: bool
    other_at_work_since: Ms | None
    tried: bool
    to_inspect: bool
    to_check: bool
    in_own_hand: bool
    occupied: bool
    sent: Transmission | None
    code: str | None
    sign_at: Mm


@dataclass(frozen=True, slots=True)
class PointsInMind:
    by_points: dict[str, Dealings]


def _other_at_work_since(machine: Machine, seat: str) -> Ms | None:
    """Of two crews with a failure to see to, the first to find it goes first."""
    if machine.door_opened and machine.door_opened[0] != seat:
        return machine.door_opened[1]
    first = next(((s, f) for s, f in machine.failures.items() if f.reported is None), None)
    return first[1].since if first and first[0] != seat else None


@system.panel(None)
def points_in_mind(world: World, seat: str) -> PointsInMind:
    machines, spot, found = world.part(Machines), world.spot_of(seat), {}
    sent, reach = machines.sent.get(seat), 5 * world.line.signal_sighting
    for motor in world.features(Motors).motors:
        points, machine = world.line.points[motor.points], machines.by_points[motor.points]
        if spot is None or abs(points.at - spot) > reach:
            continue
        failure = machine.failures.get(seat)
        found[points.id] = Dealings(
            shunting=is_shunting(world, seat, points.id),
            blades=machine.seen.get(seat),
            failure=failure and replace(failure, told=has_told_control(world, seat, points.id)),
            opened=machine.door_opened is not None and machine.door_opened[0] == seat,
            other_at_work_since=_other_at_work_since(machine, seat),
            tried=seat in machine.tried_by,
            to_inspect=seat in machine.to_inspect,
            to_check=world.seats[seat].train in machine.to_check,
            in_own_hand=machine.in_hand_for == seat,
            occupied=machine.occupied,
            sent=sent if sent and sent.points == points.id else None,
            code=motor.code,
            sign_at=location_sign_at(world, world.line.locations[points.location], points.facing),
        )
    return PointsInMind(found)
