"""Permission to shunt on the way."""

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.crews import Crew, crew_of
from apps.engine.systems.train_orders.plan import Plan
from apps.engine.world import events
from apps.engine.world.trains import Train
from apps.engine.world.world import World


@system.rule("TA-04")
def asks_before_setting_out(world: World, event: events.SectionEntered) -> Findings:
    crew = crew_of(world, event.train)
    if crew is None or crew.has_set_out:
        return
    for shunt in (one for one in world.setup(Plan).shunts if one.train == event.train):
        left, place = f"{event.train} set out", world.line.name_of(shunt.at)
        has_leave = any(permit.location == shunt.at for permit in crew.permits)
        fault = None if has_leave else f"{left} without permission for its shunt at {place}."
        yield judged(
            world.driver(event.train), fault, f"{left} with permission to shunt at {place}."
        )


def _shunts(world: World, train: Train, crew: Crew, location: str) -> Findings:
    seat, began = (
        world.driver(train.number),
        f"{train.number} shunted at {world.line.name_of(location)}",
    )
    matter = f"{train.number} {location} {len(crew.permits)}"
    if crew.may_shunt(location):
        yield Kept(seat, f"{began} with permission.", matter)
    elif any(permit.location == location for permit in crew.permits):
        yield Broken(seat, f"{began}, where it had a cross or pass, without asking again.", matter)
    else:
        yield Broken(seat, f"{began} without permission.", matter)


@system.rule("TA-04")
def sets_back_only_with_permission(world: World, event: events.Started) -> Findings:
    """Turning round to go back is no shunt, and nor is setting back after an overrun."""
    crew, train = crew_of(world, event.train), world.state.trains[event.train]
    place = train.yard(world.line, world.now)
    if crew is None or place is None or crew.came in {None, train.direction}:
        return
    if not place.is_station or world.line.roads[train.road].kind == "siding":
        return
    is_leaving = any(c.course.leaves and c.course.direction == train.direction for c in crew.live)
    stops = (stop.to for stop in world.timetable(train.number).work[train.leg :])
    onward = next((to for to in stops if to and to != place.id), None)
    is_en_route = onward is not None and world.line.direction(place.id, onward) == crew.came
    main = place.berths["main"]
    has_overrun = not main.lo <= train.tail(world.now) <= main.hi and not crew.may_shunt(place.id)
    if is_en_route and not is_leaving and not has_overrun:
        yield from _shunts(world, train, crew, place.id)


@system.rule("TA-04")
def enters_a_siding_only_with_permission(world: World, event: events.PointsPassed) -> Findings:
    crew, train = crew_of(world, event.train), world.state.trains[event.train]
    points = world.line.points[event.points]
    is_siding = event.facing and world.line.roads[train.road].kind == "siding"
    if crew and is_siding and points.id not in train.route:
        yield from _shunts(world, train, crew, points.location)
