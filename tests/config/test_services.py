"""DATABASE_URL and REDIS_URL, when they are wrong or missing."""

from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from config import services
from config.errors import SetupError
from config.private_servers import free_port
from tests.server import manage


def test_postgres_is_pooled_and_keeps_the_options_in_its_url():
    found = services.database("postgres://pat:p%40ss@127.0.0.1:5433/rail?sslmode=require", Path())
    assert [found[key] for key in ("USER", "PASSWORD", "PORT", "NAME")] == [
        *("pat", "p@ss", 5433, "rail")
    ]
    assert found["CONN_MAX_AGE"] == 0
    assert found["OPTIONS"]["sslmode"] == "require"
    assert found["OPTIONS"]["pool"]


@pytest.mark.parametrize(
    "url", ["rail", "mysql://127.0.0.1/rail", "postgres://127.0.0.1:x/rail", "postgres://127.0.0.1"]
)
def test_a_bad_database_url_is_shown_a_good_one(url):
    with pytest.raises(SetupError, match=r"DATABASE_URL .* look like postgres://"):
        services.database(url, Path())


@pytest.mark.parametrize("url", ["127.0.0.1:6379", "redis://127.0.0.1:x", "redis://127.0.0.1/rail"])
def test_a_bad_redis_url_is_shown_a_good_one(url):
    with pytest.raises(SetupError, match=r"REDIS_URL .* like redis://"):
        services.channel_layer(url)


@pytest.mark.parametrize(
    ("command", "variable", "url"),
    [
        ("serve", "DATABASE_URL", "postgres://pat:hunter2@127.0.0.1:{}/rail"),
        ("migrate", "DATABASE_URL", "postgres://pat:hunter2@127.0.0.1:{}/rail"),
        ("worker", "REDIS_URL", "redis://:hunter2@127.0.0.1:{}/0"),
    ],
)
def test_a_server_that_is_down_is_named_without_its_password(tmp_path, command, variable, url):
    port = free_port()
    result = manage(tmp_path, command, **{variable: url.format(port)})
    assert result.returncode == 1
    assert f"at 127.0.0.1:{port}/" in result.stderr
    assert f"Start it, or correct {variable}." in result.stderr
    assert "hunter2" not in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["serve", "--workers=2"], "needs both DATABASE_URL and REDIS_URL"),
        (["serve", "--workers=0"], "1 or more"),
        (["worker"], "serve runs the tasks itself"),
    ],
)
def test_the_embedded_default_refuses_more_processes(arguments, reason):
    with pytest.raises(CommandError, match=reason):
        call_command(*arguments)
