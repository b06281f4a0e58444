"""Run the real `manage.py` in another process, with a data folder of its own."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MANAGE = [sys.executable, str(ROOT / "manage.py")]
USERNAMES = {"trainee": "demo-trainee", "assessor": "demo-assessor", "administrator": "demo-admin"}


@dataclass(frozen=True)
class Server:
    url: str  # with no slash at the end
    home: Path
    log: Path

    @property
    def passwords(self):
        """The demo's passwords, by username."""
        return json.loads((self.home / "demo-passwords.json").read_text())


def environment(home, **more):
    inherited = {
        k: v for k, v in os.environ.items() if not k.startswith(("TRAINSTAFF_", "DJANGO_"))
    }
    return {**inherited, "TRAINSTAFF_HOME": str(home), **more}


def manage(home, *arguments):
    return subprocess.run(
        [*MANAGE, *arguments],
        env=environment(home),
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )


@contextmanager
def serving(home, **variables):
    log = home / "serve.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            [*MANAGE, "serve", "--port", "0"],
            env=environment(home, **variables),
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    try:
        yield Server(_wait_for_address(process, log), home, log)
    finally:
        process.terminate()
        try:
            process.wait(15)
        finally:
            process.kill()


def _wait_for_address(process, log):
    deadline = time.monotonic() + 90
    while process.poll() is None and time.monotonic() < deadline:
        if found := re.search(r"running at (http://\S+)/\n", log.read_text()):
            return found[1]
        time.sleep(0.05)
    raise AssertionError(f"The server did not start:\n{log.read_text()}")
