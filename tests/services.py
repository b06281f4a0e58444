"""A pytest plugin: `-p tests.services` runs each test of the database on PostgreSQL and Redis.

With `--committing`, only those that commit: sockets, threads and races, where the databases differ.
"""

import os
import signal
from contextlib import ExitStack

import pytest
from django.conf import settings
from django.db import connection

from config import private_servers

_DATABASE_FIXTURES = {"db", "transactional_db"}


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config):
    """Before pytest-django reads the settings. Parallel workers inherit the addresses."""
    # To import `config` is to make its settings the default, ahead of those in pyproject.toml.
    os.environ["DJANGO_SETTINGS_MODULE"] = early_config.getini("DJANGO_SETTINGS_MODULE")
    if "TRAINSTAFF_TEST_DATABASE_URL" in os.environ:
        return
    # So that being told to stop also removes their folders.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    servers = ExitStack()
    early_config.add_cleanup(servers.close)
    postgres = servers.enter_context(private_servers.postgres())
    redis = servers.enter_context(private_servers.redis())
    os.environ["TRAINSTAFF_TEST_DATABASE_URL"] = postgres.new_database()
    os.environ["TRAINSTAFF_TEST_REDIS_URL"] = redis.url


def pytest_addoption(parser):
    parser.addoption("--committing", action="store_true", help="only the tests that commit")


def pytest_configure(config):
    # The whole server is thrown away, so there is no call to drop its databases first.
    config.option.reuse_db = True


def pytest_report_header():
    assert (connection.vendor, bool(settings.REDIS_URL)) == ("postgresql", True)
    return "database and channel layer: PostgreSQL and Redis"


def _uses_database(item):
    return item.get_closest_marker("django_db") or _DATABASE_FIXTURES & set(item.fixturenames)


def _commits(item):
    marker = item.get_closest_marker("django_db")
    return (marker and marker.kwargs.get("transaction")) or "transactional_db" in item.fixturenames


def pytest_collection_modifyitems(config, items):
    items[:] = filter(_commits if config.getoption("--committing") else _uses_database, items)
