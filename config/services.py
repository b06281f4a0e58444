"""The embedded database and channel layer, or PostgreSQL and Redis where their URLs are set."""

from pathlib import Path
from typing import Any, Final
from urllib.parse import unquote, urlsplit

import environ

from config.errors import SetupError

_PATIENCE_S: Final = 5
_MAIL_PORTS: Final = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
_CONNECTIONS: Final = 12
"""For each process: one for every thread that takes drills' turns, and the rest for pages."""


def database(url: str, home: Path) -> dict[str, Any]:
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": home / "trainstaff.sqlite3",
            "OPTIONS": {
                # Without these, a write that meets another fails instead of waiting its turn.
                "init_command": "PRAGMA journal_mode=WAL",
                "transaction_mode": "IMMEDIATE",
                "timeout": 20,
            },
        }
    example = "postgres://user:password@host:5432/name"
    if not _path_of("DATABASE_URL", url, {"postgres", "postgresql"}, example):
        raise SetupError(f"DATABASE_URL names no database. It should look like {example}.")
    found: dict[str, Any] = environ.Env.db_url_config(url)
    pool = {"min_size": 2, "max_size": _CONNECTIONS, "timeout": 2 * _PATIENCE_S}
    # Only the plain SQL of a drill's turn is ever prepared.
    options = {
        "connect_timeout": _PATIENCE_S,
        "prepare_threshold": 1,
        **found.get("OPTIONS", {}),
        "pool": pool,
    }
    return found | {"CONN_MAX_AGE": 0, "OPTIONS": options}


def channel_layer(url: str) -> dict[str, Any]:
    if not url:
        return {"BACKEND": "channels.layers.InMemoryChannelLayer"}
    example = "redis://host:6379/0"
    number = _path_of("REDIS_URL", url, {"redis", "rediss"}, example)
    if number and not number.isdecimal():
        raise SetupError(f"REDIS_URL should end in a database's number, like {example}.")
    # The other Redis layer blocks on reads, which time out under a socket that is idle.
    return {
        "BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer",
        "CONFIG": {"hosts": [{"address": url}], "prefix": f"trainstaff{number or 0}."},
    }


def mail_server(url: str, sender: str) -> dict[str, Any]:
    """Arguments for Django's SMTP backend, or none if no server is named."""
    if not url:
        return {}
    example = "smtp+tls://user:password@host:587"
    _path_of("TRAINSTAFF_MAIL_URL", url, set(_MAIL_PORTS), example)
    parts = urlsplit(url)
    if not parts.hostname:
        raise SetupError(f"TRAINSTAFF_MAIL_URL names no host. It should look like {example}.")
    if "@" not in sender:
        raise SetupError("Set TRAINSTAFF_MAIL_FROM to the address that mail is to come from.")
    return {
        "host": parts.hostname,
        "port": parts.port or _MAIL_PORTS[parts.scheme],
        "username": unquote(parts.username or ""),
        "password": unquote(parts.password or ""),
        "use_tls": parts.scheme == "smtp+tls",
        "use_ssl": parts.scheme == "smtps",
        "timeout": 2 * _PATIENCE_S,
    }


def check(database_url: str, redis_url: str) -> None:
    """Fail at once, with the cause, if a server that is named does not answer."""
    if database_url:
        _check_postgres(database_url)
    if redis_url:
        _check_redis(redis_url)


def open_channels(redis_url: str, channels: list[str]) -> set[str]:
    """Which of these sockets another process still has open. Without Redis there is no other."""
    if not (redis_url and channels):
        return set()
    import redis  # noqa: PLC0415 - slow to load, and the embedded default does without it

    with redis.Redis.from_url(redis_url, decode_responses=True) as client:
        counts: Any = client.pubsub_numsub(*channels)
    return {channel for channel, listeners in counts if listeners}


def _check_postgres(url: str) -> None:
    import psycopg  # noqa: PLC0415 - as above

    try:
        psycopg.connect(url, connect_timeout=_PATIENCE_S).close()
    except psycopg.Error as error:
        raise _unreachable("PostgreSQL", "DATABASE_URL", url, error) from None


def _check_redis(url: str) -> None:
    import redis  # noqa: PLC0415 - as above

    try:
        with redis.Redis.from_url(url, socket_connect_timeout=_PATIENCE_S) as client:
            client.ping()
    except (redis.RedisError, TypeError, ValueError) as error:
        raise _unreachable("Redis", "REDIS_URL", url, error) from None


def _unreachable(server: str, variable: str, url: str, error: Exception) -> SetupError:
    # Neither the place nor the cause may show the password.
    parts = urlsplit(url)
    cause = str(error).splitlines()[0].rstrip(".")
    if parts.password:
        cause = cause.replace(f":{parts.password}@", ":...@").replace(f'"{parts.password}"', "...")
    return SetupError(
        f"Cannot reach {server} at {parts.netloc.rpartition('@')[2]}{parts.path}: {cause}. "
        f"Start it, or correct {variable}."
    )


def _path_of(variable: str, url: str, schemes: set[str], example: str) -> str:
    try:
        parts = urlsplit(url)
        if parts.scheme in schemes and parts.port != 0:
            return parts.path.strip("/")
    except ValueError:
        pass
    raise SetupError(f"{variable} cannot be read. It should look like {example}.")
