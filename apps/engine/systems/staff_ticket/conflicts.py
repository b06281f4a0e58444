"""What Train Control's record holds against an authority. Each gives its reason, or None."""

from dataclasses import dataclass

from apps.engine.kit.fields import ROAD_WORDS
from apps.engine.spec.base import RoadKind
from apps.engine.world.authority import Authority
from apps.engine.world.board import Board, TrainRecord
from apps.engine.world.track import Line, Location
from apps.engine.world.trains import Standing


def stands_for_a_cross(road: RoadKind | None, standing: Standing | None) -> bool:
    """A siding has no departure end, so a train in one must be wholly clear of the main line."""
    return standing == "in_clear" or (standing == "at_far_clearance" and road != "siding")


def _fits(place: Location, train: TrainRecord, road: RoadKind | None) -> bool:
    """On the road named; if there is none yet, on any."""
    return any(train.length <= b.length for b in place.berths.values() if road in {None, b.kind})


@dataclass(frozen=True, slots=True)
class Proposal:
    line: Line
    board: Board
    train: str
    authority: Authority

    @property
    def section_name(self) -> str:
        return self.line.name_of(self.authority.section)

    @property
    def destination(self) -> Location | None:
        place = self.line.locations.get(self.authority.to or "")
        return place if place and place.is_station else None

    def met(self) -> list[TrainRecord]:
        """The trains at the destination, or on their way to it other than through this section."""
        to, section = self.authority.to or "", self.authority.section
        there = self.board.standing_at(to, self.train)
        coming = (record for record, _ in self.board.bound_for(to, self.train))
        return there + [r for r in coming if r.at != to and section not in r.occupying]

    def _is_rescuing(self, other: TrainRecord) -> bool:
        held = self.authority
        is_assisting = held.kind == "assist" and held.other_train == other.number
        return other.disabled and (is_assisting or held.kind == "return")

    def _occupant(self, *, same_way: bool) -> TrainRecord | None:
        held = self.authority
        for other in self.board.in_section(held.section, self.train):
            is_same_way = other.occupying[held.section] == held.direction
            if is_same_way == same_way and not self._is_rescuing(other):
                return other
        return None

    def train_ahead(self) -> str | None:
        if other := self._occupant(same_way=True):
            return f"{other.number} had not been reported clear of {self.section_name}"
        return None

    def opposing_train(self) -> str | None:
        if other := self._occupant(same_way=False):
            return f"{other.number} held {self.section_name} in the other direction"
        return None

    def reserved(self) -> str | None:
        purpose = self.board.reserved.get(self.authority.section)
        return purpose and f"the section was kept for {purpose}"

    def overhang(self) -> str | None:
        for other in self.board.others(self.train):
            place = other.overhangs.get(self.authority.section)
            if place and place != self.authority.origin and not self._is_rescuing(other):
                name = self.line.name_of(place)
                return f"{other.number} was too long for {name} and had not been reported away"
        return None

    def fouled_exit(self) -> str | None:
        held = self.authority
        for other in self.board.standing_at(held.origin or "", self.train):
            if (
                other.standing != "in_clear"
                and other.direction != held.direction
                and not other.authority
            ):
                return f"the rear of {other.number} was foul of the way out"
        return None

    def _road_of(self, other: TrainRecord) -> RoadKind | None:
        """The road that a train met stands on, or has been given."""
        if other.at == self.authority.to:
            return other.road
        return other.authority.named_road if other.authority else None

    def road_taken(self) -> str | None:
        held = self.authority
        if not held.admitted:
            return None
        if purpose := self.board.reserved.get(f"{held.to}.{held.named_road or 'main'}"):
            named, place = ROAD_WORDS[held.named_road or "main"], self.line.name_of(held.to or "")
            return f"the {named} at {place} was kept for {purpose}"
        for other in self.met():
            there, road = other.at == held.to, self._road_of(other)
            if road and road == held.named_road:
                has = "stood on" if there else "had been given"
                place = self.line.name_of(held.to or "")
                return f"{other.number} {has} the {ROAD_WORDS[road]} at {place}"
            if there and other.standing != "in_clear" and other.direction == held.direction:
                return f"the rear of {other.number} was foul of the way in"
        return None

    def unsettled(self) -> list[TrainRecord]:
        """Trains let into the destination first, and not yet reported standing as a cross needs."""
        return [other for other in self.met() if self._is_unsettled(other)]

    def _is_unsettled(self, other: TrainRecord) -> bool:
        if other.at == self.authority.to:
            return not stands_for_a_cross(other.road, other.standing)
        return other.authority is not None and other.authority.admitted

    def crossing(self) -> list[TrainRecord]:
        """Trains that this one would cross or pass, rather than merely follow."""
        held = self.authority
        return [
            other
            for other in self.met()
            if other.direction != held.direction
            or (held.admitted and not (other.at == held.to and other.authority))
        ]

    def misfit(self) -> str | None:
        place, own = self.destination, self.board.trains[self.train]
        if place is None or not place.is_crossing_place:
            return None
        if _fits(place, own, self.authority.named_road):
            return None
        for other in self.crossing():
            if not _fits(place, other, self._road_of(other)):
                room = f"between the clearance points at {place.name}"
                return f"neither it nor {other.number} could stand {room}"
        return None

    def against_entry(self) -> str | None:
        place = self.destination
        if place and not place.is_crossing_place and self.crossing():
            return f"{place.name} is not a crossing location"
        first = self.unsettled() if self.authority.admitted else []
        waiting = f"{first[0].number} was not yet standing clear" if first else None
        return self.road_taken() or waiting or self.misfit()

    def against(self) -> str | None:
        return (
            self.train_ahead()
            or self.opposing_train()
            or self.reserved()
            or self.overhang()
            or self.fouled_exit()
            or self.against_entry()
        )
