"""Steps that any Protection Officer's conduct is made of. Each gives None when it is done."""

from typing import Final

from apps.engine.kit.conduct import Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.ground.panels import go_to
from apps.engine.systems.worksites.gangs import ON_SITE, CallOff, ClearEquipment, subject
from apps.engine.systems.worksites.panels import Charges, TrackVehicle
from apps.engine.systems.worksites.vehicles import PutOn, StopVehicle, TakeOff, Travel
from apps.engine.units import MINUTE, Ms, km_words, to_km

LOOK_AGAIN: Final[Ms] = MINUTE
"""How long a vehicle that has stopped short of something waits before it tries again."""


def make_journey(view: View, vehicle: TrackVehicle) -> Step | Wait | None:
    if vehicle.to is None or (vehicle.arrived and not vehicle.on_track):
        return None
    if vehicle.moving:
        return Wait(f"Keep a lookout until {vehicle.name} stops.")
    if vehicle.arrived:
        return Step(TakeOff(vehicle=vehicle.id), f"The journey is over. Take {vehicle.name} off.")
    if not vehicle.on_track:
        return Step(PutOn(vehicle=vehicle.id), f"Put {vehicle.name} on the track.")
    if vehicle.at != vehicle.start and view.now < vehicle.since + LOOK_AGAIN:
        return Wait("Wait for the line ahead to clear.", vehicle.since + LOOK_AGAIN)
    why = f"Travel to {km_words(vehicle.to)}, ready to stop short of anything on the line."
    return Step(Travel(vehicle=vehicle.id, km=to_km(vehicle.to)), why)


def get_everyone_off(view: View, why: str) -> Step | Wait | None:
    charges, waiting = view[Charges], None
    for site in charges.sites:
        if site.status == "working":
            return Step(CallOff(site=site.id), f"{why} Call {site.name} off.")
        if site.status == "leaving":
            waiting = Wait(f"Wait until {site.name} is off the track.")
    for vehicle in charges.vehicles:
        if vehicle.on_track and not vehicle.moving:
            return Step(TakeOff(vehicle=vehicle.id), f"{why} Take {vehicle.name} off.")
        if vehicle.moving and not vehicle.stopping:
            return Step(StopVehicle(vehicle=vehicle.id), f"{why} Stop {vehicle.name}.")
        if vehicle.moving:
            waiting = Wait(f"Wait for {vehicle.name} to stop.")
    return waiting


def look_over_sites(view: View) -> Step | Wait | None:
    for site in view[Charges].sites:
        if site.started and site.status == "clear" and (site.equipment or not site.inspected):
            why = "to see for yourself that nothing is left on the line"
            if advice := go_to(view, (site.lo + site.hi) // 2, why, ON_SITE):
                return advice
            if site.equipment:
                why = f"{subject(site.equipment)} is still on the line. Have it lifted clear."
                return Step(ClearEquipment(site=site.id), why)
    return None
