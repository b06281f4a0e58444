"""The first train in reports, and sets the road for the second."""

from collections.abc import Iterator

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Owed
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.general import phrases
from apps.engine.systems.general.actions.levers import PointsMoved
from apps.engine.systems.train_orders.actions import WavedIn
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.calls import FulfilTrainAuthority
from apps.engine.systems.train_orders.crew_calls import ComeIn
from apps.engine.systems.train_orders.crews import Crew, Meeting, OrderCrews, crew_in, crew_of
from apps.engine.systems.train_orders.rules.contact import takes_the_main
from apps.engine.world import events, sight
from apps.engine.world.trains import Train
from apps.engine.world.world import World


def _is_there(world: World, train: str, location: str) -> bool:
    return world.state.trains[train].yard(world.line, world.now) is world.line.locations[location]


def _has_arrived(world: World, train: Train) -> bool:
    return train.standing(world.line, world.now) in {"in_clear", "at_far_clearance"}


def _is_set_for(world: World, train: Train, meeting: Meeting) -> bool:
    """For the line that the other crew said, or failing that for any but this train's own."""
    berth = sight.way_in(world, meeting.location, meeting.approach)[1]
    told = meeting.heard.road if meeting.heard else None
    is_own = told == world.line.roads[train.road].kind
    return berth.road != train.road and (is_own or told in {None, berth.kind})


def _awaiting(world: World, crew: Crew | None, train: Train) -> Iterator[Meeting]:
    """Meetings at which this train is in first, and the other is still to come."""
    for meeting in crew.meetings if crew else ():
        if meeting.loco and meeting.met_at is None and meeting.kind != "pass":
            is_first = _is_there(world, train.number, meeting.location)
            if is_first and not _is_there(world, meeting.train, meeting.location):
                yield meeting


@system.rule("CX-05")
def owes_a_report_and_a_road(world: World, event: events.Stopped) -> Findings:
    train, crew = world.state.trains[event.train], crew_of(world, event.train)
    if crew is None or crew.came is None or not _has_arrived(world, train):
        return
    driver, within = world.driver(train.number), world.period("cross_report_s")
    for meeting in _awaiting(world, crew, train):
        first = f"{train.number} was first into {world.line.name_of(meeting.location)}"
        if world.state.board.trains[train.number].at != meeting.location:
            message = f"{first}, and did not report its arrival."
            yield Owed(driver, f"report:{train.number}", message, within, renew=False)
        if not meeting.admits_itself:
            message = f"{first}, and did not set the points for {meeting.train}."
            yield Owed(driver, f"road:{meeting.train}:{train.number}", message, within, renew=False)


@system.rule("CX-05")
def reports_being_first_in(
    world: World, said: Said[phrases.Arrived] | Said[FulfilTrainAuthority]
) -> Findings:
    number, report = world.seats[said.sender].train, said.phrase
    if world.role(said.call.to) == "controller" and getattr(report, "train", number) == number:
        key, message = f"report:{number}", f"{number} was first in, and reported its arrival."
        yield Done(key, message) if said.call.delivered else Excused(key)


@system.rule("CX-05")
def sets_the_road(world: World, _event: events.Settled) -> Findings:
    for debt in [d for d in world.state.ledger.debts if d.duty == "CX-05" and d.key[:4] == "road"]:
        _, other, number = debt.key.split(":")
        train, crew = world.state.trains[number], world.part(OrderCrews).by_movement[number]
        meeting = next((m for m in crew.meetings if m.train == other and m.loco), None)
        if meeting is None or meeting.admits_itself:
            yield Excused(debt.key)
        elif _is_set_for(world, train, meeting):
            yield Done(debt.key, f"{number} was first in, and saw the points set for {other}.")
        elif _is_too_near(world, other, meeting):
            yield Excused(debt.key)


def _is_too_near(world: World, other: str, meeting: Meeting) -> bool:
    """The second train is running in, so the points can no longer be moved in front of it."""
    return world.state.trains[other].moving and _is_there(world, other, meeting.location)


def _admits(world: World, seat: str, other: str, location: str) -> Findings:
    crew, train = crew_in(world, seat), world.train_of(seat)
    if meeting := crew and crew.meeting(location, other):
        called = f"{train.number} admitted {other} to {world.line.name_of(location)}"
        if not _is_there(world, train.number, location) or not train.berth(world.line, world.now):
            yield Broken(seat, f"{called} before it was in its own line there.")
        elif not _is_there(world, other, location) and not _is_set_for(world, train, meeting):
            yield Broken(seat, f"{called} with the points not set for it.")


@system.rule("CX-05")
def calls_in_only_when_ready(world: World, told: Told[ComeIn]) -> Findings:
    yield from _admits(
        world, told.sender, world.train_of(told.receiver).number, told.phrase.location
    )


@system.rule("CX-05")
def waves_in_only_when_ready(world: World, event: WavedIn) -> Findings:
    yield from _admits(world, world.driver(event.train), event.other, event.location)


@system.rule("CX-05")
def admits_itself_only_by_agreement(world: World, event: PointsMoved) -> Findings:
    crew, points = crew_in(world, event.seat), world.line.points[event.points]
    if crew is None:
        return
    train = world.train_of(event.seat)
    if points.facing != train.direction or train.distance_to(points.at, world.now) < 0:
        return
    for meeting in (m for m in crew.meetings_at(points.location) if m.loco and m.kind != "allow"):
        is_alone = meeting.is_without_radio and not takes_the_main(crew, meeting)
        is_second = (
            _is_there(world, meeting.train, points.location) and meeting.first != train.number
        )
        if is_second and not (meeting.admits_itself or meeting.admitted or is_alone):
            did = f"{train.number} set its own way in at {world.line.name_of(points.location)}"
            message = f"{did} without the agreement of {meeting.train}, which was in first."
            yield Broken(event.seat, message, f"{train.number} {meeting.train} {meeting.since}")


@system.rule("CX-05")
def admits_itself_with_care(world: World, event: events.PointsPassed) -> Findings:
    crew, train = crew_of(world, event.train), world.state.trains[event.train]
    points = world.line.points[event.points]
    for meeting in crew.meetings_at(points.location) if crew and event.facing else ():
        is_second = (
            _is_there(world, meeting.train, points.location) and meeting.first != train.number
        )
        if not meeting.loco or not is_second or points.id not in train.route:
            continue
        driver, matter = (
            world.driver(train.number),
            f"{train.number} {meeting.train} {meeting.since}",
        )
        came, other = f"{train.number} came in second", world.state.trains[meeting.train]
        is_sprung = train.number in world.state.points[points.id].sprung_on
        if not meeting.admits_itself:
            if train.route[points.id] == event.lie and not other.moving:
                yield Kept(driver, f"{came}, over points set for it.", f"kept {matter}")
        elif train.route[points.id] != event.lie and not is_sprung:
            yield Broken(driver, f"{came}, admitting itself over points set wrongly.", matter)
        elif other.moving and not _has_stood(world, other):
            yield Broken(
                driver, f"{came}, admitting itself while {other.number} still moved.", matter
            )
        else:
            yield Kept(driver, f"{came}, admitting itself as agreed.", f"kept {matter}")


def _has_stood(world: World, train: Train) -> bool:
    """It had come to a stand in its line, so moving again is its own crew's fault."""
    return any(was.startswith(f"CX-05 stays {train.number} ") for was in world.state.ledger.judged)


@system.rule("CX-05")
def stays_still_as_agreed(world: World, event: events.Started) -> Findings:
    crew, train = crew_of(world, event.train), world.state.trains[event.train]
    berth = train.berth(world.line, world.now) if crew else None
    if crew is None or berth is None or not berth.lo <= train.tail(world.now) <= berth.hi:
        return
    for meeting in crew.meetings_at(berth.location):
        if meeting.admits_itself and meeting.met_at is None and meeting.first != meeting.train:
            message = f"{train.number} moved while {meeting.train} was to be admitting itself."
            matter = f"stays {train.number} {meeting.train} {meeting.since}"
            yield Broken(world.driver(train.number), message, matter)
