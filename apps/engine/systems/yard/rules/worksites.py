"""Work on detached vehicles, and on the track of a facility."""

from apps.engine.kit.findings import Broken, Findings, judged
from apps.engine.systems.general.actions.levers import PointsClipped, PointsMoved
from apps.engine.systems.yard import events as yard_events
from apps.engine.systems.yard import readiness
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.spec import YardSetup
from apps.engine.systems.yard.state import Shunting, YardCalls
from apps.engine.world.world import World


def _lone_work_fault(world: World, plan: Plan, event: yard_events.RepairBegun) -> str | None:
    rake, party = plan.yard.rake_of(event.vehicle), world.setup(YardSetup).party(event.seat)
    if not world.part(YardCalls).covers(event.seat, world.now):
        return "with no Yard Access Authority"
    if party and party.lookout and not plan.is_looking_out(party.lookout, event.vehicle):
        return f"without {world.call_sign(party.lookout)}, who was free to keep a lookout"
    return readiness.repair_fault(plan, rake) if rake else None


@system.rule("TP-05")
def protects_detached_vehicles(world: World, event: yard_events.RepairBegun) -> Findings:
    plan = Plan.of(world)
    if plan.yard.rake_of(event.vehicle):
        did = f"{world.person(event.seat)} started work on {event.vehicle}"
        fault = _lone_work_fault(world, plan, event)
        kept = f"{did} flagged, secured and locked away from movements."
        yield judged(event.seat, fault and f"{did} {fault}.", kept)


def _stripped_road(
    world: World, event: PointsMoved | PointsClipped | yard_events.GuardRemoved
) -> str | None:
    if isinstance(event, yard_events.GuardRemoved):
        return event.road
    is_undone = event.lie == "reverse" if isinstance(event, PointsMoved) else not event.on
    return world.line.points[event.points].branch if is_undone else None


@system.rule("TP-05")
def keeps_detached_vehicles_protected(
    world: World, event: PointsMoved | PointsClipped | yard_events.GuardRemoved
) -> Findings:
    yard, road = world.part(Shunting), _stripped_road(world, event)
    for place in (place for place in yard.between.values() if place.repair_ends):
        rake = yard.rake_of(place.vehicle)
        is_here = rake is not None and world.state.occupants[rake.id].road == road
        if rake and is_here and (fault := readiness.repair_fault(Plan.of(world), rake)):
            text = f"{world.person(event.seat)} left the work on {place.vehicle} going on {fault}."
            yield Broken(event.seat, text, f"{event.seat} {place.repair_ends}")


@system.rule("YA-08")
def protects_track_work(world: World, event: yard_events.YardWorkStarted) -> Findings:
    plan = Plan.of(world)
    did = f"{world.person(event.seat)} put a gang on {plan.name(event.road)}"
    fault = readiness.worksite_fault(plan, event.seat)
    kept = f"{did} with the points set away, and the site marked off."
    yield judged(event.seat, fault and f"{did} {fault}.", kept)


@system.rule("YA-08")
def keeps_track_work_protected(
    world: World, event: PointsMoved | yard_events.GuardRemoved
) -> Findings:
    for seat, work in world.part(Shunting).track_work.items():
        is_here = work.road == _stripped_road(world, event)
        if is_here and (fault := readiness.worksite_fault(Plan.of(world), seat)):
            text = f"{world.person(event.seat)} left a gang at work {fault}."
            yield Broken(event.seat, text, f"{event.seat} {work.since}")
