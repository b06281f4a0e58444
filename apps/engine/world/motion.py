"""Motion in closed form: a plan of constant-acceleration phases, solved for time or distance."""

from dataclasses import dataclass
from itertools import pairwise
from math import ceil, floor, inf, sqrt

from apps.engine.units import Mm, Ms, Speed

_ROUNDING = 1e-4
"""Millimetres forgiven when a float position is cut to a whole one."""


@dataclass(frozen=True, slots=True)
class Phase:
    """From `start`, having run `run` mm, at `speed`, gaining `rate` mm/ms each millisecond."""

    start: float
    run: float
    speed: Speed
    rate: float

    def at(self, time: float) -> "Phase":
        taken = time - self.start
        run = self.run + self.speed * taken + self.rate * taken * taken / 2
        return Phase(time, run, self.speed + self.rate * taken, self.rate)


@dataclass(frozen=True, slots=True)
class Motion:
    """The last phase lasts for ever: a stand, or a steady speed."""

    phases: tuple[Phase, ...]

    @classmethod
    def standing(cls, now: Ms) -> "Motion":
        return cls((Phase(now, 0, 0, 0),))

    @classmethod
    def plan(
        cls, now: Ms, speed: Speed, target: Speed, room: Mm | None, power: float, brake: float
    ) -> "Motion":
        """Run at `target` and stop after `room`; with too little room, brake now and overrun."""
        needed = braking_distance(speed, brake)
        if target == 0 or (room is not None and room <= needed):
            if speed == 0:
                return cls.standing(now)
            # Asking again for a stop that is already under way must not move it by a rounding.
            run = room if room is not None and 0 <= needed - room < 2 else needed
            return cls((Phase(now, 0, speed, -brake), Phase(now + speed / brake, run, 0, 0)))
        top = target
        if room is not None and target > speed:
            top = min(target, sqrt((2 * power * room + speed * speed) * brake / (power + brake)))
        change = Phase(now, 0, speed, power if top > speed else -brake)
        reached = change.at(now + (top - speed) / change.rate)
        steady = Phase(reached.start, reached.run, top, 0)
        if room is None:
            return cls((change, steady))
        coast = max(0.0, room - steady.run - braking_distance(top, brake))
        braking = Phase(steady.start + coast / top, steady.run + coast, top, -brake)
        return cls((change, steady, braking, Phase(braking.start + top / brake, room, 0, 0)))

    def state(self, time: float) -> Phase:
        for phase in reversed(self.phases):
            if phase.start <= time:
                return phase.at(time)
        return self.phases[0]

    def run(self, time: Ms) -> Mm:
        run = self.state(time).run
        return floor((min(run, self.phases[-1].run) if self.stops else run) + _ROUNDING)

    def speed(self, time: Ms) -> Speed:
        return max(0.0, self.state(time).speed)

    @property
    def stops(self) -> bool:
        return self.phases[-1].speed == 0

    def has_stopped(self, time: Ms) -> bool:
        return self.stops and time >= self.phases[-1].start

    def next_change(self, after: Ms) -> Ms | None:
        return next((ceil(phase.start) for phase in self.phases if phase.start > after), None)

    def time_to(self, run: Mm) -> Ms | None:
        """The first whole millisecond at which the train has run this far, if it ever does."""
        last = self.phases[-1]
        if self.stops and run > floor(last.run + _ROUNDING):
            return None
        phase = next(
            (p for p, after in pairwise(self.phases) if run <= after.run + _ROUNDING), last
        )
        short = run - phase.run
        gained = sqrt(max(0.0, phase.speed * phase.speed + 2 * phase.rate * short))
        time = ceil(phase.start + (2 * short / (phase.speed + gained) if short > 0 else 0))
        while self.run(time) < run:
            time += 1
        return time


def braking_distance(speed: Speed, brake: float) -> float:
    return speed * speed / (2 * brake)


def time_to_close(chaser: Motion, other: Motion, towards: int, by: Mm, since: Ms) -> Ms | None:
    """When a gap is `by` less than it was at `since`. `towards` is 1 if head on, else -1."""
    goal = by + chaser.state(since).run + towards * other.state(since).run
    changes = sorted({p.start for p in (*chaser.phases, *other.phases) if p.start > since})
    for start, end in pairwise([since, *changes, inf]):
        this, that = chaser.state(start), other.state(start)
        short = goal - this.run - towards * that.run
        speed, rate = this.speed + towards * that.speed, this.rate + towards * that.rate
        square = speed * speed + 2 * rate * short
        if square >= 0 and speed + sqrt(square) > 0:
            time = start + 2 * short / (speed + sqrt(square))
            if time <= end:
                return max(ceil(time), since + 1)
    return None
