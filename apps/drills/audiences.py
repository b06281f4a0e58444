"""The three kinds of socket, and what each is entitled to: a seat, the desk and the gallery."""

from dataclasses import asdict, replace
from typing import Any, ClassVar, Final

from apps.drills import protocol, queries, truth
from apps.drills.bulletins import Bulletin
from apps.drills.consumers import DrillConsumer
from apps.drills.models import TRUTH, Drill
from apps.drills.requests import Sitting
from apps.drills.roster import EVERY_RIGHT, Place, Rights

_UNSEATED: Final = "You no longer hold this seat."


class SeatConsumer(DrillConsumer):
    vocabulary = protocol.CONSOLE

    async def find_place(self, drill: Drill) -> Sitting | None:
        if seat := await self._query(queries.seat_in, drill.pk, self.person):
            return Sitting(drill.pk, seat.key, self.person, self.channel_name)
        if await self._query(queries.has_held_a_seat, drill.pk, self.person):
            # A browser cannot tell a refused handshake from a dead network, and would keep trying.
            await self.accept()
        await self._dismiss(_UNSEATED)
        return None

    def dismissal(self, bulletin: Bulletin) -> str | None:
        return None if bulletin.holders.get(self.sitting.seat) == str(self.person.pk) else _UNSEATED

    def log_between(self, after: int, last: int) -> list[dict[str, Any]]:
        return queries.log_between(self.sitting.drill_id, self.sitting.seat, after, last)


class DeskConsumer(DrillConsumer):
    vocabulary = protocol.DESK
    place = Place.DESK
    rights = EVERY_RIGHT
    withheld: ClassVar[tuple[str, ...]] = ()

    async def find_place(self, drill: Drill) -> Sitting | None:
        return Sitting(drill.pk, TRUTH, self.person, self.channel_name, self.place)

    def dismissal(self, bulletin: Bulletin) -> str | None:
        return None

    def log_between(self, after: int, last: int) -> list[dict[str, Any]]:
        return truth.log_between(self.sitting.drill_id, after, last)

    def cut(self, bulletin: Bulletin) -> Bulletin:
        view, seat = bulletin.view | dict.fromkeys(self.withheld), self.sitting.seat
        del view["seats"]
        watched = bulletin.view["seats"].get(seat)
        view["watching"] = {"seat": seat, "view": watched} if watched else None
        return replace(bulletin, view=view, room=bulletin.room | {"may": asdict(self.rights)})


class GalleryConsumer(DeskConsumer):
    vocabulary = protocol.GALLERY
    place = Place.GALLERY
    rights = Rights()
    withheld = ("pending", "notes")

    def dismissal(self, bulletin: Bulletin) -> str | None:
        seated = str(self.person.pk) in bulletin.holders.values()
        return "You cannot observe while you hold a seat." if seated else None

    def greet(self, greeting: dict[str, Any]) -> dict[str, Any]:
        return greeting | {"mischief": None}

    def log_between(self, after: int, last: int) -> list[dict[str, Any]]:
        return truth.for_observer(super().log_between(after, last))

    def cut(self, bulletin: Bulletin) -> Bulletin:
        shown = super().cut(bulletin)
        return replace(shown, events=truth.for_observer(shown.events))
