"""Lays a yard out as its scenario begins."""

from typing import Final

from apps.engine.systems.general.actions.levers import PointsClipped, PointsMoved
from apps.engine.systems.ground.travel import SetOff
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.effects.rakes import is_weak, leave
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.spec import LocomotiveSpec, RakeSpec, YardSetup, facility_of, in_use
from apps.engine.systems.yard.state import Crossing, Gear, Locomotive, Shunting, Wagon
from apps.engine.units import METRE, from_km, opposite, sign
from apps.engine.world import physics
from apps.engine.world.events import Began
from apps.engine.world.lineside import Marker
from apps.engine.world.world import World

DERAIL: Final = "derail"
GATE: Final = "gate"
CROSSING: Final = "yard_crossing"


def show_gear(world: World, gear: Gear) -> None:
    gear.moved_at = world.now
    world.show(f"gear:{gear.id}", gear.state)


@system.reaction
def lay_out(world: World, _event: Began) -> None:
    if not in_use(world):
        return
    setup, yard = world.setup(YardSetup), world.part(Shunting)
    for spec in setup.wagons():
        wagon = yard.wagons[spec.id] = Wagon(spec.id, spec.length_m * METRE, spec.air)
        wagon.askew, wagon.defect = spec.coupler_askew, spec.defect
    _erect(world, yard)
    for locomotive in setup.locomotives:
        _place(world, yard, locomotive)
    for rake in setup.rakes:
        _stable(world, yard, rake)
    for points in Plan.of(world).running_line_points():
        world.state.points[points].clipped = True
    for points in setup.points_reversed:
        world.state.points[points].lie = "reverse"


def _erect(world: World, yard: Shunting) -> None:
    facility = facility_of(world)
    for one in facility.derails:
        yard.gear[one.id] = Gear(one.id, DERAIL, one.name, one.road, from_km(one.km), "on", True)
    for one in facility.gates:
        yard.gear[one.id] = Gear(one.id, GATE, one.name, one.road, from_km(one.km), "shut")
    for gear in yard.gear.values():
        fixture = Marker(f"gear:{gear.id}", gear.kind, gear.what, gear.at, gear.road, charted=True)
        world.place(fixture)
        show_gear(world, gear)
    for spec in facility.crossings:
        at = from_km(spec.km)
        yard.crossings[spec.id] = Crossing(spec.id, spec.name, at, list(spec.roads), spec.warning)
        for road in spec.roads:
            name = f"crossing:{spec.id}:{road}"
            world.place(Marker(name, CROSSING, spec.name, at, road, charted=True))


def _place(world: World, yard: Shunting, spec: LocomotiveSpec) -> None:
    train = world.state.trains[spec.train]
    side = spec.couples or opposite(train.direction)
    one = Locomotive(spec.train, train.length, side, spec.shunter, spec.gauge, spec.in_service)
    one.wagons = [wagon.id for wagon in spec.vehicles]
    one.reverser = "reverse" if train.direction == side else "forward"
    yard.locomotives[spec.train] = one
    train.length += sum(wagon.length for wagon in yard.of(one.wagons))
    train.shunting, train.end_marker = spec.shunter is not None, spec.end_marker
    train.propelling = train.direction == side and bool(one.wagons)
    if spec.road and spec.km is not None:
        head = from_km(spec.km) + (sign(side) * train.length if train.direction == side else 0)
        train.origin, train.worked_to, train.roads = head, head, [spec.road]
        train.sections = physics.occupied_sections(world, train)
    if spec.shunter is None and train.sections:
        limit = world.line.locations[facility_of(world).location].entry(train.direction)
        ends = (limit, *train.extent(0))
        train.bounds = (min(ends), max(ends))


def _stable(world: World, yard: Shunting, spec: RakeSpec) -> None:
    rake = leave(world, [wagon.id for wagon in spec.vehicles], spec.road, from_km(spec.km))
    needed = Plan.of(world).handbrakes_needed(rake.id, len(rake.wagons)) if spec.secured else 0
    sound = [wagon for wagon in yard.of(rake.wagons) if not is_weak(world, wagon.id)]
    for wagon in sound[:needed]:
        wagon.handbrake = wagon.holds = True
    yard.wagons[rake.wagons[0]].chocked = spec.chocked or len(sound) < needed


@system.reaction
def note_walk(world: World, event: SetOff) -> None:
    if in_use(world):
        world.part(Shunting).walks[event.seat] = (event.start, world.now)


@system.reaction
def note_hand_on_points(world: World, event: PointsMoved | PointsClipped) -> None:
    if in_use(world):
        world.part(Shunting).locked_by[event.points] = event.seat
