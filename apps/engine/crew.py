"""Bots in the seats that no person holds. They act only by submitting commands to the run."""

from collections.abc import Collection, Iterator
from random import Random
from typing import Final

from apps.engine.errors import Refusal
from apps.engine.kit.actions import Command
from apps.engine.kit.conduct import Step, Wait
from apps.engine.run import Run
from apps.engine.units import MINUTE, SECOND, Ms

REACTION: Final[Ms] = 2 * SECOND
GLANCE: Final[Ms] = MINUTE
"""A bot looks up this often even when nothing has stirred it."""
_GUESSES: Final = 20


class Crew:
    """Bots remember nothing: all that they know is in their view. So any seat can change hands."""

    def __init__(
        self,
        run: Run,
        wakes: dict[str, Ms] | None = None,
        idle: Collection[str] = (),
        random: Collection[str] = (),
    ) -> None:
        self.run = run
        first = {seat: REACTION for seat in run.world.seats if seat not in idle}
        self.wakes = first if wakes is None else wakes
        self.random = random
        self.refused: list[tuple[Command, Refusal]] = []
        """A sound bot is never refused, so anything here is a fault in its conduct."""
        self._commands: list[Command] = []

    def next_instant(self) -> Ms:
        return min([self.run.next_event(), *(self.wakes[seat] for seat in self._bots())])

    def instants(self, until: Ms) -> Iterator[Ms]:
        """Run the world and its bots up to a time, pausing after each instant."""
        run = self.run
        while not run.over and (time := self.next_instant()) <= until:
            run.advance(time)
            self._stir()
            for seat in self._bots():
                if self.wakes[seat] <= run.now and not run.over:
                    self._turn(seat)
            yield run.now
        run.advance(until)

    def advance(self, until: Ms) -> None:
        for _ in self.instants(until):
            pass

    def submit(self, command: Command) -> Refusal | None:
        """Put a command through the run, and keep it for the log if it was possible."""
        self.advance(command.at)
        return self._submit(command)

    def take_commands(self) -> list[Command]:
        """The commands applied since this was last called, by people and bots alike."""
        commands, self._commands = self._commands, []
        return commands

    def _bots(self) -> list[str]:
        seats = self.run.state.seats
        return [seat for seat in self.wakes if not seats[seat].person]

    def _submit(self, command: Command) -> Refusal | None:
        at = self.run.now
        command = Command(at, command.seat, command.do, command.values, command.slip)
        refusal = self.run.submit(command)
        if refusal is None:
            self._commands.append(command)
            self._stir()
        return refusal

    def _stir(self) -> None:
        stirred, now = self.run.world.stirred, self.run.now
        for seat in stirred.intersection(self.wakes).difference(self.random):
            # A seat that a person has just left has a wake time long past.
            wake = self.wakes[seat]
            self.wakes[seat] = min(wake, now + REACTION) if wake >= now else now + REACTION
        stirred.clear()

    def _turn(self, seat: str) -> None:
        now = self.run.now
        self.wakes[seat] = now + GLANCE
        if seat in self.random:
            self._guess(seat)
            return
        match self.run.advice(seat):
            case Step(action, _, slip):
                command = Command(now, seat, action.name, action.filled(), slip)
                if refusal := self._submit(command):
                    self.refused.append((command, refusal))
            case Wait(_, until) if until is not None and until > now:
                self.wakes[seat] = min(until, now + GLANCE)

    def _guess(self, seat: str) -> None:
        world = self.run.world
        dice = Random(f"{world.seed}:{seat}:{world.now}")
        self.wakes[seat] = world.now + dice.randint(5, 40) * SECOND
        for command in guesses(self.run, seat, dice):
            if not self._submit(command):
                return


def guesses(run: Run, seat: str, dice: Random) -> Iterator[Command]:
    """A few commands that a seat might try, possible or not."""
    kinds = [kind for kind in run.kit.actions.values() if run.world.role(seat) in kind.roles]
    kinds = [kind for kind in kinds if kind.is_offered(run.world)]
    for _ in range(_GUESSES):
        kind = dice.choice(kinds)
        if (values := kind.guess(run.world, seat, dice)) is not None:
            yield Command(run.now, seat, kind.name, values)
