"""Four sockets on one drill, timing each call from its sending to the last seat's hearing it."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from dataclasses import dataclass, field
from time import perf_counter
from typing import Final, Literal

from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import ConnectionClosed
from websockets.typing import Origin

from config.benchmark import calls
from config.benchmark.site import SeededDrill

Consumer = Literal["drills", "bare"]
_PATIENCE_S: Final = 30


@dataclass
class _Call:
    sent: float
    heard: list[float] = field(default_factory=list)
    is_acknowledged: bool = False
    done: asyncio.Event = field(default_factory=asyncio.Event)

    def check(self) -> None:
        if self.is_acknowledged and len(self.heard) == len(calls.SEATS):
            self.done.set()


class Room:
    def __init__(self, drill: SeededDrill, sockets: dict[str, ClientConnection]) -> None:
        self._drill, self._sockets = drill, sockets
        self._calls: dict[str, _Call] = {}
        self._in_order: list[_Call] = []
        self._clock_started = asyncio.Event()

    async def start_clock(self) -> None:
        message = {"type": "clock", "id": "clock", "rate": 1}
        await self._sockets[calls.SEATS[0]].send(json.dumps(message))
        await asyncio.wait_for(self._clock_started.wait(), _PATIENCE_S)

    async def call(self) -> float | None:
        """Milliseconds until the last seat heard it. None if it was lost, in whole or in part."""
        seat, message = calls.nth(self._drill.age + len(self._in_order))
        text = json.dumps(message)
        call = self._calls[message["id"]] = _Call(perf_counter())
        self._in_order.append(call)
        try:
            await self._sockets[seat].send(text)
            await asyncio.wait_for(call.done.wait(), _PATIENCE_S)
        except (TimeoutError, ConnectionClosed):
            return None
        return (max(call.heard) - call.sent) * 1000

    async def listen(self, socket: ClientConnection) -> None:
        heard = 0
        with suppress(ConnectionClosed):
            async for text in socket:
                now, frame = perf_counter(), json.loads(text)
                if frame["type"] == "ack":
                    self._acknowledge(frame["id"])
                for event in frame.get("events", ()):
                    if event["kind"] in calls.HEARD_AS:
                        self._in_order[heard].heard.append(now)
                        self._in_order[heard].check()
                        heard += 1

    def _acknowledge(self, client_id: str) -> None:
        if call := self._calls.get(client_id):
            call.is_acknowledged = True
            call.check()
        else:
            self._clock_started.set()


@asynccontextmanager
async def room(url: str, consumer: Consumer, drill: SeededDrill) -> AsyncIterator[Room]:
    address = f"{url.replace('http', 'ws', 1)}/ws/{consumer}/{drill.id}/"
    async with AsyncExitStack() as stack:
        sockets = {}
        for seat, cookie in drill.cookies.items():
            opening = connect(
                address,
                origin=Origin(url),
                additional_headers={"Cookie": cookie},
                proxy=None,
                open_timeout=_PATIENCE_S,
                max_size=None,
                # As in a browser, only the server pings.
                ping_interval=None,
            )
            sockets[seat] = await stack.enter_async_context(opening)
            await asyncio.wait_for(sockets[seat].recv(), _PATIENCE_S)
        opened = Room(drill, sockets)
        for socket in sockets.values():
            stack.callback(asyncio.create_task(opened.listen(socket)).cancel)
        if consumer == "drills":
            await opened.start_clock()
        yield opened
