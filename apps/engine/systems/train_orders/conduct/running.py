"""What holds a train under train orders back, or slows it."""

from collections.abc import Iterator
from typing import Final

from apps.engine.kit.conduct import Priority, Restraint, Step
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.driving import ChangeEnds
from apps.engine.systems.general.conduct.driving import cautious_speed
from apps.engine.systems.general.panels import Cab, Heard, Yard
from apps.engine.systems.train_orders.base import WORKING, system
from apps.engine.systems.train_orders.conduct.journey import REPORTS_EARLY, onward, shunt_due
from apps.engine.systems.train_orders.crew_calls import RearFoul
from apps.engine.systems.train_orders.crews import Meeting
from apps.engine.systems.train_orders.panels import Journey
from apps.engine.systems.train_orders.territory import Territory
from apps.engine.units import METRE, MINUTE, Mm

SHORT_OF_THE_SIGN: Final[Mm] = 10 * METRE


def end_of_road(view: View, location: str) -> Mm:
    cab, berths = view[Cab], view.line.locations[location].berths
    road = cab.road if cab.location == location and cab.in_berth else None
    berth = berths.get(road or view[Journey].crew.road_at(location) or "main")
    return berth.end(cab.direction) if berth else cab.head


def has_arrived(view: View, meeting: Meeting) -> bool:
    """The other train is known to be standing in its line."""
    yard = view.get(Yard)
    seen = yard.train(meeting.train) if yard and yard.location == meeting.location else None
    return seen is not None and seen.in_berth and not seen.moving


def is_road_set(view: View) -> bool:
    cab, yard = view[Cab], view.get(Yard)
    return yard is not None and all(
        lever.lie == cab.route.get(points, lever.lie) for points, lever in yard.points.items()
    )


def keeps_out(view: View, meeting: Meeting) -> str | None:
    """Why the train may not pass the yard limit yet."""
    own, other = view[Cab].train, meeting.train
    if meeting.admitted and meeting.called_at is not None:
        return None
    if meeting.is_without_radio:
        if meeting.retried_at is None:
            return f"Unless {other} answers, stop at the yard limit and call again."
        if view.now < meeting.retried_at + view.period("crew_answer_s"):
            return f"Give {other} time to answer."
        if (view[Journey].crew.road_at(meeting.location) or "main") == "main":
            return f"You take the main line, so wait here until the crew of {other} admits you."
        return None
    if meeting.kind == "allow" or (meeting.kind == "cross" and meeting.first == own):
        return None
    if has_arrived(view, meeting) and (meeting.admits_itself or is_road_set(view)):
        return None
    if meeting.kind == "cross" and meeting.first is None:
        return f"Agree with {other} which train enters first."
    return f"{other} is first in. Wait at the yard limit until its crew admits you."


def _for_meetings(view: View) -> Iterator[Restraint]:
    cab, line = view[Cab], view.line
    for meeting in view[Journey].crew.meetings:
        place = line.locations[meeting.location]
        limit, end = place.entry(cab.direction), end_of_road(view, place.id)
        is_outside = cab.distance_to(limit) >= 0
        if cab.distance_to(end) < 0:
            continue
        if meeting.loco and is_outside and (why := keeps_out(view, meeting)):
            yield Restraint("cross", why, limit - cab.way * SHORT_OF_THE_SIGN)
        if meeting.is_pending:
            named = f"{meeting.train}, locomotive {meeting.loco}"
            yield Restraint("cross", f"Go no further until you have met {named}, complete.", end)
        elif meeting.owes_checks and (meeting.leaves_doubt or _is_unchecked(meeting)):
            yield Restraint("cross", f"Wait until {meeting.train} is known to be complete.", end)
        is_in_clear = cab.location == place.id and cab.standing == "in_clear"
        is_expecting = meeting.admits_itself or meeting.watching
        if (
            is_in_clear
            and meeting.met_at is None
            and is_expecting
            and (meeting.loco or not onward(view))
        ):
            yield Restraint("cross", f"Stand still until {meeting.train} is in.", cab.head)
        if meeting.loco and cab.distance_to(limit) <= line.signal_sighting:
            top = min(cautious_speed(view), view.figure("cross_low_speed_kmh"))
            yield Restraint("speed", "Run in to a cross at low speed.", max_kmh=top)


def _is_unchecked(meeting: Meeting) -> bool:
    return meeting.marker == "unchecked" and not meeting.marker_reported


def _for_the_timetable(view: View) -> Iterator[Restraint]:
    cab, journey = view[Cab], view[Journey]
    work = view.timetable(cab.train).work
    stop = work[cab.leg] if cab.leg < len(work) else None
    if shunt_due(view):
        return
    if stop and stop.to and cab.distance_to(end := end_of_road(view, stop.to)) >= 0:
        yield Restraint("work", f"You stop at {view.line.name_of(stop.to)}.", end)
    if cab.moving:
        return
    if onward(view) is None and cab.standing != "foul":
        yield Restraint("authority", "You hold no authority to go on.", cab.head)
    elif cab.standing == "in_clear" and (stop is None or stop.due > view.now):
        yield Restraint("work", "You are not due to leave.", cab.head)
    permitted = {permit.location for permit in journey.crew.permits}
    if not journey.crew.has_set_out and not set(journey.shunts) <= permitted:
        yield Restraint("shunt", "Get permission for your shunt before you set out.", cab.head)


def _for_a_query(view: View) -> Iterator[Restraint]:
    cab, crew = view[Cab], view[Journey].crew
    if crew.query or crew.walking_until:
        end = end_of_road(view, cab.location) if cab.location else cab.head
        can_draw_in = cab.distance_to(end) > 0 and (cab.moving or cab.standing == "foul")
        spot = end if can_draw_in and not crew.walking_until else cab.head
        yield Restraint("held", "Go no further until your train has been examined.", spot)


def _stopping_short(view: View) -> Iterator[Restraint]:
    """The slip: it misjudges its length, and stays so until it is told or has authority to go."""
    cab, crew = view[Cab], view[Journey].crew
    meeting = next((m for m in crew.meetings_at(cab.location) if m.loco), None)
    if meeting is None or cab.location is None:
        return
    is_told = any(call.to == view.seat for call, _ in view[Heard].of(RearFoul, meeting.since))
    is_stale = meeting.met_at is not None and view.now > meeting.met_at + 6 * MINUTE
    has_slipped = view.slip_made(REPORTS_EARLY) and cab.standing == "foul" and cab.in_berth
    if view.slip_due(REPORTS_EARLY) or (has_slipped and not is_told and not is_stale):
        berth = view.line.locations[cab.location].berths["main"]
        spot = berth.end(cab.direction) - cab.way * max(
            berth.length - cab.length + 30 * METRE, 30 * METRE
        )
        if cab.distance_to(spot) >= 0:
            yield Restraint("slip", "Stop here.", spot)


@system.restraint
def train_orders(view: View) -> Iterator[Restraint]:
    if view.working != WORKING:
        return
    cab, crew = view[Cab], view[Journey].crew
    for copy in crew.in_effect[-1:]:
        course = copy.course
        if course.to and course.limit(view.line) == cab.limit:
            where = "end of your line" if course.road_at(course.to) else "yard limit"
            why = f"TA {copy.number} ends at the {where} at {view.line.name_of(course.to)}."
            yield Restraint("authority", why, cab.limit)
    for restraints in (_for_a_query, _for_meetings, _for_the_timetable, _stopping_short):
        yield from restraints(view)
    if view.features(Territory).slow_crosses and any(m.went_without for m in crew.meetings):
        limit = view.figure("slow_cross_kmh")
        yield Restraint(
            "speed", f"With no radio contact, keep to {limit:g} km/h here.", max_kmh=limit
        )


@system.conduct(Priority.PREPARE, "driver", under=WORKING)
def face_the_right_way(view: View) -> Step | None:
    cab, course = view[Cab], onward(view)
    is_free = not cab.moving and not view[Journey].crew.walking_until and not shunt_due(view)
    if is_free and course and course.direction != cab.direction:
        return Step(ChangeEnds(), "Your authority is for the other direction. Change ends.")
    return None
