"""Who is at a drill just now, and what that lets each of them do."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Final

from apps.accounts.models import Person
from apps.drills import presences
from apps.drills.models import Drill, Presence, Seat

LEASE: Final = timedelta(seconds=20)
"""After this long with no sign of them, whoever was connected is taken to have gone."""
GRACE: Final = timedelta(minutes=1)
"""An empty seat is kept for its holder this long before it is offered to anyone else."""

Place = Presence.Place


@dataclass(frozen=True)
class Rights:
    clock: bool = False
    hand_over: bool = False
    end: bool = False


EVERY_RIGHT: Final = Rights(clock=True, hand_over=True, end=True)


class Roster:
    def __init__(self, drill: Drill, seats: Iterable[Seat], now: datetime) -> None:
        self.drill = drill
        self.seats = list(seats)
        self.now = now
        self.presences = presences.at(drill.pk) if drill.is_shared else []
        self.present = [p for p in self.presences if now - p.seen_at <= LEASE]

    def at(self, *places: Place) -> list[Person]:
        return list(dict.fromkeys(p.person for p in self.present if p.place in places))

    def has_seen(self, channel: str, within: timedelta) -> bool:
        return any(p.channel == channel and self.now - p.seen_at < within for p in self.present)

    def is_connected(self, seat: Seat) -> bool:
        if not self.drill.is_shared:
            return seat.holder_id is not None
        return any(self._is_holders(seat, presence) for presence in self.present)

    def is_offered(self, seat: Seat) -> bool:
        if self.drill.begun_at is None or seat.worker is None:
            return False
        seen = (p.seen_at for p in self.presences if self._is_holders(seat, p))
        return self.now - max(self.drill.begun_at, seat.seen_at, *seen) >= GRACE

    def rights(self, person: Person) -> Rights:
        """Away from the desk, which has them all."""
        drill = self.drill
        seat = next((seat for seat in self.seats if seat.holder_id == person.pk), None)
        if not drill.is_shared:
            return Rights(clock=seat is not None)
        if person.pk == drill.host_id or (seat and seat.from_desk):
            return EVERY_RIGHT if person.is_assessor or not drill.is_assessment else Rights()
        if seat is None or drill.is_assessment or not drill.has_begun:
            return Rights()
        assessor_is_here = any(
            p.place == Place.DESK or (p.person_id == drill.host_id and p.person.is_assessor)
            for p in self.present
        )
        host_is_here = any(p.person_id == drill.host_id for p in self.present)
        return Rights(clock=not (assessor_is_here or host_is_here), hand_over=not assessor_is_here)

    def shown(self) -> dict[str, Any]:
        assessors = self.at(Place.DESK)
        return {
            "begun": self.drill.has_begun,
            "seats": [
                {
                    "id": seat.key,
                    "label": seat.label,
                    "holder": seat.holder.name if seat.holder else None,
                    "from_desk": seat.from_desk,
                    "connected": self.is_connected(seat),
                    "offered": self.is_offered(seat),
                    "signed_off": seat.signed_off_ms is not None,
                }
                for seat in self.seats
            ],
            "watchers": [
                {"name": person.name, "assessor": person in assessors}
                for person in self.at(Place.DESK, Place.GALLERY)
            ],
        }

    @staticmethod
    def _is_holders(seat: Seat, presence: presences.Present) -> bool:
        where = presence.place, presence.seat, presence.person_id
        return where == (Place.SEAT, seat.key, seat.holder_id)
