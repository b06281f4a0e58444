"""Real servers on private loopback ports and in temporary folders, for tests and benchmarks."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex
from tempfile import TemporaryDirectory
from typing import Any, Final, Self

from config.errors import SetupError

MANAGE: Final = (sys.executable, "-c", "from config.cli import main; main()")
_PATIENCE_S: Final = 120
# Runs a program beside a watcher, which ends their process group when standard input closes.
_TETHER: Final = 'exec 3<&0; (read _ <&3; kill -TERM 0) & exec "$@" </dev/null 3<&-'


class Process:
    """A program that ends when this process does, even if this one is killed outright."""

    def __init__(self, command: Sequence[str | Path], log: Path, **options: Any) -> None:
        self.log = log
        with log.open("w") as output:
            self._popen = subprocess.Popen(
                ["sh", "-c", _TETHER, "sh", *command],
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                **options,
            )
        self._is_stopped = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def wait_for(self, pattern: str) -> re.Match[str]:
        """Wait until it prints something."""
        deadline = time.monotonic() + _PATIENCE_S
        while self._popen.poll() is None and time.monotonic() < deadline:
            if found := re.search(pattern, self.log.read_text()):
                return found
            time.sleep(0.05)
        raise SetupError(f"A server never printed '{pattern}', but only:\n{self.log.read_text()}")

    def stop(self, how: signal.Signals = signal.SIGTERM) -> None:
        if self._is_stopped:
            return
        self._is_stopped = True
        if how != signal.SIGKILL:
            self._popen.send_signal(how)
            with suppress(subprocess.TimeoutExpired):
                self._popen.wait(20)
        with suppress(ProcessLookupError):
            os.killpg(self._popen.pid, signal.SIGKILL)
        self._popen.communicate()


class Postgres:
    def __init__(self, port: int, password: str) -> None:
        self._address = f"postgres://postgres:{password}@127.0.0.1:{port}"
        self.url = f"{self._address}/postgres"

    def new_database(self, template: str = "template1") -> str:
        """Returns its URL."""
        import psycopg  # noqa: PLC0415 - slow to load

        name = f"trainstaff_{token_hex(4)}"
        with psycopg.connect(self.url, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return f"{self._address}/{name}"


class Redis:
    def __init__(self, folder: Path) -> None:
        self._folder, self._port, self._password = folder, free_port(), token_hex(16)
        self._process: Process | None = None
        self.url = f"redis://:{self._password}@127.0.0.1:{self._port}/0"

    def start(self) -> None:
        if not shutil.which("redis-server"):
            raise SetupError("Redis is not installed. scripts/setup installs it.")
        options = self._folder / "redis.conf"
        options.write_text(
            f'bind 127.0.0.1\nport {self._port}\nrequirepass {self._password}\nsave ""\n'
        )
        log = self._folder / "redis.log"
        self._process = Process(["redis-server", options], log, cwd=self._folder)
        self._process.wait_for("Ready to accept connections")

    def stop(self) -> None:
        if self._process:
            self._process.stop()


@contextmanager
def redis() -> Iterator[Redis]:
    with TemporaryDirectory(prefix="trainstaff-redis-") as folder:
        server = Redis(Path(folder))
        try:
            server.start()
            yield server
        finally:
            server.stop()


@contextmanager
def postgres() -> Iterator[Postgres]:
    programs, port, password = postgres_programs(), free_port(), token_hex(16)
    with TemporaryDirectory(prefix="trainstaff-postgres-") as name:
        folder = Path(name)
        options: dict[str, Any] = {"cwd": folder, "env": os.environ | {"LC_ALL": "C"}}
        (folder / "password").write_text(password)
        if os.geteuid() == 0:
            # PostgreSQL will not run as root.
            options |= {"user": "nobody", "extra_groups": []}
            for path in (folder, folder / "password"):
                shutil.chown(path, "nobody")
        made = subprocess.run(
            [
                *(programs / "initdb", "--pgdata=data", "--username=postgres", "--encoding=UTF8"),
                *("--auth=scram-sha-256", "--pwfile=password", "--no-sync"),
            ],
            capture_output=True,
            text=True,
            check=False,
            **options,
        )
        if made.returncode:
            raise SetupError(f"Cannot make a PostgreSQL cluster: {made.stderr}")
        listen = ("-h", "127.0.0.1", "-p", str(port), "-k", "")
        process = Process([programs / "postgres", "-Ddata", *listen], folder / "log", **options)
        try:
            process.wait_for("ready to accept connections")
            yield Postgres(port, password)
        finally:
            # On SIGTERM it would wait for its clients to leave.
            process.stop(signal.SIGINT)


def postgres_programs() -> Path:
    kept_off_path = (
        "usr/lib/postgresql/*",
        "opt/homebrew/opt/postgres*",
        "usr/local/opt/postgres*",
    )
    found = [path for place in kept_off_path for path in Path("/").glob(f"{place}/bin/initdb")]
    if initdb := shutil.which("initdb") or max(found, default=None):
        return Path(initdb).resolve().parent
    raise SetupError("PostgreSQL is not installed. scripts/setup installs it.")


def environment(home: Path, variables: Mapping[str, str]) -> dict[str, str]:
    """For a Trainstaff process that shares no data or settings with this one."""
    ours = ("TRAINSTAFF_", "DJANGO_", "CELERY_", "DATABASE_URL", "REDIS_URL")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    package_root = Path(__file__).resolve().parent.parent
    return inherited | {"TRAINSTAFF_HOME": str(home), "PYTHONPATH": str(package_root), **variables}


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port: int = listener.getsockname()[1]
        return port
