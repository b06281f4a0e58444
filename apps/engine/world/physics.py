"""What moving trains do to the world: marks passed, sections taken, and accidents."""

from typing import Final

from apps.engine.units import METRE, Mm, from_kmh, km_words, to_kmh
from apps.engine.world import events, rolling, sight
from apps.engine.world.forecast import far_bound, gaps, marks_between
from apps.engine.world.motion import Motion
from apps.engine.world.occupants import Occupant
from apps.engine.world.track import Mark, Points, Signal, overlaps
from apps.engine.world.trains import Glimpse, Train
from apps.engine.world.world import World

EMERGENCY_BRAKING: Final = 1.6
"""How much harder than a service application."""
OVERTURNING: Final = 3
"""A train leaves the rails at this multiple of the turnout speed."""


def drive(world: World, train: Train, kmh: float, stop_at: Mm | None, effort: float = 1) -> None:
    now = world.now
    if train.moving:
        _running(world, train)
    room = None if stop_at is None else max(0, train.distance_to(stop_at, now))
    plan = Motion.plan(
        now, train.speed(now), from_kmh(kmh), room, train.power, train.brake * effort
    )
    train.follow(plan, now)
    train.set_kmh, train.stop_at = kmh, stop_at
    if not train.moving and not plan.has_stopped(now):
        train.moving, train.since = True, now
        train.trip += 1
        world.emit(events.Started(train.number), f"{train.number} moves off.", _near(world, train))
        check_points_under(world, train)


def move_trains(world: World) -> None:
    """Deal with everything that the trains have reached by now."""
    moving = [train for train in world.trains() if train.moving]
    for train in moving:
        _advance(world, train)
    for train in moving:
        _check_collision(world, train)
    rolling.move_occupants(world)
    for train in world.trains():
        _look_out(world, train)
    for train in moving:
        if train.moving and train.motion.has_stopped(world.now) and not world.state.ending:
            _stop(world, train)


def check_points_under(world: World, train: Train) -> None:
    for points in world.line.points.values():
        if sight.lie_under(world, train, points) not in {None, world.state.points[points.id].lie}:
            text = f"{train.number} is derailed: {points.id} points were moved under it."
            incident(world, events.Incident(train.number, "derailment", points.id), text)


def occupied_sections(world: World, train: Train) -> list[str]:
    line = world.line
    running = [span for span in train.spans(line, world.now) if line.roads[span[0]].kind == "main"]
    return [
        section.id
        for section in line.sections.values()
        if any(lo < section.hi and section.lo < hi for _, lo, hi in running)
    ]


def incident(world: World, event: events.Incident, text: str) -> None:
    """An accident ends the drill."""
    if world.state.ending is None:
        world.state.ending = "incident"
        world.emit(event, text, alert=world.seats)


def _advance(world: World, train: Train) -> None:
    before, head, way = train.worked_to, train.head(world.now), train.way
    train.worked_to = head
    _running(world, train)

    def reached(lead: Mm) -> list[Mark]:
        return marks_between(world, train, before + way * (lead + 1), head + way * lead)

    if (far_bound(train) - before) * way >= 0 > (far_bound(train) - head) * way:
        text = f"{train.number} goes beyond the track it was authorised for."
        world.emit(events.BoundsPassed(train.number), text)
    passed, cleared = reached(-1), reached(-train.length)
    tail_road = train.roads[0]
    for mark in passed:
        if not world.state.ending:
            _head_passes(world, train, mark)
    while train.joints and (train.tail(world.now) - train.joints[0]) * way >= 0:
        del train.joints[0], train.roads[0]
    if world.state.ending:
        return
    if passed or cleared:
        _take_sections(world, train)
        world.stirred.update(_near(world, train))
    for mark in cleared:
        _tail_clears(world, train, mark)
        _meet_marker(world, train, mark, tail_road, events.MarkerCleared)
    for mark in () if train.propelling else reached(world.line.signal_sighting):
        _sight(world, train, mark)
    turn_at = train.authority.turn_at if train.authority else None
    if turn_at and (turn_at - head) * way <= world.line.signal_sighting < (turn_at - before) * way:
        _sighted(world, train, "limit", f"The {km_words(turn_at)} post")


def _running(world: World, train: Train) -> None:
    world.listener(events.Running(train.number, to_kmh(train.speed(world.now))))


def _head_passes(world: World, train: Train, mark: Mark) -> None:
    line = world.line
    if mark.kind == "signal":
        _pass_signal(world, train, line.signals[mark.id])
    elif mark.kind == "points":
        _pass_points(world, train, line.points[mark.id])
    elif mark.kind == "marker":
        _meet_marker(world, train, mark, train.road, events.MarkerReached)
    elif mark.kind == "buffer" and mark.id == train.road:
        text = f"{train.number} hits the buffer stop."
        incident(world, events.Incident(train.number, "collision", None), text)
    elif mark.kind == "yard_limit" and mark.at == line.locations[mark.id].entry(train.direction):
        text = f"{train.number} enters {line.name_of(mark.id)} yard."
        world.emit(events.YardEntered(train.number, mark.id), text, alert=_near(world, train))


def _meet_marker(
    world: World, train: Train, mark: Mark, road: str, event: type[events.MarkerEvent]
) -> None:
    marker = world.state.markers.get(mark.id) if mark.kind == "marker" else None
    # One that has only just been put up, behind the head, was never met.
    if marker and marker.since < world.now and marker.is_for(train.direction, road):
        world.stirred.add(world.driver(train.number))
        world.listener(event(train.number, marker.id, marker.kind))


def _tail_clears(world: World, train: Train, mark: Mark) -> None:
    line = world.line
    if mark.kind == "yard_limit" and mark.at != line.locations[mark.id].entry(train.direction):
        train.walked = None
        text = f"The last vehicle of {train.number} leaves {line.name_of(mark.id)} yard."
        people = [world.driver(train.number), *world.posted_at(mark.id)]
        world.emit(events.YardCleared(train.number, mark.id), text, alert=people)


def _pass_signal(world: World, train: Train, signal: Signal) -> None:
    if signal.direction != train.direction or signal.road != train.road:
        return
    state, aspect = world.state.signals[signal.id], world.aspect(signal.id)
    event = events.SignalPassed(train.number, signal.id, aspect, train.number in state.dropped_on)
    text = f"{train.number} passes {world.line.signal_words(signal.id)} at {aspect.upper()}."
    world.emit(event, text, _near(world, train))
    # The train puts the signal back behind itself.
    state.pulled, state.dropped_on = False, []
    _running(world, train)


def _pass_points(world: World, train: Train, points: Points) -> None:
    if train.road not in {points.through, points.branch}:
        return
    lie, facing = world.state.points[points.id].lie, points.facing == train.direction
    if not facing and (lie == "reverse") != (train.road == points.branch):
        text = f"{train.number} runs through {points.id} points, which are set against it."
        incident(world, events.Incident(train.number, "run_through", points.id), text)
        return
    if lie == "reverse":
        train.joints.append(points.at)
        train.roads.append(points.branch if facing else points.through)
    text = f"{train.number} runs over {points.id} points."
    world.emit(events.PointsPassed(train.number, points.id, lie, facing), text)
    _running(world, train)
    if train.joints and to_kmh(train.speed(world.now)) >= OVERTURNING * world.line.turnout_kmh:
        text = f"{train.number} takes {points.id} points too fast and is derailed."
        incident(world, events.Incident(train.number, "derailment", points.id), text)


def _take_sections(world: World, train: Train) -> None:
    before, train.sections = train.sections, occupied_sections(world, train)
    place = train.yard(world.line, world.now)
    if place is None:
        return
    for section in (s for s in train.sections if s not in before):
        text = f"{train.number} enters the {world.line.name_of(section)} section."
        world.emit(
            events.SectionEntered(train.number, section, place.id), text, _near(world, train)
        )
    for section in (s for s in before if s not in train.sections):
        text = f"The last vehicle of {train.number} is clear of {world.line.name_of(section)}."
        world.emit(
            events.SectionCleared(train.number, section, place.id), text, _near(world, train)
        )


def _sight(world: World, train: Train, mark: Mark) -> None:
    line = world.line
    world.stirred.add(world.driver(train.number))
    if mark.kind == "signal":
        signal = line.signals[mark.id]
        if signal.direction == train.direction and signal.designation == "distant":
            _sighted(world, train, mark.id, line.signal_words(mark.id))
    elif mark.kind == "marker":
        path = sight.ahead_of(world, train, line.signal_sighting)
        for marker in (seen for seen in sight.markers_on(world, path) if seen.id == mark.id):
            text = f"{sight.words_for(world, marker.id)} comes into sight from {train.number}."
            event = events.MarkerSighted(train.number, marker.id, marker.kind)
            world.emit(event, text, alert=[world.driver(train.number)])
    elif mark.kind == "points":
        place = line.locations[line.points[mark.id].location]
        if not place.is_station:
            _sighted(world, train, mark.id, place.name)
    elif mark.kind == "yard_limit" and mark.at == line.locations[mark.id].entry(train.direction):
        _sighted(world, train, mark.id, f"{line.name_of(mark.id)} yard limit")
        if posted := world.posted_at(mark.id):
            world.emit(events.Noted(), f"{train.number} is approaching the yard.", alert=posted)


def _sighted(world: World, train: Train, thing: str, words: str) -> None:
    text = f"{words} comes into sight from {train.number}."
    world.emit(events.Sighted(train.number, thing), text, alert=[world.driver(train.number)])


def _look_out(world: World, train: Train) -> None:
    ahead = () if train.propelling else gaps(world, train, world.now)
    seen = {body: gap for body, gap, _ in ahead if gap <= world.line.sighting}
    if seen.keys() == train.in_sight.keys():
        return
    world.stirred.add(world.driver(train.number))
    train.in_sight = {body: was for body, was in train.in_sight.items() if body in seen}
    for body, gap in seen.items():
        if body not in train.in_sight:
            train.in_sight[body] = Glimpse(world.now, world.room_to_stop(train) <= gap)
            _sighted(world, train, body, sight.words_for(world, body))


def _check_collision(world: World, train: Train) -> None:
    spans = train.spans(world.line, world.now)
    for body, what, others in sight.bodies(world, spans, train.number):
        if not overlaps(spans, others):
            continue
        kmh, occupant = to_kmh(train.speed(world.now)), world.state.occupants.get(body)
        if occupant and occupant.is_met_gently(train, kmh):
            _buffer_up(world, train, occupant, kmh)
            return
        if occupant and occupant.kind == "workgroup":
            text = f"{train.number} runs into the place where {what} is working, at {kmh:.0f} km/h."
            incident(world, events.Incident(train.number, "worksite_entered", body), text)
        else:
            text = f"{train.number} collides with {what} at {round(kmh)} km/h."
            incident(world, events.Incident(train.number, "collision", body), text)


def _buffer_up(world: World, train: Train, occupant: Occupant, kmh: float) -> None:
    train.motion = Motion.standing(world.now)
    train.origin = train.worked_to = occupant.extent(world.now)[train.direction == "up"]
    _stop(world, train)
    text = f"{train.number} buffers up to {occupant.what}."
    world.emit(events.Buffered(train.number, occupant.id, kmh), text, alert=_near(world, train))


def _stop(world: World, train: Train) -> None:
    train.follow(Motion.standing(world.now), world.now)
    train.moving, train.since = False, world.now
    train.set_kmh, train.stop_at = 0, None
    # A train that did pull up has no more excuse in a signal or points that changed too late.
    dropped = (signal.dropped_on for signal in world.state.signals.values())
    for surprised in (*dropped, *(points.sprung_on for points in world.state.points.values())):
        if train.number in surprised:
            surprised.remove(train.number)
    place = train.yard(world.line, world.now)
    where = place.name if place and place.is_station else km_words(train.origin // METRE * METRE)
    text = f"{train.number} comes to a stand at {where}."
    world.emit(events.Stopped(train.number), text, alert=_near(world, train))


def _near(world: World, train: Train) -> list[str]:
    """The driver, and those on the ground who can see the train."""
    place = train.yard(world.line, world.now) or world.yard_outside(train)
    return [world.driver(train.number), *(world.people_at(place.id) if place else ())]
