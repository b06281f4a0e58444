"""A driver's dealings with the other crew at a cross or pass."""

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.phrases import Phrase
from apps.engine.kit.view import View
from apps.engine.systems.general import phrases
from apps.engine.systems.general.actions.driving import WalkIn
from apps.engine.systems.general.actions.radio import Say
from apps.engine.systems.general.conduct.calling import TRY_AGAIN, tell
from apps.engine.systems.general.conduct.reporting import has_settled
from apps.engine.systems.general.panels import Cab, Heard, Yard
from apps.engine.systems.paperwork.actions import FillIn
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.train_orders import actions, calls, crew_calls
from apps.engine.systems.train_orders.base import WORKING, system
from apps.engine.systems.train_orders.conduct.routes import is_first_in, road_for
from apps.engine.systems.train_orders.conduct.running import has_arrived, keeps_out
from apps.engine.systems.train_orders.crews import Meeting
from apps.engine.systems.train_orders.holding import facing_points
from apps.engine.systems.train_orders.panels import Journey
from apps.engine.systems.train_orders.rules.contact import is_about
from apps.engine.units import METRE, MINUTE, Ms, from_metres, to_km


def _tell_crew(view: View, meeting: Meeting, phrase: Phrase, why: str, since: Ms) -> Step | None:
    """On the secondary channel, unless that has failed and the matter cannot wait."""
    step = tell(view, view.driver(meeting.train), phrase, why, since)
    if step and isinstance(step.action, Say):
        is_routine = isinstance(phrase, crew_calls.Whereabouts)
        channel = "secondary" if is_routine or meeting.has_contact else "open"
        return Step(step.action.model_copy(update={"channel": channel}), why)
    return step


def _first(view: View, meeting: Meeting) -> str | None:
    """Whoever is in already, or is too close to stop; failing that, whoever was proposed."""
    cab, place = view[Cab], view.line.locations[meeting.location]
    if meeting.kind != "cross":
        return None
    room = cab.distance_to(place.entry(cab.direction))
    is_free = cab.moving and not (meeting.loco and keeps_out(view, meeting))
    is_committed = is_free and 0 <= room < cab.stopping_distance + 300 * METRE
    if cab.location == place.id or is_committed:
        return meeting.first or cab.train
    reports = view[Heard].of(phrases.Arrived)
    if any((r.train, r.location) == (meeting.train, place.id) for _, r in reports[:6]):
        return meeting.train
    return (meeting.heard and meeting.heard.first) or meeting.first or cab.train


def _admits_itself(view: View, meeting: Meeting) -> bool:
    cab = view[Cab]
    is_offered = meeting.heard is not None and meeting.heard.admits_itself
    if cab.location == meeting.location and cab.in_berth:
        return meeting.admits_itself or (is_offered and cab.standing == "in_clear")
    is_kept_waiting = has_arrived(view, meeting) and view.now - cab.since > 5 * MINUTE
    return is_kept_waiting or (is_offered and _first(view, meeting) != cab.train)


def _reason_to_call(view: View, meeting: Meeting, terms: tuple[str | None, bool]) -> str | None:
    cab, other, said, heard = view[Cab], meeting.train, meeting.said, meeting.heard
    called = -TRY_AGAIN if meeting.called_at is None else meeting.called_at
    if heard and heard.at > called:
        is_settled = said and (said.first, said.admits_itself) == terms == (
            heard.first,
            heard.admits_itself,
        )
        is_repeat = (
            said and (said.first, said.admits_itself) == terms and view.now - called < MINUTE
        )
        if not is_settled and not is_repeat:
            return (
                f"Answer {other} on the secondary channel: say where you are, and who goes first."
            )
    place = view.line.locations[meeting.location]
    if meeting.loco is None or cab.distance_to(place.entry(cab.direction)) < 0:
        return None
    away = cab.distance_to(facing_points(view.line, place.id, cab.direction))
    if not meeting.called_in_range and away <= from_metres(view.figure("crew_call_m")):
        return f"Call {other} on the secondary channel: say where you are, and who goes first."
    if cab.moving or cab.outside != place.id or not keeps_out(view, meeting):
        return None
    if meeting.is_without_radio:
        return f"Call {other} again from the yard limit." if meeting.retried_at is None else None
    is_unsettled = (meeting.kind == "cross" and meeting.first is None) or (
        terms[1] and not meeting.admits_itself
    )
    if is_unsettled and view.now - called >= TRY_AGAIN:
        return f"Settle with {other} how you are to enter."
    return None


@system.conduct(Priority.ANSWER, "driver", under=WORKING)
def call_the_other_crew(view: View) -> Step | None:
    cab, crew = view[Cab], view[Journey].crew
    for meeting in (meeting for meeting in crew.meetings if meeting.met_at is None):
        terms = (_first(view, meeting), _admits_itself(view, meeting))
        if why := _reason_to_call(view, meeting, terms):
            is_in = cab.location == meeting.location and cab.in_berth
            call = crew_calls.Whereabouts(
                km=round(to_km(cab.head), 1),
                location=meeting.location,
                road=cab.road if is_in else crew.road_at(meeting.location),
                first=terms[0],
                admission="own" if terms[1] else None,
            )
            return _tell_crew(view, meeting, call, why, view.now)
    return None


@system.conduct(Priority.ANSWER, "driver", under=WORKING)
def inspect_the_other_train(view: View) -> Step | None:
    cab, journey = view[Cab], view[Journey]
    for meeting in journey.crew.meetings_at(cab.location):
        other, place = meeting.train, meeting.location
        can_watch = other in journey.can["watch_roll_by"] and place not in journey.no_roll_by
        can_watch &= cab.in_berth and has_settled(view)
        if can_watch and meeting.loco and not meeting.rolled_by and meeting.kind != "pass":
            why = f"You are the standing train. Turn out to watch {other} roll by."
            if not has_arrived(view, meeting) or meeting.kind == "allow":
                return Step(actions.WatchRollBy(train=other), why)
        is_due = meeting.owes_checks and meeting.marker == "unchecked"
        if is_due and other in journey.can["check_end_marker"]:
            why = f"Look for the end of train marker on {other}."
            return Step(actions.CheckEndMarker(train=other), why)
        if step := _raise_the_alarm(view, meeting):
            return step
    return None


def _raise_the_alarm(view: View, meeting: Meeting) -> Step | None:
    other, yard = meeting.train, view.get(Yard)
    seen = yard.train(other) if yard else None
    has_gone = yard is not None and (seen is None or not seen.in_yard)
    is_unseen = meeting.marker == "unchecked" and meeting.owes_checks and has_gone
    found: list[tuple[Phrase, str]] = []
    if (meeting.marker == "missing" or is_unseen) and not meeting.proved:
        unseen = crew_calls.MarkerUnseen(train=other, location=meeting.location)
        found.append((unseen, f"You have not seen a marker on {other}."))
    if meeting.defect:
        found.append(
            (crew_calls.RollByDefect(train=other, defect=meeting.defect), "You saw a defect.")
        )
    for phrase, what in found:
        step = _tell_crew(view, meeting, phrase, f"{what} Tell its crew at once.", meeting.since)
        why = f"{what} Tell Train Control at once."
        if step := step or tell(view, view.controller, phrase, why, meeting.since):
            return step
    return None


@system.conduct(Priority.REPORT, "driver", under=WORKING)
def query_the_locomotive(view: View) -> Step | None:
    cab = view[Cab]
    for meeting in view[Journey].crew.meetings if cab.in_berth and not cab.moving else ():
        if meeting.loco and meeting.loco_seen and meeting.loco_seen != meeting.loco:
            report = calls.LeadLocomotive(train=meeting.train, loco=meeting.loco_seen)
            why = f"Your authority names locomotive {meeting.loco}. Stay, and tell Train Control."
            return tell(view, view.controller, report, why, meeting.since)
    return None


@system.conduct(Priority.MOVE, "driver", under=WORKING)
def admit_the_other_train(view: View) -> Step | Wait | None:
    cab, journey, yard = view[Cab], view[Journey], view.get(Yard)
    for meeting in journey.crew.meetings_at(yard.location) if yard else ():
        other, seen = meeting.train, yard.train(meeting.train) if yard else None
        is_foul = seen and seen.in_berth and seen.standing == "foul" and meeting.met_at is None
        if seen and is_foul and cab.in_berth and view.now - max(seen.since, cab.since) >= MINUTE:
            why = f"The rear of {other} is foul of your way out. Stay, and tell its crew."
            return _tell_crew(view, meeting, crew_calls.RearFoul(), why, seen.since)
        if not (yard and is_first_in(view, meeting)) or (seen and seen.in_yard):
            continue
        if any(yard.points[points].lie != lie for points, lie in road_for(view, meeting).items()):
            continue
        if meeting.has_contact:
            why = f"The points are set for {other}. Call it in."
            return _tell_crew(
                view, meeting, crew_calls.ComeIn(location=yard.location), why, cab.since
            )
        is_waiting = seen is not None and not seen.moving and other in journey.can["wave_in"]
        if is_waiting and not meeting.waved:
            return Step(
                actions.WaveIn(train=other), f"{other} is waiting outside. Handsignal it in."
            )
    return None


@system.conduct(Priority.ASK, "driver", under=WORKING)
def wait_outside(view: View) -> Step | Wait | None:
    cab = view[Cab]
    for meeting in view[Journey].crew.meetings_at(cab.outside) if not cab.moving else ():
        if not meeting.loco or not keeps_out(view, meeting):
            continue
        if meeting.is_without_radio and meeting.retried_at is not None:
            until = meeting.retried_at + view.period("crew_answer_s")
            return Wait(f"Wait for word from {meeting.train}.", until if until > view.now else None)
        if meeting.has_contact and view.get(Yard) is None and view.now - cab.since >= 2 * MINUTE:
            return Step(WalkIn(), f"Walk in, and see how {meeting.train} and the points stand.")
    return None


@system.conduct(Priority.REPORT, "driver", under=WORKING)
def report_silence(view: View) -> Step | None:
    cab, crew = view[Cab], view[Journey].crew
    for silence in crew.silences:
        if view.now < silence.at + view.period("crew_answer_s"):
            continue
        call = calls.NoCrewContact(train=silence.train, location=silence.location)
        why = f"Tell Train Control that {silence.train} gave no answer."
        is_fresh = view.now < silence.at + 20 * MINUTE
        if is_fresh and (step := tell(view, view.controller, call, why, silence.at)):
            return step
        reports = view[Clipboard].of(calls.RadioFailureReport)
        is_written = any(is_about(report, silence) for _, report in reports)
        if cab.leg >= len(view.timetable(cab.train).work) and not is_written:
            words = "No answer on the secondary channel, on the approach or at the yard limit."
            form = calls.RadioFailureReport(
                location=silence.location, train=silence.train, circumstances=words
            )
            return Step(FillIn.of(form), "Your journey is over. Write up the failed radio contact.")
    return None


@system.conduct(Priority.FINISH, "driver", under=WORKING)
def examine_own_train(view: View) -> Step | Wait | None:
    cab, journey = view[Cab], view[Journey]
    crew = journey.crew
    if crew.walking_until is not None:
        return Wait("Wait for word from the rear of the train.", crew.walking_until)
    is_new = crew.query and (
        crew.walked_at is None or crew.walked_at < crew.query.since or crew.query.defect
    )
    if is_new and not cab.moving:
        return Step(
            actions.WalkTheTrain(), "Your train has been queried. Walk back and examine it."
        )
    if (
        crew.last_vehicle_seen is None
        or crew.walked_at is None
        or view.now > crew.walked_at + 20 * MINUTE
    ):
        return None
    is_whole = crew.last_vehicle_seen == journey.last_vehicle
    report = calls.LastVehicle(vehicle=crew.last_vehicle_seen, complete="yes" if is_whole else "no")
    why = f"Your consist ends with {journey.last_vehicle}. Tell Train Control what you found."
    return tell(view, view.controller, report, why, crew.walked_at)
