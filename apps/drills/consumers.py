"""A drill's sockets. They own nothing: any number of them, in any process, may wake one drill."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from time import monotonic
from typing import Any, ClassVar, Final, ParamSpec, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import DatabaseError
from django.urls import reverse
from django_scopes import scope
from pydantic_core import to_json

from apps.accounts.models import Person
from apps.accounts.queries import person_for
from apps.drills import actions, broadcast, protocol, queries, turns
from apps.drills.actions import Result
from apps.drills.bulletins import Bulletin
from apps.drills.models import TRUTH, Drill
from apps.drills.requests import Sitting
from apps.drills.roster import Place
from apps.drills.steady import fingerprint
from apps.drills.threads import Consumer, in_thread, queue_for

logger = logging.getLogger(__name__)

P = ParamSpec("P")
T = TypeVar("T")

NOT_YOUR_SEAT: Final = 4403
_SHORTEST_SLEEP_S: Final = 0.05
"""At a high rate, instants closer than this share a turn."""
_FAULT: Final = "The server could not do that, and nothing has changed. Try again."


class DrillConsumer(Consumer):
    """What the three kinds of socket share: turns, the alarm, and delivery in order."""

    vocabulary: ClassVar[protocol.Vocabulary]
    person: Person
    sitting: Sitting

    def __init__(self) -> None:
        super().__init__()
        self._reader = protocol.Reader(self.vocabulary)
        self._busy = asyncio.Lock()
        """Held from a turn until it is delivered, so that this socket's frames stay in order."""
        self._seated = False
        self._dismissed = False
        self._alarm: asyncio.TimerHandle | None = None
        self._waking: asyncio.Task[None] | None = None
        self._attended_at = monotonic()
        self._turn_due_at = 0.0
        self._last_turn = 0
        self._last_event = 0
        self._last_shown: Bulletin | None = None

    async def find_place(self, drill: Drill) -> Sitting | None:
        """Where this person would sit. With none, the socket has been closed."""
        raise NotImplementedError

    def dismissal(self, bulletin: Bulletin) -> str | None:
        """Why this bulletin shows that the socket is no longer entitled to any."""
        raise NotImplementedError

    def log_between(self, after: int, last: int) -> list[dict[str, Any]]:
        raise NotImplementedError

    def greet(self, greeting: dict[str, Any]) -> dict[str, Any]:
        return greeting

    def cut(self, bulletin: Bulletin) -> Bulletin:
        """This socket's share of what its whole audience is sent."""
        return bulletin

    async def connect(self) -> None:
        user: Any = self.scope["user"]
        person = await in_thread(lambda: person_for(user))
        if person is None:
            return await self.close(NOT_YOUR_SEAT)
        self.person = person
        drill = await self._query(queries.drill, self.scope["url_route"]["kwargs"]["drill_id"])
        if drill is None:
            return await self.close(NOT_YOUR_SEAT)
        if sitting := await self.find_place(drill):
            self.sitting = sitting
            async with self._busy:
                await self._join(drill)
        return None

    async def disconnect(self, code: int) -> None:
        async with self._busy:
            if not self._seated:
                return
            self._seated = False
            self._set_alarm(None)
            await self._broadcast(await self._in_turn(actions.leave, self.sitting))
            await self.channel_layer.group_discard(self._group, self.channel_name)

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        if self._dismissed:
            return None
        try:
            message = self._reader.read(text_data)
        except protocol.MessageError as error:
            return await self._answer(error.id, error.reason)
        async with self._busy:
            if isinstance(message, protocol.Sync):
                return await self._answer(message.id, await self._resend(message.after))
            if isinstance(message, protocol.Watch):
                return await self._answer(message.id, await self._watch(message.seat))
            return await self._request(message)

    async def drill_news(self, message: dict[str, Any]) -> None:
        if message["from"] == self.channel_name:
            return
        if bulletin := broadcast.unseal(message, self.sitting.audience):
            async with self._busy:
                await self._deliver(bulletin)

    async def _join(self, drill: Drill) -> None:
        await self.channel_layer.group_add(self._group, self.channel_name)
        try:
            result = await self._in_turn(actions.join, self.sitting)
        except PermissionDenied:
            await self.channel_layer.group_discard(self._group, self.channel_name)
            return await self._dismiss()
        self._seated = True
        await self.accept()
        await self._broadcast(result)
        hello = {"type": "hello", "protocol": protocol.VERSION, "drill": _describe(drill)}
        return await self._deliver(result.own, hello | self.greet(result.greeting))

    async def _request(self, message: protocol.Request) -> None:
        result = await self._take_turn(actions.request, self.sitting, message)
        if isinstance(result, str):
            return await self._answer(message.id, result)
        if reason := self.dismissal(result.own):
            await self._answer(message.id, result.refusal)
            return await self._dismiss(reason)
        await self._deliver(result.own, always=not (result.refusal or result.unsure))
        if result.unsure:
            return await self._send({"type": "unsure", "id": message.id, **result.unsure})
        return await self._answer(message.id, result.refusal)

    async def _watch(self, seat: str | None) -> str | None:
        if seat and not await self._query(queries.has_seat, self.sitting.drill_id, seat):
            return f"There is no seat '{seat:.40}' in this drill."
        self.sitting = replace(self.sitting, seat=seat or TRUTH)
        return await self._resend(self._last_event)

    async def _resend(self, after: int) -> str | None:
        result = await self._take_turn(actions.wake, self.sitting)
        if isinstance(result, str):
            return result
        self._last_event = min(after, self._last_event)
        await self._deliver(result.own, always=True)
        return None

    async def _wake(self) -> None:
        async with self._busy:
            self._attended_at = monotonic()
            if self._seated and not self._dismissed and not await self._pulse():
                result = await self._take_turn(actions.wake, self.sitting)
                if not isinstance(result, str):
                    await self._deliver(result.own)

    async def _pulse(self) -> bool:
        """While others' turns keep a seat up to date, its heartbeat need not be a turn."""
        if self.sitting.place != Place.SEAT or self._turn_due_at - monotonic() < _SHORTEST_SLEEP_S:
            return False
        with suppress(DatabaseError):
            if await self._in_turn(actions.pulse, self.sitting):
                self._set_alarm(self._turn_due_at - monotonic())
                return True
        return False

    async def _take_turn(
        self, action: Callable[P, Result], *args: P.args, **kwargs: P.kwargs
    ) -> Result | str:
        """The committed and broadcast result, or the reason that there is none."""
        try:
            result = await self._in_turn(action, *args, **kwargs)
        except PermissionDenied as error:
            await self._dismiss(str(error))
            return str(error)
        except Exception:
            logger.exception("A turn of drill %s failed", self.sitting.drill_id)
            self._set_alarm(turns.HEARTBEAT.total_seconds())
            return _FAULT
        await self._broadcast(result)
        return result

    async def _broadcast(self, result: Result) -> None:
        await broadcast.publish(self.sitting.drill_id, result.news, self.channel_name)

    async def _deliver(
        self, bulletin: Bulletin, head: dict[str, Any] | None = None, *, always: bool = False
    ) -> None:
        if bulletin.turn <= self._last_turn or self._dismissed:
            return
        if reason := self.dismissal(bulletin):
            await self._dismiss(reason)
            return
        bulletin = self.cut(bulletin)
        self._last_turn = bulletin.turn
        self._set_alarm(bulletin.wake_in)
        events = bulletin.events
        if self._last_event + len(events) != bulletin.last_event:
            # A broadcast may be lost or overtaken. The stored log never is.
            events = await self._query(self.log_between, self._last_event, bulletin.last_event)
        # Even an empty update would tell a seat that something had happened out of its sight.
        if always or events or not _look_alike(bulletin, self._last_shown):
            self._last_event, self._last_shown = bulletin.last_event, bulletin
            await self._send(
                (head or {"type": "update"})
                | {
                    "view": bulletin.view,
                    "clock": {"now": bulletin.view["now"], "rate": bulletin.rate},
                    "events": events,
                    "coach": bulletin.coach,
                    "room": bulletin.room,
                }
            )

    def _set_alarm(self, seconds: float | None) -> None:
        if self._alarm:
            self._alarm.cancel()
        if seconds is not None and self._seated:
            self._turn_due_at = monotonic() + seconds
            # Others' turns keep the drill going, but do not show that this socket is alive.
            beat = self._attended_at + turns.HEARTBEAT.total_seconds() - monotonic()
            delay = max(min(seconds, beat), _SHORTEST_SLEEP_S)
            self._alarm = asyncio.get_running_loop().call_later(delay, self._ring)

    def _ring(self) -> None:
        self._waking = asyncio.create_task(self._wake())

    async def _dismiss(self, reason: str | None = None) -> None:
        if not self._dismissed:
            self._dismissed = True
            await self.close(NOT_YOUR_SEAT, reason)

    async def _answer(self, client_id: str | None, refusal: str | None) -> None:
        verdict = {"type": "refused", "reason": refusal} if refusal else {"type": "ack"}
        await self._send(verdict | {"id": client_id})

    async def _send(self, frame: dict[str, Any]) -> None:
        if not self._dismissed:
            await self.send(to_json(frame).decode())

    async def _in_turn(self, work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        async with queue_for(self.sitting.drill_id):
            return await self._query(work, *args, **kwargs)

    async def _query(self, work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        def scoped() -> T:
            with scope(organisation=self.person.organisation):
                return work(*args, **kwargs)

        return await in_thread(scoped)

    @property
    def _group(self) -> str:
        return broadcast.group(self.sitting.drill_id)


def _look_alike(one: Bulletin, other: Bulletin | None) -> bool:
    return (
        other is not None
        and (one.coach, one.room, one.clock_changes)
        == (other.coach, other.room, other.clock_changes)
        and fingerprint(one.view) == fingerprint(other.view)
    )


def _describe(drill: Drill) -> dict[str, Any]:
    return {
        "id": str(drill.pk),
        "mode": drill.mode,
        "shared": drill.is_shared,
        "code": drill.spaced_code if drill.is_shared else None,
        "debrief_url": reverse("drills:debrief", args=[drill.pk]),
        "console_url": reverse("drills:console", args=[drill.pk]),
        "lobby_url": reverse("drills:lobby", args=[drill.pk]) if drill.is_shared else None,
    }
