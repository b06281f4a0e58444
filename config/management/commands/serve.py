import errno
import os
import socket
from contextlib import suppress
from typing import Any

import uvicorn
from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError, connection

from apps.accounts import demo
from apps.drills.demo import load_demo_drills

_EVERY_ADDRESS = {"0.0.0.0", "::"}


class Command(BaseCommand):
    help = "Bring the database up to date, load the demo on first use, and serve Trainstaff."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", metavar="ADDRESS")
        parser.add_argument(
            "--port",
            type=int,
            default=os.environ.get("PORT") or "8000",
            metavar="N",
            help="default: $PORT, or 8000; 0 takes any free port",
        )

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        # The port comes first, so that a second server fails before it touches the data.
        with _listen(host, port) as listener:
            sign_ins = _prepare_data()
            name = socket.gethostname() if host in _EVERY_ADDRESS else host
            name = f"[{name}]" if ":" in name else name.lower()
            settings.ALLOWED_HOSTS.append(name)
            config = uvicorn.Config(
                "config.asgi:application",
                lifespan="off",
                log_config=None,
                access_log=False,
                # Well above what a drill's socket accepts, so that it can say why it refuses.
                ws_max_size=1024 * 1024,
                timeout_graceful_shutdown=3,
            )
            config.load()
            self._announce(f"http://{name}:{listener.getsockname()[1]}/", sign_ins)
            with suppress(KeyboardInterrupt):
                uvicorn.Server(config).run([listener])

    def _announce(self, address: str, sign_ins: list[demo.DemoSignIn]) -> None:
        lines = ["", f"Trainstaff is running at {address}", ""]
        if sign_ins:
            changed = f"(changed; delete {demo.passwords_file().name} and restart for a new one)"
            lines += ["Sign in to the demo:", f"  {'Role':<19}{'Username':<15}Password"]
            lines += [
                f"  {s.role.label:<19}{s.username:<15}{s.password or changed}" for s in sign_ins
            ]
        else:
            lines += ["The demo is off. create_org and add_person make the first sign-in."]
        lines += ["", f"Data is kept in {settings.TRAINSTAFF_HOME}. Press Ctrl+C to stop."]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()


def _prepare_data() -> list[demo.DemoSignIn]:
    try:
        call_command("migrate", interactive=False, verbosity=0)
        if not settings.LOAD_DEMO:
            return []
        sign_ins = demo.load_demo()
        load_demo_drills()
        return sign_ins
    except DatabaseError as error:
        raise CommandError(f"Cannot use {connection.settings_dict['NAME']}: {error}.") from error
    finally:
        connection.close()


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise CommandError(f"{port} is not a port. Use a number from 0 to 65535.")
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(
                f"Port {port} is already in use on {host}. "
                "Stop what is using it, or choose another with --port or PORT."
            ) from error
        raise CommandError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error
    # asyncio sets this only on sockets that it made. Without it, small replies wait 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
