"""Whether points are being worked for a shunt, or for a train that is arriving or leaving."""

from apps.engine.spec.scenario import GoalSpec
from apps.engine.systems.lineside.shunting import is_shunt
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.state import machine_of
from apps.engine.systems.train_orders.crews import crew_of
from apps.engine.systems.train_orders.plan import Plan
from apps.engine.world.trains import Train
from apps.engine.world.world import World


def is_shunting(world: World, seat: str, points: str) -> bool:
    """Anyone on foot works points for a shunt or a track vehicle, never for a train."""
    if world.role(seat) != "driver":
        return True
    train, lever = world.train_of(seat), world.line.points[points]
    if is_shunt(train):
        return True
    if train.direction == lever.facing:
        return train.number in machine_of(world, points).went_out
    return _draws_out_to_shunt(world, train, lever.location)


def _draws_out_to_shunt(world: World, train: Train, location: str) -> bool:
    crew = crew_of(world, train.number)
    if crew is None or not crew.may_shunt(location) or location in crew.shunted:
        return False
    is_planned = any((s.train, s.at) == (train.number, location) for s in world.setup(Plan).shunts)
    return is_planned or all(copy.course.to in {None, location} for copy in crew.live)


@system.goal
def put_away_in_a_siding(world: World, goal: GoalSpec) -> bool:
    """The train has done its work, and stands wholly in a siding."""
    train = world.state.trains.get(goal.train or "")
    if train is None or train.leg < len(world.timetable(train.number).work):
        return False
    is_in_clear = train.standing(world.line, world.now) == "in_clear"
    return is_in_clear and world.line.roads[train.road].kind == "siding"
