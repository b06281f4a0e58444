"""Leaving an unattended place as directed, and reporting a departure or a section clear."""

from apps.engine.kit.findings import Broken, Done, Findings, Kept, Missed, Owed, judged
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.general.effects import Direction, Directions, passage
from apps.engine.systems.general.phrases import Arrived, Departed, SectionClear
from apps.engine.systems.staff_ticket.base import system
from apps.engine.world import sight
from apps.engine.world.events import YardCleared, YardEntered
from apps.engine.world.trains import Train
from apps.engine.world.world import World


def _is_unattended_station(world: World, location: str) -> bool:
    return world.line.locations[location].is_station and world.signaller(location) is None


def _left_wrong(world: World, driver: str, told: Direction) -> str | None:
    """What another crew has set for a train that is still about is not this driver's to undo."""
    points, signals = world.state.points[told.points], world.state.signals
    is_alone = len(sight.trains_near(world, told.location)) <= 1
    if points.lie != told.lie and (is_alone or points.worked_by in {None, driver}):
        return f"{told.points} points {points.lie}"
    for signal in world.line.signals_at(told.location):
        lever = signals[signal.id]
        if lever.pulled and signal.id != told.home and (is_alone or lever.worked_by == driver):
            return f"{signal.id} cleared"
    if told.home and not signals[told.home].pulled and is_alone:
        return f"{told.home} at STOP"
    return None


@system.rule("ST-11")
def leaves_things_as_directed(world: World, event: YardCleared) -> Findings:
    told, driver = world.part(Directions).by_train.get(event.train), world.driver(event.train)
    if told is None or told.location != event.location or world.signaller(event.location):
        return
    wrong = _left_wrong(world, driver, told)
    left = f"{event.train} left {world.line.name_of(event.location)}"
    fault = wrong and f"{left} with {wrong}, against Train Control's direction."
    yield judged(driver, fault, f"{left} with the points and signals as directed.")


def _has_reported_leaving(world: World, train: Train, location: str) -> bool:
    """A report made on getting the authority, or on moving off, will do."""
    arrival = passage(world, train.number, location, "arrived")
    ready = min(train.authority.given_at, train.since) if train.authority else 0
    since = max(ready, arrival.at if arrival else 0)
    report = Departed(train=train.number, location=location).filled()
    wanted = (world.driver(train.number), "controller", Departed.name, report)
    return any(
        (call.sender, world.role(call.to), call.phrase, call.values) == wanted
        for call in world.state.radio.calls
        if call.at >= since
    )


@system.rule("ST-12")
def owes_a_departure_report(world: World, event: YardCleared) -> Findings:
    if not _is_unattended_station(world, event.location):
        return
    driver, place = world.driver(event.train), world.line.name_of(event.location)
    if _has_reported_leaving(world, world.state.trains[event.train], event.location):
        yield Kept(driver, f"{world.person(driver)} reported leaving {place}.")
    else:
        message = f"{world.person(driver)} never reported leaving {place}, where nobody else could."
        yield Owed(driver, f"{event.train}:{event.location}", message)


@system.rule("ST-12")
def reports_departure(world: World, said: Said[Departed]) -> Findings:
    """A call that the radio failed to carry still counts: the driver did all that could be done."""
    report = said.phrase
    if world.role(said.call.to) == "controller" and world.seats[said.sender].train == report.train:
        place = world.line.name_of(report.location)
        message = f"{world.person(said.sender)} reported leaving {place}."
        yield Done(f"{report.train}:{report.location}", message)


@system.rule("ST-12")
def too_late_to_report(world: World, event: YardEntered) -> Findings:
    yield Missed(event.train)


def _claimed_clear(world: World, train: Train, report: Arrived | SectionClear) -> list[str]:
    if isinstance(report, SectionClear):
        return [report.section]
    if report.section != "clear":
        return []
    # An arrival speaks of the section behind, not the one that a long train's head is already in.
    held = train.authority
    ahead = held.section if held and held.origin == report.location else None
    return [s.id for s in world.line.sections_of(report.location) if s.id != ahead]


def _has_yet_to_travel(world: World, train: Train, section: str) -> bool:
    held = train.authority
    if held is None or held.entered or held.section != section:
        return False
    # A train authorised back the way it came may still be reported clear of the trip that it made.
    came = passage(world, train.number, held.origin or "", "arrived")
    return not (came and came.section == section)


@system.rule("ST-28")
def reports_clear_only_when_clear(
    world: World, told: Told[Arrived] | Told[SectionClear]
) -> Findings:
    train = world.on_track(told.phrase.train)
    claimed = _claimed_clear(world, train, told.phrase)
    reported = f"{world.person(told.sender)} reported {told.phrase.train} clear"
    if inside := [section for section in claimed if section in train.sections]:
        name = world.line.name_of(inside[0])
        yield Broken(told.sender, f"{reported} of {name} while part of it was still there.")
    elif any(section in train.cleared for section in claimed):
        yield Kept(told.sender, f"{reported} once its last vehicle was out of the section.")
    elif ahead := [section for section in claimed if _has_yet_to_travel(world, train, section)]:
        name = world.line.name_of(ahead[0])
        yield Broken(told.sender, f"{reported} of {name}, which it had yet to travel.")


@system.rule("ST-30")
def long_train_reports_only_when_away(world: World, told: Told[Departed]) -> Findings:
    train, place = world.on_track(told.phrase.train), world.line.locations[told.phrase.location]
    if not _is_unattended_station(world, place.id) or train.length <= place.hi - place.lo:
        return
    gone = passage(world, train.number, place.id, "departed")
    has_left = (gone and gone.complete) or train.distance_to(place.at, world.now) < 0
    reported = (
        f"{world.person(told.sender)} reported the long {train.number} away from {place.name}"
    )
    if has_left and train.yard(world.line, world.now) is not place:
        yield Kept(told.sender, f"{reported} once its rear was past the far yard limit.")
    else:
        yield Broken(told.sender, f"{reported} before its rear was past the far yard limit.")
