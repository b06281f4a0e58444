"""The reads and writes with which every turn begins and ends."""

from dataclasses import dataclass
from typing import Any, Final
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS
from django_scopes import get_scope
from pydantic_core import from_json

from apps.drills import sql
from apps.drills.models import Drill, Progress, Seat

_FIELDS: Final = [field.attname for field in Progress._meta.concrete_fields]
_CHANGING: Final = [name for name in _FIELDS if name != "drill_id"]
_LOCK: Final = f"SELECT {','.join(_FIELDS)} FROM drills_progress WHERE drill_id = %s"
_SAVE: Final = f"UPDATE drills_progress SET {' = %s,'.join(_CHANGING)} = %s WHERE drill_id = %s"
_CAST: Final = """
    SELECT drill.status, drill.begun_at, drill.host_id, drill.mode,
           seat.person_id, seat.holder_id, seat.from_desk, seat.seen_at, seat.signed_off_ms,
           holder.given_name, holder.family_name, holder.is_assessor, sign_in.is_active
    FROM drills_seat seat
    JOIN drills_drill drill ON drill.id = seat.drill_id
    LEFT JOIN accounts_person holder ON holder.id = seat.holder_id
    LEFT JOIN accounts_user sign_in ON sign_in.id = holder.user_id
    WHERE seat.drill_id = %s ORDER BY seat.id
"""


@dataclass(frozen=True, slots=True)
class Cast:
    """A drill with its seats and their holders, which seldom change from one turn to the next."""

    drill: Drill
    seats: dict[str, Seat]
    read_as: object


def lock(drill_id: UUID) -> Progress:
    rows = sql.select(_LOCK, drill_id, lock=True)
    if not rows:
        raise Progress.DoesNotExist
    progress: Any = Progress.from_db(DEFAULT_DB_ALIAS, _FIELDS, rows[0])
    progress.drill_id, progress.anchored_at = drill_id, sql.moment(progress.anchored_at)
    progress.unattended = bool(progress.unattended)
    for name in ("entries", "pictures", "wakes"):
        setattr(progress, name, from_json(getattr(progress, name)))
    locked: Progress = progress
    return locked


def cast(drill_id: UUID, last: Cast | None) -> Cast:
    """The last one again, if the database and the organisation in scope are as they were."""
    found = get_scope(), sql.select(_CAST, drill_id)
    if last and last.read_as == found:
        return last
    drill = Drill.objects.defer("setting").get(pk=drill_id)
    seats = drill.seats.select_related("holder__user").order_by("pk")
    return Cast(drill, {seat.key: seat for seat in seats}, found)


def saving(progress: Progress) -> sql.Statement:
    return _SAVE, [*(getattr(progress, name) for name in _CHANGING), progress.pk]
