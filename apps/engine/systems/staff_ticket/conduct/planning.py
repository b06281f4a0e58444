"""Train Control's plan: which train may go next, on what token, and to which road."""

from dataclasses import replace
from functools import cached_property

from apps.engine.kit.view import View
from apps.engine.spec.scenario import Entry
from apps.engine.systems.general.panels import Control, Offers
from apps.engine.systems.staff_ticket.conduct.deadlock import Journey, can_finish, can_move
from apps.engine.systems.staff_ticket.conflicts import Proposal
from apps.engine.systems.staff_ticket.panels import StaffBoard
from apps.engine.systems.staff_ticket.working import Hop, hops, later_users, next_place
from apps.engine.units import MINUTE
from apps.engine.world.authority import Authority
from apps.engine.world.board import TrainRecord


class Plan:
    """The record as it will be once every authority now on the air is confirmed."""

    def __init__(self, view: View) -> None:
        self.view, self.line = view, view.line
        self.staffs = view[StaffBoard].records
        self.offers = view[Offers].by_train
        confirmed = view[Control].board
        self.board = replace(confirmed, trains=dict(confirmed.trains))
        for number, (_, held) in self.offers.items():
            record = confirmed.trains[number]
            occupying = record.occupying | {held.section: held.direction}
            self.board.trains[number] = replace(
                record, authority=held, direction=held.direction, occupying=occupying
            )

    @cached_property
    def hops(self) -> dict[str, list[Hop]]:
        return {r.number: hops(self.line, r, self.view.timetable) for r in self.board.others("")}

    def proposal(self, train: str, authority: Authority) -> Proposal:
        return Proposal(self.line, self.board, train, authority)

    def waiting(self) -> list[tuple[TrainRecord, Hop]]:
        """Trains that stand with no authority and have somewhere to go, the soonest due first."""
        standing = (r for r in self.board.others("") if r.at and not r.authority and not r.held)
        found = [
            (record, self.hops[record.number][0]) for record in standing if self.hops[record.number]
        ]
        return sorted(found, key=lambda pair: pair[1].due)

    def keeps_the_line_fluid(self, train: str) -> bool:
        records = [record for record in self.board.others("") if next_place(record)]
        journeys = [
            Journey(r.length, next_place(r) or "", r.direction, self.hops[r.number])
            for r in records
        ]
        index, now = [r.number for r in records].index(train), (0,) * len(records)
        after = tuple(int(n == index) for n in range(len(records)))
        if not can_move(self.line, journeys, now, index):
            return False
        # From an arrangement that is already hopeless, any possible move is as good as another.
        return can_finish(self.line, journeys, after) or not can_finish(self.line, journeys, now)

    def wants_ticket(self, train: str, hop: Hop) -> bool:
        if not hop.section.tickets or hop.to not in hop.section.ends or hop.turn_at:
            return False
        users = later_users(
            self.line, self.board, self.view.timetable, hop.section.id, self.view.now, train
        )
        return bool(users) and users[0][2].origin == hop.origin

    def expected_at(self, train: str, hop: Hop) -> str | None:
        """The opposing train that this one will meet at the end of its hop."""
        for other in self.board.others(train):
            ahead = self.hops[other.number]
            there = next_place(other) == hop.to and ahead and ahead[0].direction != hop.direction
            soon = ahead and (ahead[0].to, ahead[0].due <= self.view.now + 20 * MINUTE) == (
                hop.to,
                True,
            )
            if there or (soon and ahead[0].direction != hop.direction):
                return other.number
        return None

    def road_for(self, train: str, authority: Authority, *, admit: bool = False) -> Entry | None:
        """A road that nothing in the record is against; failing that, the yard limit."""
        place = self.line.locations[authority.to or ""]
        fits = (
            "loop" in place.berths
            and self.board.trains[train].length <= place.berths["loop"].length
        )
        first_for_a_cross = (
            authority.other_train and fits and not self.proposal(train, authority).met()
        )
        roads: list[Entry] = ["loop", "main"] if first_for_a_cross else ["main", "loop"]
        roads = [road for road in roads if road in place.berths] or ["siding"]
        if place.is_station and not admit:
            roads.append("yard_limit")
        unnamed = any(held.road is None for _, held in self.board.bound_for(place.id, train))
        free = (
            road
            for road in roads
            if not self.proposal(train, replace(authority, road=road)).against_entry()
        )
        return None if unnamed else next(free, None)
