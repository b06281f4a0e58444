"""Plain SQL, for the few statements in every turn. The ORM takes longer to write than to run them.

They bypass the organisation's scope, so are only for a drill that a scoped query has already found.
"""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from functools import cache
from typing import Any, TypeAlias
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model
from pydantic_core import to_json

Statement: TypeAlias = tuple[str, Sequence[object]]


def select(query: str, *values: object, lock: bool = False) -> list[tuple[Any, ...]]:
    connection = connections[DEFAULT_DB_ALIAS]
    # SQLite has no such clause: there, to begin a transaction is to lock everything.
    if lock and connection.features.has_select_for_update:
        query += " FOR UPDATE"
    with connection.cursor() as cursor:
        cursor.execute(query, _stored(values))
        return cursor.fetchall()


def write(*statements: Statement) -> int:
    """Run them in order, in one round trip. Returns how many rows a lone statement changed."""
    connection = connections[DEFAULT_DB_ALIAS]
    if connection.vendor == "postgresql" and len(statements) > 1:
        together = ";".join(query for query, _ in statements)
        statements = ((together, [value for _, values in statements for value in values]),)
    with connection.cursor() as cursor:
        for query, values in statements:
            cursor.execute(query, _stored(values))
        return cursor.rowcount


def inserts(model: type[Model], rows: Sequence[Model]) -> list[Statement]:
    """Unlike `bulk_create`, they leave the rows without their primary keys."""
    head, names = _insert_into(model)
    blanks = f"({','.join(['%s'] * len(names))})"
    # SQLite limits the values in one statement.
    batches = (rows[start : start + 50] for start in range(0, len(rows), 50))
    return [
        (head + ",".join([blanks] * len(batch)), [vars(row)[n] for row in batch for n in names])
        for batch in batches
    ]


def moment(stored: datetime) -> datetime:
    return stored if stored.tzinfo else stored.replace(tzinfo=UTC)


@cache
def _insert_into(model: type[Model]) -> tuple[str, list[str]]:
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    columns = ",".join(f'"{field.column}"' for field in fields)
    return f"INSERT INTO {model._meta.db_table} ({columns}) VALUES ", [f.attname for f in fields]


def _stored(values: Iterable[object]) -> list[Any]:
    return [_ADAPTERS[type(v)](v) if type(v) in _ADAPTERS else v for v in values]


def _json(value: object) -> str:
    return to_json(value).decode()


def _time(value: datetime) -> object:
    return connections[DEFAULT_DB_ALIAS].ops.adapt_datetimefield_value(value)


_ADAPTERS: dict[type, Any] = {
    dict: _json,
    list: _json,
    UUID: lambda value: value.hex,
    datetime: _time,
}
