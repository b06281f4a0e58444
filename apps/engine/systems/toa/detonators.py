"""What protection does to a train, and what its driver then does."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Final

from apps.engine.kit.conduct import Priority, Restraint, Step
from apps.engine.kit.phrases import Agreed, Told
from apps.engine.kit.view import View
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.panels import Cab
from apps.engine.systems.general.phrases import Resume
from apps.engine.systems.toa.actions import ITEM_WORDS
from apps.engine.systems.toa.approach import Item
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.phrases.ending import OnProtection
from apps.engine.systems.toa.state import DetonatorExploded, ToaBook
from apps.engine.units import METRE, Mm, Ms, from_km, km_words, to_km
from apps.engine.world.events import MarkerReached, Noted, OccupantPassed
from apps.engine.world.world import World

EARSHOT: Final[Mm] = 1500 * METRE


def _find(world: World, marker: str) -> tuple[str, Item] | None:
    owner = marker.partition(":")[0]
    placed = world.part(ToaBook).items.get(owner, ())
    return next(((owner, item) for item in placed if item.id == marker), None)


def _explode(world: World, owner: str, item: Item) -> list[str]:
    """Returns who on foot hears it."""
    world.part(ToaBook).items[owner].remove(item)
    world.lift(item.id)
    spots = {seat: world.spot_of(seat) for seat in world.in_role("protection_officer")}
    return [seat for seat, at in spots.items() if at is not None and abs(at - item.at) <= EARSHOT]


def _alarm(world: World, officer: str) -> None:
    if (toa := world.part(ToaBook).latest(officer)) and toa.in_force:
        toa.officer.intruded = True


@system.reaction
def run_over(world: World, event: MarkerReached) -> None:
    if (found := _find(world, event.marker)) is None:
        return
    (owner, item), driver = found, world.driver(event.train)
    world.part(ToaBook).warned.setdefault(event.train, world.now)
    if item.kind != "detonator":
        text = f"{event.train} passes {ITEM_WORDS[item.kind]} at {km_words(item.at)}."
        world.emit(Noted(), text, alert=[driver])
        return
    hearers = _explode(world, owner, item)
    if owner in hearers:
        _alarm(world, owner)
    text = f"A detonator explodes under a train at {km_words(item.at)}."
    world.emit(DetonatorExploded(event.train, item.at), text, alert=[driver, *hearers])


@system.reaction
def vehicle_runs_over(world: World, event: OccupantPassed) -> None:
    found, vehicle = _find(world, event.mark), world.state.occupants[event.occupant]
    if found and (found[1].kind, found[1].road) == ("detonator", vehicle.road):
        text = f"A detonator explodes under {vehicle.what} at {km_words(found[1].at)}."
        world.emit(Noted(), text, alert=_explode(world, *found))


@system.reaction
def note_the_stop(world: World, told: Told[OnProtection]) -> None:
    book, at = world.part(ToaBook), from_km(told.phrase.km)
    book.reported_stopped[world.train_of(told.sender).number] = world.now
    for toa in book.toas:
        stretch = toa.in_force and toa.in_force.limits.stretch(world.line)
        if stretch and stretch.lo <= at <= stretch.hi and toa.holder in told.call.heard_by:
            _alarm(world, toa.holder)


@system.reaction
def go_on(world: World, agreed: Agreed[Resume]) -> None:
    book, train = world.part(ToaBook), world.train_of(agreed.receiver).number
    book.warned.pop(train, None)
    book.reported_stopped.pop(train, None)


@dataclass(frozen=True, slots=True)
class Warned:
    at: Ms


@system.panel("warned")
def warned(world: World, seat: str) -> Warned | None:
    at = world.part(ToaBook).warned.get(world.seats[seat].train or "")
    return None if at is None else Warned(at)


@system.restraint
def stop_for_protection(view: View) -> Iterator[Restraint]:
    if view.role == "driver" and view.get(Warned) is not None:
        why = "You have run on to worksite protection. Stay until Train Control says to go on."
        yield Restraint("danger", why, view[Cab].head)


@system.conduct(Priority.REPORT, "driver")
def report_the_stop(view: View) -> Step | None:
    warning = view.get(Warned)
    if warning is None or view[Cab].moving:
        return None
    report = OnProtection(km=round(to_km(view[Cab].head), 2))
    return tell(view, view.controller, report, "Tell Train Control what stopped you.", warning.at)
