"""One run of a scenario. People, bots and replays all change it through `submit`."""

from collections.abc import Iterator
from typing import Any

from apps.engine import goals, staging
from apps.engine.errors import Refusal, SpecError
from apps.engine.kit.actions import DESK, Action, Command
from apps.engine.kit.conduct import Step, Wait
from apps.engine.kit.judge import Judge
from apps.engine.kit.system import Kit
from apps.engine.kit.view import View
from apps.engine.pack import Pack
from apps.engine.units import Ms, from_seconds
from apps.engine.world import events, forecast, physics
from apps.engine.world.events import Event, Record
from apps.engine.world.stillness import is_still
from apps.engine.world.world import World


class Run:
    def __init__(self, pack: Pack, world: World) -> None:
        self.pack = pack
        self.kit = pack.kit
        self.world = world
        self.state = world.state
        self._judge = Judge(world, self.kit.slips)
        self._next: Ms | None = None
        world.listener = self._dispatch
        world.parts[Kit] = self.kit
        world.parts[Judge] = self._judge

    @classmethod
    def start(cls, pack: Pack, seed: int) -> "Run":
        scenario = pack.scenario(seed)
        world = staging.stage(pack.line(scenario), scenario, pack.rulebook, seed)
        world.parts.update({kind: kind() for kind in pack.kit.states})
        run = cls(pack, world)
        run.state.waiting_faults = [n for n, fault in enumerate(scenario.faults) if fault.when]
        world.emit(events.Began(), "The drill begins.", world.seats)
        run._settle()
        return run

    @property
    def now(self) -> Ms:
        return self.state.now

    @property
    def over(self) -> bool:
        return self.state.ending is not None

    def next_event(self) -> Ms:
        """When something next happens if nobody acts. At the latest, the drill ends."""
        if self._next is None:
            times = [
                forecast.next_motion(self.world),
                self._judge.next_due(),
                *(timer.at for timer in self.state.timers),
            ]
            self._next = min([self._closing_time(), *(time for time in times if time is not None)])
        return self._next

    def advance(self, until: Ms) -> None:
        """Bring the clock up to a time. How the way there is divided changes nothing."""
        while not self.over and (time := self.next_event()) <= until:
            self.state.now = time
            self._settle()
        if not self.over:
            self.state.now = max(self.now, until)

    def submit(self, command: Command) -> Refusal | None:
        """Apply a command at its time, or at once if that has passed."""
        self.advance(command.at)
        action = self._read(command)
        if isinstance(action, Refusal):
            return action
        if command.slip:
            seat = self.state.seats[command.seat]
            seat.slips_due = [slip for slip in seat.slips_due if slip != command.slip]
            seat.slips_made = list(dict.fromkeys([*seat.slips_made, command.slip]))
        self.world.stirred.add(command.seat)
        if not action.is_talk:
            self.world.seen.clear()
        action.apply(self.world, command.seat)
        self._settle()
        return None

    def view(self, seat: str) -> View:
        return View(self.world, seat, self.kit.panels, self.kit.restraints)

    def advice(self, seat: str) -> Step | Wait | None:
        return None if self.over else self.kit.advise(self.view(seat))

    def suggestions(self) -> dict[str, goals.Suggestion]:
        return {seat.id: goals.suggest(self.world, seat) for seat in self.world.seats.values()}

    def take_records(self) -> list[Record]:
        """The records made since this was last called."""
        records, self.world.records = self.world.records, []
        return records

    def _read(self, command: Command) -> Action | Refusal:
        world, seat = self.world, command.seat
        if self.over:
            return Refusal("The drill has ended.")
        if seat != DESK and seat not in world.seats:
            return Refusal(f"There is no seat '{seat:.40}' in this drill.")
        kind = self.kit.actions.get(command.do)
        if kind is None:
            return Refusal(f"There is no action '{command.do:.40}'.")
        if not (world.role(seat) in kind.roles if kind.roles else seat == DESK):
            return Refusal(f"This seat cannot {command.do.replace('_', ' ')}.")
        if command.slip and (seat == DESK or command.slip not in self.kit.slips):
            return Refusal(f"This seat has no slip '{command.slip:.40}'.")
        try:
            action = kind.read(command.values)
        except SpecError as error:
            return Refusal(f"Cannot {command.do.replace('_', ' ')}: {error.cause}.")
        reason = action.unknown(world) or action.impossible(world, seat)
        for hindrance in () if reason else self.kit.hindrances.get(kind, ()):
            reason = reason or hindrance(world, action, seat)
        return Refusal(reason) if reason else action

    def _closing_time(self) -> Ms:
        limit, done = self.world.scenario.time_limit, self.state.work_done_at
        return limit if done is None else done + self.world.period("sign_off_s")

    def _settle(self) -> None:
        world, state = self.world, self.state
        if not is_still(world):
            world.seen.clear()
        if not self.over:
            physics.move_trains(world)
        for kind, values in self._due_timers():
            world.seen.clear()
            self.kit.happenings[kind].read(values).occur(world)
            physics.move_trains(world)
        if not self.over:
            self._dispatch(events.Settled())
            self._judge.call_in_overdue()
            goals.note_progress(world, self.kit.goals)
        if not self.over and self.now >= self._closing_time():
            self._judge.close_books()
            state.ending = "time_limit" if state.work_done_at is None else "completed"
        if self.over:
            world.record(
                "ended", "The drill has ended.", {"ending": state.ending}, alert=world.seats
            )
        state.settled, self._next = self.now, None

    def _due_timers(self) -> Iterator[tuple[str, dict[str, Any]]]:
        timers = self.state.timers
        while not self.over and (due := [timer for timer in timers if timer.at <= self.now]):
            timers.remove(due[0])
            yield due[0].kind, due[0].values

    def _dispatch(self, event: Event) -> None:
        world, topics = self.world, event.topics()
        for topic in topics:
            for duty, rule in self.kit.rules.get(topic, ()):
                for finding in rule(world, event):
                    self._judge.hear(duty, finding)
        for topic in topics:
            for reaction in self.kit.reactions.get(topic, ()):
                reaction(world, event)
        for index in list(self.state.waiting_faults):
            fault = world.scenario.faults[index]
            of_train = fault.of_train in {None, getattr(event, "train", None)}
            if (fault.after or events.Began.name) == event.name and of_train:
                self.state.waiting_faults.remove(index)
                world.schedule(from_seconds(fault.delay_s), fault.kind, fault.model_extra or {})
