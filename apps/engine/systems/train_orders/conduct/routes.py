"""The points that a crew sets: for its own train, and for the one that it is to meet."""

from dataclasses import dataclass
from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.spec.base import RoadKind
from apps.engine.systems.general.actions.levers import SetPoints
from apps.engine.systems.general.conduct.driving import nearest_stop
from apps.engine.systems.general.conduct.routes import set_route
from apps.engine.systems.general.panels import Cab, Heard, Yard
from apps.engine.systems.train_orders.base import WORKING, system
from apps.engine.systems.train_orders.conduct.journey import onward, shunt_due
from apps.engine.systems.train_orders.conduct.shunting import lies_for_shunt
from apps.engine.systems.train_orders.crew_calls import ComeIn
from apps.engine.systems.train_orders.crews import Meeting
from apps.engine.systems.train_orders.panels import Journey
from apps.engine.units import opposite
from apps.engine.world.track import Lie

THROWS_POINTS: Final = system.slip(
    "throws_points", ("driver",), "Sets its own way out in front of an arriving train.", "AS-11"
)


@dataclass(frozen=True, slots=True)
class Want:
    lies: dict[str, Lie]
    why: str
    """It ends a sentence that begins "Set the points"."""
    train: str
    """Whom they are to be set for."""


def is_first_in(view: View, meeting: Meeting) -> bool:
    """The train stands in its line, and the other has yet to come into its own."""
    cab, yard = view[Cab], view.get(Yard)
    if yard is None or yard.location != meeting.location or not cab.in_berth:
        return False
    seen = yard.train(meeting.train)
    is_coming = meeting.met_at is None and meeting.kind != "pass" and not (seen and seen.in_berth)
    return is_coming and bool(meeting.loco or (meeting.heard and not onward(view)))


def road_for(view: View, meeting: Meeting) -> dict[str, Lie]:
    """For the line that the other crew named, or else the obvious one."""
    own, told = view[Cab].road, meeting.heard.road if meeting.heard else None
    roads: list[RoadKind | None] = [told, "main", "loop", "siding"]
    routes = (
        view.line.route(meeting.location, r, meeting.approach) for r in roads if r and r != own
    )
    return next((route for route in routes if route is not None), {})


def wanted(view: View) -> Want | None:
    """How the bot wants the points to lie at the place that it is in, or is coming to next."""
    cab, line, crew = view[Cab], view.line, view[Journey].crew
    for meeting in crew.meetings:
        if is_first_in(view, meeting) and not meeting.admits_itself:
            return Want(road_for(view, meeting), f"for {meeting.train}", meeting.train)
    if shunt_due(view) and (lies := lies_for_shunt(view)):
        return Want(lies, "for your shunt", cab.train)
    stop = nearest_stop(view, besides="points")
    room = cab.distance_to(stop.stop_at or 0) if stop else 0
    ahead = [p for p in line.points.values() if 0 <= cab.distance_to(p.at) < room]
    if not ahead:
        is_put_away = cab.location and cab.road == "siding" and cab.standing == "in_clear"
        if is_put_away and not onward(view) and not crew.meetings and crew.came == cab.direction:
            return Want(_behind(view), "for the main line", cab.train)
        return None
    place = min(ahead, key=lambda points: cab.distance_to(points.at)).location
    road = cab.road if place == cab.location and cab.in_berth else crew.road_at(place) or "main"
    lies = cab.route | (line.route(place, road, opposite(cab.direction)) or {})
    here = {p.id: lies[p.id] for p in ahead if p.location == place and p.id in lies}
    return Want(here, "for your train", cab.train)


def _behind(view: View) -> dict[str, Lie]:
    cab = view[Cab]
    return {p.id: "normal" for p in view.line.points.values() if p.branch == cab.on}


@system.conduct(Priority.PREPARE, "driver", under=WORKING)
def set_points(view: View) -> Step | Wait | None:
    cab, yard = view[Cab], view.get(Yard)
    if yard is None or cab.held or (want := wanted(view)) is None:
        return None
    lies = {points: lie for points, lie in want.lies.items() if points in yard.points}
    return set_route(yard, lies, want.why)


@system.conduct(Priority.REPORT, "driver", under=WORKING)
def throw_the_points(view: View) -> Step | None:
    yard = view.get(Yard) if view.slip_due(THROWS_POINTS) else None
    for meeting in view[Journey].crew.meetings if yard else ():
        seen = yard.train(meeting.train) if yard else None
        if not (yard and seen and seen.moving and is_first_in(view, meeting)):
            continue
        if seen.in_yard or not view[Heard].of(ComeIn, meeting.since):
            continue
        own = view.line.route(meeting.location, view[Cab].road, meeting.approach) or {}
        for points, lie in own.items():
            if yard.points[points].lie != lie:
                return Step(SetPoints(points=points, lie=lie), "Set your way out.", THROWS_POINTS)
    return None
