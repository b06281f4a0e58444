"""How sockets reach the database without holding one another up."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar
from uuid import UUID
from weakref import WeakValueDictionary

from asgiref.sync import SyncToAsync
from channels.consumer import get_handler_name
from channels.generic.websocket import AsyncWebsocketConsumer
from django.conf import settings
from django.db import connection

T = TypeVar("T")

# By default all sockets share one thread, and one slow drill would stall the rest.
_executor = ThreadPoolExecutor(max_workers=8, thread_name_prefix="drills")
_queues: WeakValueDictionary[UUID, asyncio.Lock] = WeakValueDictionary()


class Consumer(AsyncWebsocketConsumer):
    """One that queries only through `in_thread`."""

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        async def send_unless_gone(message: Any) -> None:
            # A browser can go while its turn is being taken. Its disconnect is next in the queue.
            with suppress(OSError):
                await send(message)

        await super().__call__(scope, receive, send_unless_gone)

    async def dispatch(self, message: dict[str, Any]) -> None:
        # Channels would first visit that shared thread, to tidy a connection that is never used.
        await getattr(self, get_handler_name(message))(message)


async def in_thread(work: Callable[[], T]) -> T:
    def tidily() -> T:
        try:
            return work()
        finally:
            # PostgreSQL's connection goes back to its pool. SQLite's stays open, because closing
            # the last one rewrites the file, which takes several times as long as a turn.
            if settings.DATABASE_URL:
                connection.close()

    done: T = await SyncToAsync(tidily, thread_sensitive=False, executor=_executor)()
    return done


def queue_for(drill_id: UUID) -> asyncio.Lock:
    """A drill's sockets wait here, so that however slow it is, it takes up only one thread."""
    return _queues.setdefault(drill_id, asyncio.Lock())
