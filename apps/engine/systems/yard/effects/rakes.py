"""Vehicles with no locomotive: left standing, bumped, or rolling away."""

from typing import Final

from apps.engine.kit.actions import Happening
from apps.engine.spec.base import Name
from apps.engine.systems.yard import events
from apps.engine.systems.yard.actions.base import in_the_yard
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.spec import YardSetup
from apps.engine.systems.yard.state import Rake, Shunting
from apps.engine.units import METRE, Mm, from_km, sign
from apps.engine.world import rolling
from apps.engine.world.events import Buffered, Noted
from apps.engine.world.occupants import Occupant
from apps.engine.world.world import World

ROLLING_KMH: Final = 5
RUNS_ON: Final[Mm] = 150 * METRE
"""Beyond the foot of a grade."""
KNOCKED: Final[Mm] = 3 * METRE


def is_weak(world: World, wagon: str) -> bool:
    return any(one.id == wagon and one.weak_handbrake for one in world.setup(YardSetup).wagons())


def truly_held(world: World, plan: Plan, body: str, wagons: list[str]) -> bool:
    found = plan.yard.of(wagons)
    gripping = sum(wagon.handbrake and not is_weak(world, wagon.id) for wagon in found)
    is_chocked = any(wagon.chocked for wagon in found)
    return is_chocked or gripping >= plan.handbrakes_needed(body, len(wagons))


def leave(world: World, wagons: list[str], road: str, lo: Mm) -> Rake:
    yard = world.part(Shunting)
    yard.rakes_made += 1
    rake = yard.rakes[f"rake-{yard.rakes_made}"] = Rake(f"rake-{yard.rakes_made}", wagons)
    long = sum(wagon.length for wagon in yard.of(wagons))
    what = f"wagon {wagons[0]}" if len(wagons) == 1 else f"wagons {wagons[0]} to {wagons[-1]}"
    occupant = Occupant(rake.id, "vehicles", what, lo + long, long, road, driven=False)
    occupant.buffers_kmh = world.figure("coupling_wreck_kmh")
    rolling.put_on(world, occupant)
    return rake


def air_gives_out(world: World, rake: Rake, after: str) -> None:
    rake.air_until = world.now + world.period(after)
    world.schedule(world.period(after), RakeLosesAir.name, {"rake": rake.id})


@system.happening
class RakeLosesAir(Happening):
    rake: Name

    def occur(self, world: World) -> None:
        if rake := world.part(Shunting).rakes.get(self.rake):
            let_roll(world, rake)


def let_roll(world: World, rake: Rake) -> None:
    """On a grade, and with nothing to hold them, vehicles go. A locomotive below them holds."""
    plan, occupant = Plan.of(world), world.state.occupants[rake.id]
    grade = plan.grade_under(rake.id)
    if grade is None or occupant.moving or world.now < rake.air_until:
        return
    locomotives = plan.yard.locomotives.values()
    if any(one.side != grade.falls and plan.touching(one) is rake for one in locomotives):
        air_gives_out(world, rake, "bottled_air_s")
    elif not truly_held(world, plan, rake.id, rake.wagons):
        foot = from_km(max(grade.between) if grade.falls == "down" else min(grade.between))
        rolling.send(world, occupant, foot + sign(grade.falls) * RUNS_ON, ROLLING_KMH)
        text = f"Nothing holds {occupant.what} on the grade: it is a runaway."
        world.emit(events.RakeRolled(rake.id), text, alert=in_the_yard(world))


@system.reaction
def disturb(world: World, event: events.WagonTended) -> None:
    if rake := world.part(Shunting).rake_of(event.vehicle):
        rake.changes += 1
        if event.eased:
            rake.left_by = event.seat
            let_roll(world, rake)


@system.reaction
def bump(world: World, event: Buffered) -> None:
    yard, train = world.part(Shunting), world.state.trains[event.train]
    if (rake := yard.rakes.get(event.occupant)) is None:
        return
    wagon = yard.wagons[rake.wagons[:: train.way][0]]
    is_hard = event.kmh > world.figure("coupling_kmh")
    if is_hard or wagon.askew:
        wagon.damaged = True
        how = f"is struck at {event.kmh:.0f} km/h" if is_hard else "is met with its coupler askew"
        world.emit(Noted(), f"{wagon.id} {how}, and is damaged.", alert=in_the_yard(world))
    if not any(one.handbrake or one.chocked for one in yard.of(rake.wagons)):
        occupant = world.state.occupants[rake.id]
        far = occupant.extent(world.now)[train.direction == "down"]
        rolling.send(world, occupant, far + train.way * KNOCKED, ROLLING_KMH)
        world.emit(Noted(), f"The bump sends {occupant.what} rolling.", alert=in_the_yard(world))
