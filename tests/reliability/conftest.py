"""Real PostgreSQL, Redis and web processes. Tests here wait on conditions, and time nothing."""

from contextlib import ExitStack
from dataclasses import dataclass

import psycopg
import pytest

from config import private_servers
from config.benchmark.site import seed
from tests.reliability.players import Player
from tests.server import environment, serving

_DRILLS = 16


@dataclass
class Installation:
    home: object
    variables: dict
    drills: list

    def serving(self, *arguments):
        return serving(self.home, *arguments, **self.variables)

    def database(self, **options):
        return psycopg.connect(self.variables["DATABASE_URL"], **options)


def install(home, drills, **variables):
    variables["TRAINSTAFF_DEMO"] = "off"
    return Installation(home, variables, seed(environment(home, **variables), [0] * drills))


@pytest.fixture(scope="package")
def redis():
    with private_servers.redis() as server:
        yield server


@pytest.fixture(scope="package")
def cluster(redis, tmp_path_factory):
    with private_servers.postgres() as postgres:
        home = tmp_path_factory.mktemp("cluster")
        yield install(home, _DRILLS, DATABASE_URL=postgres.url, REDIS_URL=redis.url)


@pytest.fixture
def embedded(tmp_path):
    return install(tmp_path, 1)


@pytest.fixture(scope="package")
def servers(cluster):
    """Two web processes, each on its own port so that a test can choose between them."""
    with cluster.serving() as one, cluster.serving() as other:
        yield one, other


@pytest.fixture
def drill(cluster):
    """New and paused, with a person in each of its four seats."""
    return cluster.drills.pop()


@pytest.fixture
def sit():
    with ExitStack() as stack:
        yield lambda server, drill, seat: stack.enter_context(Player(server.url, drill, seat))
