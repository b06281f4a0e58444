"""Plain SQL, for the few statements in every turn. The ORM takes longer to write than to run them.

They bypass the organisation's scope, so are only for a drill that a scoped query has already found.
"""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from functools import cache
from typing import Any, Final, TypeAlias
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.utils import CursorWrapper
from django.db.models import Model
from pydantic_core import to_json

Statement: TypeAlias = tuple[str, Sequence[object]]

_MOST_VALUES: Final = 900
"""In one statement. Every database limits them."""


def select(query: str, *values: object, lock: bool = False) -> list[tuple[Any, ...]]:
    connection = connections[DEFAULT_DB_ALIAS]
    # SQLite has no such clause: there, to begin a transaction is to lock everything.
    if lock and connection.features.has_select_for_update:
        query += " FOR UPDATE"
    with _cursor(connection) as cursor:
        cursor.execute(query, _stored(values))
        rows: list[tuple[Any, ...]] = cursor.fetchall()
    return rows


def write(*statements: Statement) -> int:
    """None may depend on another's rows. Returns how many rows the last one changed."""
    connection = connections[DEFAULT_DB_ALIAS]
    size = sum(len(values) for _, values in statements)
    if connection.vendor == "postgresql" and len(statements) > 1 and size <= _MOST_VALUES:
        statements = (_as_one(statements),)
    with _cursor(connection) as cursor:
        for query, values in statements:
            cursor.execute(query, _stored(values))
        changed: int = cursor.rowcount
    return changed


def inserts(model: type[Model], rows: Sequence[Model]) -> list[Statement]:
    """Unlike `bulk_create`, they leave the rows without their primary keys."""
    head, names = _insert_into(model)
    blanks = f"({','.join(['%s'] * len(names))})"
    most = _MOST_VALUES // len(names)
    batches = (rows[start : start + most] for start in range(0, len(rows), most))
    return [
        (head + ",".join([blanks] * len(batch)), [vars(row)[n] for row in batch for n in names])
        for batch in batches
    ]


def moment(stored: datetime) -> datetime:
    return stored if stored.tzinfo else stored.replace(tzinfo=UTC)


def _cursor(connection: BaseDatabaseWrapper) -> CursorWrapper:
    # Django cannot log a prepared statement.
    if connection.vendor != "postgresql" or connection.queries_logged:
        return connection.cursor()
    from psycopg import Cursor  # noqa: PLC0415 - the embedded default does without it

    if connection.connection is None:
        connection.ensure_connection()
    # Django's own cursor sends values within the text, so the server would plan it every time.
    preparing: Any = Cursor(connection.connection)
    return connection.make_cursor(preparing)


def _as_one(statements: Sequence[Statement]) -> Statement:
    *firsts, (last, _) = statements
    steps = ",".join(f"step{n} AS ({query})" for n, (query, _) in enumerate(firsts))
    return f"WITH {steps} {last}", [value for _, values in statements for value in values]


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
