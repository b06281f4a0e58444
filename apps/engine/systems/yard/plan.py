"""What follows from a scene: what is in a movement's way, and whether vehicles are safe."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil
from typing import Final, Literal, TypeAlias

from apps.engine.kit.view import View
from apps.engine.systems.yard.base import length
from apps.engine.systems.yard.routes import lies_to, turnouts_into
from apps.engine.systems.yard.scene import Scene, scene_of
from apps.engine.systems.yard.spec import GradeSpec
from apps.engine.systems.yard.state import Between, Crossing, Gear, Locomotive, Rake, Wagon
from apps.engine.units import METRE, Direction, Mm, from_km, opposite, sign
from apps.engine.world.sight import Path, follow
from apps.engine.world.track import Lie, Span, overlaps
from apps.engine.world.world import World

ABREAST: Final[Mm] = 20 * METRE
"""Someone no further than this behind the leading vehicle is still with it."""
OFF_THE_END: Final[Mm] = 10 * METRE
"""How far short of the end of its road an admitted train stands."""

ThingKind: TypeAlias = Literal["rake", "blocked", "gear", "buffer", "signal", "crossing"]


@dataclass(frozen=True, slots=True)
class Thing:
    kind: ThingKind
    id: str
    what: str
    at: Mm


@dataclass(frozen=True, slots=True)
class Joint:
    """What meets at the end of a vehicle."""

    at: Mm
    locomotive: Locomotive | None = None
    index: int = 0
    """How many of its wagons are on the locomotive's side."""
    rake: Rake | None = None
    """One that ends here."""


class Plan:
    def __init__(self, source: World | View, scene: Scene) -> None:
        self.source, self.scene, self.line = source, scene, source.line
        self.yard, self.facility, self.bodies = scene.yard, scene.facility, scene.bodies

    @classmethod
    def of(cls, world: World) -> "Plan":
        return cls(world, scene_of(world))

    def length(self, figure: str) -> Mm:
        return length(self.source, figure)

    def name(self, road: str) -> str:
        name = self.line.roads[road].name
        return name if name[0].isupper() else f"the {name}"

    def path(
        self, train: str, direction: Direction, distance: Mm, lies: dict[str, Lie] | None = None
    ) -> Path:
        road, at = self.bodies[train].end(direction)
        known = self.scene.lies | (lies or {})
        return follow(self.line, lambda p: known.get(p, "normal"), road, at, direction, distance)

    def claims(self, pieces: list[Span]) -> list[Span]:
        return [span for piece in pieces for span in self.line.claim(*piece)]

    def fouls_running_line(self, pieces: list[Span]) -> bool:
        return any(road not in self.facility.roads for road, _, _ in self.claims(pieces))

    def is_in_facility(self, train: str) -> bool:
        return any(road in self.facility.roads for road, _, _ in self.bodies[train].pieces)

    def along(self, train: str, path: Path) -> list[Thing]:
        """Everything that a movement would meet, nearest first."""
        things = [*self._bodies_on(train, path), *self._fixtures_on(path)]
        road = self.line.roads[path.pieces[-1][0]]
        end = road.hi if path.direction == "down" else road.lo
        if path.covers(road.id, end):
            things.append(Thing("buffer", road.id, "the buffer stop", end))
        return sorted(things, key=lambda thing: path.distance(thing.at))

    def _bodies_on(self, train: str, path: Path) -> Iterator[Thing]:
        claimed = self.claims(path.pieces)
        for name, body in self.bodies.items():
            if name != train and (shared := overlaps(claimed, self.claims(body.pieces))):
                at = min((end for _, *ends in shared for end in ends), key=path.distance)
                rake, (road, end) = self.yard.rakes.get(name), body.end(opposite(path.direction))
                if rake and rake.flags:
                    yield Thing("blocked", name, f"{body.what}, under a red flag", at)
                elif rake and path.covers(road, end) and not body.moving:
                    yield Thing("rake", name, body.what, end)
                else:
                    yield Thing("blocked", name, body.what, at)

    def _fixtures_on(self, path: Path) -> Iterator[Thing]:
        for gear in self.yard.gear.values():
            if path.covers(gear.road, gear.at):
                yield Thing("gear", gear.id, gear.what, gear.at)
        for stop in self.yard.signs.values():
            if path.covers(stop.road, stop.at):
                yield Thing("blocked", stop.id, "a stop sign", stop.at)
        for crossing in self.yard.crossings.values():
            if any(path.covers(road, crossing.at) for road in crossing.roads):
                yield Thing("crossing", crossing.id, crossing.name, crossing.at)
        for signal in self.line.signals_at(self.facility.location):
            if signal.direction == path.direction and path.covers(signal.road, signal.at):
                yield Thing("signal", signal.id, f"signal {signal.id}", signal.at)

    def wrong_points(self, path: Path, road: str | None) -> list[tuple[str, bool]]:
        """Each set on a path that is not right for a road, and whether it trails."""
        wanted = lies_to(self.line, path.pieces[0][0], path.start, path.direction, road) or {}
        wrong = []
        for points, needed in path.points:
            if (lie := self.scene.lies.get(points.id)) is None:
                continue
            if lie != (needed or (wanted.get(points.id) if road else lie)):
                wrong.append((points.id, needed is not None))
        return wrong

    def wrong_gauge(self, locomotive: Locomotive, path: Path) -> str | None:
        gauges, own = self.facility.gauges, locomotive.gauge
        return next((road for road, _, _ in path.pieces if gauges.get(road, own) != own), None)

    def can_watch(self, at: Mm, train: str, direction: Direction, after: Mm = 0) -> bool:
        """Whether someone has a proper view of a movement, once it has gone some way further."""
        body, locomotive = self.bodies[train], self.yard.locomotives[train]
        sight = min(self.length("shunter_sight_m"), self.line.sighting)
        at -= sign(direction) * after
        if direction != locomotive.side or not locomotive.wagons:
            return body.gap_to(at) <= sight
        return -ABREAST <= (at - body.end(direction)[1]) * sign(direction) <= sight

    def is_seen_from_cab(self, at: Mm, train: str) -> bool:
        return abs(at - self.cab(train)) <= self.line.sighting

    def cab(self, train: str) -> Mm:
        return self.bodies[train].end(opposite(self.yard.locomotives[train].side))[1]

    def end_of(self, vehicle: str, end: Direction) -> Mm:
        return self.scene.extents[vehicle][end == "down"]

    def body_of(self, vehicle: str) -> str:
        hauler, rake = self.yard.hauler_of(vehicle), self.yard.rake_of(vehicle)
        return hauler.train if hauler else rake.id if rake else vehicle

    def road_of(self, vehicle: str) -> str:
        """Of a detached vehicle."""
        return self.bodies[self.body_of(vehicle)].pieces[0][0]

    def is_stood_on(self, gear: Gear) -> bool:
        return any(body.covers(gear.road, gear.at) for body in self.bodies.values())

    def gap(self, one: str, other: str) -> Mm | None:
        """Between two bodies that face each other on a road."""
        near, far = sorted((self.bodies[one], self.bodies[other]), key=lambda body: body.lo)
        (road, at), (other_road, other_at) = near.end("down"), far.end("up")
        return other_at - at if road == other_road and one != other else None

    def touching(self, locomotive: Locomotive) -> Rake | None:
        end, facing = self.bodies[locomotive.train].end(locomotive.side), opposite(locomotive.side)
        rakes = self.yard.rakes.values()
        return next((rake for rake in rakes if self.bodies[rake.id].end(facing) == end), None)

    def joint(self, place: Between) -> Joint:
        at = self.end_of(place.vehicle, place.end)
        if hauler := self.yard.hauler_of(place.vehicle):
            index = hauler.wagons.index(place.vehicle) + (place.end == hauler.side)
            rake = self.touching(hauler) if index == len(hauler.wagons) else None
            return Joint(at, hauler, index, rake)
        rake = self.yard.rake_of(place.vehicle)
        if rake is None or self.bodies[rake.id].end(place.end)[1] != at:
            return Joint(at)
        for one in self.yard.locomotives.values():
            if one.side != place.end and self.touching(one) is rake:
                return Joint(at, one, len(one.wagons), rake)
        return Joint(at, rake=rake)

    def endangering(self, place: Between) -> Locomotive | None:
        """The locomotive that is coupled to these vehicles, or too close to them to be ignored."""
        if hauler := self.yard.hauler_of(place.vehicle):
            return hauler
        rake, least = self.body_of(place.vehicle), self.length("vehicle_gap_m")
        gaps = ((one, self.gap(one.train, rake)) for one in self.yard.locomotives.values())
        return next((one for one, gap in gaps if gap is not None and gap < least), None)

    def grade_under(self, body: str) -> GradeSpec | None:
        lo, hi = self.bodies[body].lo, self.bodies[body].hi
        for grade in self.facility.grades:
            start, end = sorted(map(from_km, grade.between))
            if start < hi and lo < end:
                return grade
        return None

    def handbrakes_needed(self, body: str, wagons: int) -> int:
        figure = "wagons_per_handbrake" + ("_on_grade" if self.grade_under(body) else "")
        return ceil(wagons / max(1, self.source.figure(figure)))

    def is_held(self, rake: Rake) -> bool:
        """As far as can be told by looking."""
        wagons = self.yard.of(rake.wagons)
        applied = sum(wagon.handbrake and wagon.holds is not False for wagon in wagons)
        is_chocked = any(wagon.chocked for wagon in wagons)
        return is_chocked or applied >= self.handbrakes_needed(rake.id, len(wagons))

    def insecurity(self, body: str, wagons: list[Wagon]) -> str | None:
        """Why vehicles cannot be said to be secured."""
        needed = self.handbrakes_needed(body, len(wagons))
        applied = [wagon for wagon in wagons if wagon.handbrake]
        tested = [wagon for wagon in applied if wagon.holds is not None]
        if len(applied) < needed:
            return f"with too few handbrakes on ({len(applied)} of {needed})"
        if len(tested) < needed:
            return "with handbrakes untested"
        if sum(bool(w.holds) for w in tested) < needed and not any(w.chocked for w in wagons):
            return "with a handbrake that does not hold, and no chocks"
        return None

    def open_to_movements(self, road: str) -> list[str]:
        """The points that lead a movement into a road."""
        return [p for p in turnouts_into(self.line, road) if self.scene.lies.get(p) == "reverse"]

    def is_shunted(self, road: str) -> bool:
        """A locomotive stands on it, or has been called onto it."""
        return any(
            (one.shunter and any(on == road for on, _, _ in self.bodies[one.train].pieces))
            or (one.move and one.move.road == road)
            or (one.admission and one.admission.road == road and not one.admission.arrived_at)
            for one in self.yard.locomotives.values()
        )

    def running_line_points(self) -> list[str]:
        points = self.line.points_at(self.facility.location)
        return [one.id for one in points if one.through not in self.facility.roads]

    def is_safeguard_in_use(self, derail: Gear | None = None) -> bool:
        """A movement over running-line points, or over a derail, is not yet complete."""
        road = self.line.roads[derail.road] if derail else None
        is_inner = road is not None and any(one in self.facility.roads for one in road.joins)
        for one in self.yard.locomotives.values():
            body = self.bodies[one.train]
            if derail and (body.covers(derail.road, derail.at) or self.is_awaited_at(derail)):
                return True
            if derail and is_inner:
                if one.shunter and any(on == derail.road for on, _, _ in body.pieces):
                    return True
            elif self._is_out(one):
                return True
        return False

    def _is_out(self, one: Locomotive) -> bool:
        if one.shunter is None:
            return one.admission is not None and one.admission.arrived_at is None
        pieces = self.bodies[one.train].pieces
        return self.fouls_running_line(pieces + (self.ahead(one).pieces if one.move else []))

    def ahead(self, one: Locomotive) -> Path:
        """What is left of the movement that a locomotive has been given."""
        direction = one.move.direction if one.move else one.side
        head = self.bodies[one.train].end(direction)[1]
        left = (one.move.end - head) * sign(direction) if one.move else 0
        return self.path(one.train, direction, max(0, left))

    def stopping_place(self, one: Locomotive, road: str | None) -> Mm:
        place, direction = self.line.locations[self.facility.location], opposite(one.side)
        berth = place.berth_on(road or "main") or place.berths["main"]
        return berth.end(direction) - sign(direction) * OFF_THE_END

    def way_in(self, one: Locomotive, road: str | None, lies: dict[str, Lie] | None = None) -> Path:
        direction = opposite(one.side)
        left = self.stopping_place(one, road) - self.bodies[one.train].end(direction)[1]
        return self.path(one.train, direction, max(0, left * sign(direction)), lies)

    def committed(self, one: Locomotive) -> tuple[Path, str | None] | None:
        """The way that a movement or an arrival has been given and has yet to go, and its road."""
        if one.move:
            return self.ahead(one), one.move.road
        if one.admission and one.admission.arrived_at is None:
            return self.way_in(one, one.admission.road), one.admission.road
        return None

    def is_awaited_at(self, gear: Gear) -> bool:
        ways = filter(None, map(self.committed, self.yard.locomotives.values()))
        return any(path.covers(gear.road, gear.at) for path, _ in ways)

    def is_looking_out(self, seat: str, vehicle: str) -> bool:
        at, near = self.scene.people.get(seat), self.length("stop_short_m")
        lo, hi = self.scene.extents[vehicle]
        return at is not None and lo - near <= at <= hi + near

    def is_blocked(self, crossing: Crossing, body: str) -> bool:
        return any(self.bodies[body].covers(road, crossing.at) for road in crossing.roads)

    def far_end_party(self, one: Locomotive, path: Path) -> Locomotive | None:
        """Another locomotive at the other end of vehicles that this one is coming to."""
        near = self.length("stop_short_m")
        rakes = [thing.id for thing in self.along(one.train, path) if thing.kind == "rake"][:1]
        for other in self.yard.locomotives.values():
            gaps = (self.gap(other.train, rake) for rake in rakes if other.side != one.side)
            if other.shunter and any(gap is not None and gap <= near for gap in gaps):
                return other
        return None
