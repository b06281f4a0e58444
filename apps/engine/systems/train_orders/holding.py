"""Taking an authority down, and the track that a crew's own copies give it."""

from apps.engine.goals import NEAR_ENOUGH
from apps.engine.kit.phrases import Agreed, Closed, ReadBackHeard, Told
from apps.engine.systems.paperwork.actions import Amend, Endorse, HandPaper
from apps.engine.systems.paperwork.papers import Papers, write
from apps.engine.systems.train_orders import calls, recording
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.course import Course, Meet
from apps.engine.systems.train_orders.crews import Crew, Meeting, OrderCrews, Permit, crew_in
from apps.engine.systems.train_orders.register import Issue, Movement, OrderRegister, numbered
from apps.engine.units import METRE, Direction, Mm, from_metres, heading, sign
from apps.engine.world import events
from apps.engine.world.lineside import Marker
from apps.engine.world.track import Berth, Line
from apps.engine.world.trains import Train
from apps.engine.world.world import World

CALLING_POINT = "crew_calling_point"


def holder_of(world: World, seat: str) -> tuple[Movement, Crew] | None:
    movement = world.part(OrderRegister).held_by(seat)
    return (movement, world.part(OrderCrews).by_movement[movement.id]) if movement else None


def facing_points(line: Line, location: str, direction: Direction) -> Mm:
    """The first that a train meets there. A place with none has only its limit."""
    toes = (points.at for points in line.points_at(location) if points.facing == direction)
    way = sign(direction)
    return min(toes, key=lambda at: at * way, default=line.locations[location].entry(direction))


def road_under(world: World, train: Train) -> Berth | None:
    """The road that the head is in, or has just overrun."""
    place = train.yard(world.line, world.now)
    on = (b for b in place.all_berths if b.road in train.roads) if place else ()
    return train.berth(world.line, world.now) or next(
        (berth for berth in on if berth.lo < train.tail(world.now) < berth.hi), None
    )


def set_bounds(world: World, number: str) -> None:
    """From where the train is, as far as its authorities follow on from one another."""
    train, crew = world.state.trains.get(number), world.part(OrderCrews).by_movement[number]
    if train is None:
        return
    line, now, berth = world.line, world.now, road_under(world, train)
    ends = [*train.extent(now), *((berth.lo, berth.hi) if berth else ())]
    ends += [] if crew.free_to is None else [crew.free_to]
    train.route = {}
    for copy in crew.in_effect:
        course, limit = copy.course, copy.course.limit(line)
        if limit is None:
            continue
        start = line.locations[course.start]
        lo, hi = min(start.lo, limit) - NEAR_ENOUGH, max(start.hi, limit) + NEAR_ENOUGH
        is_ahead = (limit - train.head(now)) * sign(course.direction) >= 0
        if is_ahead and lo <= max(ends) and min(ends) <= hi:
            ends.append(_short_of_meetings(line, crew, course, limit))
            train.route |= course.lies(line)
    place = train.yard(line, now)
    # One that has stopped on its way in has still to take the line that it was given.
    is_arriving = place and crew.came == train.direction and train.distance_to(place.at, now) > 0
    is_placed = not train.moving if berth else not is_arriving
    if place and crew.may_shunt(place.id) and is_placed:
        ends += [place.lo, place.hi]
        train.route = {
            p: lie for p, lie in train.route.items() if line.points[p].location != place.id
        }
    if train.moving and crew.copies and crew.copies[-1].ended == now:
        ends.append(train.head(now) + train.way * world.room_to_stop(train))
    train.bounds = (min(ends), max(ends))
    world.seen.clear()


def _short_of_meetings(line: Line, crew: Crew, course: Course, limit: Mm) -> Mm:
    """Track beyond a cross is not the train's until something has arrived there."""
    for place in course.places(line)[:-1]:
        if any(m.loco and m.met_at is None for m in crew.meetings_at(place)):
            berths = line.locations[place].berths
            return berths[course.roads.get(place, "main")].end(course.direction)
    return limit


def take(world: World, movement: Movement, crew: Crew, copy: Issue) -> None:
    crew.copies.append(copy)
    for meet in copy.course.meets if movement.id in world.state.trains else ():
        if meet.train != movement.id:
            _expect(world, world.state.trains[movement.id], crew, meet, copy.serial)
    set_bounds(world, movement.id)


def meeting_with(world: World, train: Train, crew: Crew, location: str, other: str) -> Meeting:
    """The crew's meeting with a train at a place, begun if there is none yet."""
    if meeting := crew.meeting(location, other):
        return meeting
    them, place = world.state.trains[other], world.line.locations[location]
    is_there = them.yard(world.line, world.now) is place
    approach = them.direction if is_there else heading(them.head(world.now), place.at)
    meeting = Meeting(
        "cross" if approach != train.direction else "allow", location, other, approach
    )
    crew.meetings.append(meeting)
    return meeting


def _expect(world: World, train: Train, crew: Crew, meet: Meet, serial: int) -> None:
    meeting = meeting_with(world, train, crew, meet.location, meet.train)
    meeting.kind, meeting.loco, meeting.serial = meet.kind, meet.loco, serial
    meeting.since = world.now
    place = world.line.locations[meet.location]
    if train.yard(world.line, world.now) is place:
        return
    direction = heading(train.head(world.now), place.at)
    points, reach = facing_points(world.line, place.id, direction), world.figure("crew_call_m")
    room = abs(points - train.head(world.now))
    to_limit = train.distance_to(place.entry(direction), world.now)
    to_stop = world.room_to_stop(train, world.period("call_reaction_s"))
    meeting.is_sprung = train.moving and 0 <= to_limit < to_stop
    meeting.has_time_to_call = room >= from_metres(reach)
    if room > from_metres(reach):
        at = points - sign(direction) * from_metres(reach)
        name = f"{train.number} {meet.location}"
        world.place(Marker(name, CALLING_POINT, "", at, facing=direction, visible=False))


@system.reaction
def pass_the_calling_point(world: World, event: events.MarkerReached) -> None:
    if event.kind == CALLING_POINT and event.marker.startswith(f"{event.train} "):
        place = world.line.name_of(event.marker.partition(" ")[2])
        distance = world.figure("crew_call_m") / 1000
        text = f"{event.train} is {distance:g} km from the facing points at {place}."
        world.emit(events.Noted(), text, alert=[world.driver(event.train)])
        world.lift(event.marker)


@system.reaction
def write_down(world: World, heard: ReadBackHeard[calls.TrainAuthority]) -> None:
    """What is read back is what was written, right or wrong."""
    if (holder := holder_of(world, heard.receiver)) is None:
        return
    crew, form = holder[1], heard.phrase.form()
    if crew.draft is None:
        crew.draft = write(world, heard.receiver, form).id
    elif (old := world.part(Papers).by_id[crew.draft].values) != form.filled():
        values = dict.fromkeys(old) | form.filled()
        Amend(paper=crew.draft, values=values).apply(world, heard.receiver)


@system.reaction
def come_into_force(world: World, agreed: Agreed[calls.TrainAuthority]) -> None:
    if (holder := holder_of(world, agreed.receiver)) is None:
        return
    (movement, crew), line = holder, world.line
    course = agreed.held.course(line, movement.end(line), movement.direction)
    issue = recording.enter(world, movement, agreed.phrase)
    issue.paper = write(world, agreed.sender, agreed.phrase.form()).id
    copy = recording.issue_of(world, issue.serial, movement.id, agreed.held, course)
    copy.paper, crew.draft = crew.draft, None
    take(world, movement, crew, copy)


@system.reaction
def spoil_the_draft(world: World, closed: Closed[calls.TrainAuthority]) -> None:
    holder = holder_of(world, closed.receiver)
    if holder and (draft := holder[1].draft):
        holder[1].draft = None
        Endorse(paper=draft, mark="cancelled").apply(world, closed.receiver)


@system.reaction
def fulfil(world: World, told: Told[calls.FulfilTrainAuthority]) -> None:
    holder = holder_of(world, told.sender)
    if holder is None or (copy := numbered(holder[1].copies, told.phrase.number)) is None:
        return
    movement, issue = holder[0], world.part(OrderRegister).issues[copy.serial]
    recording.end_issue(world, told.sender, copy, "fulfilled")
    if issue.status == "live":
        recording.note_fulfilled(world, told.receiver, movement, issue)
    set_bounds(world, movement.id)


@system.reaction
def give_up(world: World, agreed: Agreed[calls.CancelTrainAuthority]) -> None:
    holder = holder_of(world, agreed.receiver)
    if holder is None or (copy := numbered(holder[1].copies, agreed.held.number)) is None:
        return
    recording.end_issue(world, agreed.receiver, copy, "cancelled")
    for meeting in holder[1].meetings:
        if meeting.serial == copy.serial:
            meeting.loco = meeting.serial = None
    set_bounds(world, holder[0].id)


@system.hindrance
def stays_with_its_holder(world: World, action: Endorse | HandPaper, seat: str) -> str | None:
    if action.held(world).sheet == calls.TrainAuthorityForm.name:
        return "A Train Authority stays with its holder, and is fulfilled or cancelled by radio."
    return None


@system.reaction
def take_permission(world: World, agreed: Agreed[calls.MayShunt]) -> None:
    if crew := crew_in(world, agreed.receiver):
        train, place = world.train_of(agreed.receiver), world.line.locations[agreed.held.location]
        is_there = train.yard(world.line, world.now) is place
        crew.permits.append(Permit(place.id, at_start=not crew.has_set_out and not is_there))
        set_bounds(world, train.number)


@system.reaction
def finish_shunting(world: World, told: Told[calls.WaysideShuntDone]) -> None:
    if crew := crew_in(world, told.sender):
        crew.permits = [p for p in crew.permits if p.location != told.phrase.location]
        set_bounds(world, world.train_of(told.sender).number)


@system.reaction
def come_to_a_stand(world: World, event: events.Stopped) -> None:
    if (crew := world.part(OrderCrews).by_movement.get(event.train)) is None:
        return
    train = world.state.trains[event.train]
    berth = train.berth(world.line, world.now)
    is_in_siding = berth and berth.kind == "siding" and crew.may_shunt(berth.location)
    if berth and is_in_siding and train.standing(world.line, world.now) == "in_clear":
        crew.shunted.setdefault(berth.location, world.now)
    set_bounds(world, event.train)


@system.reaction
def set_out(world: World, event: events.SectionEntered) -> None:
    if crew := world.part(OrderCrews).by_movement.get(event.train):
        crew.has_set_out = True


@system.reaction
def come_in(world: World, event: events.YardEntered) -> None:
    if crew := world.part(OrderCrews).by_movement.get(event.train):
        train = world.state.trains[event.train]
        crew.came = train.direction
        if crew.free_to is not None and train.distance_to(crew.free_to, world.now) < METRE:
            crew.free_to = None


@system.reaction
def leave(world: World, event: events.YardCleared) -> None:
    if crew := world.part(OrderCrews).by_movement.get(event.train):
        crew.meetings = [m for m in crew.meetings if m.location != event.location]
        crew.permits = [p for p in crew.permits if p.location != event.location]
