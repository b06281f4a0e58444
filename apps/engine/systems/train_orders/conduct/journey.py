"""A driver's dealings with Train Control: accepting, asking, reporting and fulfilling."""

from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general import phrases
from apps.engine.systems.general.actions.radio import ReadBack
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.conduct.reporting import latest_arrival
from apps.engine.systems.general.panels import Cab, Heard, RadioPanel
from apps.engine.systems.train_orders import calls
from apps.engine.systems.train_orders.base import WORKING, system
from apps.engine.systems.train_orders.course import Course
from apps.engine.systems.train_orders.panels import Journey
from apps.engine.systems.train_orders.register import numbered
from apps.engine.systems.train_orders.rules.holding import unfinished
from apps.engine.units import METRE, Mm, opposite, sign

REPORTS_EARLY: Final = system.slip(
    "reports_clear_early", ("driver",), "Stops with the rear foul, and reports in clear.", "AS-08"
)
FROM_HABIT: Final = system.slip(
    "reads_back_from_habit", ("driver",), "Reads back the main line when told to take another."
)

_MARGIN: Final[Mm] = 300 * METRE


def onward(view: View) -> Course | None:
    """An authority held, in effect or not, that goes further than the train has come."""
    cab = view[Cab]
    for copy in view[Journey].crew.live:
        course, limit = copy.course, copy.course.limit(view.line)
        is_there = course.to == cab.location and cab.in_berth
        if (
            limit is not None
            and not is_there
            and (limit - cab.head) * sign(course.direction) > 25 * METRE
        ):
            return course
    return None


def shunt_due(view: View) -> str | None:
    """The place where the train stands, if it has a shunt to finish there."""
    journey, place = view[Journey], view[Cab].location
    is_open = any(permit.location == place for permit in journey.crew.permits)
    return (
        place
        if place in journey.shunts and (place not in journey.crew.shunted or is_open)
        else None
    )


def _held_to(view: View) -> str | None:
    """Where its present authorities end."""
    cab, crew = view[Cab], view[Journey].crew
    ends = [copy.course.to for copy in crew.live if copy.course.to]
    limits = (p.id for p in view.line.locations.values() if p.entry(cab.direction) == crew.free_to)
    return ends[-1] if ends else next(limits, None) or cab.outside or cab.location


@system.objection
def unfit_to_take(view: View, authority: calls.TrainAuthority) -> str | None:
    if view.role != "driver":
        return None
    if (journey := view.get(Journey)) is None:
        return "Your train is not under train orders."
    cab, here = view[Cab], _held_to(view)
    if journey.is_alone and cab.moving:
        return "You are working alone, so you take an authority down only at a stand."
    if (authority.train, authority.loco) != (journey.movement, journey.loco):
        return f"It is not addressed to {journey.movement}, locomotive {journey.loco}."
    if authority.number is None or authority.location is None or authority.date != journey.date:
        return "Its address is wrong, or not complete."
    if any(copy.number == authority.number for copy in journey.crew.copies):
        return "You already have an authority with that number."
    course = authority.course(view.line, authority.location, cab.direction)
    if course.to and course.start != here:
        return "It does not start where your present authority ends."
    return _cannot_follow(view, course)


def _cannot_follow(view: View, course: Course) -> str | None:
    cab, line, crew = view[Cab], view.line, view[Journey].crew
    work = view.timetable(cab.train).work[cab.leg :]
    stops = (stop.to for stop in work if stop.to and stop.to != course.start)
    if (
        course.leaves
        and line.direction(course.start, next(stops, course.start)) != course.direction
    ):
        return "It does not lead to where you are going."
    if course.leaves and not work:
        return "Your work is finished."
    given = crew.road_at(course.start) or (cab.road if cab.location == course.start else None)
    for place, road in course.roads.items():
        is_through = (
            place != course.to and line.route(place, road, opposite(course.direction)) is None
        )
        if place == course.start and given:
            if road != given:
                return f"You have already been given another line at {line.name_of(place)}."
        elif line.route(place, road, course.direction) is None or is_through:
            return f"You cannot run that way at {line.name_of(place)}."
    for meet in course.meets:
        room = cab.distance_to(line.locations[meet.location].entry(cab.direction))
        is_late = cab.moving and (
            meet.location == cab.location or 0 <= room < cab.stopping_distance + _MARGIN
        )
        if is_late or meet.train == cab.train:
            return "You could not carry out that cross."
    return None


@system.objection
def already_in_use(view: View, cancel: calls.CancelTrainAuthority) -> str | None:
    journey, cab = view.get(Journey), view.get(Cab)
    if journey is None or cab is None:
        return None
    if (copy := numbered(journey.crew.copies, cancel.number)) is None:
        return "You hold no authority with that number."
    arrival, start = latest_arrival(cab), view.line.locations[copy.course.start]
    arrivals = view[Heard].of(phrases.Arrived, arrival.at) if arrival else []
    is_reported = any(
        call.sender == view.seat and call.delivered and report.section == "clear"
        for call, report in arrivals
    )
    is_placed = not cab.moving and cab.standing == "in_clear" and (arrival is None or is_reported)
    room = (start.entry(copy.course.direction) - cab.head) * sign(copy.course.direction)
    is_unused = room > cab.stopping_distance + _MARGIN
    return None if is_placed or is_unused else "You are on its track, and must use it."


@system.conduct(Priority.BRAKE, "driver", under=WORKING)
def hear_what_was_expected(view: View) -> Step | None:
    for call in view[RadioPanel].open_calls if view.slip_due(FROM_HABIT) else ():
        said = view[Heard].phrase(call)
        if not isinstance(said, calls.TrainAuthority) or call.status != "sent":
            continue
        is_unusual = any(line.kind == "take" and line.road != "main" for line in said.instructions)
        if is_unusual and unfit_to_take(view, said) is None:
            values = call.values | (said.misheard(view.line) or {})
            return Step(ReadBack(call=call.id, values=values), "Read it back.", FROM_HABIT)
    return None


@system.conduct(Priority.REPORT, "driver", under=WORKING)
def correct_own_locomotive(view: View) -> Step | None:
    journey = view[Journey]
    for call, authority in view[Heard].of(calls.TrainAuthority)[:3]:
        is_wrong = call.to == view.seat and authority.loco != journey.loco
        if is_wrong and call.status == "refused" and journey.loco:
            report = calls.LeadLocomotive(train=journey.movement, loco=journey.loco)
            return tell(view, call.sender, report, "Tell Train Control which unit leads.", call.at)
    return None


@system.conduct(Priority.REPORT, "driver", under=WORKING)
def report_arrival(view: View) -> Step | None:
    cab, crew = view[Cab], view[Journey].crew
    arrival, standing, slip = latest_arrival(cab), cab.standing, None
    if not (arrival and cab.location and cab.in_berth and standing):
        return None
    if standing == "foul" and view.slip_due(REPORTS_EARLY) and crew.meetings_at(cab.location):
        standing, slip = "in_clear", REPORTS_EARLY
    elif standing == "foul" or (
        shunt_due(view) and cab.direction != crew.came and cab.road != "siding"
    ):
        return None
    report = phrases.Arrived(
        train=cab.train,
        location=cab.location,
        road=cab.road,
        standing=standing,
        section="not_clear" if cab.sections else "clear",
    )
    why = "Report your arrival: the line, how you stand, and whether the section is clear."
    return tell(view, view.controller, report, why, arrival.at, slip)


@system.conduct(Priority.REPORT, "driver", under=WORKING)
def report_clear_through(view: View) -> Step | None:
    cab = view[Cab]
    last = next((seen for seen in reversed(cab.passages) if seen.movement == "departed"), None)
    if last is None or not last.complete or cab.location:
        return None
    why = (
        f"Your last vehicle is out of {view.line.name_of(last.location)}. Report clear through it."
    )
    return tell(view, view.controller, calls.ClearThrough(location=last.location), why, last.at)


@system.conduct(Priority.FINISH, "driver", under=WORKING)
def fulfil(view: View) -> Step | None:
    cab, crew = view[Cab], view[Journey].crew
    extent = (min(cab.head, cab.tail), max(cab.head, cab.tail))
    for copy in crew.live:
        limit = copy.course.limit(view.line)
        is_drawing_in = cab.moving and limit is not None and cab.distance_to(limit) >= 0
        is_held = copy.course.to is None and not copy.course.meets and copy is crew.live[-1]
        owes = any(m.serial == copy.serial and m.leaves_doubt for m in crew.meetings)
        if is_drawing_in or is_held or owes or copy.number is None or crew.query:
            continue
        if unfinished(view.line, extent, crew, copy) is None:
            why = f"Everything on Train Authority {copy.number} is carried out. Fulfil it."
            report = calls.FulfilTrainAuthority(number=copy.number)
            return tell(view, view.controller, report, why, copy.at)
    return None


@system.conduct(Priority.ASK, "driver", under=WORKING)
def request_authority(view: View) -> Step | Wait | None:
    cab, crew = view[Cab], view[Journey].crew
    work = view.timetable(cab.train).work
    if cab.moving or cab.disabled or cab.leg >= len(work) or onward(view):
        return None
    if (due := work[cab.leg].due) > view.now:
        return Wait("You are not due to leave yet. Wait for your time.", due)
    is_busy = any(m.is_pending or m.leaves_doubt for m in crew.meetings_at(cab.location))
    if is_busy or crew.query or shunt_due(view) or view[RadioPanel].open_calls:
        return None
    since = max([cab.since, due, *(copy.ended or copy.at for copy in crew.copies)])
    why = "Call Train Control, and ask for a Train Authority."
    return ask(view, view.controller, phrases.Ready(train=cab.train), why, since) or Wait(
        "Wait for Train Control to dictate a Train Authority."
    )
