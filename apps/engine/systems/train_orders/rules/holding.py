"""A driver's duties to the authorities held: taking them down, keeping to them, ending them."""

from apps.engine.goals import NEAR_ENOUGH
from apps.engine.kit.findings import Broken, Done, Findings, Kept, Owed, judged
from apps.engine.kit.phrases import ReadBackHeard, Told
from apps.engine.systems.general import phrases
from apps.engine.systems.general.effects import awaited_authority
from apps.engine.systems.general.rules.assurances import untruth_in
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.train_orders import calls
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.course import Block
from apps.engine.systems.train_orders.crews import Crew, crew_in, crew_of
from apps.engine.systems.train_orders.holding import road_under
from apps.engine.systems.train_orders.plan import Plan
from apps.engine.systems.train_orders.recording import given_up_by, kept_on_cancelling
from apps.engine.systems.train_orders.register import Issue, OrderRegister, numbered
from apps.engine.systems.train_orders.territory import Territory
from apps.engine.units import Mm, opposite, sign
from apps.engine.world import events
from apps.engine.world.track import Line
from apps.engine.world.trains import Train
from apps.engine.world.world import World


@system.rule("DR-06")
def writes_only_at_a_stand(world: World, heard: ReadBackHeard[calls.TrainAuthority]) -> Findings:
    number = world.seats[heard.receiver].train
    if number in world.setup(Plan).driver_only:
        took = f"{world.person(heard.receiver)}, working alone, took down a Train Authority"
        fault = f"{took} on the move." if world.train_of(heard.receiver).moving else None
        yield judged(heard.receiver, fault, f"{took} at a stand.")


@system.rule("AS-04")
def takes_the_line_named(world: World, event: events.PointsPassed) -> Findings:
    train, points = world.state.trains[event.train], world.line.points[event.points]
    is_sprung = event.train in world.state.points[points.id].sprung_on
    if crew_of(world, event.train) is None or not event.facing or is_sprung:
        return
    if train.route.get(points.id, event.lie) != event.lie:
        taken = f"{world.line.roads[train.road].name} at {world.line.name_of(points.location)}"
        message = f"{train.number} took the {taken}, against its Train Authority."
        yield Broken(world.driver(train.number), message, f"{train.number} trip {train.trip}")


@system.rule("AS-04")
def stops_within_its_authority(world: World, event: events.Stopped) -> Findings:
    crew, train = crew_of(world, event.train), world.state.trains[event.train]
    for copy in crew.in_effect if crew else ():
        limit, berth = copy.course.limit(world.line), train.berth(world.line, world.now)
        room = -1 if limit is None else train.distance_to(limit, world.now)
        if room >= 0 and (room <= NEAR_ENOUGH or (berth and berth.location == copy.course.to)):
            message = f"{train.number} stopped within the limit of Train Authority {copy.number}."
            kept = Kept(world.driver(train.number), message, f"{train.number} trip {train.trip}")
            yield from kept_unless_broken(world, "AS-04", kept)


def is_clear_of(line: Line, extent: tuple[Mm, Mm], block: Block) -> bool:
    rear = extent[block.direction == "up"]
    return (rear - block.far_end(line)) * sign(block.direction) >= 0


@system.rule("AS-08")
def frees_only_track_that_it_has_left(
    world: World,
    told: Told[phrases.Arrived] | Told[phrases.SectionClear] | Told[calls.ClearThrough],
) -> Findings:
    movement, report = world.part(OrderRegister).held_by(told.sender), told.phrase
    if movement is None or movement.machines:
        return
    is_arrival = isinstance(report, phrases.Arrived)
    if (
        isinstance(report, phrases.Arrived)
        and report.standing != "foul"
        and untruth_in(world, report)
    ):
        return  # The general rule has charged it.
    extent, freed = world.train_of(told.sender).extent(world.now), given_up_by(movement, report)
    said = f"{world.person(told.sender)} reported clear"
    if still := next((b for b in freed if not is_clear_of(world.line, extent, b)), None):
        place = world.line.name_of(still.place)
        yield Broken(told.sender, f"{said} of {place} before the last vehicle was.")
    elif freed and not is_arrival:
        yield Kept(told.sender, f"{said} of {world.line.name_of(freed[-1].place)}, and it was.")


def unfinished(line: Line, extent: tuple[Mm, Mm], crew: Crew, copy: Issue) -> str | None:
    """Why an authority cannot be fulfilled yet."""
    course = copy.course
    if copy not in crew.in_effect:
        return "before it had come into effect"
    if course.to:
        place, road, way = (
            line.locations[course.to],
            course.road_at(course.to),
            sign(course.direction),
        )
        rear, front = extent[::way]
        if road and (rear - place.berths[road].end(opposite(course.direction))) * way < 0:
            return f"before the whole train was in clear at {place.name}"
        if (place.entry(course.direction) - front) * way > NEAR_ENOUGH:
            return f"before the train had reached {place.name}"
    pending = (m for m in crew.meetings if m.serial == copy.serial and m.is_pending)
    return next((f"before it had met {m.train}, loco {m.loco}" for m in pending), None)


@system.rule("AS-08")
def fulfils_only_what_is_done(world: World, told: Told[calls.FulfilTrainAuthority]) -> Findings:
    crew = crew_in(world, told.sender)
    if crew is None or (copy := numbered(crew.copies, told.phrase.number)) is None:
        return
    train = world.train_of(told.sender)
    fault = unfinished(world.line, train.extent(world.now), crew, copy)
    berth, course = train.berth(world.line, world.now), copy.course
    if (
        berth
        and berth.location == course.to
        and course.roads.get(berth.location, berth.kind) != berth.kind
    ):
        fault = fault or (
            None if berth.location in crew.shunted else "from a line that it did not name"
        )
    did = f"{world.person(told.sender)} fulfilled Train Authority {copy.number}"
    yield judged(told.sender, fault and f"{did} {fault}.", f"{did} once it was carried out.")


def can_give_up(world: World, train: Train, serial: int) -> bool:
    """It is still on track that Train Control will go on holding for it, and can stay there."""
    register = world.part(OrderRegister)
    kept = kept_on_cancelling(register.movements[train.number], register.issues[serial])
    reach = train.head(world.now) + train.way * (world.room_to_stop(train) if train.moving else 0)
    return any(lo <= reach <= hi for lo, hi in (block.span(world.line) for block in kept))


@system.rule("AS-08")
def gives_up_only_unused_track(
    world: World, heard: ReadBackHeard[calls.CancelTrainAuthority]
) -> Findings:
    crew = crew_in(world, heard.receiver)
    copy = numbered(crew.copies, heard.phrase.number) if crew else None
    if copy and not can_give_up(world, world.train_of(heard.receiver), copy.serial):
        gave = f"{world.person(heard.receiver)} gave up Train Authority {copy.number}"
        message = f"{gave} while on its track, beyond the place last reported."
        yield Broken(heard.receiver, message, f"call {heard.call.id}")


@system.rule("AS-07")
def waits_for_the_named_train(world: World, event: events.Running) -> Findings:
    crew, train = crew_of(world, event.train), world.state.trains[event.train]
    if crew is None or not crew.meetings or (place := train.yard(world.line, world.now)) is None:
        return
    main = place.berths.get("main")
    if main is None or train.distance_to(main.end(train.direction), world.now) >= 0:
        return
    courses = (copy.course for copy in crew.copies if copy.status != "cancelled")
    goes_on = any(place.id in course.places(world.line)[:-1] for course in courses)
    # Within the yard, an overrun or a shunt is not yet a departure.
    if not train.sections and (not goes_on or crew.may_shunt(place.id)):
        return
    if train.distance_to(place.entry(opposite(train.direction)), world.now) >= 0 and not goes_on:
        return
    driver = world.driver(train.number)
    for meeting in (m for m in crew.meetings_at(place.id) if m.loco):
        left = f"{train.number} left {place.name}"
        matter = f"{train.number} {meeting.train} {meeting.since}"
        if meeting.met_at is None:
            yield Broken(driver, f"{left} before {meeting.train} was there complete.", matter)
        elif meeting.is_pending:
            seen = f"locomotive {meeting.loco_seen}, where its authority named {meeting.loco}"
            yield Broken(driver, f"{left} after meeting {seen}.", matter)
        else:
            yield Kept(
                driver, f"{left} only after meeting {meeting.train}, loco {meeting.loco}.", matter
            )


def _bunker_under(world: World, train: Train) -> str | None:
    berth = road_under(world, train) if crew_of(world, train.number) else None
    is_bunker = berth and berth.location in world.features(Territory).bunker_sidings
    return berth.location if berth and is_bunker and berth.kind == "siding" else None


@system.rule("CX-09")
def owes_word_from_the_bunker(world: World, event: events.Stopped) -> Findings:
    train, crew = world.state.trains[event.train], crew_of(world, event.train)
    place = _bunker_under(world, train)
    if crew and place and train.standing(world.line, world.now) == "in_clear":
        first = world.part(OrderRegister).movements[train.number].held[0]
        if first.place != place and any(copy.course.to == place for copy in crew.live):
            message = f"{train.number} never reported in clear in the bunker siding."
            within = world.period("cross_report_s")
            yield Owed(world.driver(train.number), train.number, message, within, renew=False)


@system.rule("CX-09")
def reports_in_clear(
    world: World, told: Told[phrases.Arrived] | Told[calls.FulfilTrainAuthority]
) -> Findings:
    report, number = told.phrase, world.seats[told.sender].train
    is_clear = not isinstance(report, phrases.Arrived) or (
        (report.train, report.road, report.standing) == (number, "siding", "in_clear")
    )
    if number and is_clear:
        yield Done(number, f"{number} reported in clear and complete in the bunker siding.")


@system.rule("CX-09")
def stays_in_the_bunker(world: World, event: events.BoundsPassed) -> Findings:
    train = world.state.trains[event.train]
    place = _bunker_under(world, train)
    is_outward = place and world.line.route(place, "siding", opposite(train.direction))
    if is_outward and awaited_authority(world, train) is None:
        message = f"{train.number} passed the bunker siding's clearance point with no authority."
        yield Broken(world.driver(train.number), message, f"{train.number} {train.trip}")


@system.rule("CX-09")
def leaves_the_bunker_on_authority(world: World, event: events.PointsPassed) -> Findings:
    points, crew = world.line.points[event.points], crew_of(world, event.train)
    is_bunker = points.location in world.features(Territory).bunker_sidings
    is_leaving = world.line.roads[points.branch].kind == "siding" and not event.facing
    if crew and is_bunker and is_leaving and event.lie == "reverse":
        train = world.state.trains[event.train]
        if any(c.course.start == points.location and c.course.leaves for c in crew.in_effect):
            message = f"{train.number} left the bunker siding on a new Train Authority."
            yield Kept(world.driver(train.number), message, f"{train.number} {train.trip}")
