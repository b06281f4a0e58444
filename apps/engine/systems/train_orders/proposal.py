"""A Train Authority held against Train Control's record. The rules and the bot both ask it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from apps.engine.systems.train_orders.base import Known
from apps.engine.systems.train_orders.calls import TrainAuthority
from apps.engine.systems.train_orders.clauses import road_name
from apps.engine.systems.train_orders.course import Block, Course, Meet
from apps.engine.systems.train_orders.panels import OrderDesk
from apps.engine.systems.train_orders.register import Issue, Movement, OrderRegister
from apps.engine.systems.train_orders.running import journey_of
from apps.engine.systems.train_orders.territory import Territory
from apps.engine.world.board import Area, Board
from apps.engine.world.track import Line


@dataclass(frozen=True)
class Proposal:
    known: Known
    desk: OrderDesk
    board: Board
    movement: Movement
    authority: TrainAuthority

    @property
    def line(self) -> Line:
        return self.known.line

    @property
    def register(self) -> OrderRegister:
        return self.desk.register

    @property
    def territory(self) -> Territory:
        return self.known.features(Territory)

    @property
    def name(self) -> str:
        number = "" if self.authority.number is None else f" {self.authority.number}"
        return f"Train Authority{number} to {self.movement.id}"

    @cached_property
    def course(self) -> Course:
        movement = self.movement
        return self.authority.course(self.line, movement.end(self.line), movement.direction)

    @cached_property
    def blocks(self) -> list[Block]:
        """The track that it gives."""
        is_inside = self.movement.road_at(self.course.start) is not None
        return self.course.blocks(self.line, is_inside=is_inside)

    @cached_property
    def meets(self) -> list[Meet]:
        """All that the train would then have to carry out."""
        return self.register.meets(self.movement.id) + self.course.meets

    def block_words(self, block: Block) -> str:
        name = self.line.name_of(block.place)
        if block.road is None:
            return f"the {name} section"
        return f"the {road_name(self.line, block.place, block.road)} at {name}"

    def is_bunker(self, block: Block | None) -> bool:
        is_siding = block is not None and block.road == "siding"
        return is_siding and block is not None and block.place in self.territory.bunker_sidings

    def is_sequenced(self, own: Block, other: Movement, theirs: Block) -> bool:
        """A cross keeps one of them back from this track until the other has come off it."""
        path = self.movement.held + self.blocks
        return own.direction != theirs.direction and (
            waits_for(path, self.meets, own, other.id)
            or waits_for(other.held, self.register.meets(other.id), theirs, self.movement.id)
        )

    def overlaps(self) -> Iterator[tuple[Movement, Block]]:
        for own in self.blocks:
            for other in self.register.others(self.movement):
                for theirs in other.held:
                    is_foul = other.rear_foul and theirs is other.held[0] and bool(theirs.road)
                    is_behind = (own.place, own.direction) == (theirs.place, theirs.direction)
                    is_shared = own.is_same_track(theirs) or (is_foul and is_behind)
                    if is_shared and not self.is_sequenced(own, other, theirs):
                        yield other, own

    def areas(self) -> list[Area]:
        """Those in its way that are closed to trains."""
        return [
            area
            for area in self.board.areas.values()
            if area.excludes_trains and any(is_over(self.line, area, b) for b in self.blocks)
        ]

    def company(self) -> Iterator[tuple[Movement, Block]]:
        """Trains that would be crossed or passed at the places that it enters, and their roads."""
        for own in (block for block in self.blocks if block.road and not self.is_bunker(block)):
            for other in self.register.others(self.movement):
                theirs = other.road_at(own.place)
                if theirs is None or theirs.road == own.road or self.is_bunker(theirs):
                    continue
                if other.machines or self.movement.machines:
                    continue
                is_opposing = theirs.direction != own.direction
                if is_opposing and (other.stops or self.register.live(other.id)):
                    if not self.is_sequenced(own, other, theirs):
                        yield other, theirs
                elif own.place != self.course.to and theirs is other.held[-1] and other.stops:
                    yield other, theirs

    def overtaken(self) -> Iterator[Movement]:
        """Trains going its way that came first to the place it leaves, and are still held there."""
        course, own = self.course, self.movement.road_at(self.course.start)
        if own is None or own.serial is None or self.movement.machines or self.is_bunker(own):
            return
        if not course.leaves or own.direction != course.direction:
            return
        for other in self.register.others(self.movement):
            theirs, bound = other.held[-1], journey_of(self.known, other)
            if theirs.place != own.place or other.machines or self.is_bunker(theirs):
                continue
            came_first = theirs.serial is None or theirs.serial < own.serial
            if came_first and bound and bound[0] == theirs.direction == own.direction:
                yield other

    def is_told_to_pass(self, other: Movement) -> bool:
        """At the place it leaves: by this authority, or by one since it was sent there."""
        here = self.movement.road_at(self.course.start)
        since = (here.serial if here else None) or 0
        issues = (i for i in self.register.issued_to(self.movement.id) if i.serial >= since)
        courses = [self.course, *(issue.course for issue in issues if issue.status != "cancelled")]
        named = {(meet.train, meet.location) for course in courses for meet in course.meets}
        return (other.id, self.course.start) in named

    def arrivals(self) -> list[Movement]:
        """Trains coming in over the section by which it leaves a terminal."""
        out = next(iter(self.blocks), None)
        if out is None or out.road or not self.territory.is_terminal(self.line, self.course.start):
            return []
        return [
            other
            for other in self.register.others(self.movement)
            if any(out.is_same_track(b) and b.direction != out.direction for b in other.held)
        ]

    def terminal_cross(self) -> Issue | None:
        """The train's last authority, if it set out a cross at a terminal not yet left."""
        issues = self.register.issued_to(self.movement.id)
        last = next((issue for issue in reversed(issues) if issue.status != "cancelled"), None)
        here = self.movement.held[0].place
        if last and last.course.start == here and self.territory.is_terminal(self.line, here):
            return last if any(meet.location == here for meet in last.course.meets) else None
        return None


def waits_for(path: list[Block], meets: list[Meet], block: Block, other: str) -> bool:
    """Before it comes to a block, the train has to cross the other."""
    before = {b.place for b in path[: path.index(block)] if b.road}
    return any(m.kind == "cross" and m.train == other and m.location in before for m in meets)


def is_over(line: Line, area: Area, block: Block) -> bool:
    """A train that takes a loop or siding still uses the main line outside its points."""
    lo, hi = block.span(line)
    if block.road is None:
        return area.covers(lo, hi) and area.road in {None, "main"}
    berth = line.locations[block.place].berths[block.road]
    if area.road in {None, berth.road}:
        return area.covers(lo, hi)
    main = line.locations[block.place].berths["main"]
    return area.road == "main" and (area.covers(lo, main.lo) or area.covers(main.hi, hi))
