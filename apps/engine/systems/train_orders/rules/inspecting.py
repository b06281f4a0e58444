"""End of train markers and roll-bys."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Missed, Owed, judged
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.general.effects import passage
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.calls import LastVehicle
from apps.engine.systems.train_orders.crew_calls import Irregularity, MarkerUnseen, RollByDefect
from apps.engine.systems.train_orders.crews import crew_in, crew_of
from apps.engine.systems.train_orders.meetings import EndMarkerChecked, RolledBy, TrainsMet
from apps.engine.systems.train_orders.plan import Plan
from apps.engine.systems.train_orders.register import OrderRegister
from apps.engine.world import events
from apps.engine.world.world import World


def _owes_word(world: World, train: str, other: str, what: str) -> Findings:
    within, driver = world.period("cross_at_once_s"), world.driver(train)
    for whom, name in (("crew", f"the crew of {other}"), ("control", "Train Control")):
        message = f"{train} did not tell {name} at once of {what}."
        yield Owed(driver, f"{whom}:{train}:{other}", message, within, renew=False)


def _gives_word(world: World, said: Said[Irregularity], what: str) -> Findings:
    train, other = world.seats[said.sender].train, said.phrase.train
    is_control = world.role(said.call.to) == "controller"
    if train and (is_control or said.call.to == world.driver(other)):
        key = f"{'control' if is_control else 'crew'}:{train}:{other}"
        message = f"{train} told {world.call_sign(said.receiver)} at once of {what}."
        yield Done(key, message) if said.call.delivered else Excused(key)


@system.rule("CX-06")
def owes_a_look_at_the_marker(world: World, event: TrainsMet) -> Findings:
    crew = crew_of(world, event.train)
    meeting = crew.meeting(event.location, event.other) if crew else None
    if meeting and meeting.loco and meeting.marker == "unchecked" and not meeting.marker_reported:
        message = f"{event.train} never checked the end of train marker of {event.other}."
        yield Owed(world.driver(event.train), f"look:{event.train}:{event.other}", message)


@system.rule("CX-06")
def checks_the_marker(world: World, event: EndMarkerChecked) -> Findings:
    crew, key = crew_of(world, event.train), f"look:{event.train}:{event.other}"
    meeting = crew.meeting(event.location, event.other) if crew else None
    yield Excused(key)
    message = f"{event.train} checked the end of train marker of {event.other}."
    yield Kept(world.driver(event.train), message, f"{key} {event.location}")
    if meeting and not event.in_place and not meeting.marker_reported:
        yield from _owes_word(world, event.train, event.other, "the missing marker")


@system.rule("CX-06")
def tells_of_an_unseen_marker(world: World, said: Said[MarkerUnseen]) -> Findings:
    """A crew that could not see it has the same two calls to make as one that saw it gone."""
    crew, other = crew_in(world, said.sender), said.phrase.train
    meeting = crew.meeting(said.phrase.location, other) if crew else None
    if meeting and meeting.marker == "unchecked" and not meeting.marker_reported:
        train = world.train_of(said.sender).number
        yield Excused(f"look:{train}:{other}")
        yield from _owes_word(world, train, other, "the unconfirmed marker")
    yield from _gives_word(world, said, "the unconfirmed marker")


@system.rule("CX-06")
def looks_before_leaving(world: World, event: events.SectionEntered) -> Findings:
    yield Missed(f"look:{event.train}")


def _goes_on_queried(world: World, number: str, cause: str, wanting: str) -> Findings:
    crew, train = crew_of(world, number), world.state.trains[number]
    query = crew.query if crew else None
    if query is None or not getattr(query, cause):
        return
    is_onward = train.direction == query.direction
    if train.distance_to(query.stop_by, world.now) < 0 if is_onward else train.sections:
        yield Broken(
            world.driver(number), f"{number} went on before {wanting}.", f"{number} {query.since}"
        )


@system.rule("CX-06")
def waits_until_proved_complete(world: World, event: events.Running) -> Findings:
    yield from _goes_on_queried(world, event.train, "marker", "it was proved complete")


@system.rule("CX-06")
def vouches_only_for_what_was_seen(world: World, told: Told[LastVehicle]) -> Findings:
    crew, report = crew_in(world, told.sender), told.phrase
    if crew is None:
        return
    number = world.train_of(told.sender).number
    listed, fault = world.part(OrderRegister).movements[number].last_vehicle, None
    if report.vehicle != crew.last_vehicle_seen:
        fault = (
            f"{number} gave its last vehicle as {report.vehicle} without having read that on it."
        )
    elif report.complete == "yes" and report.vehicle != listed:
        fault = f"{number} was reported complete, though its consist ends with {listed}."
    yield judged(told.sender, fault, f"{number} identified its last vehicle.")


@system.rule("CX-07")
def enters_no_doubtful_section(world: World, event: events.SectionEntered) -> Findings:
    crew, train = crew_of(world, event.train), world.state.trains[event.train]
    for meeting in crew.meetings_at(event.location) if crew else ():
        if meeting.kind == "cross" and meeting.owes_checks and train.direction != meeting.approach:
            entered = f"{train.number} entered the section that {meeting.train} came from"
            fault = (
                f"{entered}, with that train's marker unconfirmed."
                if meeting.leaves_doubt
                else None
            )
            yield judged(world.driver(train.number), fault, f"{entered} once it was known clear.")


@system.rule("CX-08")
def watches_the_roll_by(world: World, event: RolledBy) -> Findings:
    crew, train = crew_of(world, event.train), world.state.trains[event.train]
    meeting = crew.meeting(event.location, event.other) if crew else None
    driver, arrival = (
        world.driver(train.number),
        passage(world, event.other, event.location, "arrived"),
    )
    if event.watched:
        yield Kept(driver, f"{train.number} gave {event.other} a roll-by.")
    elif (
        meeting and meeting.loco and arrival and event.location not in world.setup(Plan).no_roll_by
    ):
        notice = arrival.at - max(train.since, meeting.since)
        if notice >= world.period("roll_by_notice_s"):
            yield Broken(driver, f"{train.number} stood while {event.other} rolled by unwatched.")
    if event.defect:
        yield from _owes_word(world, event.train, event.other, "the defect")


@system.rule("CX-08")
def tells_of_a_defect(world: World, said: Said[RollByDefect]) -> Findings:
    yield from _gives_word(world, said, "the defect")


@system.rule("CX-08")
def waits_until_put_right(world: World, event: events.Running) -> Findings:
    yield from _goes_on_queried(world, event.train, "defect", "its defect was put right")
