"""Has the bots try a version before it is issued, since a figure can put a drill out of reach."""

from dataclasses import dataclass
from typing import Final

from apps.engine.errors import SpecError
from apps.engine.pack import Pack
from apps.rules import queries, versions
from apps.rules.models import Version
from apps.scenarios import headless, library

_MOST_PLAYED: Final = 8
_SEED: Final = 1


@dataclass(frozen=True, slots=True)
class Trial:
    affected: int
    played: int
    troubles: list[tuple[str, str]]
    """A drill's title, and what went wrong in it."""


def try_out(draft: Version) -> Trial:
    """On the shipped drills that the changes touch most."""
    changed = {duty for change in queries.changes_made_by(draft) for duty in change.duties}

    def touched(pack: Pack) -> int:
        required = (duty for seat in pack.outline.seats for duty in seat.requires)
        return sum(duty in changed for duty in (*pack.outline.exercises, *required))

    packs = [p for p in library.all_shipped() if p.rulebook.slug == draft.rulebook and touched(p)]
    played = sorted(packs, key=touched, reverse=True)[:_MOST_PLAYED]
    troubles = [
        (pack.outline.title, trouble)
        for pack in played
        # What happens under the shipped rulebook too is not this version's doing.
        if (trouble := _trouble(pack, draft)) and trouble != _trouble(pack, None)
    ]
    return Trial(len(packs), len(played), troubles)


def _trouble(pack: Pack, draft: Version | None) -> str | None:
    try:
        outcome = headless.play(versions.applied(pack, draft), _SEED)
    except SpecError as error:
        return f"It cannot start: {error.cause}."
    for record in outcome.records:
        if record.kind == "incident" or (record.kind == "breach" and not record.data["slip"]):
            return record.text
    seats = outcome.run.world.seats
    for seat, suggestion in outcome.run.suggestions().items():
        if seats[seat].playable and suggestion.result == "insufficient_evidence":
            return suggestion.reasons[0]
    return None
