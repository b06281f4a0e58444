"""The controller's choice of where trains meet, and of the next Train Authority for each."""

from collections.abc import Iterator
from dataclasses import replace

from apps.engine.kit.view import View
from apps.engine.spec.base import RoadKind
from apps.engine.systems.general.panels import Control
from apps.engine.systems.train_orders import seams, vetting
from apps.engine.systems.train_orders.calls import MOST_LINES, TrainAuthority
from apps.engine.systems.train_orders.clauses import Clause
from apps.engine.systems.train_orders.course import Block, MeetKind, stations
from apps.engine.systems.train_orders.panels import OrderDesk
from apps.engine.systems.train_orders.proposal import Proposal, is_over
from apps.engine.systems.train_orders.register import Movement
from apps.engine.systems.train_orders.running import expected_at, journey_of
from apps.engine.systems.train_orders.territory import Territory
from apps.engine.units import METRE, Mm, sign


def propose(view: View, movement: Movement, authority: TrainAuthority) -> Proposal:
    return Proposal(view, view[OrderDesk], view[Control].board, movement, authority)


def is_fit(view: View, proposal: Proposal) -> bool:
    barred = (embargo(view, proposal.movement.id, proposal.blocks) for embargo in seams.embargoes)
    return vetting.is_sound(proposal) and not any(barred)


def next_authority(view: View, movement: Movement) -> TrainAuthority | None:
    """The furthest that a movement can be sent towards its next stop just now."""
    if not movement.stops:
        return None
    drafts = _Planner(view, movement).drafts()
    proposals = (_noted(view, _with_passes(propose(view, movement, draft))) for draft in drafts)
    return next((proposal.authority for proposal in proposals if is_fit(view, proposal)), None)


def _with_passes(proposal: Proposal) -> Proposal:
    """A train that is to leave ahead of one that came before it is told to pass it."""
    untold = (other for other in proposal.overtaken() if not proposal.is_told_to_pass(other))
    passes = [Clause(kind="pass", train=other.id, loco=other.loco) for other in untold]
    if not passes:
        return proposal
    remain = Clause(kind="remain", location=proposal.course.start)
    rest = (line for line in proposal.authority.instructions if line != remain)
    changes = {"instructions": (remain, *passes, *rest)}
    return replace(proposal, authority=proposal.authority.model_copy(update=changes))


def _noted(view: View, proposal: Proposal) -> Proposal:
    notes = [
        Clause(kind="in_clear", train=other.id, loco=other.loco, road="siding", location=place)
        for other, place in vetting.in_bunkers(proposal)
    ]
    for block in filter(proposal.is_bunker, proposal.blocks[-1:]):
        for other, time in vetting.due_through(proposal, block.place):
            who = {"train": other.id, "loco": other.loco, "time": view.time_of_day(time)}
            notes.append(Clause.read({"kind": "passes", "location": block.place} | who))
    notes += [n for hook in seams.notes for n in hook(view, proposal.movement.id, proposal.blocks)]
    changes = {"supporting": tuple(notes[:MOST_LINES]), "nil": None if notes else "yes"}
    return replace(proposal, authority=proposal.authority.model_copy(update=changes))


class _Planner:
    def __init__(self, view: View, movement: Movement) -> None:
        self.view, self.line, self.own = view, view.line, movement
        self.desk, self.territory = view[OrderDesk], view.features(Territory)
        self.register = self.desk.register
        self.start, self.stop = movement.end(self.line), movement.stops[0][0]
        is_there = self.start == self.stop
        self.direction = (
            movement.direction if is_there else self.line.direction(self.start, self.stop)
        )
        self.others = self.register.others(movement)
        meetings = ((other.id, self._meeting(other)) for other in self.others)
        self.meetings = {name: meeting for name, meeting in meetings if meeting}

    def drafts(self) -> Iterator[TrainAuthority]:
        """The best first."""
        opening = self._opening()
        if opening is None:
            return
        for place in reversed(self._reach()):
            meets = self._meets_at(place)
            is_split = opening and meets and self.territory.is_terminal(self.line, self.start)
            if is_split or (place == self.start and self._is_outside() and not meets):
                break
            for road in self._roads_at(place, has_meets=bool(meets)):
                yield self._address(opening + self._movement(place, road, opening) + meets)
        if opening:
            yield self._address(opening)

    def _address(self, instructions: list[Clause]) -> TrainAuthority:
        own = self.own
        return TrainAuthority(
            number=self.desk.next_number,
            train=own.id,
            date=self.desk.date,
            loco=own.loco,
            machines=tuple(own.machines),
            location=self.start,
            instructions=tuple(instructions),
        )

    def _along(self, location: str) -> Mm:
        return self.line.locations[location].at * sign(self.direction)

    def _meeting(self, other: Movement) -> tuple[MeetKind, str] | None:
        """Where this movement is to meet another, if it is to."""
        own, line, register = self.own, self.line, self.register
        bound, theirs = journey_of(self.view, own), journey_of(self.view, other)
        ahead = (other.reported_at(line) - own.reported_at(line)) * sign(self.direction)
        pair = {own.id, other.id}
        planned = next((m for m in self.desk.meets if {m.main, m.other} == pair), None)
        # One whose work ends at the cross still waits there to make it.
        awaited = register.meet_between(other.id, own.id)
        if theirs is None and awaited and awaited.kind == "cross" and ahead > 0:
            return "cross", awaited.location
        if bound is None or theirs is None or own.machines or other.machines:
            return None
        if theirs[0] == self.direction:
            if planned is None or self._along(planned.at) < self._along(self.start):
                return None
            if planned.main == own.id:
                return ("pass", planned.at) if ahead > 0 else None
            return ("allow", planned.at) if ahead < 0 else None
        if ahead <= 0:
            return None
        named = register.meet_between(own.id, other.id) or register.meet_between(other.id, own.id)
        if named or other.road_at(self.start):
            return "cross", named.location if named else self.start
        first = max(self._along(self.start), self._along(theirs[1]))
        last = min(self._along(bound[1]), self._along(other.end(line)))
        between = [p for p in line.locations if first <= self._along(p) <= last]
        bunkers = [
            p for p in between if self._is_bunker_for(own, p) or self._is_bunker_for(other, p)
        ]
        if (planned and planned.at in between) or bunkers:
            return "cross", planned.at if planned and planned.at in between else bunkers[0]
        places = [place for place in between if self._can_cross(other, place)]

        def delay(place: str) -> int:
            return abs(expected_at(self.view, own, place) - expected_at(self.view, other, place))

        return ("cross", min(places, key=delay)) if places else None

    def _length(self, movement: Movement) -> Mm:
        return 0 if movement.machines else self.view.timetable(movement.id).length_m * METRE

    def _can_cross(self, other: Movement, location: str) -> bool:
        berths = self.line.locations[location].berths
        if "loop" not in berths or not self.territory.holds(self.line, berths["main"].lo):
            return False
        is_free = all(self._is_open(location, road) for road in ("main", "loop"))
        is_free &= not any(
            third.road_at(location) and not third.stops
            for third in self.others
            if third is not other
        )
        return is_free and min(self._length(self.own), self._length(other)) <= berths["loop"].length

    def _is_open(self, location: str, road: RoadKind) -> bool:
        block, areas = Block(location, road, self.direction), self.view[Control].board.areas
        return not any(a.excludes_trains and is_over(self.line, a, block) for a in areas.values())

    def _planned_road(self, movement: Movement, location: str) -> RoadKind | None:
        roads = (r.road for r in self.desk.roads if (r.train, r.at) == (movement.id, location))
        return next(roads, None)

    def _is_bunker_for(self, movement: Movement, location: str) -> bool:
        block = movement.road_at(location)
        road = block.road if block else self._planned_road(movement, location)
        return road == "siding" and location in self.territory.bunker_sidings

    def _meets_at(self, location: str) -> list[Clause]:
        """The lines for its meetings at a place. A bunker siding, or a terminal ahead, has none."""
        is_last = self.territory.is_terminal(self.line, location) and location == self.stop
        named = {(meet.train, meet.location) for meet in self.register.meets(self.own.id)}
        lines = []
        for name, (kind, place) in self.meetings.items():
            other = self.register.movements[name]
            is_bunker = self._is_bunker_for(self.own, place) or self._is_bunker_for(other, place)
            if place == location and not (is_last or is_bunker or (name, place) in named):
                lines.append(Clause(kind=kind, train=name, loco=other.loco))
        return lines

    def _opening(self) -> list[Clause] | None:
        """What it must wait for where it stands. None if it is simply to wait."""
        if not self.own.is_inside:
            return []
        if any(meet.kind == "allow" for meet in self.register.meets(self.own.id)):
            return None
        for name, (kind, place) in self.meetings.items():
            if place == self.start and kind != "pass":
                is_coming = self.register.movements[name].road_at(place) is not None
                if kind == "allow" or not is_coming:
                    return None
        meets = [line for line in self._meets_at(self.start) if line.kind == "cross"]
        return [Clause(kind="remain", location=self.start), *meets] if meets else []

    def _reach(self) -> list[str]:
        """The places that it might be sent to: none beyond a meeting, or another train."""
        found = []
        for place in stations(self.line, self.start, self.stop)[self.own.is_inside :]:
            there = [other for other in self.others if other.road_at(place)]
            if not all(self._may_join(other, place) for other in there):
                break
            found.append(place)
            is_meeting = any(
                at == place and not self._is_bunker_for(self.register.movements[name], place)
                for name, (_, at) in self.meetings.items()
            )
            if is_meeting:
                break
            if self._is_awaited(place):
                return found[:-1]
        return found

    def _is_awaited(self, location: str) -> bool:
        """An opposing train is to be put away in the bunker siding here, and is not yet."""
        return any(
            at == location and self.register.movements[name].held[0].place != location
            for name, (_, at) in self.meetings.items()
        )

    def _may_join(self, other: Movement, location: str) -> bool:
        if other.shunting_at == location:
            return False
        is_there = other.held[0].place == location or (
            other.rear_foul and other.end(self.line) == location
        )
        meeting = self.meetings.get(other.id)
        if self._is_bunker_for(other, location) or other.machines or self.own.machines:
            return is_there
        if meeting is None:
            return is_there and not other.stops
        is_told = self.register.meet_between(other.id, self.own.id) is not None
        is_terminal = self.territory.is_terminal(self.line, location)
        return meeting[1] != location or is_there or is_told or is_terminal

    def _roads_at(self, location: str, *, has_meets: bool) -> list[RoadKind | None]:
        place, own = self.line.locations[location], self.own
        if location in self.territory.block_points and location != self.stop:
            return [] if location == self.start else [None]
        held_to = (hook(self.view, own.id, location) for hook in seams.held_to)
        roads: list[RoadKind] = ["main", "loop"]
        planned = (m for m in self.desk.meets if m.at == location and own.id in {m.main, m.other})
        meet = next(planned, None)
        if has_meets and (meet.other == own.id if meet else self._fits_the_loop(location)):
            roads.reverse()
        if road := next(filter(None, held_to), None) or self._planned_road(own, location):
            roads = [road]
        usable = [
            road for road in roads if self.line.route(location, road, self.direction) is not None
        ]
        usable = [road for road in usable if road in place.berths]
        # With no line to give it, a train can still come up to the yard limit.
        can_wait = (
            not has_meets
            and location != self.start
            and not any(other.road_at(location) for other in self.others)
        )
        return [*usable, *([None] if can_wait else [])]

    def _fits_the_loop(self, location: str) -> bool:
        loop = self.line.locations[location].berths.get("loop")
        return loop is not None and self._length(self.own) <= loop.length

    def _movement(self, to: str, road: RoadKind | None, opening: list[Clause]) -> list[Clause]:
        take = [Clause(kind="take", road=road)] if road else []
        if to == self.start:
            return [Clause(kind="take_at", road=road, location=to)]
        # A line other than the main, on the way, is named as the train comes to it.
        lines: list[Clause] = []
        for place in stations(self.line, self.start, to)[self.own.is_inside : -1]:
            if (way := self._way_through(place)) and place == self.start:
                lines.append(Clause(kind="take_at", road=way, location=place))
            elif way:
                lines += [self._proceed(place, lines + opening), Clause(kind="take", road=way)]
        return [*lines, self._proceed(to, lines + opening), *take, *self._report(to, road)]

    def _way_through(self, location: str) -> RoadKind | None:
        """None where the main line goes without saying."""
        held_to = (hook(self.view, self.own.id, location) for hook in seams.held_to)
        if road := next(filter(None, held_to), None):
            return road
        blocks = (other.road_at(location) for other in self.others if other.id not in self.meetings)
        is_taken = any(block and block.road == "main" for block in blocks)
        if "loop" in self.line.locations[location].berths and (
            is_taken or not self._is_open(location, "main")
        ):
            return "loop"
        is_at_yard_limit = location == self.start and location not in self.territory.block_points
        return "main" if is_at_yard_limit and not self._is_outside() else None

    def _is_outside(self) -> bool:
        return not self.territory.holds(self.line, sum(self.own.held[-1].span(self.line)) // 2)

    def _proceed(self, to: str, before: list[Clause]) -> Clause:
        live = self.register.live(self.own.id)
        is_first = not any(line.kind.startswith("proceed") for line in before)
        if is_first and self._is_outside():
            return Clause(kind="proceed_from", origin=self.start, location=to)
        if not before and live and live[-1].course.to is None and live[-1].number is not None:
            return Clause(kind="proceed_after", number=live[-1].number, location=to)
        return Clause(kind="proceed", location=to)

    def _report(self, to: str, road: RoadKind | None) -> list[Clause]:
        is_bunker = road == "siding" and to in self.territory.bunker_sidings
        return [Clause(kind="report_clear")] if is_bunker else []
