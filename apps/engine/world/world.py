"""The world: a line, its changing state, who is where, and the way that events leave it."""

import hashlib
import json
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Final, TypeVar

from apps.engine.spec.base import Role
from apps.engine.spec.extension import Features, Setup
from apps.engine.spec.rulebook import RulebookSpec
from apps.engine.spec.scenario import ScenarioSpec, SeatSpec, TrainSpec
from apps.engine.units import DAY, METRE, MINUTE, Mm, Ms, from_km, from_seconds, since_midnight
from apps.engine.world.events import Event, Record
from apps.engine.world.lineside import Aspect, Marker
from apps.engine.world.motion import braking_distance
from apps.engine.world.state import State, Timer
from apps.engine.world.track import Line, Location, Mark
from apps.engine.world.trains import Train

T = TypeVar("T")
S = TypeVar("S", bound=Setup)
F = TypeVar("F", bound=Features)

WALKING_DISTANCE: Final[Mm] = 100 * METRE
"""A crew standing this close to a yard limit can walk in."""


class World:
    def __init__(
        self, line: Line, scenario: ScenarioSpec, rulebook: RulebookSpec, seed: int, state: State
    ) -> None:
        self.line = line
        self.scenario = scenario
        self.rulebook = rulebook
        self.seed = seed
        self.state = state
        self.seats: dict[str, SeatSpec] = {seat.id: seat for seat in scenario.seats}
        self.parts: dict[type, Any] = {}
        self.listener: Callable[[Event], None] = lambda _event: None
        self.records: list[Record] = []
        self.seen: dict[tuple[object, str], tuple[Ms | None, Any]] = {}
        self.stirred: set[str] = set()
        """Seats that have seen or heard something new."""
        self.surveyed: dict[str, tuple[object, Any]] = {}
        """Each yard's routes as last worked out, with what they were worked out from."""
        self._read: dict[type, Any] = {}
        self._drivers = {seat.train: seat.id for seat in scenario.seats if seat.train}
        self._signallers = {s.location: s.id for s in scenario.seats if s.role == "signaller"}

    @property
    def now(self) -> Ms:
        return self.state.now

    def part(self, kind: type[T]) -> T:
        """A system's own state."""
        found: T = self.parts[kind]
        return found

    def setup(self, kind: type[S]) -> S:
        """A system's part of the scenario. It may hold secrets, so it is never part of a view."""
        if kind not in self._read:
            self._read[kind] = kind.read(self.scenario.setup.get(kind.key, {}))
        found: S = self._read[kind]
        return found

    def features(self, kind: type[F]) -> F:
        """A system's part of the layout, which everyone knows."""
        if kind not in self._read:
            self._read[kind] = kind.read(self.line.features.get(kind.key, {}))
        found: F = self._read[kind]
        return found

    @cached_property
    def marks(self) -> list[Mark]:
        """The line's own marks and the markers that stand now, in kilometre order."""
        placed = (Mark(marker.at, "marker", marker.id) for marker in self.state.markers.values())
        return sorted((*self.line.marks, *placed), key=lambda mark: mark.at)

    def place(self, marker: Marker) -> None:
        """Put up a marker, in place of any with its id."""
        marker.since = self.now
        self.lift(marker.id)
        self.state.markers[marker.id] = marker
        self.show(marker.id, marker.shows)

    def lift(self, marker: str) -> None:
        self.state.markers.pop(marker, None)
        self.__dict__.pop("marks", None)
        self.seen.clear()

    def show(self, marker: str, shows: str) -> None:
        """Change what a marker shows, and make any driver who can see it look up."""
        found = self.state.markers[marker]
        found.shows = shows
        self.seen.clear()
        for train in self.trains() if found.visible else ():
            if 0 <= train.distance_to(found.at, self.now) <= self.line.signal_sighting:
                self.stirred.add(self.driver(train.number))

    def figure(self, name: str) -> float:
        return self.rulebook.figures[name]

    def period(self, name: str) -> Ms:
        return from_seconds(self.figure(name))

    def time_of_day(self, at: Ms) -> str:
        hours, minutes = divmod((self.scenario.clock_start + at) % DAY // MINUTE, 60)
        return f"{hours:02}:{minutes:02}"

    def when(self, time_of_day: str) -> Ms:
        """The nearest moment with this time of day: 00:20, said at 23:50, is 30 minutes off."""
        offset = since_midnight(time_of_day) - self.scenario.clock_start - self.now
        return self.now + (offset + DAY // 2) % DAY - DAY // 2

    def emit(
        self, event: Event, text: str, to: Iterable[str] = (), alert: Iterable[str] = ()
    ) -> None:
        """Record an event, then let rules and systems hear of it."""
        self.record(event.name, text, event.data(), to, alert)
        self.listener(event)

    def record(
        self,
        kind: str,
        text: str,
        data: dict[str, Any],
        to: Iterable[str] = (),
        alert: Iterable[str] = (),
    ) -> None:
        state = self.state
        state.seq += 1
        alerts = tuple(sorted(set(alert)))
        audience = tuple(sorted({*to, *alerts}))
        line = json.dumps([state.digest, state.now, kind, text, audience, data], sort_keys=True)
        state.digest = hashlib.sha256(line.encode()).hexdigest()
        self.records.append(Record(state.seq, state.now, kind, text, audience, alerts, data))
        self.stirred.update(audience)

    def schedule(self, delay: Ms, kind: str, values: dict[str, Any]) -> None:
        self.state.timers.append(Timer(self.now + delay, kind, values))

    def trains(self) -> list[Train]:
        """Trains that occupy track in their own right."""
        return [train for train in self.state.trains.values() if train.hauled_by is None]

    def on_track(self, train: str) -> Train:
        """A train, or the one that it has become part of."""
        return self.state.trains[self.state.trains[train].hauled_by or train]

    def timetable(self, train: str) -> TrainSpec:
        return next(spec for spec in self.scenario.trains if spec.number == train)

    def train_of(self, seat: str) -> Train:
        return self.state.trains[self.seats[seat].train or ""]

    def driver(self, train: str) -> str:
        return self._drivers[train]

    def signaller(self, location: str) -> str | None:
        """Who attends a location. With nobody, it is unattended."""
        return self._signallers.get(location)

    def role(self, seat: str | None) -> Role | None:
        return self.seats[seat].role if seat in self.seats else None

    def in_role(self, role: Role) -> list[str]:
        return [seat.id for seat in self.seats.values() if seat.role == role]

    def call_sign(self, seat: str) -> str:
        spec = self.seats[seat]
        if named := spec.call_sign or spec.train:
            return named
        if spec.location and spec.role != "protection_officer":
            return f"{self.line.name_of(spec.location)} {spec.role}"
        return "Train Control" if spec.role == "controller" else spec.role.replace("_", " ").title()

    def person(self, seat: str) -> str:
        """A seat's holder, as the subject of a sentence."""
        spec = self.seats[seat]
        if spec.train:
            return f"The driver of {spec.train}"
        if spec.role == "controller":
            return self.call_sign(seat)
        return f"The {self.call_sign(seat)}"

    def working(self, seat: str) -> str | None:
        """The method that a driver's train is under. None for any other seat."""
        train = self.seats[seat].train
        return self.state.trains[train].working if train else None

    def spot_of(self, seat: str) -> Mm | None:
        """Where someone is along the line. None at a desk, or on the way to somewhere."""
        spec, state = self.seats[seat], self.state.seats[seat]
        if aboard := spec.train or state.riding:
            return (self.state.occupants.get(aboard) or self.on_track(aboard)).head(self.now)
        if state.at is not None:
            return state.at if state.arrives is None else None
        if spec.location:
            return self.line.locations[spec.location].at
        return None if spec.km is None else from_km(spec.km)

    def yard_outside(self, train: Train) -> Location | None:
        """The station that a train has its head just short of."""
        for place in self.line.locations.values():
            gap = train.distance_to(place.entry(train.direction), self.now)
            if place.is_station and 0 <= gap <= WALKING_DISTANCE:
                return place
        return None

    def place_of(self, seat: str) -> str | None:
        """The location whose levers, staffs and book this seat can lay hands on."""
        spec = self.seats[seat]
        if spec.train is None:
            return self._place_on_foot(spec)
        train = self.on_track(spec.train)
        if train.moving:
            return None
        if place := train.yard(self.line, self.now):
            return place.id
        outside = self.yard_outside(train)
        return outside.id if outside and outside.id == train.walked else None

    def _place_on_foot(self, spec: SeatSpec) -> str | None:
        state = self.state.seats[spec.id]
        if state.at is None and state.riding is None and spec.km is None:
            return spec.location
        spot = self.spot_of(spec.id)
        ride = state.riding and (
            self.state.occupants.get(state.riding) or self.on_track(state.riding)
        )
        if spot is None or (ride and ride.moving):
            return None
        places, reach = self.line.locations.values(), WALKING_DISTANCE
        return next((p.id for p in places if p.lo - reach <= spot <= p.hi + reach), None)

    def people_at(self, location: str) -> list[str]:
        return [seat for seat in self.seats if self.place_of(seat) == location]

    def posted_at(self, location: str) -> list[str]:
        on_foot = (seat.id for seat in self.seats.values() if seat.train is None)
        return [seat for seat in on_foot if self.place_of(seat) == location]

    def aspect(self, signal: str) -> Aspect:
        spec, state = self.line.signals[signal], self.state.signals[signal]
        if state.failed or state.held:
            return "stop"
        if spec.designation != "distant":
            return "proceed" if state.pulled else "stop"
        # A distant repeats its home, and shows STOP only when it has failed.
        home = next(
            other.id
            for other in self.line.signals_at(spec.location)
            if other.designation == "home" and other.direction == spec.direction
        )
        return "proceed" if self.aspect(home) == "proceed" else "caution"

    def stopping_distance(self, train: Train) -> Mm:
        """From seeing the need to stop, through the driver's reaction, to a stand."""
        speed = train.speed(self.now)
        return round(speed * self.period("reaction_s") + braking_distance(speed, train.brake))

    def room_to_stop(self, train: Train, delay: Ms = 0) -> Mm:
        """For a driver taken by surprise, whose train may still be gathering speed."""
        braking_at = self.now + self.period("reaction_s") + delay
        gathering = train.motion.run(braking_at) - train.motion.run(self.now)
        gathering += round(braking_distance(train.speed(braking_at), train.brake))
        return max(gathering, self.stopping_distance(train) + round(train.speed(self.now) * delay))

    def speed_limit(self, train: Train) -> int:
        return self.line.turnout_kmh if train.joints else self.line.line_kmh
