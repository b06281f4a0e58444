"""Has the bots play a drill over several seeds, and says how far they got."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from time import thread_time
from typing import Any, Final

from apps.engine import console
from apps.engine.crew import Crew
from apps.engine.errors import SpecError
from apps.engine.pack import Pack
from apps.engine.run import Run
from apps.engine.units import MINUTE, Ms
from apps.engine.world.events import Record

SEEDS: Final = (1, 2, 3, 4, 5)
MOST_INSTANTS: Final = 50_000
MOST_CPU_SECONDS: Final = 20
"""These two bound each seed's run."""
_FURTHER_SEEDS: Final = range(6, 46)
"""These are only laid out, to find alternatives that do not fit together."""
_THE_END: Final[Ms] = 10**12
_MOST_LISTED: Final = 12


@dataclass(slots=True)
class Attempt:
    seed: int
    minutes: int = 0
    troubles: list[str] = field(default_factory=list)
    """With none, it was finished lawfully."""
    still_since: str = ""
    waiting: list[tuple[str, str]] = field(default_factory=list)
    """If it stuck: each seat, and what the coach would tell it."""
    kept: dict[str, list[str]] = field(default_factory=dict)
    unassessable: list[str] = field(default_factory=list)
    sprung: set[str] = field(default_factory=set)
    """The faults and slips that came about."""


def try_out(pack: Pack, breathe: Callable[[int], None] = lambda _: None) -> dict[str, Any]:
    """`breathe` is called all the while, with how many seeds are done. It may sleep, or raise."""
    attempts: list[Attempt] = []
    for seed in SEEDS:
        attempts.append(_attempt(pack, seed, lambda: breathe(len(attempts))))
    for seed in _FURTHER_SEEDS:
        breathe(len(SEEDS))
        try:
            pack.scenario(seed)
        except SpecError as error:
            attempts.append(Attempt(seed, troubles=[f"It cannot start: {error.cause}."]))
            break
    return _report(pack, attempts)


def _attempt(pack: Pack, seed: int, breathe: Callable[[], None]) -> Attempt:
    try:
        run = Run.start(pack, seed)
    except SpecError as error:
        return Attempt(seed, troubles=[f"It cannot start: {error.cause}."])
    crew, attempt, deadline = Crew(run), Attempt(seed), thread_time() + MOST_CPU_SECONDS
    last_act = 0
    for count, now in enumerate(crew.instants(_THE_END)):
        breathe()
        if crew.take_commands():
            last_act = now
        attempt.troubles += filter(None, (_trouble(run, each) for each in run.take_records()))
        if not run.over and (count >= MOST_INSTANTS or thread_time() > deadline):
            attempt.troubles.append("The bots were stopped: it is too long or too busy to check.")
            break
        # Once a drill is over the coach has nothing to say, so ask at the last instant before.
        if not run.over and crew.next_instant() >= run.world.scenario.time_limit:
            attempt.waiting = _waiting(run)
    attempt.minutes = round(run.now / MINUTE)
    if run.state.ending == "completed":
        attempt.waiting = []
        _note_evidence(run, attempt)
    elif run.state.ending != "incident":
        _note_unfinished(run, attempt, last_act)
    attempt.troubles = list(dict.fromkeys(attempt.troubles))[:_MOST_LISTED]
    tallies = run.state.ledger.tallies
    attempt.kept = {seat: sorted(tally.kept) for seat, tally in tallies.items()}
    attempt.sprung = _sprung(run)
    return attempt


def _trouble(run: Run, record: Record) -> str | None:
    when = run.world.time_of_day(record.at)
    if record.kind == "breach" and not record.data["slip"]:
        return f"At {when}, {record.data['duty']} was broken: {record.text}"
    return f"At {when}: {record.text}" if record.kind == "incident" else None


def _who(run: Run, seat: str) -> str:
    train = run.world.seats[seat].train
    return f"Driver of {train}" if train else run.world.call_sign(seat)


def _waiting(run: Run) -> list[tuple[str, str]]:
    advice = {seat: console.coaching(run, seat) for seat in run.world.seats}
    return [
        (_who(run, seat), step["text"] if step else "Has nothing to do.")
        for seat, step in advice.items()
    ]


def _note_unfinished(run: Run, attempt: Attempt, last_act: Ms) -> None:
    world = run.world
    goals = enumerate(world.scenario.goals)
    unmet = [f"Goal not met: {goal.text}" for n, goal in goals if n not in run.state.goals_met]
    if not run.over:
        attempt.waiting = _waiting(run)
    elif any(train.moving for train in world.trains()):
        unmet.insert(0, "Time ran out with a train still running. Try a longer time limit.")
    else:
        attempt.still_since = world.time_of_day(last_act)
        unmet.append(f"The time limit ran out at {world.time_of_day(run.now)}.")
    attempt.troubles = unmet + attempt.troubles


def _note_evidence(run: Run, attempt: Attempt) -> None:
    for seat, suggestion in run.suggestions().items():
        spec, tally = run.world.seats[seat], run.state.ledger.tallies.get(seat)
        # A bot that slipped did not do what a person in its seat would be asked to.
        if not spec.playable or run.state.seats[seat].slips_made:
            continue
        if unseen := [duty for duty in spec.requires if not tally or duty not in tally.kept]:
            listed = ", ".join(unseen)
            attempt.troubles.append(f"{_who(run, seat)} must show {listed}, but had no chance to.")
        elif suggestion.result != "competent":
            attempt.unassessable.append(seat)


def _sprung(run: Run) -> set[str]:
    faults = enumerate(run.world.scenario.faults)
    return {f"fault {n}" for n, f in faults if f.when and n not in run.state.waiting_faults} | {
        f"{seat} {slip}" for seat, state in run.state.seats.items() for slip in state.slips_made
    }


def _report(pack: Pack, attempts: list[Attempt]) -> dict[str, Any]:
    outline, played = pack.outline, attempts[: len(SEEDS)]
    seats = [seat for seat in outline.seats if seat.playable]
    always = {
        seat.id: sorted(set.intersection(*(set(a.kept.get(seat.id, ())) for a in played)))
        for seat in seats
    }
    sprung = {name for attempt in attempts for name in attempt.sprung}
    idle = {seat for attempt in attempts for seat in attempt.unassessable}
    shown = ("seed", "minutes", "troubles", "still_since", "waiting")
    return {
        "format": 1,
        "lawful": not any(attempt.troubles for attempt in attempts),
        "attempts": [{key: asdict(attempt)[key] for key in shown} for attempt in attempts],
        "duties": sorted({duty for a in attempts for kept in a.kept.values() for duty in kept}),
        "always_kept": always,
        "no_duties": [seat.id for seat in seats if not seat.requires and seat.id not in idle],
        "no_evidence": [seat.id for seat in seats if seat.id in idle],
        "unused": [
            f"The fault in row {n + 1} ({fault.kind.replace('_', ' ')}) never came about."
            for n, fault in enumerate(outline.faults)
            if f"fault {n}" not in sprung
        ]
        + [
            f"The slip in row {n + 1} ({slip.kind.replace('_', ' ')}) was never made."
            for n, slip in enumerate(outline.slips)
            if f"{slip.seat} {slip.kind}" not in sprung
        ],
    }
