import errno
import os
import socket
from contextlib import nullcontext, suppress
from functools import partial
from typing import Any

import uvicorn
from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError, connection
from uvicorn.supervisors import Multiprocess

from apps.accounts import demo
from apps.drills.demo import load_demo_drills
from apps.drills.sweep import forget_dead_sockets
from config import network, periodic, services


class Command(BaseCommand):
    help = "Bring the database up to date, load the demo on first use, and serve Trainstaff."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--host",
            default="127.0.0.1",
            metavar="ADDRESS",
            help="default: this computer only; 0.0.0.0 admits everyone on its networks",
        )
        parser.add_argument(
            "--port",
            type=int,
            default=os.environ.get("PORT") or "8000",
            metavar="N",
            help="default: $PORT, or 8000; 0 takes any free port",
        )
        parser.add_argument(
            "--workers",
            type=int,
            default=1,
            metavar="N",
            help="web processes; more than one needs DATABASE_URL and REDIS_URL",
        )

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        _check_workers(workers)
        services.check(settings.DATABASE_URL, settings.REDIS_URL)
        # The port comes first, so that a second server fails before it touches the data.
        with _listen(host, port) as listener:
            sign_ins = _prepare_data()
            addresses = _admit(network.names_for(host), listener.getsockname()[1])
            config = _configure(workers)
            if workers == 1:
                config.load()
            self._announce(addresses, sign_ins)
            tasks = nullcontext() if settings.REDIS_URL else periodic.running()
            with suppress(KeyboardInterrupt), tasks:
                if workers == 1:
                    uvicorn.Server(config).run([listener])
                else:
                    Multiprocess(config, [listener]).run()

    def _announce(self, addresses: list[str], sign_ins: list[demo.DemoSignIn]) -> None:
        lines = ["", f"Trainstaff is running at {addresses[0]}"]
        if settings.PUBLIC_URL:
            lines += [f"Others can join at {settings.PUBLIC_URL}"]
            lines += [f"  or try {other}" for other in addresses[1:]]
        lines += [""]
        if sign_ins:
            changed = f"(changed; delete {demo.passwords_file().name} and restart for a new one)"
            lines += ["Sign in to the demo:", f"  {'Role':<19}{'Username':<15}Password"]
            lines += [
                f"  {s.role.label:<19}{s.username:<15}{s.password or changed}" for s in sign_ins
            ]
        else:
            lines += ["The demo is off. create_org and add_person make the first sign-in."]
        kept = "PostgreSQL and " if settings.DATABASE_URL else ""
        lines += ["", f"Data is kept in {kept}{settings.TRAINSTAFF_HOME}. Press Ctrl+C to stop."]
        if settings.REDIS_URL:
            lines += ["Periodic tasks need the worker command to be running too."]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()


def _check_workers(workers: int) -> None:
    if workers < 1:
        raise CommandError("--workers must be 1 or more.")
    if workers > 1 and not (settings.DATABASE_URL and settings.REDIS_URL):
        raise CommandError(
            "More than one worker needs both DATABASE_URL and REDIS_URL. The embedded channel "
            "layer cannot carry a drill between processes, and SQLite writes for one at a time."
        )


def _admit(names: list[str], port: int) -> list[str]:
    """Accept pages and sockets under these names. Returns the address for each."""
    addresses = [f"http://{name}:{port}/" for name in names]
    settings.ALLOWED_HOSTS.extend(names)
    if network.is_shared(names[0]) and not settings.PUBLIC_URL:
        settings.PUBLIC_URL = addresses[0]
        settings.SECURE_CROSS_ORIGIN_OPENER_POLICY = None
    # Workers are new processes, which read their settings afresh.
    os.environ["TRAINSTAFF_ALLOWED_HOSTS"] = ",".join(settings.ALLOWED_HOSTS)
    os.environ["TRAINSTAFF_URL"] = settings.PUBLIC_URL
    return addresses


def _configure(workers: int) -> uvicorn.Config:
    return uvicorn.Config(
        ":".join(settings.ASGI_APPLICATION.rsplit(".", 1)),
        workers=workers,
        lifespan="off",
        log_config=None,
        access_log=False,
        # Well above what a drill's socket accepts, so that it can say why it refuses.
        ws_max_size=1024 * 1024,
        # A frame is a few kilobytes, and compressing it takes longer than sending it.
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=3,
        timeout_worker_healthcheck=60,
    )


def _prepare_data() -> list[demo.DemoSignIn]:
    try:
        call_command("migrate", interactive=False, verbosity=0)
        forget_dead_sockets(partial(services.open_channels, settings.REDIS_URL))
        if not settings.LOAD_DEMO:
            return []
        sign_ins = demo.load_demo()
        load_demo_drills()
        demo.run_loaders()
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
