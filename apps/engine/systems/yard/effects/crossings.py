"""Road traffic at a level crossing."""

from apps.engine.kit.actions import Happening
from apps.engine.spec.base import Slug
from apps.engine.systems.ground.travel import SetOff
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.effects.staging import CROSSING
from apps.engine.systems.yard.events import CrossingEntered
from apps.engine.systems.yard.spec import YardSetup
from apps.engine.systems.yard.state import Crossing, Shunting
from apps.engine.units import Ms, from_seconds
from apps.engine.world import events, physics
from apps.engine.world.world import World


def _stops_after(world: World) -> Ms:
    slow = world.setup(YardSetup).traffic_stops_s
    return world.period("traffic_stops_s") if slow is None else from_seconds(slow)


def call_on_traffic(world: World, crossing: Crossing) -> None:
    """It stops some time after a person or the lights first ask it to, and goes when neither do."""
    if crossing.held_by is None and crossing.warning_since is None:
        crossing.traffic = "flowing"
    elif crossing.traffic == "flowing":
        crossing.traffic, crossing.asked_at = "slowing", world.now
        world.schedule(_stops_after(world), RoadTrafficStops.name, {"crossing": crossing.id})


@system.happening
class RoadTrafficStops(Happening):
    crossing: Slug

    def occur(self, world: World) -> None:
        crossing = world.part(Shunting).crossings.get(self.crossing)
        if crossing is None or crossing.traffic != "slowing":
            return
        if world.now >= crossing.asked_at + _stops_after(world):
            crossing.traffic = "stopped"
            text = f"The last of the road traffic pulls up at {crossing.name}."
            world.emit(events.Noted(), text, alert=world.in_role("shunter"))


@system.reaction
def leave_the_crossing(world: World, event: SetOff) -> None:
    for crossing in world.part(Shunting).crossings.values():
        if crossing.held_by == event.seat:
            crossing.held_by = None
            call_on_traffic(world, crossing)


def _crossing(world: World, event: events.MarkerEvent) -> Crossing | None:
    yard = world.part(Shunting)
    is_ours = event.kind == CROSSING and event.train in yard.locomotives
    return yard.crossings[event.marker.split(":")[1]] if is_ours else None


@system.reaction
def enter_crossing(world: World, event: events.MarkerReached) -> None:
    if (crossing := _crossing(world, event)) is None:
        return
    world.listener(CrossingEntered(event.train, crossing.id))
    is_blind = world.state.trains[event.train].propelling
    if is_blind and crossing.traffic != "stopped" and world.setup(YardSetup).busy_crossings:
        text = f"{event.train} is propelled into a truck on {crossing.name}."
        physics.incident(world, events.Incident(event.train, "collision", crossing.id), text)


@system.reaction
def clear_crossing(world: World, event: events.MarkerCleared) -> None:
    """The warning cancels itself behind a movement."""
    if (crossing := _crossing(world, event)) and crossing.warning_since is not None:
        crossing.warning_since = None
        call_on_traffic(world, crossing)
