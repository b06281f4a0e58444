"""Who has a drill open. Nearly every turn asks, so it is in plain SQL."""

from datetime import datetime
from functools import lru_cache
from typing import Final, NamedTuple
from uuid import UUID

from apps.accounts.models import Person
from apps.drills import sql

_AT: Final = """
    SELECT here.channel, here.place, here.seat, here.seen_at,
           person.id, person.given_name, person.family_name, person.is_assessor
    FROM drills_presence here JOIN accounts_person person ON person.id = here.person_id
    WHERE here.drill_id = %s ORDER BY here.id
"""
_RENEW: Final = "UPDATE drills_presence SET seen_at = %s, seat = %s WHERE channel = %s"


class Present(NamedTuple):
    channel: str
    place: str
    seat: str
    seen_at: datetime
    person_id: int
    person: Person
    """Only to be named or compared: the rest of their details are not loaded."""


def at(drill_id: UUID) -> list[Present]:
    return [
        Present(channel, place, seat, sql.moment(seen_at), person[0], _person(*person))
        for channel, place, seat, seen_at, *person in sql.select(_AT, drill_id)
    ]


def renew(channel: str, seat: str, now: datetime) -> bool:
    """False if there is no such presence. It needs no lock."""
    return bool(sql.write((_RENEW, [now, seat, channel])))


@lru_cache(maxsize=1024)
def _person(pk: int, given_name: str, family_name: str, is_assessor: bool) -> Person:
    loaded = ["id", "given_name", "family_name", "is_assessor"]
    return Person.from_db(None, loaded, [pk, given_name, family_name, bool(is_assessor)])
