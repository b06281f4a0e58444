from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser

from config import services
from config.celery import app


class Command(BaseCommand):
    help = "Run a Celery worker, with the beat that schedules its periodic tasks."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--no-beat", action="store_true", help="for every worker but the first")

    def handle(self, *args: Any, no_beat: bool, verbosity: int, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("Without REDIS_URL there is no need: serve runs the tasks itself.")
        services.check(settings.DATABASE_URL, settings.REDIS_URL)
        app.worker_main(
            [
                "worker",
                # The tasks wait on the database, and its pool of connections is for threads.
                "--pool=threads",
                "--concurrency=2",
                "--without-mingle",
                "--without-gossip",
                f"--loglevel={'INFO' if verbosity > 1 else 'WARNING'}",
                *([] if no_beat else ["--beat"]),
            ]
        )
