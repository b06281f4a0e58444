"""Keeps beat's schedule inside the web process, for an installation with no Celery worker."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from django.conf import settings
from django.db import connections

from config.celery import app

logger = logging.getLogger(__name__)


@contextmanager
def running() -> Iterator[None]:
    """Run each scheduled task now, and then at its interval until the block ends."""
    app.loader.import_default_modules()
    stop = Event()
    threads = [
        Thread(target=_repeat, args=(entry["task"], entry["schedule"], stop), name=name)
        for name, entry in settings.CELERY_BEAT_SCHEDULE.items()
    ]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stop.set()
        for thread in threads:
            thread.join()


def _repeat(task: str, seconds: float, stop: Event) -> None:
    while not stop.is_set():
        try:
            app.tasks[task]()
        except Exception:
            logger.exception("The task %s failed", task)
        finally:
            connections.close_all()
        stop.wait(seconds)
