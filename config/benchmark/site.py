"""A throwaway installation, with a real server on loopback."""

import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from config import private_servers
from config.errors import SetupError


@dataclass(frozen=True)
class SeededDrill:
    id: str
    age: int
    cookies: dict[str, str]
    """Signs in as the holder of each seat."""


@dataclass(frozen=True)
class Site:
    url: str
    drills: list[SeededDrill]


def _in_another_process(module: str, arguments: Sequence[int], environment: dict[str, str]) -> Any:
    """What a module's `main` prints. This process never opens the database in its own settings."""
    program = f"import django; django.setup(); from config.benchmark.{module} import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", program, *map(str, arguments)],
        env={"DJANGO_SETTINGS_MODULE": "config.settings"} | environment,
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode:
        raise SetupError(f"The benchmark’s {module} step failed:\n{done.stderr}")
    return json.loads(done.stdout)


def seed(environment: dict[str, str], ages: Sequence[int]) -> list[SeededDrill]:
    return [SeededDrill(**drill) for drill in _in_another_process("seeding", ages, environment)]


def measured(module: str, *arguments: int) -> Any:
    """The figures from a module that needs a new embedded database, and no server."""
    with TemporaryDirectory(prefix="trainstaff-benchmark-") as home:
        variables = {"DJANGO_SETTINGS_MODULE": "config.settings"}
        environment = private_servers.environment(Path(home), variables)
        return _in_another_process(module, arguments, environment)


@contextmanager
def serving(ages: Sequence[int], *, embedded: bool, workers: int = 1) -> Iterator[Site]:
    """With one drill for each age, which is the number of calls that it has already had."""
    with ExitStack() as stack:
        home = Path(stack.enter_context(TemporaryDirectory(prefix="trainstaff-benchmark-")))
        variables = {
            "DJANGO_SETTINGS_MODULE": "config.benchmark.settings",
            "TRAINSTAFF_DEMO": "off",
        }
        if not embedded:
            variables["DATABASE_URL"] = stack.enter_context(private_servers.postgres()).url
            variables["REDIS_URL"] = stack.enter_context(private_servers.redis()).url
        environment = private_servers.environment(home, variables)
        drills = seed(environment, ages)
        command = [*private_servers.MANAGE, "serve", "--port=0", f"--workers={workers}"]
        server = private_servers.Process(command, home / "serve.log", env=environment)
        stack.enter_context(server)
        yield Site(server.wait_for(r"running at (http://\S+)/\n")[1], drills)
