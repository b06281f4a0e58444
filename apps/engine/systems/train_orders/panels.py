"""What a controller and a holder of Train Authorities each know."""

from dataclasses import dataclass

from apps.engine.systems.train_orders.actions import CheckEndMarker, WatchRollBy, WaveIn
from apps.engine.systems.train_orders.base import is_in_use, system
from apps.engine.systems.train_orders.crews import Crew
from apps.engine.systems.train_orders.holding import holder_of
from apps.engine.systems.train_orders.plan import Plan, PlannedMeet, PlannedRoad
from apps.engine.systems.train_orders.register import OrderRegister
from apps.engine.systems.train_orders.running import expected_at, passing_through
from apps.engine.systems.train_orders.territory import Territory
from apps.engine.world.picture import Claim, Sketched
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class OrderDesk:
    register: OrderRegister
    date: str
    next_number: int
    meets: tuple[PlannedMeet, ...]
    roads: tuple[PlannedRoad, ...]
    driver_only: tuple[str, ...]
    due_through: list[tuple[str, str, str]]
    """At each bunker siding: the location, a train that is to pass it, and when."""


@system.panel("order_desk")
def order_desk(world: World, seat: str) -> OrderDesk | None:
    return desk_of(world) if world.role(seat) == "controller" and is_in_use(world) else None


def desk_of(world: World) -> OrderDesk:
    register, plan = world.part(OrderRegister), world.setup(Plan)
    numbers = [plan.first_number - 1, *(issue.number or 0 for issue in register.issues)]
    due = [
        (place, movement.id, world.time_of_day(expected_at(world, movement, place)))
        for place in world.features(Territory).bunker_sidings
        for movement in passing_through(world, register, place)
    ]
    return OrderDesk(
        register, plan.today(world), max(numbers) + 1, plan.meets, plan.roads, plan.driver_only, due
    )


@dataclass(frozen=True, slots=True)
class Journey:
    movement: str
    loco: str | None
    last_vehicle: str
    """As the consist gives it."""
    date: str
    is_alone: bool
    shunts: list[str]
    no_roll_by: tuple[str, ...]
    crew: Crew
    can: dict[str, list[str]]
    """Each thing that is done at a cross, and the trains that it can be done to just now."""


@system.panel("journey")
def journey(world: World, seat: str) -> Journey | None:
    if (holder := holder_of(world, seat)) is None:
        return None
    (movement, crew), plan = holder, world.setup(Plan)
    train = world.state.trains.get(movement.id)
    place = train and train.yard(world.line, world.now)
    others = [meeting.train for meeting in crew.meetings_at(place.id if place else None)]
    return Journey(
        movement=movement.id,
        loco=train.locomotive if train else None,
        last_vehicle=movement.last_vehicle,
        date=plan.today(world),
        is_alone=movement.id in plan.driver_only,
        shunts=[shunt.at for shunt in plan.shunts if shunt.train == movement.id],
        no_roll_by=plan.no_roll_by,
        crew=crew,
        can={
            kind.name: [one for one in others if not kind(train=one).impossible(world, seat)]
            for kind in (WatchRollBy, CheckEndMarker, WaveIn)
        },
    )


@system.reaction
def draw_authorities(world: World, event: Sketched) -> None:
    register, line, seat = world.part(OrderRegister), world.line, event.seat
    holder = holder_of(world, seat) if seat else None
    is_desk = seat is None or world.role(seat) == "controller"
    for issue in holder[1].live if holder else register.issues if is_desk else ():
        course, limit = issue.course, issue.course.limit(line)
        if issue.status != "live" or limit is None:
            continue
        held, start = register.movements[issue.holder], line.locations[course.start].at
        if is_desk and held.held[0].serial == issue.serial:
            start = held.reported_at(line)
        lo, hi = sorted((start, limit))
        road = course.road_at(course.to or "") or "yard_limit"
        claim = Claim(issue.holder, lo, hi, course.direction, f"TA {issue.number}", road)
        event.picture.claims.append(claim)
