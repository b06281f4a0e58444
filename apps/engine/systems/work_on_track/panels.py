"""What the controller, an officer and a driver each know of work on track."""

from dataclasses import dataclass, replace

from apps.engine.spec.base import RoadKind
from apps.engine.spec.scenario import GoalSpec
from apps.engine.systems.train_orders.crews import crew_of
from apps.engine.systems.train_orders.plan import Plan
from apps.engine.systems.work_on_track import pilots
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.closure import obstructions_near, open_emergencies
from apps.engine.systems.work_on_track.spec import (
    CONTROL_EMERGENCY,
    CONTROL_OFFICE,
    is_in_use,
    job_of,
)
from apps.engine.systems.work_on_track.state import Emergency, Party, TrackForce, party_of
from apps.engine.systems.work_on_track.terms import Occupancy, Stretch, Terms
from apps.engine.systems.work_on_track.traffic import Traffic, held_by, traffic, work_noted
from apps.engine.systems.worksites.panels import charges_of
from apps.engine.units import METRE, Mm, Ms, from_metres
from apps.engine.world.trains import Obstruction
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Entry:
    """One work party, in Train Control's book."""

    officer: str
    company: str
    machines: tuple[str, ...]
    """Its vehicles that are not light equipment."""
    pilots: bool
    party: Party


@dataclass(frozen=True, slots=True)
class Slow:
    track: Stretch
    kmh: int
    arranged: dict[str, str]
    """The pilot named to each train."""


@dataclass(frozen=True, slots=True)
class TrackDesk:
    emergency_number: str
    office_number: str
    entries: list[Entry]
    traffic: list[Traffic]
    emergencies: list[Emergency]
    slow: list[Slow]

    def entry(self, officer: str | None) -> Entry | None:
        return next((entry for entry in self.entries if entry.officer == officer), None)


def desk_of(world: World) -> TrackDesk:
    entries = []
    for officer, party in world.part(TrackForce).parties.items():
        job = job_of(world, officer)
        told = Party(
            mobile=party.mobile,
            emergency_contact=party.emergency_contact,
            emergency_number=party.emergency_number,
            request=party.request,
            more_time=party.more_time,
            accesses=[replace(access, worked=False) for access in party.accesses[-1:]],
            passings={seen.locomotive: seen for seen in party.passings.values()},
        )
        entries.append(Entry(officer, job.company, job.machines, job.pilots, told))
    slow = [
        Slow(p.track, p.kmh, {t: c.arranged for t, c in p.crossings.items() if c.arranged})
        for p in world.part(pilots.Pilotage).places.values()
    ]
    emergencies = open_emergencies(world)
    return TrackDesk(CONTROL_EMERGENCY, CONTROL_OFFICE, entries, traffic(world), emergencies, slow)


@system.panel("track_desk")
def track_desk(world: World, seat: str) -> TrackDesk | None:
    return desk_of(world) if world.role(seat) == "controller" and is_in_use(world) else None


@dataclass(frozen=True, slots=True)
class Piloting:
    """A train that is at, or on, slow track where the officer stands."""

    train: str
    moving: bool
    crossing: pilots.Crossing


@dataclass(frozen=True, slots=True)
class TrackJob:
    company: str
    mobile: str
    office: str
    all_hours: str
    booked: Occupancy | None
    breaks_track: tuple[str, ...]
    beside: tuple[str, ...]
    machines: tuple[str, ...]
    convoy_to: str | None
    broken_down: dict[str, Ms]
    party: Party
    held: Terms | None
    closed: list[str]
    """Sections in which an emergency has been called."""
    obstructions: list[Obstruction]
    """In sight."""
    pilots_at: Stretch | None
    piloting: list[Piloting]


@system.panel("track_job")
def track_job(world: World, seat: str) -> TrackJob | None:
    if world.role(seat) != "protection_officer" or not is_in_use(world):
        return None
    job, party, spot = job_of(world, seat), party_of(world, seat), world.spot_of(seat)
    own = [
        replace(
            access,
            terms=access.held,
            overdue=None,
            overdue_since=0,
            delayed=[],
            told=[],
            advices={},
        )
        for access in party.accesses[-1:]
    ]
    charges = {vehicle.id for vehicle in charges_of(world, seat).vehicles}
    places = list(world.part(pilots.Pilotage).places.values())
    near = (
        [] if spot is None else obstructions_near(world, Stretch(spot, spot), world.line.sighting)
    )
    return TrackJob(
        company=job.company,
        mobile=job.mobile,
        office=job.office,
        all_hours=job.all_hours,
        booked=job.booked,
        breaks_track=job.breaks_track,
        beside=job.beside,
        machines=job.machines,
        convoy_to=next((c.to for c in world.setup(Plan).convoys if c.seat == seat), None),
        broken_down={k: at for k, at in world.part(TrackForce).broken_down.items() if k in charges},
        party=replace(party, accesses=own, sprung_on=[]),
        held=held_by(world, seat),
        closed=[one.section for one in open_emergencies(world) if one.at is not None],
        obstructions=near,
        pilots_at=places[0].track if places and job.pilots else None,
        piloting=[one for place in places if place.has(spot) for one in _in_sight(world, place)],
    )


def _in_sight(world: World, place: pilots.SlowPlace) -> list[Piloting]:
    found = []
    for train in world.trains():
        crossing = place.crossings.get(train.number) or pilots.Crossing()
        room = train.distance_to(place.entry(train), world.now)
        if crossing.entered or 0 <= room <= world.line.signal_sighting:
            found.append(Piloting(train.number, train.moving, crossing))
    return found


@dataclass(frozen=True, slots=True)
class AdjacentWork:
    """Noted on a Train Authority, and still ahead of the train."""

    location: str
    road: RoadKind
    officer: str
    all_clear: bool


@dataclass(frozen=True, slots=True)
class SlowAhead:
    entry: Mm
    kmh: int
    arranged: str | None
    pilot: str | None
    entered: bool
    stopped: bool


@dataclass(frozen=True, slots=True)
class WorkAhead:
    adjacent: list[AdjacentWork]
    slow: SlowAhead | None


@system.panel("work_ahead")
def work_ahead(world: World, seat: str) -> WorkAhead | None:
    if world.role(seat) != "driver" or not is_in_use(world):
        return None
    train, slow = world.train_of(seat), None
    if passage := pilots.passage_of(world, train):
        (place, crossing), warning = passage, from_metres(world.figure("restriction_warning_m"))
        if crossing.arranged or train.distance_to(place.entry(train), world.now) <= warning:
            said = crossing.arranged, crossing.pilot, crossing.entered, crossing.stopped
            slow = SlowAhead(place.entry(train), place.kmh, *said)
    return WorkAhead(adjacent_work(world, train.number), slow)


def adjacent_work(world: World, number: str) -> list[AdjacentWork]:
    crew, train, found = crew_of(world, number), world.state.trains[number], []
    copies = [copy for copy in crew.live if "track_force" in str(copy.values)] if crew else []
    for location, road in work_noted(copies):
        for officer, party in world.part(TrackForce).parties.items():
            terms = party.accesses[-1].terms if party.accesses else None
            berth = terms.berth(world.line) if terms else None
            if terms and berth and (berth.location, berth.kind) == (location, road):
                near = terms.limits.lo if train.direction == "down" else terms.limits.hi
                # The head is a millimetre past a spot when it is judged to have reached it.
                if train.distance_to(near, world.now) > -METRE:
                    found.append(AdjacentWork(location, road, officer, number in party.all_clear))
    return found


@system.goal
def track_handed_back(world: World, goal: GoalSpec) -> bool:
    """The officer named by `of` has finished, and holds nothing. With no `of`, every officer."""
    return all(
        _has_finished(world, officer)
        for officer in ([goal.of] if goal.of else world.part(TrackForce).parties)
    )


def _has_finished(world: World, officer: str) -> bool:
    charges = charges_of(world, officer)
    for convoy in (c for c in world.setup(Plan).convoys if c.seat == officer and c.to):
        place = world.line.locations[convoy.to or ""]
        spots = [vehicle.at for vehicle in charges.vehicles]
        if not Stretch(place.lo, place.hi).holds(Stretch.between(*spots)):
            return False
    return charges.is_finished and held_by(world, officer) is None
