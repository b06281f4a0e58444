"""What Train Control's record holds against an authority. Each gives its reason, or None."""

from dataclasses import dataclass

from apps.engine.kit.fields import ROAD_WORDS
from apps.engine.units import Direction
from apps.engine.world.authority import Authority
from apps.engine.world.board import Board, TrainRecord
from apps.engine.world.track import Line, Location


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
        """The trains at the destination, or on their way to it."""
        to = self.authority.to or ""
        there = [record for record in self.board.standing_at(to, self.train)]
        return there + [r for r, _ in self.board.bound_for(to, self.train) if r not in there]

    def _occupant(self, direction: Direction | None) -> TrainRecord | None:
        held = self.authority
        for other in self.board.in_section(held.section, self.train):
            is_being_assisted = other.disabled and (
                held.kind == "return" or other.number == held.other_train
            )
            same_way = other.occupying[held.section] == held.direction
            if same_way == (direction is not None) and not (
                is_being_assisted and held.kind in {"assist", "return"}
            ):
                return other
        return None

    def train_ahead(self) -> str | None:
        other = self._occupant(self.authority.direction)
        return other and f"{other.number} had not been reported clear of {self.section_name}"

    def opposing_train(self) -> str | None:
        other = self._occupant(None)
        return other and f"{other.number} held {self.section_name} in the other direction"

    def overhang(self) -> str | None:
        for other in self.board.others(self.train):
            place = other.overhangs.get(self.authority.section)
            if place and place != self.authority.origin and self.authority.kind != "assist":
                return f"{other.number} was too long for {self.line.name_of(place)} and had not been reported away"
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

    def road_taken(self) -> str | None:
        held = self.authority
        if not held.admitted:
            return None
        for other in self.met():
            there = other.at == held.to
            road = other.road if there else other.authority and other.authority.named_road
            if road and road == held.named_road:
                return f"{other.number} {'stood on' if there else 'had been given'} the {ROAD_WORDS[road]}"
            if there and other.standing != "in_clear" and other.direction == held.direction:
                return f"the rear of {other.number} was foul of the way in"
        return None

    def unsettled(self) -> list[TrainRecord]:
        """Trains let into the destination first, and not yet reported standing as a cross needs."""
        return [
            other
            for other in self.met()
            if (
                other.standing == "foul"
                if other.at == self.authority.to
                else other.authority and other.authority.admitted
            )
        ]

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
        room = max(berth.length for berth in place.berths.values())
        too_long = (other for other in self.crossing() if min(other.length, own.length) > room)
        other = next(too_long, None)
        return (
            other
            and f"neither it nor {other.number} could stand between the clearance points at {place.name}"
        )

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
            or self.overhang()
            or self.fouled_exit()
            or self.against_entry()
        )
