"""Run the real `manage.py` in another process, with a data folder of its own."""

import json
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from config import private_servers
from config.private_servers import Process

ROOT = Path(__file__).resolve().parent.parent
MANAGE = [sys.executable, str(ROOT / "manage.py")]
USERNAMES = {"trainee": "demo-trainee", "assessor": "demo-assessor", "administrator": "demo-admin"}
_logs = count(1)


@dataclass(frozen=True)
class Server:
    url: str  # with no slash at the end
    home: Path
    process: Process

    @property
    def log(self):
        return self.process.log

    @property
    def passwords(self):
        """The demo's passwords, by username."""
        return json.loads((self.home / "demo-passwords.json").read_text())


def environment(home, **more):
    return private_servers.environment(home, more)


def manage(home, *arguments, **variables):
    return subprocess.run(
        [*MANAGE, *arguments],
        env=environment(home, **variables),
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )


def started(home, *arguments, **variables):
    log = home / f"{arguments[0]}-{next(_logs)}.log"
    return Process([*MANAGE, *arguments], log, env=environment(home, **variables))


@contextmanager
def serving(home, *arguments, **variables):
    with started(home, "serve", "--port", "0", *arguments, **variables) as process:
        yield Server(process.wait_for(r"running at (http://\S+)/\n")[1], home, process)
