"""Puts each finding down to the right person, and judges a person on their own work alone."""

from collections import Counter
from typing import Final

from django.db.models import QuerySet

from apps.accounts.models import Person
from apps.drills.models import Command, Holding, Seat
from apps.engine import goals
from apps.engine.units import MINUTE, Ms
from apps.engine.world.events import Record
from apps.engine.world.state import Tally
from apps.engine.world.world import World

_ANY: Final = "*"
_TO_TAKE_CONTROL: Final = MINUTE


def inheritance(world: World, seat: Seat) -> list[list[str | int]]:
    """What others have left to a seat's new holder, who is not charged with it straight away."""
    if seat.worker is None:
        return []
    # What arose in their own earlier spells is theirs still, or leaving would shed it.
    own = list(seat.holdings.filter(person=seat.worker, until_ms__isnull=False))
    until = world.now + world.period("reasonable_time_s")
    left: list[list[str | int]] = [
        [debt.duty, debt.message, until]
        for debt in world.state.ledger.debts
        if debt.seat == seat.key and not any(_within(spell, debt.since) for spell in own)
    ]
    if world.seats[seat.key].train and world.train_of(seat.key).moving:
        driven = _commands(seat).filter(do="drive").last()
        if driven and driven.person_id != seat.worker.pk:
            left.append([_ANY, _ANY, world.now + _TO_TAKE_CONTROL])
    return left


def answerable(seat: Seat, finding: Record) -> Person | None:
    inherited = finding.kind == "breach" and any(
        (duty, message) in {(finding.data["duty"], finding.text), (_ANY, _ANY)}
        and finding.at < until
        for duty, message, until in seat.inherited
    )
    return None if inherited else seat.worker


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
    if suggestion.result == "not_yet_competent" or not (doubt := _doubt(seat)):
        return suggestion
    wanting = () if suggestion.result == "competent" else suggestion.reasons
    return goals.Suggestion("insufficient_evidence", (doubt, *wanting))


def _doubt(seat: Seat) -> str | None:
    """Why the seat's goals, even if they were met, do not show that this person can meet them."""
    before = {} if seat.signed_off_ms is None else {"at_ms__lt": seat.signed_off_ms}
    if _commands(seat).filter(**before).exclude(person=seat.person_id).exists():
        if seat.drill.origin_id:
            return "Some of the work in this seat was done in the earlier drill."
        return "A bot or another person did some of the work in this seat."
    if seat.findings.filter(kept=False, **before).exclude(person=seat.person_id).exists():
        return "A duty of this seat was broken while it was in other hands, or changing hands."
    return None


def _commands(seat: Seat) -> QuerySet[Command]:
    return Command.objects.filter(drill=seat.drill_id, seat=seat.key)


def _within(spell: Holding, at: Ms) -> bool:
    return spell.from_ms <= at <= (spell.until_ms or 0)
