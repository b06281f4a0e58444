"""The call between the crews before a cross or pass, and what is done when it fails."""

from collections.abc import Iterator

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Owed, judged
from apps.engine.kit.papers import Amended, Written
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.general.rules.driving import is_over
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.paperwork.papers import papers_of
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.calls import NoCrewContact, RadioFailureReport
from apps.engine.systems.train_orders.crew_calls import Whereabouts
from apps.engine.systems.train_orders.crews import Crew, Meeting, Silence, crew_in, crew_of
from apps.engine.systems.train_orders.meetings import (
    is_at_yard_limit,
    is_in_range,
    to_facing_points,
)
from apps.engine.systems.train_orders.territory import Territory
from apps.engine.units import from_km, from_metres, km_words
from apps.engine.world import events
from apps.engine.world.trains import Train
from apps.engine.world.world import World


def _matter(train: str, meeting: Meeting) -> str:
    return f"{train} {meeting.train} {meeting.location} {meeting.since}"


def _called(world: World, said: Said[Whereabouts]) -> tuple[Train, Meeting] | None:
    crew, other = crew_in(world, said.sender), said.call.to and world.seats[said.receiver].train
    meeting = crew.meeting(said.phrase.location, other) if crew and other else None
    return (world.train_of(said.sender), meeting) if meeting and meeting.loco else None


def takes_the_main(crew: Crew, meeting: Meeting) -> bool:
    return (crew.road_at(meeting.location) or "main") == "main"


def _is_an_answer(world: World, train: Train, meeting: Meeting) -> bool:
    """An exchange that was over while both trains were far out leaves the call still to make."""
    crew = crew_of(world, meeting.train)
    theirs = crew.meeting(meeting.location, train.number) if crew else None
    is_due = meeting.said is None or (theirs is not None and theirs.called_in_range)
    return meeting.heard is not None and is_due


@system.rule("CX-02")
def calls_at_the_distance(world: World, said: Said[Whereabouts]) -> Findings:
    if (found := _called(world, said)) is None:
        return
    (train, meeting), call = found, said.phrase
    away = to_facing_points(world, train, call.location)
    margin = from_metres(world.figure("crew_call_tolerance_m"))
    called = f"{train.number} called {meeting.train}"
    if abs(from_km(call.km) - train.head(world.now)) > margin:
        truly = km_words(round(train.head(world.now), -5))
        yield Broken(said.sender, f"{called} as from {call.km:g} km, but was at {truly}.")
    if meeting.called_in_range or not away or not is_in_range(world, train, call.location):
        return
    if _is_an_answer(world, train, meeting):
        return
    matter = _matter(train.number, meeting)
    if said.call.channel != "secondary":
        yield Broken(said.sender, f"{called} without trying the secondary channel.", matter)
    elif meeting.has_time_to_call and away < from_metres(world.figure("crew_call_m")) - margin:
        late = f"{called} only {km_words(round(away, -5))} from the facing points."
        yield Broken(said.sender, late, matter)


def _entering(world: World, event: events.YardEntered) -> Iterator[tuple[Crew, Meeting]]:
    crew = crew_of(world, event.train)
    for meeting in crew.meetings_at(event.location) if crew else ():
        if crew and meeting.loco and not meeting.is_sprung:
            yield crew, meeting


@system.rule("CX-02")
def enters_as_agreed(world: World, event: events.YardEntered) -> Findings:
    driver, place = world.driver(event.train), world.line.locations[event.location]
    for _, meeting in _entering(world, event):
        entered, other = f"{event.train} entered {place.name}", world.state.trains[meeting.train]
        matter, is_cross = _matter(event.train, meeting), meeting.kind == "cross"
        is_second = other.yard(world.line, world.now) is place
        if not meeting.called_in_range and not (
            meeting.has_contact and not meeting.has_time_to_call
        ):
            about = f"about {world.figure('crew_call_m') / 1000:g} km out"
            yield Broken(driver, f"{entered} without calling {other.number} {about}.", matter)
        elif meeting.is_without_radio:
            yield Kept(
                driver, f"{event.train} tried to raise {other.number} on the approach.", matter
            )
        elif is_cross and meeting.first is None and not is_second:
            yield Broken(
                driver, f"{entered} before it was agreed which train goes in first.", matter
            )
        elif is_cross and meeting.first == other.number and not is_second:
            yield Broken(
                driver, f"{entered} ahead of {other.number}, which was to go first.", matter
            )
        else:
            yield Kept(driver, f"{entered} as agreed with the crew of {other.number}.", matter)


@system.rule("CX-03")
def stops_and_tries_again(world: World, event: events.YardEntered) -> Findings:
    driver = world.driver(event.train)
    for crew, meeting in _entering(world, event):
        if not meeting.is_without_radio:
            continue
        entered = f"With no word from {meeting.train}, {event.train} entered"
        matter = _matter(event.train, meeting)
        if meeting.retried_at is None and not meeting.admitted:
            message = f"{entered} without stopping at the yard limit to call again."
            yield Broken(driver, message, matter)
        elif takes_the_main(crew, meeting):
            fault = None if meeting.admitted else f"{entered} on the main line unadmitted."
            yield judged(driver, fault, f"{entered} on the main line only when admitted.")


def _without_radio(world: World, number: str) -> Iterator[tuple[Crew, Train, Meeting]]:
    """Meetings, in the yard that the train is in, at which the call has failed."""
    crew, train = crew_of(world, number), world.state.trains[number]
    for meeting in crew.meetings if crew else ():
        place = world.line.locations[meeting.location]
        if crew and meeting.went_without and train.yard(world.line, world.now) is place:
            yield crew, train, meeting


def _is_drawing_in(world: World, crew: Crew, train: Train, meeting: Meeting) -> bool:
    place = world.line.locations[meeting.location]
    is_short = train.distance_to(place.berths["main"].end(train.direction), world.now) >= 0
    is_on_main = takes_the_main(crew, meeting) and train.road == "main"
    return is_short and not is_on_main and crew.came == train.direction


@system.rule("CX-03")
def enters_at_low_speed(world: World, event: events.Running) -> Findings:
    limit = world.figure("cross_low_speed_kmh")
    for crew, train, meeting in _without_radio(world, event.train):
        if _is_drawing_in(world, crew, train, meeting) and is_over(world, event.kmh, limit):
            ran = (
                f"With no word from {meeting.train}, {train.number} ran in at {event.kmh:.0f} km/h"
            )
            message = f"{ran}, where low speed is {limit:g} km/h."
            yield Broken(world.driver(train.number), message, _matter(train.number, meeting))


@system.rule("CX-03")
def entered_at_low_speed(world: World, event: events.Stopped) -> Findings:
    for crew, train, meeting in _without_radio(world, event.train):
        if _is_drawing_in(world, crew, train, meeting) and train.berth(world.line, world.now):
            message = f"{train.number} called again from the yard limit, then entered at low speed."
            kept = Kept(world.driver(train.number), message, _matter(train.number, meeting))
            yield from kept_unless_broken(world, "CX-03", kept)


def _is_held_to_speed(world: World, crew: Crew, train: Train, meeting: Meeting) -> bool:
    theirs = (other := crew_of(world, meeting.train)) and other.meeting(
        meeting.location, train.number
    )
    are_complete = theirs and meeting.marker == theirs.marker == "in_place"
    is_inspected = theirs and any(side.watching and side.rolled_by for side in (meeting, theirs))
    is_on_main = takes_the_main(crew, meeting) and train.roads == ["main"]
    return (
        world.features(Territory).slow_crosses
        and is_on_main
        and not (are_complete and is_inspected)
    )


@system.rule("CX-04")
def keeps_to_the_crossing_speed(world: World, event: events.Running) -> Findings:
    limit = world.figure("slow_cross_kmh")
    for crew, train, meeting in _without_radio(world, event.train):
        if is_over(world, event.kmh, limit) and _is_held_to_speed(world, crew, train, meeting):
            ran = f"{train.number} ran at {event.kmh:.0f} km/h, over {limit:g} km/h,"
            message = f"{ran} before it and {meeting.train} were seen complete and rolled by."
            yield Broken(world.driver(train.number), message, _matter(train.number, meeting))


@system.rule("CX-04")
def owes_word_of_the_failure(world: World, said: Said[Whereabouts]) -> Findings:
    if (found := _called(world, said)) is None:
        return
    train, meeting = found
    is_retry = meeting.retried_at is None and is_at_yard_limit(world, train, meeting.location)
    if is_retry and not meeting.has_contact:
        message = f"{train.number} did not tell Train Control that {meeting.train} gave no answer."
        within = world.period("crew_answer_s") + world.period("cross_report_s")
        yield Owed(said.sender, f"call:{train.number}:{meeting.train}", message, within)


@system.rule("CX-04")
def has_no_failure_to_report(world: World, told: Told[Whereabouts]) -> Findings:
    pair = [world.train_of(seat).number for seat in (told.sender, told.receiver)]
    for own, other in (pair, pair[::-1]):
        meeting = (crew := crew_of(world, own)) and crew.meeting(told.phrase.location, other)
        if meeting and not meeting.is_without_radio:
            yield Excused(f"call:{own}:{other}")


@system.rule("CX-04")
def reports_the_failure(world: World, said: Said[NoCrewContact]) -> Findings:
    number = world.train_of(said.sender).number
    if world.role(said.call.to) == "controller":
        key = f"call:{number}:{said.phrase.train}"
        message = f"{number} told Train Control that it could not raise {said.phrase.train}."
        yield Done(key, message) if said.call.delivered else Excused(key)


def is_about(report: RadioFailureReport, silence: Silence) -> bool:
    is_named = (report.location, report.train) == (silence.location, silence.train)
    return is_named and report.circumstances is not None


@system.rule("CX-04")
def owes_a_written_report(world: World, event: events.Stopped) -> Findings:
    crew, train = crew_of(world, event.train), world.state.trains[event.train]
    if crew is None or not crew.silences:
        return
    work, berth = world.timetable(train.number).work, train.berth(world.line, world.now)
    if berth is None or not work or train.leg < len(work) - 1 or work[-1].to != berth.location:
        return
    driver = world.driver(train.number)
    reports = [sheet for _, sheet in papers_of(world, RadioFailureReport, driver)]
    for silence in (s for s in crew.silences if not any(is_about(r, s) for r in reports)):
        message = f"{world.person(driver)} wrote no report of the failed call to {silence.train}."
        yield Owed(driver, f"form:{train.number}:{silence.train}", message, renew=False)


@system.rule("CX-04")
def writes_the_report(
    world: World, event: Written[RadioFailureReport] | Amended[RadioFailureReport]
) -> Findings:
    for silence in crew.silences if (crew := crew_in(world, event.seat)) else ():
        if is_about(event.sheet, silence):
            key = f"form:{world.train_of(event.seat).number}:{silence.train}"
            yield Excused(key)
            message = f"{world.person(event.seat)} reported the failed radio contact in writing."
            yield Kept(event.seat, message, key)
