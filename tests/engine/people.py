"""Stand-ins for a person in a seat: slower than a bot, and sometimes wayward."""

from random import Random

from apps.engine.crew import Crew, guesses
from apps.engine.kit.actions import DESK, Command
from apps.engine.kit.conduct import Step
from apps.engine.run import Run
from apps.scenarios.headless import Outcome


def play_as_person(pack, seed, seat, *, waywardness=0.0):
    """Follow the coach at a person's pace, doing anything at all some of the time."""
    crew, dice = Crew(Run.start(pack, seed)), Random(seed)
    run = crew.run
    crew.submit(Command(0, DESK, "occupy", {"place": seat}))
    while not run.over:
        train = run.world.seats[seat].train
        if train and run.state.trains[train].moving:
            crew.advance(min(run.now + 60_000, run.next_event()))
            crew.advance(run.now + 1500)
        else:
            crew.advance(run.now + dice.randint(3, 45) * 1000)
        advice = run.advice(seat)
        if not isinstance(advice, Step):
            continue
        if dice.random() < waywardness:
            any(not crew.submit(command) for command in guesses(run, seat, dice))
        else:
            command = Command(run.now, seat, advice.action.name, advice.action.filled())
            if refusal := crew.submit(command):
                crew.refused.append((command, refusal))
    refused = [(command, refusal.reason) for command, refusal in crew.refused]
    return Outcome(run, run.take_records(), crew.take_commands(), 1, refused)
