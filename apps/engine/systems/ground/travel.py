"""Getting from one spot by the line to another, on foot or by road."""

from dataclasses import dataclass
from math import ceil

from apps.engine.kit.actions import Action, Happening
from apps.engine.kit.fields import Km, SeatId
from apps.engine.spec.scenario import ON_FOOT
from apps.engine.systems.ground.base import system
from apps.engine.units import Mm, Ms, from_km, from_kmh, from_metres, km_words
from apps.engine.world.events import Event
from apps.engine.world.world import World


@dataclass(frozen=True)
class SetOff(Event):
    seat: str
    start: Mm
    to: Mm


@dataclass(frozen=True)
class GotThere(Event):
    seat: str
    at: Mm


def travel_time(world: World, distance: Mm) -> Ms:
    """The first stretch is walked, and the rest driven, so that further is never quicker."""
    walked = min(distance, from_metres(world.figure("walk_up_to_m")))
    on_foot = walked / from_kmh(world.figure("walking_kmh"))
    return ceil(on_foot + (distance - walked) / from_kmh(world.figure("road_kmh")))


@system.action
class Go(Action):
    """Beside the line, never on it. It also gets down from whatever one is riding on."""

    roles = ON_FOOT

    km: Km

    def impossible(self, world: World, seat: str) -> str | None:
        state = world.state.seats[seat]
        if state.arrives is not None:
            return f"You are on your way, and will be there at {world.time_of_day(state.arrives)}."
        if state.riding:
            ride = world.state.occupants.get(state.riding) or world.on_track(state.riding)
            return "You cannot get down while it is moving." if ride.moving else None
        return "You are already there." if world.spot_of(seat) == from_km(self.km) else None

    def apply(self, world: World, seat: str) -> None:
        state, to = world.state.seats[seat], from_km(self.km)
        start = world.spot_of(seat) or 0
        takes = travel_time(world, abs(to - start))
        state.at, state.arrives, state.riding = to, world.now + takes, None
        text = f"{world.person(seat)} sets off for {km_words(to)}."
        world.emit(SetOff(seat, start, to), text, [seat])
        world.schedule(takes, GetsThere.name, {"who": seat})


@system.happening
class GetsThere(Happening):
    who: SeatId

    def occur(self, world: World) -> None:
        state = world.state.seats[self.who]
        if state.arrives != world.now or state.at is None:
            return
        state.arrives = None
        place = world.place_of(self.who)
        where = km_words(state.at) + (f", at {world.line.name_of(place)}" if place else "")
        text = f"{world.person(self.who)} reaches {where}."
        others = world.people_at(place) if place else ()
        world.emit(GotThere(self.who, state.at), text, others, [self.who])
