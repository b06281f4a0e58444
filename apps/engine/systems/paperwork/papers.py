"""The forms that exist, and what is logged of each."""

from dataclasses import dataclass, field
from typing import Any, Final, TypeVar

from apps.engine.kit.papers import Paper, PaperEvent, Sheet, Written
from apps.engine.kit.system import Kit
from apps.engine.systems.paperwork.base import system
from apps.engine.units import METRE, Mm
from apps.engine.world.world import World

S = TypeVar("S", bound=Sheet)

HANDING_DISTANCE: Final[Mm] = 100 * METRE


@system.state
@dataclass(slots=True)
class Papers:
    by_id: dict[str, Paper] = field(default_factory=dict)


def sheet_of(world: World, paper: Paper) -> Sheet:
    return world.part(Kit).sheets[paper.sheet].read(paper.values)


def papers_of(world: World, kind: type[S], holder: str | None = None) -> list[tuple[Paper, S]]:
    """Forms of one kind, endorsed or not, latest first."""
    return [
        (paper, kind.read(paper.values))
        for paper in reversed(world.part(Papers).by_id.values())
        if paper.sheet == kind.name and holder in {None, paper.holder}
    ]


def are_together(world: World, one: str, other: str) -> bool:
    """Near enough, and still enough, to pass something from hand to hand."""
    place = world.place_of(one)
    if place is not None and place == world.place_of(other):
        return True
    here, there = world.spot_of(one), world.spot_of(other)
    trains = (world.seats[seat].train for seat in (one, other))
    if here is None or there is None or any(t and world.on_track(t).moving for t in trains):
        return False
    return abs(here - there) <= HANDING_DISTANCE


def write(world: World, seat: str, sheet: Sheet) -> Paper:
    """Also for a system whose own action or call fills a form in."""
    papers = world.part(Papers).by_id
    # Counted for each writer, since a gap in one count would betray what others had written.
    number = 1 + sum(paper.written_by == seat for paper in papers.values())
    paper = Paper(f"{seat}-{number}", sheet.name, sheet.filled(), seat, world.now, seat)
    paper.seen_by = [seat]
    papers[paper.id] = paper
    log(world, Written(seat, paper, sheet), "fills in", [seat])
    return paper


def log(world: World, event: PaperEvent[Sheet], does: str, to: list[str], after: str = "") -> None:
    """The record holds the form as it now reads, so a debrief can print it with no engine."""
    paper, sheet = event.paper, event.sheet
    data: dict[str, Any] = {
        "paper": paper.id,
        "title": sheet.title,
        "code": sheet.code,
        "lines": [list(line) for line in sheet.lines(world)],
        "seat": event.seat,
        "holder": paper.holder,
        "endorsed": paper.endorsed,
    }
    text = f"{world.person(event.seat)} {does} a form: {sheet.title}{after}."
    world.record(event.name, text, data, to, [seat for seat in to if seat != event.seat])
    world.listener(event)
