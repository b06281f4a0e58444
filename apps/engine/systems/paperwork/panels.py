"""The forms that a seat holds, or has read."""

from dataclasses import dataclass
from typing import TypeVar

from apps.engine.kit.papers import Paper, Sheet
from apps.engine.systems.paperwork.base import system
from apps.engine.systems.paperwork.papers import Papers, are_together, sheet_of
from apps.engine.world.world import World

S = TypeVar("S", bound=Sheet)


@dataclass(frozen=True, slots=True)
class Clipboard:
    held: list[Paper]
    read: list[Paper]
    """Shown to this seat, or written by it and handed on, as they were then."""

    def of(self, kind: type[S]) -> list[tuple[Paper, S]]:
        """Those held, endorsed or not, latest first."""
        return [(p, kind.read(p.values)) for p in reversed(self.held) if p.sheet == kind.name]

    def current(self, kind: type[S]) -> tuple[Paper, S] | None:
        return next(((paper, sheet) for paper, sheet in self.of(kind) if not paper.endorsed), None)

    def read_of(self, kind: type[S]) -> list[tuple[Paper, S]]:
        return [(p, kind.read(p.values)) for p in reversed(self.read) if p.sheet == kind.name]


@system.panel("clipboard")
def clipboard(world: World, seat: str) -> Clipboard:
    papers = world.part(Papers).by_id.values()
    return Clipboard(
        held=[paper for paper in papers if paper.holder == seat],
        read=[_as_read(p) for p in papers if p.holder != seat and seat in p.seen_by],
    )


def _as_read(paper: Paper) -> Paper:
    """What its holder has done with it since is unknown."""
    return Paper(
        paper.id, paper.sheet, paper.values, paper.written_by, paper.written_at, paper.holder
    )


@dataclass(frozen=True, slots=True)
class Reading:
    """The same forms in words, for a person to read."""

    lines: dict[str, list[tuple[str, str]]]
    beside: list[str]
    """Who is near enough to be handed one."""


@system.panel("reading")
def reading(world: World, seat: str) -> Reading:
    known = [paper for paper in world.part(Papers).by_id.values() if seat in paper.seen_by]
    others = (other for other in world.seats if other != seat and known)
    return Reading(
        lines={paper.id: sheet_of(world, paper).lines(world) for paper in known},
        beside=[other for other in others if are_together(world, seat, other)],
    )
