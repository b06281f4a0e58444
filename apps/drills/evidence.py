"""Puts each finding down to the right person, and judges a person on their own work alone."""

from collections import Counter
from typing import Final

from apps.accounts.models import Person
from apps.drills.models import Command, Seat
from apps.engine import goals
from apps.engine.world.events import Record
from apps.engine.world.state import Tally
from apps.engine.world.world import World

_NOT_ALONE: Final = "A bot or another person did some of the work in this seat."


def inheritance(world: World, seat: str) -> list[list[str | int]]:
    """What a seat owes as it changes hands. Its new holder has a reasonable time to catch up."""
    until = world.now + world.period("reasonable_time_s")
    return [[d.duty, d.message, until] for d in world.state.ledger.debts if d.seat == seat]


def answerable(seat: Seat, finding: Record) -> Person | None:
    lapsed = finding.kind == "breach" and any(
        (duty, message) == (finding.data["duty"], finding.text) and finding.at < until
        for duty, message, until in seat.inherited
    )
    return None if lapsed else seat.worker


def suggest(world: World, seat: Seat) -> goals.Suggestion:
    spec = world.seats[seat.key]
    if seat.person_id is None:
        return goals.suggest(world, spec)
    own = list(seat.findings.filter(person=seat.person_id).values_list("duty", "kept"))
    tally = Tally(
        kept=[duty for duty, kept in own if kept],
        broken=dict(Counter(duty for duty, kept in own if not kept)),
    )
    suggestion = goals.suggest(world, spec, tally)
    if suggestion.result == "not_yet_competent" or not _was_helped(seat):
        return suggestion
    # The goals were met, if they were, by more than this person.
    wanting = () if suggestion.result == "competent" else suggestion.reasons
    return goals.Suggestion("insufficient_evidence", (_NOT_ALONE, *wanting))


def _was_helped(seat: Seat) -> bool:
    others = Command.objects.filter(drill=seat.drill_id, seat=seat.key).exclude(
        person=seat.person_id
    )
    if seat.signed_off_ms is not None:
        others = others.filter(at_ms__lt=seat.signed_off_ms)
    return others.exists()
