"""Goals, and the suggestion that the evidence supports."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Final, Literal, TypeAlias

from apps.engine.spec.scenario import GoalSpec, SeatSpec, StopSpec
from apps.engine.units import METRE, Mm, from_km
from apps.engine.world.events import Noted
from apps.engine.world.state import Tally
from apps.engine.world.trains import Train
from apps.engine.world.world import World

Suggested: TypeAlias = Literal["competent", "not_yet_competent", "insufficient_evidence"]
Goal: TypeAlias = Callable[[World, GoalSpec], bool]

OF_A_TRAIN: Final = ("work_done", "recovered")
NEAR_ENOUGH: Final[Mm] = 250 * METRE
"""A train this close to a spot in a section has reached it."""


@dataclass(frozen=True, slots=True)
class Suggestion:
    result: Suggested
    reasons: tuple[str, ...]


def note_progress(world: World, kinds: Mapping[str, Goal]) -> None:
    state = world.state
    for spec in world.scenario.trains:
        train = state.trains[spec.number]
        if train.leg < len(spec.work) and _has_reached(world, train, spec.work[train.leg]):
            train.leg += 1
    for index, goal in enumerate(world.scenario.goals):
        if index not in state.goals_met and kinds.get(goal.until, _is_met)(world, goal):
            state.goals_met.append(index)
            world.record("goal_met", f"Goal met: {goal.text}", {"goal": index})
    if state.work_done_at is None and 0 < len(state.goals_met) == len(world.scenario.goals):
        state.work_done_at = world.now
    if state.work_done_at is not None:
        _announce_work_done(world)


def _announce_work_done(world: World) -> None:
    """A desk learns where trains are only by report, so it is told once the reports are in."""
    state = world.state
    reported = not any(record.authority for record in state.board.trains.values())
    on_the_ground = {seat.id for seat in world.seats.values() if seat.is_on_the_ground}
    untold = (seat for seat in world.seats if seat not in state.know_work_done)
    if seats := [seat for seat in untold if reported or seat in on_the_ground]:
        state.know_work_done += seats
        text = "The trains have finished their work. Sign off when you have finished yours."
        if any(goal.until not in OF_A_TRAIN for goal in world.scenario.goals):
            text = "The job is done. Sign off when you have finished your part."
        world.emit(Noted(), text, alert=seats)


def suggest(world: World, seat: SeatSpec, tally: Tally | None = None) -> Suggestion:
    """On all of a seat's findings, or on a tally of one holder's own."""
    tally = tally or world.state.ledger.tallies.get(seat.id, Tally())
    critical = [duty for duty in tally.broken if world.rulebook.duties[duty] == "critical"]
    minor = sum(count for duty, count in tally.broken.items() if duty not in critical)
    against = []
    if critical:
        against.append(f"Critical breach of {', '.join(critical)}.")
    if minor > seat.minor_allowed:
        against.append(f"Minor breaches: {minor}, where {seat.minor_allowed} may be allowed.")
    if against:
        return Suggestion("not_yet_competent", tuple(against))
    goals = world.scenario.goals_of(seat)
    unmet = [world.scenario.goals[goal] for goal in goals if goal not in world.state.goals_met]
    wanting = [f"Goal not met: {goal.text}" for goal in unmet]
    if unseen := [duty for duty in seat.requires if duty not in tally.kept]:
        wanting.append(f"Not observed being kept: {', '.join(unseen)}.")
    if not goals or not tally.kept:
        wanting.append("Nothing that this seat did counts towards a goal.")
    if wanting:
        return Suggestion("insufficient_evidence", tuple(wanting))
    reasons = (
        "Every goal was met, and every required duty was observed being kept.",
        f"No critical breach. Minor breaches: {minor}, where {seat.minor_allowed} may be allowed.",
    )
    return Suggestion("competent", reasons)


def _has_reached(world: World, train: Train, stop: StopSpec) -> bool:
    if train.moving or train.hauled_by or not train.trip:
        return False
    if stop.km is not None:
        return abs(train.distance_to(from_km(stop.km), world.now)) <= NEAR_ENOUGH
    berth = train.berth(world.line, world.now)
    return berth is not None and berth.location == stop.to


def _is_met(world: World, goal: GoalSpec) -> bool:
    train = world.state.trains[goal.train or ""]
    if goal.until == "work_done":
        return train.leg >= len(world.timetable(train.number).work)
    hauler = world.state.trains.get(train.hauled_by or "")
    return hauler is not None and not hauler.moving and not hauler.sections
