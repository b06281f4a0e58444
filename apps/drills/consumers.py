"""A seat's socket. It owns nothing: any number of these, in any process, may wake one drill."""

import asyncio
import json
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Final, ParamSpec, TypeVar

from channels.db import DatabaseSyncToAsync
from channels.generic.websocket import AsyncWebsocketConsumer
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django_scopes import scope

from apps.accounts.models import Person
from apps.accounts.queries import person_for
from apps.drills import actions, protocol, queries, turns
from apps.drills.actions import Result, Sitting
from apps.drills.steady import fingerprint
from apps.drills.turns import Bulletin

logger = logging.getLogger(__name__)

P = ParamSpec("P")
T = TypeVar("T")

NOT_YOUR_SEAT: Final = 4403
_SHORTEST_SLEEP_S: Final = 0.05
"""At a high rate, instants closer than this share a turn."""
_FAULT: Final = "The server could not do that, and nothing has changed. Try again."

# By default all sockets share one thread, and one slow drill would stall the rest.
_executor = ThreadPoolExecutor(max_workers=4, thread_name_prefix="drills")


async def _in_thread(work: Callable[[], T]) -> T:
    done: T = await DatabaseSyncToAsync(work, thread_sensitive=False, executor=_executor)()
    return done


class SeatConsumer(AsyncWebsocketConsumer):
    person: Person
    sitting: Sitting

    def __init__(self) -> None:
        super().__init__()
        self._reader = protocol.Reader()
        self._busy = asyncio.Lock()
        """Held from a turn until it is delivered, so that this socket's frames stay in order."""
        self._seated = False
        self._dismissed = False
        self._alarm: asyncio.TimerHandle | None = None
        self._waking: asyncio.Task[None] | None = None
        self._last_turn = 0
        self._last_event = 0
        self._last_shown: object = None

    async def connect(self) -> None:
        drill_id = self.scope["url_route"]["kwargs"]["drill_id"]
        user: Any = self.scope["user"]
        person = await _in_thread(lambda: person_for(user))
        if person is None:
            return await self.close(NOT_YOUR_SEAT)
        self.person = person
        seat = await self._query(queries.seat_in, drill_id, person)
        if seat is None:
            return await self.close(NOT_YOUR_SEAT)
        self.sitting = Sitting(drill_id, seat.key, person, self.channel_name)
        await self.channel_layer.group_add(self._group(seat.key), self.channel_name)
        async with self._busy:
            result = await self._query(actions.join, self.sitting)
            self._seated = True
            await self.accept()
            drill = {
                "id": str(drill_id),
                "mode": seat.drill.mode,
                "debrief_url": reverse("drills:debrief", args=[drill_id]),
            }
            hello = {"protocol": protocol.VERSION, "drill": drill, "setting": result.setting}
            await self._broadcast(result)
            return await self._deliver(result.own, {"type": "hello", **hello})

    async def disconnect(self, code: int) -> None:
        async with self._busy:
            if not self._seated:
                return
            self._seated = False
            self._set_alarm(None)
            await self.channel_layer.group_discard(
                self._group(self.sitting.seat), self.channel_name
            )
            await self._broadcast(await self._query(actions.leave, self.sitting))

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        try:
            message = self._reader.read(text_data)
        except protocol.MessageError as error:
            return await self._answer(error.id, error.reason)
        async with self._busy:
            if isinstance(message, protocol.Sync):
                return await self._answer(message.id, await self._resend(message.after))
            result = await self._take_turn(actions.request, self.sitting, message)
            if isinstance(result, str):
                return await self._answer(message.id, result)
            await self._deliver(result.own, always=result.refusal is None)
            return await self._answer(message.id, result.refusal)

    async def drill_news(self, message: dict[str, Any]) -> None:
        if message["from"] != self.channel_name:
            async with self._busy:
                await self._deliver(Bulletin(**message["bulletin"]))

    async def _resend(self, after: int) -> str | None:
        result = await self._take_turn(actions.wake, self.sitting)
        if isinstance(result, str):
            return result
        self._last_event = min(after, self._last_event)
        await self._deliver(result.own, always=True)
        return None

    async def _wake(self) -> None:
        async with self._busy:
            if self._seated:
                result = await self._take_turn(actions.wake, self.sitting)
                if not isinstance(result, str):
                    await self._deliver(result.own)

    async def _take_turn(
        self, action: Callable[P, Result], *args: P.args, **kwargs: P.kwargs
    ) -> Result | str:
        """The committed and broadcast result, or the reason that there is none."""
        try:
            result = await self._query(action, *args, **kwargs)
        except PermissionDenied as error:
            if not self._dismissed:
                self._dismissed = True
                await self.close(NOT_YOUR_SEAT, str(error))
            return str(error)
        except Exception:
            logger.exception("A turn of drill %s failed", self.sitting.drill_id)
            self._set_alarm(turns.HEARTBEAT.total_seconds())
            return _FAULT
        await self._broadcast(result)
        return result

    async def _broadcast(self, result: Result) -> None:
        for seat, bulletin in result.news.items():
            news = {"type": "drill.news", "from": self.channel_name, "bulletin": vars(bulletin)}
            await self.channel_layer.group_send(self._group(seat), news)

    async def _deliver(
        self, bulletin: Bulletin, head: dict[str, Any] | None = None, *, always: bool = False
    ) -> None:
        if bulletin.turn <= self._last_turn:
            return
        self._last_turn = bulletin.turn
        self._set_alarm(bulletin.wake_in)
        events = bulletin.events
        if self._last_event + len(events) != bulletin.last_event:
            # A broadcast may be lost or overtaken. The stored log never is.
            place = self.sitting.drill_id, self.sitting.seat
            events = await self._query(
                queries.log_between, *place, self._last_event, bulletin.last_event
            )
        # Even an empty update would tell a seat that something had happened out of its sight.
        shown = fingerprint(bulletin.view), bulletin.coach, bulletin.clock_changes
        if always or events or shown != self._last_shown:
            self._last_event, self._last_shown = bulletin.last_event, shown
            await self._send(
                (head or {"type": "update"})
                | {
                    "view": bulletin.view,
                    "clock": {"now": bulletin.view["now"], "rate": bulletin.rate},
                    "events": events,
                    "coach": bulletin.coach,
                }
            )

    def _set_alarm(self, seconds: float | None) -> None:
        if self._alarm:
            self._alarm.cancel()
        if seconds is not None and self._seated:
            delay = max(seconds, _SHORTEST_SLEEP_S)
            self._alarm = asyncio.get_running_loop().call_later(delay, self._ring)

    def _ring(self) -> None:
        self._waking = asyncio.create_task(self._wake())

    async def _answer(self, client_id: str | None, refusal: str | None) -> None:
        verdict = {"type": "refused", "reason": refusal} if refusal else {"type": "ack"}
        await self._send(verdict | {"id": client_id})

    async def _send(self, frame: dict[str, Any]) -> None:
        if not self._dismissed:
            await self.send(json.dumps(frame, separators=(",", ":")))

    async def _query(self, work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        def scoped() -> T:
            with scope(organisation=self.person.organisation):
                return work(*args, **kwargs)

        return await _in_thread(scoped)

    def _group(self, seat: str) -> str:
        return f"drill.{self.sitting.drill_id.hex}.{seat}"
