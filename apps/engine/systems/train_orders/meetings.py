"""What the crews at a cross or pass agree, and what each sees of the other's train."""

from dataclasses import dataclass

from apps.engine.goals import NEAR_ENOUGH
from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import TrainId
from apps.engine.kit.phrases import Agreed, Said, Told
from apps.engine.systems.general.effects import passage
from apps.engine.systems.train_orders import calls, crew_calls
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.crew_calls import DEFECTS, DefectKind
from apps.engine.systems.train_orders.crews import (
    Consists,
    Crew,
    Meeting,
    OrderCrews,
    Query,
    Silence,
    Word,
    crew_in,
    crew_of,
)
from apps.engine.systems.train_orders.holding import facing_points, meeting_with, set_bounds
from apps.engine.units import Mm, from_metres, heading, opposite
from apps.engine.world import events
from apps.engine.world.trains import Train
from apps.engine.world.world import World


@dataclass(frozen=True)
class MeetEvent(events.TrainEvent, happens=False):
    other: str
    location: str


@dataclass(frozen=True)
class TrainsMet(MeetEvent):
    """The other train is in clear, or has passed. It is not logged."""


@dataclass(frozen=True)
class RolledBy(MeetEvent):
    """The other train has run past this one's cab, watched or not. It is not logged."""

    watched: bool
    defect: DefectKind | None


@dataclass(frozen=True)
class EndMarkerChecked(MeetEvent):
    in_place: bool


def to_facing_points(world: World, train: Train, location: str) -> Mm:
    """Nothing, once the train is in the yard."""
    head, place = train.head(world.now), world.line.locations[location]
    if train.yard(world.line, world.now) is place:
        return 0
    return abs(facing_points(world.line, location, heading(head, place.at)) - head)


def is_in_range(world: World, train: Train, location: str) -> bool:
    reach = world.figure("crew_call_m") + world.figure("crew_call_tolerance_m")
    return to_facing_points(world, train, location) <= from_metres(reach)


def is_at_yard_limit(world: World, train: Train, location: str) -> bool:
    limit = world.line.locations[location].entry(train.direction)
    return not train.moving and 0 <= train.distance_to(limit, world.now) <= NEAR_ENOUGH


def has_come_past(world: World, train: Train, other: Train) -> bool:
    """The other train's head is level with this one's cab, or beyond it."""
    return other.distance_to(train.head(world.now), world.now) <= 0


def has_gone_by(world: World, train: Train, other: Train) -> bool:
    return other.distance_to(train.head(world.now), world.now) <= -other.length


@system.reaction
def call_the_other_crew(world: World, said: Said[crew_calls.Whereabouts]) -> None:
    crew, theirs = crew_in(world, said.sender), said.call.to and crew_in(world, said.receiver)
    if crew is None or not theirs:
        return
    own, other, call = world.train_of(said.sender), world.train_of(said.receiver), said.phrase
    meeting = meeting_with(world, own, crew, call.location, other.number)
    meeting.called_at = world.now
    meeting.called_in_range |= is_in_range(world, own, call.location)
    if is_at_yard_limit(world, own, call.location) and meeting.is_without_radio:
        _retry(world, own.number, crew, meeting)
    if not said.call.delivered:
        return
    answering = meeting_with(world, other, theirs, call.location, own.number)
    first = call.first if call.first in {own.number, other.number} else None
    meeting.said = answering.heard = Word(world.now, call.road, first, bool(call.admission))
    if meeting.heard is None:
        return
    for side, holder in ((meeting, crew), (answering, theirs)):
        side.called_in_range = meeting.called_in_range or answering.called_in_range
        if first and meeting.heard.first == first:
            side.first = first
        side.admits_itself = bool(call.admission) and meeting.heard.admits_itself
        if not side.went_without:
            matter = (side.location, side.train)
            holder.silences = [s for s in holder.silences if (s.location, s.train) != matter]


def _retry(world: World, number: str, crew: Crew, meeting: Meeting) -> None:
    if meeting.retried_at is None and meeting.loco:
        meeting.retried_at = world.now
        crew.silences.append(Silence(meeting.location, meeting.train, world.now))
        values = {"train": number, "other": meeting.train}
        world.schedule(world.period("crew_answer_s"), CrewStaysSilent.name, values)


@system.happening
class CrewStaysSilent(Happening):
    """The time for an answer is up."""

    train: TrainId
    other: TrainId

    def occur(self, world: World) -> None:
        crew = crew_of(world, self.train)
        if crew and any(silence.train == self.other for silence in crew.silences):
            text = f"{self.train} has had no answer from {self.other}."
            world.emit(events.Noted(), text, alert=[world.driver(self.train)])


@system.reaction
def hear_come_in(world: World, told: Told[crew_calls.ComeIn]) -> None:
    crew = crew_in(world, told.receiver)
    if meeting := crew and crew.meeting(told.phrase.location, world.train_of(told.sender).number):
        meeting.admitted = True


@system.reaction
def move_on(world: World, event: events.Started) -> None:
    for meeting in crew.meetings if (crew := crew_of(world, event.train)) else ():
        meeting.went_without |= meeting.retried_at is not None and not meeting.has_contact
        meeting.watching &= meeting.rolled_by


@system.reaction
def stay_outside(world: World, event: events.Stopped) -> None:
    """Drawing up to the sign is not going in, so a late answer still counts."""
    for meeting in crew.meetings if (crew := crew_of(world, event.train)) else ():
        if is_at_yard_limit(world, world.state.trains[event.train], meeting.location):
            meeting.went_without = False


@system.reaction
def look_about(world: World, _event: events.Settled) -> None:
    for number, crew in world.part(OrderCrews).by_movement.items():
        for meeting in crew.meetings:
            if (
                meeting.met_at is None
                or not meeting.rolled_by
                or (meeting.watching and meeting.marker == "unchecked")
            ):
                _look_at(world, world.state.trains[number], meeting)


def _look_at(world: World, train: Train, meeting: Meeting) -> None:
    line, now, other = world.line, world.now, world.state.trains[meeting.train]
    place, driver = line.locations[meeting.location], world.driver(train.number)
    if train.yard(line, now) is not place or other.yard(line, now) is not place:
        return
    is_close = abs(other.head(now) - train.head(now)) <= line.sighting
    is_in = _is_in(world, train, other, meeting)
    if meeting.loco_seen is None and (is_close or is_in):
        meeting.loco_seen = other.locomotive
        text = f"From {train.number}, locomotive {other.locomotive} is seen leading {other.number}."
        world.emit(events.Noted(), text, alert=[driver])
    is_passing = other.direction == meeting.approach
    if is_passing and not meeting.rolled_by and _has_rolled_by(world, train, other, meeting):
        _roll_by(world, train, other, meeting)
    is_looking = is_passing and meeting.watching and meeting.marker == "unchecked"
    if is_looking and has_gone_by(world, train, other):
        see_the_rear(world, train, other, meeting)
    if meeting.met_at is None and is_in:
        meeting.met_at, meeting.owes_checks = now, meeting.loco is not None
        world.listener(TrainsMet(train.number, other.number, place.id))
        world.stirred.add(driver)
        set_bounds(world, train.number)


def _is_in(world: World, train: Train, other: Train, meeting: Meeting) -> bool:
    """Its last vehicle is inside the clearance point; or, if it is overtaking, out beyond."""
    main, now = world.line.locations[meeting.location].berths["main"], world.now
    if meeting.kind == "allow":
        return other.distance_to(main.end(other.direction), now) <= -other.length
    if other.standing(world.line, now) == "in_clear":
        return True
    return other.distance_to(main.end(opposite(meeting.approach)), now) <= -other.length and (
        other.direction == meeting.approach
    )


def _has_rolled_by(world: World, train: Train, other: Train, meeting: Meeting) -> bool:
    if train.moving or not (other.moving or other.since > train.since):
        return False
    has_drawn_in = meeting.kind == "cross" and other.standing(world.line, world.now) not in {
        None,
        "foul",
    }
    arrival = passage(world, other.number, meeting.location, "arrived")
    is_later = meeting.watching or (arrival is not None and arrival.at >= train.since)
    return is_later and (has_gone_by(world, train, other) or has_drawn_in)


def _roll_by(world: World, train: Train, other: Train, meeting: Meeting) -> None:
    meeting.rolled_by = True
    if meeting.watching:
        meeting.defect, meeting.marker_at = (
            world.part(Consists).defects.get(other.number),
            world.now,
        )
        found = DEFECTS[meeting.defect] if meeting.defect else "no defect"
        text = f"The crew of {train.number} watches {other.number} roll by, and sees {found}."
        world.emit(events.Noted(), text, alert=[world.driver(train.number)])
    world.listener(
        RolledBy(train.number, other.number, meeting.location, meeting.watching, meeting.defect)
    )


def see_the_rear(world: World, train: Train, other: Train, meeting: Meeting) -> None:
    meeting.marker, meeting.marker_at = "in_place" if other.end_marker else "missing", world.now
    hangs = "A white disc hangs" if other.end_marker else "Nothing hangs"
    text = f"{hangs} on the last vehicle of {other.number}, as seen from {train.number}."
    event = EndMarkerChecked(train.number, other.number, meeting.location, other.end_marker)
    world.emit(event, text, alert=[world.driver(train.number)])


@system.reaction
def note_marker_reported(world: World, said: Said[crew_calls.MarkerUnseen]) -> None:
    crew = crew_in(world, said.sender)
    if meeting := crew and crew.meeting(said.phrase.location, said.phrase.train):
        meeting.marker_reported = True


@system.reaction
def be_queried(world: World, told: Told[crew_calls.Irregularity]) -> None:
    crew = crew_in(world, told.receiver)
    if crew is None or (train := world.train_of(told.receiver)).number != told.phrase.train:
        return
    if crew.query is None:
        # It may draw up within its yard, and a moving train needs room to stop.
        room = world.room_to_stop(train, world.period("call_reaction_s")) if train.moving else 0
        if place := train.yard(world.line, world.now):
            room = max(room, train.distance_to(place.entry(opposite(train.direction)), world.now))
        crew.query = Query(world.now, train.head(world.now) + train.way * room, train.direction)
    crew.query.marker |= isinstance(told.phrase, crew_calls.MarkerUnseen)
    crew.query.defect |= isinstance(told.phrase, crew_calls.RollByDefect)


@system.reaction
def hear_section_proved(world: World, agreed: Agreed[calls.SectionProved]) -> None:
    for meeting in crew.meetings if (crew := crew_in(world, agreed.receiver)) else ():
        behind = world.line.section_from(meeting.location, opposite(meeting.approach))
        meeting.proved |= behind is not None and behind.id == agreed.held.section


@system.reaction
def overhear_train_complete(world: World, said: Said[calls.LastVehicle]) -> None:
    number = world.train_of(said.sender).number
    for seat in said.call.heard_by if said.phrase.complete == "yes" else ():
        for meeting in crew.meetings if (crew := crew_in(world, seat)) else ():
            meeting.proved |= meeting.train == number and meeting.met_at is not None
