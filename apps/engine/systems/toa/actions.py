"""Laying and lifting protection, and blocking a road in a yard."""

from random import Random
from typing import Annotated, Any, Final

from apps.engine.kit.actions import Action, guess_blanks
from apps.engine.kit.fields import AnyRoad, Km, among, one_of
from apps.engine.systems.general.actions.levers import ClipPoints
from apps.engine.systems.toa import state as events
from apps.engine.systems.toa.approach import Item, ItemKind, Position
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.limits import block_words, road_key
from apps.engine.systems.toa.spec import Jobs, is_in_use
from apps.engine.systems.toa.state import ToaBook
from apps.engine.units import METRE, Mm, from_km, km_words, to_km
from apps.engine.world.events import Noted
from apps.engine.world.lineside import Marker
from apps.engine.world.track import MAIN, overlaps
from apps.engine.world.world import World

REACH: Final[Mm] = 50 * METRE
"""How far from where they stand an officer lays and lifts things."""
KIT: Final = 60
ITEM_WORDS: Final = {"detonator": "a detonator", "flag": "a red flag", "light": "a red light"}
POSITION_WORDS: Final = {"four_foot": "between the rails", "cess": "beside the track"}


def _out_of_reach(world: World, seat: str, at: Mm) -> str | None:
    spot = world.spot_of(seat)
    if spot is None or world.state.seats[seat].riding:
        return "You must be standing by the line to do that."
    if abs(spot - at) > REACH:
        return f"That is {abs(spot - at) // METRE} m away. Go to within {REACH // METRE} m of it."
    return None


@system.action
class PlaceProtection(Action):
    roles = ("protection_officer",)

    item: Annotated[ItemKind, one_of(**ITEM_WORDS)]
    km: Km
    road: AnyRoad = MAIN
    position: Annotated[Position, one_of(**POSITION_WORDS)] = "four_foot"
    """For a flag or a light. A detonator goes on the rail."""

    def impossible(self, world: World, seat: str) -> str | None:
        at, road = from_km(self.km), world.line.roads[self.road]
        placed = world.part(ToaBook).items.get(seat, [])
        if not road.lo <= at <= road.hi:
            return f"The {road.name} does not reach {km_words(at)}."
        if len(placed) >= KIT:
            return f"All {KIT} pieces of your kit are out."
        if any((i.kind, i.road, i.at) == (self.item, self.road, at) for i in placed):
            return f"There is {ITEM_WORDS[self.item]} on that very spot."
        if reason := _out_of_reach(world, seat, at):
            return reason
        spot = [(self.road, at - 1, at + 1)]
        is_covered = any(overlaps(spot, train.pieces(world.now)) for train in world.trains())
        return "A train is on that spot." if is_covered else None

    def apply(self, world: World, seat: str) -> None:
        book, at, what = world.part(ToaBook), from_km(self.km), ITEM_WORDS[self.item]
        serial = book.items_placed[seat] = book.items_placed.get(seat, 0) + 1
        position = "four_foot" if self.item == "detonator" else self.position
        item = Item(f"{seat}:{self.item}-{serial}", self.item, self.road, at, position)
        book.items.setdefault(seat, []).append(item)
        world.place(Marker(item.id, self.item, what, at, self.road, visible=False))
        how = "" if self.item == "detonator" else f", {POSITION_WORDS[position]}"
        where = f"on the {world.line.roads[self.road].name} at {km_words(at)}{how}"
        text = f"{world.person(seat)} puts {what} {where}."
        world.emit(events.ProtectionPlaced(seat, self.item, at), text, [seat])

    @classmethod
    def guess(cls, world: World, seat: str, dice: Random) -> dict[str, Any]:
        return guess_blanks(cls, world, dice) | {"km": to_km(world.spot_of(seat) or 0)}


@system.action
class LiftProtection(Action):
    """Everything of the officer's own that is within reach; or, with `item`, one piece."""

    roles = ("protection_officer",)

    item: str | None = None

    def found(self, world: World, seat: str) -> list[Item]:
        placed = world.part(ToaBook).items.get(seat, [])
        if self.item:
            return [item for item in placed if item.id == self.item]
        return [item for item in placed if not _out_of_reach(world, seat, item.at)]

    def impossible(self, world: World, seat: str) -> str | None:
        if found := self.found(world, seat):
            return _out_of_reach(world, seat, found[0].at)
        return f"You have no such protection within {REACH // METRE} m."

    def apply(self, world: World, seat: str) -> None:
        for item in self.found(world, seat):
            world.part(ToaBook).items[seat].remove(item)
            world.lift(item.id)
            text = f"{world.person(seat)} lifts {ITEM_WORDS[item.kind]} at {km_words(item.at)}."
            world.emit(events.ProtectionLifted(seat, item.kind, item.at), text, [seat])


@system.hindrance
def no_clip_fits(world: World, action: ClipPoints, _seat: str) -> str | None:
    if action.on and action.points in world.setup(Jobs).unclippable:
        return f"No clip will fit {action.points} points."
    return None


def _roads(world: World) -> dict[str, str]:
    stations = (place for place in world.line.locations.values() if place.is_station)
    keys = (road_key(berth) for place in stations for berth in place.berths.values())
    return {key: block_words(world.line, key) for key in keys} if is_in_use(world) else {}


@system.action
class BlockRoad(Action):
    """Put blocking on a road in a yard, so that no home signal clears into it, or lift it."""

    roles = ("controller", "operations_manager")

    road: Annotated[str, among(_roads)]
    on: bool = True

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return is_in_use(world)

    def impossible(self, world: World, seat: str) -> str | None:
        if (self.road in world.state.blocked_roads) == self.on:
            return f"That road is {'already' if self.on else 'not'} blocked."
        return None

    def apply(self, world: World, seat: str) -> None:
        what, who = block_words(world.line, self.road), world.person(seat)
        there = world.people_at(self.road.rpartition(".")[0])
        people = [seat, *world.in_role("controller"), *there]
        if self.on:
            world.state.blocked_roads.append(self.road)
            world.emit(Noted(), f"{who} puts blocking on {what}.", people)
        else:
            event = events.RoadBlockingLifted(seat, self.road)
            world.emit(event, f"{who} lifts the blocking on {what}.", people)
            world.state.blocked_roads.remove(self.road)
