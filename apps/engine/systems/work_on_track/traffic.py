"""Trains and their Train Authorities, as Train Control's register has them."""

from dataclasses import dataclass

from apps.engine.spec.base import RoadKind
from apps.engine.systems.train_orders.calls import TrainAuthority
from apps.engine.systems.train_orders.course import Block
from apps.engine.systems.train_orders.holding import holder_of
from apps.engine.systems.train_orders.register import Issue, Movement, OrderRegister
from apps.engine.systems.work_on_track.state import TrackForce, party_of
from apps.engine.systems.work_on_track.terms import Stretch, Terms
from apps.engine.units import Direction, Mm, Ms, sign
from apps.engine.world.track import Line
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Traffic:
    train: str
    seat: str
    is_train: bool
    """Or else a convoy of machines."""
    direction: Direction
    last_known: Mm
    blocks: list[Block]
    """From where it was last reported, to the end of its authorities."""
    authorised: bool
    held: bool
    """Told to stop and remain."""
    wants: Block | None
    """The section beyond its authorities, if it is waiting for that or running towards it."""
    stops: list[tuple[Mm, Ms]]
    """Where its work takes it from here, and when it is due to set out for each."""
    noted: list[tuple[str, RoadKind]]
    """The lines on which its authorities say that track force is working."""
    proved: dict[str, bool]
    """Officers who have reported it going by, and whether each saw its end marker."""

    def claims(self, line: Line, track: Stretch) -> bool:
        return any(track.meets(Stretch(*block.span(line))) for block in self.blocks)

    def is_past(self, spot: Mm) -> bool:
        return (self.last_known - spot) * sign(self.direction) >= 0

    def road_at(self, location: str) -> RoadKind | None:
        return next((b.road for b in self.blocks if b.place == location), None)

    def will_cross(self, track: Stretch) -> bool:
        spots = [self.last_known, *(spot for spot, _ in self.stops)]
        return bool(self.stops) and track.meets(Stretch.between(*spots))

    def comes_back(self, track: Stretch, before: Ms | None) -> bool:
        far, way = track.hi if self.direction == "down" else track.lo, sign(self.direction)
        behind = (due for spot, due in self.stops if (spot - far) * way < 0)
        return any(before is None or due < before for due in behind)


def work_noted(issues: list[Issue]) -> list[tuple[str, RoadKind]]:
    lines = (line for issue in issues for line in TrainAuthority.read(issue.values).clauses)
    return [
        (n.location, n.road) for n in lines if n.kind == "track_force" and n.location and n.road
    ]


def traffic(world: World) -> list[Traffic]:
    return [_traffic(world, one) for one in world.part(OrderRegister).movements.values()]


def _traffic(world: World, movement: Movement) -> Traffic:
    line, force = world.line, world.part(TrackForce)
    live, record = (
        world.part(OrderRegister).live(movement.id),
        world.state.board.trains.get(movement.id),
    )
    since = min((issue.at for issue in live), default=world.now + 1)
    passings = {
        officer: seen
        for officer, party in force.parties.items()
        if (seen := party.passings.get(movement.id))
        and seen.time >= since
        and seen.locomotive == movement.loco
    }
    reports = [(seen.time, seen.at) for seen in passings.values()]
    reports += filter(None, [force.last_seen.get(movement.id)])
    spots = [movement.reported_at(line), *(at for time, at in reports if time >= since)]
    spots += [record.position] if record and record.position is not None else []
    return Traffic(
        train=movement.id,
        seat=movement.seat,
        is_train=not movement.machines,
        direction=movement.direction,
        last_known=max(spots, key=lambda spot: spot * sign(movement.direction)),
        blocks=list(movement.held),
        authorised=bool(live),
        held=bool(record and record.held),
        wants=wanted_by(line, movement, is_running=bool(live)),
        stops=[(line.locations[place].at, due) for place, due in movement.stops],
        noted=work_noted([issue for issue in live if "track_force" in str(issue.values)]),
        proved={officer: seen.end_marker for officer, seen in passings.items()},
    )


def wanted_by(line: Line, movement: Movement, *, is_running: bool) -> Block | None:
    end = movement.end(line)
    if not movement.stops or movement.stops[0][0] == end:
        return None
    way = line.direction(end, movement.stops[0][0])
    section = line.section_from(end, way)
    is_wanted = section and (is_running or movement.asked_at is not None)
    return Block(section.id, None, way) if section and is_wanted else None


def machine_authority(world: World, officer: str) -> Terms | None:
    """The Train Authority that an officer holds for track machines, from their own copy."""
    holder = holder_of(world, officer)
    for copy in holder[1].in_effect if holder else ():
        if (limit := copy.course.limit(world.line)) is not None:
            start = world.line.locations[copy.course.start].entry(copy.course.direction)
            machines = tuple(sorted(name.lower() for name in copy.values.get("machines", ())))
            return Terms("train_authority", start, limit, None, vehicles=machines)
    return None


def held_by(world: World, officer: str) -> Terms | None:
    access = party_of(world, officer).access
    return access.held if access else machine_authority(world, officer)
