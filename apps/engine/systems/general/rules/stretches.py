"""A duty that binds over a stretch of running is kept only if it was kept all the way."""

from dataclasses import replace

from apps.engine.kit.findings import Findings, Kept
from apps.engine.world.world import World


def kept_unless_broken(world: World, duty: str, kept: Kept) -> Findings:
    """It is filed apart from the matter itself, so that it can never hide a later breach."""
    if f"{duty} {kept.matter}" not in world.state.ledger.judged:
        yield replace(kept, matter=f"kept {kept.matter}")
