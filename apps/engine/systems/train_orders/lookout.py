"""With no signals to warn of them, a driver's attention is drawn to the points themselves."""

from apps.engine.systems.general.actions.levers import PointsMoved
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.crews import OrderCrews, crew_of
from apps.engine.world import events, sight
from apps.engine.world.world import World


@system.reaction
def see_the_points(world: World, _event: events.Settled) -> None:
    """However they lie, so that the alert gives nothing away."""
    line = world.line
    for number, crew in world.part(OrderCrews).by_movement.items():
        if (train := world.state.trains.get(number)) is None:
            continue
        head, way = train.head(world.now), train.way
        seen = [p for p in line.points.values() if 0 <= (p.at - head) * way <= line.signal_sighting]
        for points in seen if train.moving else ():
            is_reached = train.stop_at is None or (train.stop_at - points.clearance) * way > 0
            if is_reached and points.id not in crew.points_in_sight:
                text = f"{points.id} points come into sight from {number}."
                world.emit(events.Noted(), text, alert=[world.driver(number)])
        crew.points_in_sight = [points.id for points in seen]


@system.reaction
def see_the_points_go_over(world: World, event: PointsMoved) -> None:
    at = world.line.points[event.points].at
    for train in sight.approaching(world, at, world.line.signal_sighting):
        is_wrong = train.route.get(event.points, event.lie) != event.lie
        if train.moving and is_wrong and crew_of(world, train.number):
            text = f"The target of {event.points} points turns, ahead of {train.number}."
            world.emit(events.Noted(), text, alert=[world.driver(train.number)])
