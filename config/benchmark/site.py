"""A throwaway installation, with a real server on loopback."""

import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Final

from config import private_servers
from config.errors import SetupError

_PLAIN: Final = {"DJANGO_SETTINGS_MODULE": "config.settings"}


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
    return json.loads(_run([sys.executable, "-c", program, *map(str, arguments)], environment))


def _run(command: Sequence[str], environment: dict[str, str]) -> str:
    done = subprocess.run(
        command, env=_PLAIN | environment, capture_output=True, text=True, check=False
    )
    if done.returncode:
        raise SetupError(f"A step of the benchmark failed:\n{done.stderr}")
    return done.stdout


def seed(environment: dict[str, str], ages: Sequence[int]) -> list[SeededDrill]:
    return [SeededDrill(**drill) for drill in _in_another_process("seeding", ages, environment)]


def measured(module: str, *arguments: int) -> Any:
    """The figures from a module that needs a new embedded database, and no server."""
    with _new_home(_blank_database()) as home:
        return _in_another_process(module, arguments, private_servers.environment(home, _PLAIN))


@contextmanager
def _new_home(files: dict[str, bytes]) -> Iterator[Path]:
    with TemporaryDirectory(prefix="trainstaff-benchmark-") as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        yield Path(folder)


@cache
def _blank_database() -> dict[str, bytes]:
    """SQLite's files, made once, since migrating takes longer than most measures do."""
    with _new_home({}) as home:
        _run([*private_servers.MANAGE, "migrate"], private_servers.environment(home, _PLAIN))
        return {path.name: path.read_bytes() for path in home.glob("*.sqlite3*")}


@contextmanager
def serving(ages: Sequence[int], *, embedded: bool, workers: int = 1) -> Iterator[Site]:
    """With one drill for each age, which is the number of calls that it has already had."""
    with ExitStack() as stack:
        home = stack.enter_context(_new_home(_blank_database() if embedded else {}))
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
