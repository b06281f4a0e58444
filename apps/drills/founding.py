"""The rows with which every drill starts, whether alone, shared or a retry."""

import secrets
from typing import Any, Final

from apps.drills.models import Drill, Edition, Holding, Progress, Seat
from apps.engine import console
from apps.engine.run import Run

LARGEST_SEED: Final = 999_999
_SECRET_SEEDS: Final = 2**53
"""Too many to search through, yet exact as a JavaScript number."""


def draw_seed(mode: str) -> int:
    return secrets.randbelow(_SECRET_SEEDS if mode == Drill.Mode.ASSESSMENT else LARGEST_SEED + 1)


def found(edition: Edition, run: Run, mode: str, **more: Any) -> Drill:
    """With a bot in every seat. It has no checkpoint until its first turn, which must follow."""
    world, scenario = run.world, run.world.scenario
    drill = Drill.objects.create(
        organisation=edition.organisation,
        edition=edition,
        scenario=scenario.slug,
        title=scenario.title,
        rulebook=scenario.rulebook,
        seed=world.seed,
        mode=mode,
        setting=console.setting(run, None),
        **more,
    )
    seats = Seat.objects.bulk_create(
        Seat(
            drill=drill,
            key=spec.id,
            role=spec.role,
            label=f"Driver of {spec.train}" if spec.train else world.call_sign(spec.id),
            playable=spec.playable,
        )
        for spec in scenario.seats
    )
    Holding.objects.bulk_create(Holding(seat=seat, from_ms=run.now) for seat in seats)
    Progress.objects.create(drill=drill)
    return drill
