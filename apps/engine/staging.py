"""Lays a scenario out on its line, and says where it does not fit."""

from random import Random

from apps.engine.errors import SpecError
from apps.engine.goals import OF_A_TRAIN
from apps.engine.kit.system import Kit
from apps.engine.spec.base import require_known
from apps.engine.spec.extension import Setup
from apps.engine.spec.rulebook import RulebookSpec
from apps.engine.spec.scenario import BY_AUTHORITY, ON_FOOT, ScenarioSpec, TrainSpec
from apps.engine.units import METRE, from_km, opposite, sign
from apps.engine.world import physics, sight
from apps.engine.world.authority import Authority
from apps.engine.world.board import SectionRecord, TrainRecord
from apps.engine.world.events import Event
from apps.engine.world.lineside import PointsState, SignalState
from apps.engine.world.motion import Motion
from apps.engine.world.state import SeatState, State
from apps.engine.world.tokens import Box, Staff, Ticket
from apps.engine.world.track import MAIN, Line, overlaps
from apps.engine.world.trains import Train
from apps.engine.world.world import World


def stage(line: Line, scenario: ScenarioSpec, rulebook: RulebookSpec, seed: int) -> World:
    world = World(line, scenario, rulebook, seed, State())
    state = world.state
    state.points = {points: PointsState() for points in line.points}
    state.signals = {signal: SignalState() for signal in line.signals}
    state.registers = {place: [] for place in line.locations}
    state.seats = {seat: SeatState() for seat in world.seats}
    state.board.sections = {section: SectionRecord() for section in line.sections}
    _place_staffs(world)
    for index, spec in enumerate(scenario.trains):
        try:
            _place_train(world, spec)
        except SpecError as error:
            raise error.under("trains", index) from None
    for report in (report for report in scenario.reports if report.when):
        at = None if report.km is None else from_km(report.km)
        record = SectionRecord(report.last_train == "unknown", report.condition, at)
        state.board.sections[report.section] = record
    for slip in (slip for slip in scenario.slips if slip.when):
        state.seats[slip.seat].slips_due.append(slip.kind)
    return world


def check(line: Line, scenario: ScenarioSpec, rulebook: RulebookSpec, kit: Kit) -> None:
    _check_seats(line, scenario, kit)
    for index, duty in enumerate(scenario.exercises):
        require_known(duty, sorted(kit.duties), "duty in force", "exercises", index)
    for section, location in scenario.staffs.items():
        require_known(section, line.sections, "section", "staffs", section)
        require_known(location, line.locations, "location", "staffs", section)
    for index, report in enumerate(scenario.reports):
        require_known(report.section, line.sections, "section", "reports", index, "section")
    roles = {seat.id: seat.role for seat in scenario.seats}
    for index, slip in enumerate(scenario.slips):
        require_known(slip.seat, roles, "seat", "slips", index, "seat")
        open_to = [kind.name for kind in kit.slips.values() if roles[slip.seat] in kind.roles]
        require_known(slip.kind, open_to, f"{roles[slip.seat]}'s slip", "slips", index, "kind")
    world = stage(line, scenario, rulebook, 0)
    _check_work(world, kit)
    Setup.check_all(scenario.setup, kit.extensions, "setup")
    for fits in kit.checks:
        fits(world)
    for index, fault in enumerate(scenario.faults):
        require_known(fault.kind, kit.happenings, "fault", "faults", index, "kind")
        if fault.after:
            require_known(fault.after, sorted(Event.names), "event", "faults", index, "after")
        if fault.of_train:
            require_known(fault.of_train, world.state.trains, "train", "faults", index, "of_train")
        try:
            unknown = kit.happenings[fault.kind].read(fault.model_extra).unknown(world)
        except SpecError as error:
            raise error.under("faults", index) from None
        if unknown:
            raise SpecError(unknown, "faults", index)


def _check_work(world: World, kit: Kit) -> None:
    for index, train in enumerate(world.scenario.trains):
        known = [BY_AUTHORITY, *kit.workings]
        require_known(train.working, known, "working", "trains", index, "working")
    for index, goal in enumerate(world.scenario.goals):
        require_known(goal.until, [*OF_A_TRAIN, *kit.goals], "goal", "goals", index, "until")
        if goal.train:
            require_known(goal.train, world.state.trains, "train", "goals", index, "train")
        elif goal.until in OF_A_TRAIN:
            raise SpecError("'train' is missing", "goals", index)
        for seat in goal.seats:
            require_known(seat, world.seats, "seat", "goals", index, "seats")


def _check_seats(line: Line, scenario: ScenarioSpec, kit: Kit) -> None:
    numbers = [train.number for train in scenario.trains]
    posts, main = [], line.roads[MAIN]
    for index, seat in enumerate(scenario.seats):
        if seat.train:
            require_known(seat.train, numbers, "train", "seats", index, "train")
        if seat.location:
            require_known(seat.location, line.locations, "location", "seats", index, "location")
        for duty in seat.requires:
            require_known(duty, sorted(kit.duties), "duty in force", "seats", index, "requires")
        if seat.km is not None and not main.lo <= from_km(seat.km) <= main.hi:
            raise SpecError(f"{seat.km} km is not on the line", "seats", index, "km")
        post = (seat.role, seat.train, seat.call_sign if seat.role in ON_FOOT else None)
        post = post if post[2] else (seat.role, seat.train, seat.location)
        if post in posts:
            raise SpecError(f"another seat already has this {seat.role}'s post", "seats", index)
        posts.append(post)
    for index, number in enumerate(numbers):
        if ("driver", number, None) not in posts:
            raise SpecError(f"train {number} has no driver's seat", "trains", index)


def _place_staffs(world: World) -> None:
    tokens, sections = world.state.tokens, [s for s in world.line.sections.values() if s.colour]
    dice = Random(f"{world.seed}:staffs")
    for number, section in enumerate(sorted(sections, key=lambda _: dice.random()), start=1):
        at = world.scenario.staffs.get(section.id, section.ends[0])
        tokens.staffs[f"staff-{number}"] = Staff(f"staff-{number}", section.id, "bracket", at)
    tokens.boxes = [Box(s.id, end) for s in sections if s.tickets for end in s.ends]


def _place_train(world: World, spec: TrainSpec) -> None:
    line, length = world.line, spec.length_m * METRE
    for index, stop in enumerate(spec.work):
        if stop.to:
            require_known(stop.to, line.locations, "location", "work", index, "to")
        elif line.section_at(from_km(stop.km or 0)) is None:
            raise SpecError(f"{stop.km} km is not within a section", "work", index, "km")
    if spec.at:
        require_known(spec.at, line.locations, "location", "at")
        place = line.locations[spec.at]
        berths = {str(kind): berth for kind, berth in place.berths.items()}
        berths |= {berth.road: berth for berth in place.more_berths}
        require_known(spec.road, berths, f"road at {place.name} called", "road")
        berth = berths[spec.road]
        if length > berth.length:
            cause = f"the train is longer than the {berth.length // METRE} m road it starts on"
            raise SpecError(cause, "length_m")
        road, head, bounds = berth.road, berth.end(spec.direction), (berth.lo, berth.hi)
    else:
        running = [road.id for road in line.roads.values() if road.is_running_line]
        road, head = spec.road if spec.road in line.roads else MAIN, from_km(spec.km or 0)
        require_known(road, running, "running line", "road")
        tail = head - sign(spec.direction) * length
        section = line.section_at(head)
        if section is None or not section.lo <= tail <= section.hi:
            raise SpecError("the whole train must start within one section", "km")
        bounds = (min(head, tail), max(head, tail))
    train = Train(
        number=spec.number,
        length=length,
        max_kmh=spec.max_kmh,
        power=spec.acceleration / 1000,
        brake=spec.braking / 1000,
        direction=spec.direction,
        origin=head,
        motion=Motion.standing(0),
        worked_to=head,
        roads=[road],
        joints=[],
        bounds=bounds if spec.working == BY_AUTHORITY else (0, line.roads[MAIN].hi + METRE),
        working=spec.working,
        locomotive=spec.locomotive,
    )
    for _, what, spans in sight.bodies(world, train.spans(line, 0), None):
        if overlaps(train.spans(line, 0), spans):
            raise SpecError(f"it would start on top of {what}")
    train.sections = physics.occupied_sections(world, train)
    world.state.trains[train.number] = train
    record = TrainRecord(spec.number, length, spec.direction, spec.at, None, None)
    if spec.at:
        record.road, record.standing = line.roads[road].kind, "in_clear"
        record.plot(0, line.locations[spec.at].at, "standing")
    else:
        record.plot(0, head, "position")
    world.state.board.trains[train.number] = record
    _hand_authority(world, spec, train)


def _hand_authority(world: World, spec: TrainSpec, train: Train) -> None:
    held, line, tokens = spec.authority, world.line, world.state.tokens
    if held is None:
        return
    require_known(held.origin, line.locations, "location", "authority", "origin")
    require_known(held.to, line.locations, "location", "authority", "to")
    section = line.section_between(held.origin, held.to)
    if section is None or line.direction(held.origin, held.to) != spec.direction:
        cause = f"no section runs {spec.direction} from {held.origin} to {held.to}"
        raise SpecError(cause, "authority")
    if section.colour is None:
        raise SpecError("that section has no staff", "authority", "token")
    if spec.at != held.origin and train.sections != [section.id]:
        raise SpecError("the train does not start where its authority does", "authority")
    if (
        spec.at
        and line.route(spec.at, line.roads[train.road].kind, opposite(spec.direction)) is None
    ):
        raise SpecError(f"no train can leave that siding running {spec.direction}", "direction")
    authority = Authority(
        kind="through" if line.locations[held.to].is_station else "siding",
        section=section.id,
        direction=spec.direction,
        token=held.token,
        origin=held.origin,
        to=held.to,
        road=held.road,
        entered=spec.at is None,
    )
    train.take(authority, line, 0)
    world.state.board.trains[train.number].authorise(authority, line, 0)
    # A train that is still at its station has yet to be given its token.
    driver = world.driver(train.number)
    if authority.entered and held.token == "staff":
        staff = tokens.staff_of(section.id)
        if staff.keeping == "hand":
            raise SpecError("another train already carries that staff", "authority", "token")
        staff.keeping, staff.at, staff.read_by = "hand", driver, [driver]
    elif authority.entered and held.token == "ticket":
        ticket = Ticket(tokens.next_ticket_id(), section.id, held.origin, train.number, 0, driver)
        tokens.tickets[ticket.id] = ticket
        if (
            section.id not in world.scenario.staffs
            and tokens.staff_of(section.id).keeping != "hand"
        ):
            tokens.staff_of(section.id).at = held.origin
