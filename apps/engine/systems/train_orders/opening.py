"""Lays out the start of a drill: who is where, and what they already hold."""

from random import Random

from apps.engine.errors import SpecError
from apps.engine.spec.scenario import TrainSpec
from apps.engine.systems.paperwork.papers import write
from apps.engine.systems.train_orders import holding, recording
from apps.engine.systems.train_orders.base import WORKING, is_in_use, system
from apps.engine.systems.train_orders.calls import TrainAuthority
from apps.engine.systems.train_orders.clauses import road_name
from apps.engine.systems.train_orders.course import Block, Course
from apps.engine.systems.train_orders.crews import Consists, Crew, OrderCrews
from apps.engine.systems.train_orders.plan import STABLED, Plan, Stabled
from apps.engine.systems.train_orders.register import Movement, OrderRegister
from apps.engine.systems.train_orders.territory import Territory
from apps.engine.units import DIRECTIONS, METRE, from_km
from apps.engine.world import events, rolling
from apps.engine.world.board import Area
from apps.engine.world.occupants import Occupant
from apps.engine.world.world import World


@system.check
def issued_authorities_fit(world: World) -> None:
    for index, values in enumerate(world.setup(Plan).issued):
        try:
            authority = TrainAuthority.read(values)
            if fault := authority.unknown(world) or authority.nonsense(world):
                raise SpecError(fault)
            if None in {authority.number, authority.train, authority.location}:
                raise SpecError("give at least its 'number', 'train' and 'location'")
        except SpecError as error:
            raise error.under("setup", Plan.key, "issued", index) from None


@system.reaction
def lay_out(world: World, _event: events.Began) -> None:
    if not is_in_use(world):
        return
    plan, register = world.setup(Plan), world.part(OrderRegister)
    crews = world.part(OrderCrews).by_movement
    for spec in (train for train in world.scenario.trains if train.working == WORKING):
        crews[spec.number] = Crew(has_set_out=spec.at is None)
        register.movements[spec.number] = _train(world, spec, crews[spec.number])
    for convoy in plan.convoys:
        held, stops = [Block(convoy.at, convoy.road, convoy.direction)], [(convoy.to or "", 0)]
        movement = Movement(convoy.id, convoy.seat, None, held, machines=list(convoy.machines))
        movement.stops = stops if convoy.to else []
        register.movements[convoy.id], crews[convoy.id] = movement, Crew()
    for values in plan.issued:
        _hand_over(world, TrainAuthority.read(values))
    for wagons in (one for one in plan.stabled if one.when):
        _stable(world, wagons)
    for movement in register.movements.values():
        recording.changed(world, movement)
        holding.set_bounds(world, movement.id)


def _train(world: World, spec: TrainSpec, crew: Crew) -> Movement:
    line, train, territory = world.line, world.state.trains[spec.number], world.features(Territory)
    if spec.at:
        first = Block(spec.at, line.roads[train.road].kind, spec.direction)
    else:
        first = Block(train.sections[0], None, spec.direction)
        world.state.board.trains[spec.number].position = from_km(spec.km or 0)
    wagon = f"HG{Random(f'{world.seed}:{spec.number}').randint(1000, 9999)}"
    wagon = world.setup(Plan).last_vehicles.get(spec.number, wagon)
    world.part(Consists).last_vehicles[spec.number] = wagon
    stops = [(stop.to or "", stop.due) for stop in spec.work]
    movement = Movement(spec.number, world.driver(spec.number), spec.locomotive, [first], wagon)
    movement.stops = stops
    terminal = territory.terminals(line)[spec.direction == "up"]
    entry = terminal.entry(spec.direction)
    if train.distance_to(entry, 0) >= 0:
        # Whatever protects it until then is no part of train orders.
        crew.free_to = entry
        way_in = Course(movement.end(line), spec.direction, terminal.id)
        movement.held += way_in.blocks(line, is_inside=movement.is_inside)
    return movement


def _hand_over(world: World, authority: TrainAuthority) -> None:
    register, line = world.part(OrderRegister), world.line
    movement = register.movements[authority.train or ""]
    known = {"date": world.setup(Plan).date, "loco": movement.loco}
    known["nil"] = None if authority.supporting else "yes"
    authority = authority.read(known | authority.filled())
    issue = recording.enter(world, movement, authority)
    # A train that is already under way has left behind the start of its authority.
    here = [n for n, block in enumerate(movement.held) if block.is_same_track(movement.held[0])]
    del movement.held[: here[-1]]
    course = authority.course(line, movement.end(line), movement.direction)
    copy = recording.issue_of(world, issue.serial, movement.id, authority, course)
    copy.paper = write(world, movement.seat, authority.form()).id
    for controller in world.in_role("controller"):
        issue.paper = write(world, controller, authority.form()).id
    holding.take(world, movement, world.part(OrderCrews).by_movement[movement.id], copy)


def _stable(world: World, wagons: Stabled) -> None:
    line, place = world.line, world.line.locations[wagons.at]
    berth, name = place.berths[wagons.road], f"stabled-{wagons.at}-{wagons.road}"
    length = max(berth.length - 40 * METRE, METRE)
    head = (berth.lo + berth.hi + length) // 2
    rolling.put_on(world, Occupant(name, "vehicles", wagons.what, head, length, berth.road))
    label = f"wagons on the {road_name(line, place.id, wagons.road)} at {place.name}"
    area = Area(name, STABLED, label, berth.lo, berth.hi, 0, road=berth.road)
    world.state.board.areas[name] = area
    for direction in DIRECTIONS if wagons.road == "main" else ():
        for points, lie in (line.route(place.id, "loop", direction) or {}).items():
            world.state.points[points].lie = lie
