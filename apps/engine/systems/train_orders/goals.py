"""Goals for a train under train orders."""

from apps.engine.spec.scenario import GoalSpec
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.crews import crew_of
from apps.engine.systems.train_orders.plan import Plan
from apps.engine.systems.train_orders.register import OrderRegister
from apps.engine.world.world import World


@system.goal
def authorities_fulfilled(world: World, goal: GoalSpec) -> bool:
    """The train has done its work and holds no authority. Lost wagons, once found, end it too."""
    crew, train = crew_of(world, goal.train), world.state.trains.get(goal.train or "")
    if crew is None or train is None or train.moving:
        return False
    if train.leg >= len(world.timetable(train.number).work):
        return not crew.live
    lost = [thing.origin for thing in world.state.occupants.values() if thing.kind == "vehicles"]
    return not train.sections and any(
        doubt.last_vehicle is not None
        and doubt.lifted is None
        and any(world.line.section_at(at) is world.line.sections[doubt.section] for at in lost)
        for doubt in world.part(OrderRegister).doubts
    )


@system.goal
def shunts_done(world: World, goal: GoalSpec) -> bool:
    """The train has been into the siding at each place where it is to shunt."""
    crew = crew_of(world, goal.train)
    planned = (shunt.at for shunt in world.setup(Plan).shunts if shunt.train == goal.train)
    return crew is not None and all(place in crew.shunted for place in planned)
