"""The world: a line, its changing state, who is where, and the way that events leave it."""

import hashlib
import json
from collections.abc import Callable, Iterable
from typing import Any, Final, TypeVar

from apps.engine.spec.base import Role
from apps.engine.spec.rulebook import RulebookSpec
from apps.engine.spec.scenario import ScenarioSpec, SeatSpec, TrainSpec
from apps.engine.units import DAY, METRE, MINUTE, Mm, Ms, from_seconds, since_midnight
from apps.engine.world.events import Event, Record
from apps.engine.world.lineside import Aspect
from apps.engine.world.motion import braking_distance
from apps.engine.world.state import State, Timer
from apps.engine.world.track import Line, Location
from apps.engine.world.trains import Train

T = TypeVar("T")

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
        self._drivers = {seat.train: seat.id for seat in scenario.seats if seat.train}
        self._signallers = {s.location: s.id for s in scenario.seats if s.role == "signaller"}

    @property
    def now(self) -> Ms:
        return self.state.now

    def part(self, kind: type[T]) -> T:
        """A system's own state."""
        found: T = self.parts[kind]
        return found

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
        if spec.location:
            return f"{self.line.name_of(spec.location)} {spec.role}"
        if spec.train:
            return spec.train
        return "Train Control" if spec.role == "controller" else "Operations Manager"

    def person(self, seat: str) -> str:
        """A seat's holder, as the subject of a sentence."""
        spec = self.seats[seat]
        if spec.train:
            return f"The driver of {spec.train}"
        return "Train Control" if spec.role == "controller" else f"The {self.call_sign(seat)}"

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
            return spec.location
        train = self.on_track(spec.train)
        if train.moving:
            return None
        if place := train.yard(self.line, self.now):
            return place.id
        outside = self.yard_outside(train)
        return outside.id if outside and outside.id == train.walked else None

    def people_at(self, location: str) -> list[str]:
        return [seat for seat in self.seats if self.place_of(seat) == location]

    def posted_at(self, location: str) -> list[str]:
        return [seat.id for seat in self.seats.values() if seat.location == location]

    def aspect(self, signal: str) -> Aspect:
        spec, state = self.line.signals[signal], self.state.signals[signal]
        if state.failed:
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
